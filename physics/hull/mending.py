"""Makes a mesh from a drawing program into a closed one, says what it did, and refuses what it cannot trust."""

from dataclasses import dataclass

import numpy as np

from physics.hull.interface import Floats
from physics.hull.mesh import MeshError, Triangles, area_vectors_m2, cone_volumes_m3
from physics.hull.topology import (
    Indices,
    edges_of,
    groups,
    join_near_vertices,
    open_edges,
    stitch_junctions,
    unmatched_edges,
    wind_alike,
)

# Shares of the mesh's greatest extent, surface, height or volume.
_SAME_POINT = 1e-7
_CRACK = 1e-4
_SMALL_HOLE = 1e-3
_ALL_HOLES = 1e-2
_LOWEST_DECK = 0.4
_OVERLAP = 2e-3
_LEAST_FULLNESS = 0.03

_MAX_OPEN_EDGES = 50_000
_MAX_SHELLS = 200
_OVERLAP_SAMPLES = 200


@dataclass(frozen=True)
class Mended:
    triangles: Triangles
    notes: tuple[str, ...]


def mend(triangles: Triangles, hull: bool = True) -> Mended:
    """For a mesh in the ship's axes. Only a `hull` is mirrored when it is open along the centreline."""
    triangles = np.asarray(triangles, dtype=float).reshape(-1, 3, 3)
    if not np.isfinite(triangles).all():
        raise MeshError("the mesh has a corner that is not a finite number")
    size_m = float(np.ptp(triangles, axis=(0, 1)).max()) if len(triangles) else 0.0
    if not 1e-6 < size_m < 1e9:
        raise MeshError("the mesh is empty, or of no size that a ship could have; check its units")
    notes: list[str] = []
    vertices, faces = _weld(triangles, size_m)
    if hull and _is_half(vertices, faces, _CRACK * size_m):
        vertices[np.abs(vertices[:, 1]) <= _CRACK * size_m, 1] = 0
        half = vertices[faces[vertices[faces, 1].any(axis=1)]]
        vertices, faces = _weld(np.concatenate([half, half[:, ::-1] * (1, -1, 1)]), size_m)
        notes.append("The mesh was one side of the hull; it was mirrored about the centreline.")
    if dropped := len(faces) - len(faces := _distinct(faces)):
        notes.append(f"Repeated or collapsed faces left out: {dropped:,}.")
    faces = _close_cracks(vertices, faces, _CRACK * size_m, notes)
    if not len(faces):
        raise MeshError("the mesh has no face with an area")

    turned, labels = wind_alike(vertices, faces)
    faces = np.where(turned[:, None], faces[:, ::-1], faces)
    if len(names := np.unique(labels)) > _MAX_SHELLS:
        where = _where(vertices[unmatched_edges(faces)], vertices)
        raise MeshError(f"the mesh is in {len(names):,} loose pieces {where}; join its surfaces and export it again")
    lids = _Lids(vertices, faces)
    shells = [lids.close(faces[labels == name]) for name in names]
    inward = np.array([cone_volumes_m3(shell).sum() < 0 for shell in shells])
    shells = [shell[:, ::-1] if turn else shell for shell, turn in zip(shells, inward, strict=True)]
    has_area = np.linalg.norm(area_vectors_m2(vertices[faces]), axis=1) > (_SAME_POINT * size_m) * size_m
    if count := int(((turned ^ inward[names.searchsorted(labels)]) & has_area).sum()):
        notes.append(f"Faces that pointed inwards were turned outwards: {count:,}.")
    notes += lids.notes() + _check_shells(shells)
    return Mended(np.concatenate(shells), tuple(notes))


def _weld(triangles: Triangles, size_m: float) -> tuple[Floats, Indices]:
    points = triangles.reshape(-1, 3)
    cells = np.rint(points / (_SAME_POINT * size_m))
    order = np.lexsort(cells.T)
    is_new = np.concatenate([[True], np.diff(cells[order], axis=0).any(axis=1)])
    numbers = np.empty(len(points), dtype=np.intp)
    numbers[order] = is_new.cumsum() - 1
    return points[order[is_new]], numbers.reshape(-1, 3)


