"""Triangle meshes: a box, a change of axes, and cuts by planes square to an axis."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

# (n, 3, 3): faces, corners, (x, y, z). Faces are wound so that the enclosed volume is positive.
Triangles = NDArray[np.float64]
Span = tuple[float, float]

_BOX_SIDES = ((0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3))


class MeshError(ValueError):
    """A shape that cannot be trusted. The text says where and why."""


def box_triangles(x: Span, y: Span, z: Span) -> Triangles:
    if not all(low < high for low, high in (x, y, z)):
        raise MeshError("each side of a box must run from a lower to a higher figure")
    corners = np.array([(i, j, k) for i in x for j in y for k in z], dtype=float)
    return corners[[face for a, b, c, d in _BOX_SIDES for face in ((a, b, c), (a, c, d))]]


def to_ship_axes(
    triangles: Triangles,
    metres_per_unit: float = 1.0,
    axes: Sequence[str] = ("x", "y", "z"),
    origin: Sequence[float] = (0.0, 0.0, 0.0),
) -> Triangles:
    """`axes` names the file's axes that point forward, to starboard and up; `origin` is in the file's own terms."""
    letters = [axis[1:] if axis[:1] in ("+", "-") else axis for axis in axes]
    if sorted(letters) != ["x", "y", "z"]:
        raise MeshError('the axes must name x, y and z once each, such as ["x", "y", "-z"]')
    turn = np.zeros((3, 3))
    for row, (axis, letter) in enumerate(zip(axes, letters, strict=True)):
        turn[row, "xyz".index(letter)] = -1 if axis.startswith("-") else 1
    moved: Triangles = (np.asarray(triangles, dtype=float) - np.asarray(origin, dtype=float)) @ turn.T * metres_per_unit
    return moved if np.linalg.det(turn) > 0 else moved[:, ::-1]


def area_vectors_m2(triangles: Triangles) -> NDArray[np.float64]:
    """Each face's outward normal, as long as its area."""
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def cone_volumes_m3(triangles: Triangles) -> NDArray[np.float64]:
    """The signed volume between each face and the origin; over a closed mesh they add up to its volume."""
    return np.asarray((triangles[:, 0] * area_vectors_m2(triangles)).sum(axis=1) / 3)


def split(triangles: Triangles, heights: NDArray[np.float64]) -> tuple[Triangles, NDArray[np.float64]]:
    """The surface where `heights`, (n, 3), are negative, and the (k, 2, 3) edges of the lid that would close it."""
    below = heights < 0
    count = below.sum(axis=1)
    cut = np.flatnonzero((count == 1) | (count == 2))
    tip_below = count[cut] == 1
    order = ((below[cut] == tip_below[:, None]).argmax(axis=1)[:, None] + np.arange(3)) % 3
    a, b, c = triangles[cut[:, None], order].transpose(1, 0, 2)
    height_a, height_b, height_c = heights[cut[:, None], order].T[:, :, None]
    p = a + (b - a) * height_a / (height_a - height_b)
    q = a + (c - a) * height_a / (height_a - height_c)
    tips, feet = np.stack([a, p, q], axis=1)[tip_below], np.stack([p, b, c, q], axis=1)[~tip_below]
    kept = np.concatenate([triangles[count == 3], tips, feet[:, :3], feet[:, [0, 2, 3]]])
    return kept, np.concatenate([tips[:, :0:-1], feet[:, ::3]])


def section(triangles: Triangles, x_m: float) -> NDArray[np.float64]:
    """The (k, 2, 3) edges of the section at a station."""
    heights = triangles[:, :, 0] - x_m
    return split(triangles, heights)[1]


def clip_to_box(triangles: Triangles, x: Span, y: Span, z: Span) -> Triangles:
    """The part of a closed mesh inside a box, closed again.

    Each lid is a fan of signed triangles. Where a section is hollow some overlap and cancel, which leaves every
    integral exact.
    """
    for axis, span in enumerate((x, y, z)):
        for bound, outwards in zip(span, (-1, 1), strict=True):
            triangles, edges = split(triangles, outwards * (triangles[:, :, axis] - bound))
            # Rounding would leave a crack between the cut faces and the lid, which a level plane could slip into.
            triangles[np.abs(triangles[:, :, axis] - bound) < 1e-9, axis] = bound
            edges = _join_straight_runs(edges)
            if len(edges):
                edges[:, :, axis] = bound
                apex = np.broadcast_to(edges[0, 0], (len(edges), 1, 3))
                triangles = np.concatenate([triangles, np.concatenate([apex, edges], axis=1)])
            triangles = triangles[np.abs(area_vectors_m2(triangles)).sum(axis=1) > 1e-12]
    return triangles


def _join_straight_runs(edges: NDArray[np.float64]) -> NDArray[np.float64]:
    """Without this every cut would multiply the triangles of the lids before it."""
    edges = edges[np.abs(edges[:, 1] - edges[:, 0]).sum(axis=1) > 1e-10]
    keys = [(tuple(start), tuple(end)) for start, end in edges.round(8).tolist()]
    starting_at = {start: index for index, (start, _) in enumerate(keys)}
    directions = edges[:, 1] - edges[:, 0]
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    kept = np.ones(len(edges), dtype=bool)
    for index in range(len(edges)):
        while kept[index] and (following := starting_at.get(keys[index][1], index)) != index:
            if not kept[following] or np.abs(directions[index] - directions[following]).max() > 1e-9:
                break
            edges[index, 1], keys[index] = edges[following, 1], (keys[index][0], keys[following][1])
            kept[following] = False
    return np.asarray(edges[kept])
