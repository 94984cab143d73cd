"""What the transverse sections of a hull tell: Bonjean's curves and the deck edge."""

import numpy as np

from physics.hull.interface import Floats
from physics.hull.mesh import Triangles, area_vectors_m2, section

_DECK_STATIONS = 41
# A deck slopes less than 45°; the top of a bulb or a skeg is as flat, but lies low.
_DECK_NORMAL = 0.7
_DECK_LEAST_HEIGHT = 0.5


def section_areas_m2(triangles: Triangles, x_m: Floats, draught_m: Floats) -> Floats:
    """∮ y dz round each section, up to each draught."""
    areas_m2 = np.zeros((len(x_m), len(draught_m)))
    for row, edges in enumerate(_sections(triangles, x_m)):
        edges = edges[edges[:, 0, 2] != edges[:, 1, 2]]
        (y0, z0), (y1, z1) = edges[:, :, 1:, None].transpose(1, 2, 0, 3)
        wet0, wet1 = np.minimum(z0, draught_m), np.minimum(z1, draught_m)
        areas_m2[row] = ((y0 + (y1 - y0) * ((wet0 + wet1) / 2 - z0) / (z1 - z0)) * (wet1 - wet0)).sum(axis=0)
    return areas_m2


def deck_edge_points(triangles: Triangles, depth_m: float) -> Floats:
    """At each station, the outermost point of the deck on either side."""
    normals = area_vectors_m2(triangles)
    facing_up = normals[:, 2] > _DECK_NORMAL * np.linalg.norm(normals, axis=1)
    least_m = _DECK_LEAST_HEIGHT * min(depth_m, triangles[:, :, 2].max())
    deck = triangles[facing_up & (triangles[:, :, 2].min(axis=1) > least_m)]
    if not len(deck):
        return np.empty((0, 3))
    stations_m = np.linspace(deck[:, :, 0].min(), deck[:, :, 0].max(), _DECK_STATIONS)
    outlines = [edges.reshape(-1, 3) for edges in _sections(deck, stations_m) if len(edges)]
    return np.array([points[(side * points[:, 1]).argmax()] for side in (-1, 1) for points in outlines])


def _sections(triangles: Triangles, x_m: Floats) -> list[Floats]:
    aft_m, fore_m = triangles[:, :, 0].min(axis=1), triangles[:, :, 0].max(axis=1)
    # A station on a flat stern means the section just inside it.
    x_m = np.where(np.abs(x_m - aft_m.min()) < 1e-9, aft_m.min() + 1e-9, x_m)
    return [section(triangles[(aft_m < x) & (x <= fore_m)], x) for x in x_m.tolist()]