def _is_half(vertices: Floats, faces: Indices, gap_m: float) -> bool:
    y_m = vertices[:, 1]
    if min(abs(y_m.min()), abs(y_m.max())) > gap_m or y_m.min() * y_m.max() > gap_m * np.ptp(y_m):
        return False
    rim = vertices[edges_of(faces)[open_edges(faces)]]
    on_centreline = rim[(np.abs(rim[:, :, 1]) <= gap_m).all(axis=1)]
    return bool(len(on_centreline) and np.ptp(on_centreline[:, :, 0]) > np.ptp(vertices[:, 0]) / 2)


def _distinct(faces: Indices) -> Indices:
    """A face given twice is a copy, unless it is the wall between two bodies; then both go."""
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    _, firsts, counts = np.unique(np.sort(faces, axis=1), axis=0, return_index=True, return_counts=True)
    once, without_pairs = faces[np.sort(firsts)], faces[np.sort(firsts[counts % 2 == 1])]
    if len(once) / 2 < len(without_pairs) < len(once) and open_edges(without_pairs).sum() < open_edges(once).sum():
        return np.asarray(without_pairs)
    return np.asarray(once)


def _close_cracks(vertices: Floats, faces: Indices, gap_m: float, notes: list[str]) -> Indices:
    before = still_open = int((is_open := open_edges(faces)).sum())
    if before > _MAX_OPEN_EDGES:
        raise MeshError(
            f"the mesh has {before:,} open edges, {_where(vertices[edges_of(faces)[is_open]], vertices)}; "
            "join its surfaces and export it again"
        )
    for repair in (join_near_vertices, stitch_junctions):
        if still_open:
            repaired = _distinct(repair(vertices, faces, gap_m))
            if (count := int(open_edges(repaired).sum())) < still_open:
                faces, still_open = repaired, count
    if still_open < before:
        notes.append(f"Cracks up to {gap_m * 1000:.2g} mm wide were closed along {before - still_open:,} edges.")
    return faces


class _Lids:
    """Closes small holes and an open deck, and keeps count of them."""

    def __init__(self, vertices: Floats, faces: Indices) -> None:
        self._vertices = vertices
        self._surface_m2 = _area_m2(vertices[faces])
        self._lowest_deck_m = vertices[:, 2].min() + _LOWEST_DECK * np.ptp(vertices[:, 2])
        self._holes: list[Triangles] = []
        self._holes_m2 = 0.0
        self._deck_rims: list[Floats] = []

    def close(self, faces: Indices) -> Triangles:
        edges = unmatched_edges(faces)
        loops = groups(len(self._vertices), edges[:, 0], edges[:, 1])[edges[:, 0]]
        lids = [self._lid(self._vertices[edges[loops == loop, ::-1]]) for loop in np.unique(loops)]
        return np.concatenate([self._vertices[faces], *lids])

    def notes(self) -> list[str]:
        notes = []
        if self._holes:
            where = _where(max(self._holes, key=_area_m2), self._vertices)
            notes.append(f"Small holes closed: {len(self._holes)}, of {self._holes_m2:.2g} m²; the largest {where}.")
        notes += [
            f"The deck was open {_where(rim, self._vertices)}; it was closed straight across and counts as watertight."
            for rim in self._deck_rims
        ]
        return notes

    def _lid(self, rim: Floats) -> Triangles:
        fan = _fan(rim)
        if (area_m2 := _area_m2(fan)) < _SMALL_HOLE * self._surface_m2:
            self._holes.append(fan)
            self._holes_m2 += area_m2
            if self._holes_m2 < _ALL_HOLES * self._surface_m2:
                return fan
            raise MeshError(
                f"the mesh has too many holes to mend, {_where(np.concatenate(self._holes), self._vertices)}; "
                "close them and export it again"
            )
        facing = area_vectors_m2(fan).sum(axis=0)
        if rim[:, :, 2].min() < self._lowest_deck_m or abs(facing[2]) <= 0.7 * np.linalg.norm(facing):
            raise MeshError(
                f"the mesh is open over about {area_m2:.3g} m² {_where(rim, self._vertices)}; "
                "close it there, or check that the axes put the deck uppermost"
            )
        self._deck_rims.append(rim[:, 0])
        # Beams square across to the middle follow the sheer, as a fan from one point would not.
        middle = rim.copy()
        middle[:, :, 1] = (rim[:, :, 1].min() + rim[:, :, 1].max()) / 2
        beams = np.concatenate([rim, middle[:, ::-1]], axis=1)
        lid = np.concatenate([beams[:, :3], beams[:, [0, 2, 3]], _fan(middle)])
        return lid[area_vectors_m2(lid).any(axis=1)]


