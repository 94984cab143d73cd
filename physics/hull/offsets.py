"""A closed hull lofted from a table of offsets, with straight lines between the points."""

from itertools import groupby, pairwise

import numpy as np

from physics.hull.interface import Floats
from physics.hull.mesh import MeshError, Triangles, area_vectors_m2, cone_volumes_m3

_Point = tuple[float, float, float]
_Face = tuple[_Point, _Point, _Point]


def offsets_triangles(points: Floats) -> Triangles:
    """From rows of (x, z, half-breadth) in any order. The bottom, the deck and both ends are closed straight across."""
    points = np.asarray(points, dtype=float).reshape(-1, 3)
    if not np.isfinite(points).all():
        raise MeshError("every offset must be a finite number")
    for x_m, z_m, half_breadth_m in points[points[:, 2] < 0][:1]:
        raise MeshError(
            f"the half-breadth at x = {x_m:g} m, z = {z_m:g} m is {half_breadth_m:g} m; it cannot be negative"
        )
    rows = np.unique(points, axis=0).tolist()
    stations = [_outline([(x, y, z) for x, z, y in group]) for _, group in groupby(rows, key=lambda row: row[0])]
    if len(stations) < 2:
        raise MeshError("a table of offsets needs at least two stations")
    for station in stations[1:-1]:
        if station[0][2] == station[-1][2]:
            raise MeshError(f"the station at x = {station[0][0]:g} m has offsets at only one height; give at least two")

    side = [face for index, pair in enumerate(pairwise(stations)) for face in _plating(*pair, index)]
    # The edge of the starboard side, all the way round: up the stern, along the deck, down the stem, back by the keel.
    rim = [*stations[0], *(s[-1] for s in stations[1:-1]), *stations[-1][::-1], *(s[0] for s in stations[-2::-1])]
    across = [face for a, b in pairwise(rim) for face in ((b, a, _mirror(a)), (b, _mirror(a), _mirror(b)))]
    starboard = np.array(side).reshape(-1, 3, 3)
    # Zeros that fill a grid beyond the stem or under the counter are no part of her.
    starboard = starboard[starboard[:, :, 1].any(axis=1)]
    triangles: Triangles = np.concatenate([starboard, starboard[:, ::-1] * (1, -1, 1), np.array(across)]) + 0.0
    triangles = triangles[area_vectors_m2(triangles).any(axis=1)]
    if not cone_volumes_m3(triangles).sum() > 1e-9:
        raise MeshError("the offsets enclose no volume")
    return triangles


def _outline(points: list[_Point]) -> list[_Point]:
    """From keel to deck. Points at one height are a flat, taken from the end that is nearer the point before."""
    outline: list[_Point] = []
    for _, group in groupby(points, key=lambda point: point[2]):
        flat = list(group)
        inwards = outline and abs(flat[-1][1] - outline[-1][1]) < abs(flat[0][1] - outline[-1][1])
        outline += flat[::-1] if inwards else flat
    return outline


def _plating(aft: list[_Point], fore: list[_Point], index: int) -> list[_Face]:
    """Zips two stations together, keeping each seam as level as it can."""
    faces: list[_Face] = []
    i = j = 0
    while i < len(aft) - 1 or j < len(fore) - 1:
        if i == len(aft) - 1 or j == len(fore) - 1:
            climb_aft = j == len(fore) - 1
        elif aft[i + 1][2] == fore[j + 1][2] and aft[i][2] == fore[j][2]:
            # Diagonals that all leant one way would move volume along the ship wherever the plating twists.
            climb_aft = (i + index) % 2 == 0
        else:
            climb_aft = aft[i][2] + aft[i + 1][2] < fore[j][2] + fore[j + 1][2]
        faces.append((aft[i], aft[i + 1] if climb_aft else fore[j + 1], fore[j]))
        i, j = i + climb_aft, j + (not climb_aft)
    return faces


def _mirror(point: _Point) -> _Point:
    return point[0], -point[1], point[2]
