"""How the faces of a mesh hang together. Faces are rows of three vertex numbers."""

import numpy as np
from numpy.typing import NDArray

from physics.hull.interface import Floats
from physics.hull.mesh import MeshError

Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


def groups(count: int, first: Indices, second: Indices) -> Indices:
    """For each of `count` things, the lowest-numbered one that a chain of the given pairs joins it to."""
    labels = np.arange(count)
    while (apart := labels[first] != labels[second]).any():
        first, second = first[apart], second[apart]
        np.minimum.at(labels, np.maximum(labels[first], labels[second]), np.minimum(labels[first], labels[second]))
        while not np.array_equal(onwards := labels[labels], labels):
            labels = onwards
    return labels


def edges_of(faces: Indices) -> Indices:
    """Row 3·face + k runs from the face's corner k to the next."""
    return np.stack([faces, np.roll(faces, -1, axis=1)], axis=2).reshape(-1, 2)


def edge_uses(edges: Indices) -> tuple[Indices, Indices]:
    """A number for each edge, the same whichever way it runs; and how many faces share it."""
    keys = edges.min(axis=1) * (edges.max(initial=0) + 1) + edges.max(axis=1)
    _, numbers, counts = np.unique(keys, return_inverse=True, return_counts=True)
    return numbers, counts[numbers]


def open_edges(faces: Indices) -> Flags:
    return np.asarray(edge_uses(edges_of(faces))[1] % 2 == 1)


def unmatched_edges(faces: Indices) -> Indices:
    """The rim of faces that are wound alike: edges along which no face runs back."""
    edges = edges_of(faces)
    numbers, _ = edge_uses(edges)
    surplus = np.bincount(numbers, np.sign(edges[:, 1] - edges[:, 0])).astype(np.intp)
    rising = np.sort(edges[np.unique(numbers, return_index=True)[1]], axis=1)
    return np.where(surplus[:, None] > 0, rising, rising[:, ::-1]).repeat(np.abs(surplus), axis=0)


def wind_alike(vertices: Floats, faces: Indices) -> tuple[Flags, Indices]:
    """Which faces to turn so that neighbours agree, and a label for the shell that each belongs to."""
    edges = edges_of(faces)
    numbers, uses = edge_uses(edges)
    shared = np.flatnonzero(uses == 2)
    one, other = shared[np.argsort(numbers[shared])].reshape(-1, 2).T
    clash = edges[one, 0] == edges[other, 0]
    # Each face has a front, 2·face, and a back. Those joined across edges are one side of a shell.
    front, facing = 2 * (one // 3), 2 * (other // 3) + clash
    sides = groups(2 * len(faces), np.concatenate([front, front ^ 1]), np.concatenate([facing, facing ^ 1]))
    fronts, backs = sides[::2], sides[1::2]
    for face in faces[fronts == backs][:1]:
        x_m, y_m, z_m = vertices[face[0]]
        raise MeshError(f"the surface through x = {x_m:.2f}, y = {y_m:.2f}, z = {z_m:.2f} m has no inside and outside")
    return backs < fronts, np.minimum(fronts, backs)


def join_near_vertices(vertices: Floats, faces: Indices, gap_m: float) -> Indices:
    """Closes cracks whose two lips have corners in nearly the same places."""
    loose = np.unique(edges_of(faces)[open_edges(faces)])
    loose = loose[np.argsort(vertices[loose, 0])]
    points = vertices[loose]
    ends = points[:, 0].searchsorted(points[:, 0] + gap_m, side="right")
    target = np.arange(len(vertices))
    for index, end in enumerate(ends.tolist()):
        # A vertex that has moved draws no others, or a finely divided rim would run together.
        if target[loose[index]] == loose[index]:
            near = np.abs(points[index:end] - points[index]).max(axis=1) <= gap_m
            target[loose[index:end][near]] = loose[index]
    return target[faces]


def stitch_junctions(vertices: Floats, faces: Indices, gap_m: float) -> Indices:
    """Closes cracks where a corner of one lip lies part-way along an edge of the other."""
    edges, is_open = edges_of(faces), open_edges(faces)
    loose = np.unique(edges[is_open])
    loose = loose[np.argsort(vertices[loose, 0])]
    along_m = vertices[loose, 0]
    slivers = []
    for start, end in edges[is_open].tolist():
        a, b = vertices[start], vertices[end]
        first, last = along_m.searchsorted([min(a[0], b[0]) - gap_m, max(a[0], b[0]) + gap_m])
        near = loose[first:last]
        offsets = vertices[near] - a
        shares = offsets @ (b - a) / ((b - a) @ (b - a))
        on_edge = (np.abs(offsets - shares[:, None] * (b - a)).max(axis=1) <= gap_m) & (shares > 0) & (shares < 1)
        on_edge &= (near != start) & (near != end)
        chain = [*near[on_edge][np.argsort(shares[on_edge])].tolist(), end]
        slivers += [(start, chain[k], chain[k + 1]) for k in range(len(chain) - 1)]
    return np.concatenate([faces, np.array(slivers, dtype=np.intp).reshape(-1, 3)])