def _check_shells(shells: list[Triangles]) -> list[str]:
    """Bodies that overlap would be counted twice, and a skin with thickness would float only its plating."""
    volumes_m3 = np.array([cone_volumes_m3(shell).sum() for shell in shells])
    whole = np.concatenate(shells)
    if not volumes_m3.sum() > _LEAST_FULLNESS * np.ptp(whole, axis=(0, 1)).prod() > 0:
        raise MeshError("the mesh encloses next to no volume; export the outer surface alone, without plate thickness")
    order = np.argsort(-volumes_m3)
    twice_m3 = 0.0
    for rank, index in enumerate(order[1:], start=1):
        if volumes_m3[index] < 1e-5 * volumes_m3.sum():
            break
        twice_m3 += volumes_m3[index] * _share_within(shells[index], np.concatenate([shells[k] for k in order[:rank]]))
        if twice_m3 > _OVERLAP * volumes_m3.sum():
            raise MeshError(
                f"the body {_where(shells[index], whole)} overlaps another, so its volume would count twice; "
                "unite them, or export the outer surface alone"
            )
    return [f"The mesh is {len(shells)} separate bodies; all count as watertight."] if len(shells) > 1 else []


def _share_within(shell: Triangles, others: Triangles) -> float:
    """Sampled a little inside the shell's faces, so that bodies which only touch do not count."""
    normals = area_vectors_m2(shell)
    areas = np.linalg.norm(normals, axis=1)
    chosen = areas.cumsum().searchsorted((np.arange(_OVERLAP_SAMPLES) + 0.5) / _OVERLAP_SAMPLES * areas.sum())
    inset = normals[chosen] / areas[chosen, None] * np.ptp(shell, axis=(0, 1)).min() / 100
    points = np.einsum("fc,fcj->fj", np.random.default_rng(0).dirichlet((1, 1, 1), len(chosen)), shell[chosen]) - inset
    low, high = others.min(axis=1).T.copy(), others.max(axis=1).T.copy()
    within = 0
    for point in points:
        near = (low[0] <= point[0]) & (point[0] <= high[0]) & (low[1] <= point[1]) & (point[1] <= high[1])
        corners = others[near] - point
        shares = np.cross(np.roll(corners, -1, axis=1), np.roll(corners, -2, axis=1))[:, :, 2]
        facing = np.sign(shares.sum(axis=1))
        overhead = (shares * facing[:, None] > 0).all(axis=1) & ((shares * corners[:, :, 2]).sum(axis=1) * facing > 0)
        within += facing @ overhead > 0
    return within / _OVERLAP_SAMPLES


def _fan(rim: Floats) -> Triangles:
    return np.concatenate([np.broadcast_to(rim.mean(axis=(0, 1)), (len(rim), 1, 3)), rim], axis=1)


def _area_m2(triangles: Triangles) -> float:
    return float(np.linalg.norm(area_vectors_m2(triangles), axis=1).sum())


def _where(part: Floats, whole: Floats) -> str:
    points = (part if len(part) else whole).reshape(-1, 3)
    spans = zip("xyz", points.min(axis=0).round(2) + 0.0, points.max(axis=0).round(2) + 0.0, strict=True)
    return "at " + ", ".join(f"{axis} = {a:g}" + (f" to {b:g}" if b > a else "") for axis, a, b in spans) + " m"
