"""Closed meshes cut exactly by many level planes at once.

Each face is the base of a cone from the origin. Faces that are mostly wet are summed whole, under a mask. Only those
that cross the surface are cut, by adding or taking off the tip beyond it. The cuts outline the surface, which gives
its area and moments and the last cone that closes the volume.
"""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from physics.hull.mesh import MeshError, Triangles, cone_volumes_m3

Floats = NDArray[np.float64]

# By which corners are wet, one bit each: the corner that is alone on its side, and whether its tip adds or takes off.
_LONE_CORNER = np.array([0, 0, 1, 2, 2, 1, 0, 0])
_TIP_SIGN = np.array([0.0, 1, 1, -1, 1, -1, -1, 0])
# The most faces, and faces cut, in one pass: larger arrays leave the cache and cost a page fault at every turn.
_BATCH_FACES = 150_000
_BATCH_CUTS = 4500
# glibc keeps twice as much free heap as the largest block yet freed. With less than a pass needs, it gives the pages
# back after each one, and faulting them in again triples the time. So such a block is made, untouched, and dropped.
np.empty(3 << 20, dtype=np.uint8)


class Cut(NamedTuple):
    """What lies under each plane, as (planes, solids) arrays in the plane's own axes: along, across, up.

    The surface's second moments are about its own centre.
    """

    volume_m3: Floats
    moment_along_m4: Floats
    moment_across_m4: Floats
    moment_up_m4: Floats
    area_m2: Floats
    centre_along_m: Floats
    centre_across_m: Floats
    longitudinal_inertia_m4: Floats
    transverse_inertia_m4: Floats
    product_inertia_m4: Floats


def level_axes(heel_rad: Floats, trim_rad: Floats) -> Floats:
    """(3, n, 3): along, across and up in the ship's axes, when she is heeled about her long axis and then trimmed."""
    sin_heel, cos_heel, sin_trim, cos_trim = np.sin(heel_rad), np.cos(heel_rad), np.sin(trim_rad), np.cos(trim_rad)
    axes = np.zeros((3, len(heel_rad), 3))
    axes[0, :, 0], axes[0, :, 1], axes[0, :, 2] = cos_trim, -sin_heel * sin_trim, cos_heel * sin_trim
    axes[1, :, 1], axes[1, :, 2] = cos_heel, sin_heel
    axes[2, :, 0], axes[2, :, 1], axes[2, :, 2] = -sin_trim, -sin_heel * cos_trim, cos_heel * cos_trim
    return axes


class Solid:
    """A closed mesh whose faces each count by a weight: a permeability, or its negative for lost buoyancy."""

    def __init__(self, triangles: Triangles, weights: Floats | float = 1.0) -> None:
        self.triangles = triangles
        self.weights = np.broadcast_to(weights, len(triangles)).astype(float)
        self.vertices, corners = np.unique(triangles.reshape(-1, 3), axis=0, return_inverse=True)
        self.corners = corners.reshape(-1, 3)
        volumes = cone_volumes_m3(triangles) * self.weights
        sums = triangles.sum(axis=1)
        self.cones = np.vstack([volumes, volumes * sums.T / 4])
        self.volume_m3 = float(volumes.sum())
        if not self.volume_m3 > 0:
            raise MeshError("the shape encloses no volume")
        self.centre_m = self.cones[1:].sum(axis=1) / self.volume_m3
        points = np.concatenate([triangles, sums[:, None]], axis=1)
        squares = (points * volumes[:, None, None]).reshape(-1, 3).T @ points.reshape(-1, 3) / 20
        self.spread_m2 = squares / self.volume_m3 - np.outer(self.centre_m, self.centre_m)
        self.low_m, self.high_m = self.vertices.min(axis=0), self.vertices.max(axis=0)

    @cached_property
    def alone(self) -> "Solids":
        return Solids([self])

    def cut_level(self, z_m: Floats) -> Cut:
        """Upright and on even keel, as flat arrays."""
        level = np.zeros(len(z_m))
        return Cut(*(column[:, 0] for column in self.alone.cut(level_axes(level, level), z_m[:, None])))

    def guess_levels_m(self, volume_m3: float, up: Floats) -> Floats:
        """A start for Newton: the surface keeps its upright distance from the centre, in units of the spread."""
        volumes_m3, heights_m = self._rough_table
        spread_m2 = np.abs(((up @ self.spread_m2) * up).sum(axis=1) / self.spread_m2[2, 2])
        return np.asarray(up @ self.centre_m + np.interp(volume_m3, volumes_m3, heights_m) * np.sqrt(spread_m2))

    @cached_property
    def _rough_table(self) -> tuple[Floats, Floats]:
        z_m = np.linspace(self.low_m[2], self.high_m[2], 17)
        return self.cut_level(z_m).volume_m3, z_m - self.centre_m[2]


class Solids:
    """Several solids cut in one pass, by planes that are parallel but each at its own level."""

    def __init__(self, solids: Sequence[Solid]) -> None:
        self.members = tuple(solids)
        self.volume_m3 = np.array([solid.volume_m3 for solid in solids])
        self.centres_m = np.array([solid.centre_m for solid in solids]).T
        self._middle_m = np.array([(solid.low_m + solid.high_m) / 2 for solid in solids]).T
        self._half_size_m = np.array([(solid.high_m - solid.low_m) / 2 for solid in solids]).T
        self._vertices = np.concatenate([solid.vertices for solid in solids]).T.copy()
        self.reach_m = float(np.linalg.norm(self._vertices, axis=0).max())
        self._vertex_counts = np.array([len(solid.vertices) for solid in solids])
        firsts = np.cumsum(self._vertex_counts) - self._vertex_counts
        corners = np.concatenate([solid.corners + first for solid, first in zip(solids, firsts, strict=True)])
        self._corners = corners.T.copy()
        # Column 3·face + k lists the face's corners starting from corner k.
        self._turned = np.stack([np.roll(corners, -k, axis=1).ravel() for k in range(3)])
        self._face_bounds = np.cumsum([0, *(len(solid.corners) for solid in solids)])
        self._cone_volumes_m3 = np.concatenate([solid.cones[0] for solid in solids])
        # Neighbours with as many faces, as box tanks have, are summed in one product.
        runs = [np.array([s.cones for s in run]) for _, run in groupby(solids, lambda solid: len(solid.corners))]
        ends = np.cumsum([run.shape[0] * run.shape[2] for run in runs]).tolist()
        self._runs = list(zip(runs, [0, *ends], ends, strict=False))
        self._weights = np.concatenate([solid.weights for solid in solids])
        likely_cuts = sum(4 * len(solid.corners) ** 0.5 for solid in solids)
        self._batch = max(1, min(_BATCH_FACES // len(self._weights), int(_BATCH_CUTS / likely_cuts)))

    def level_bounds_m(self, up: Floats) -> tuple[Floats, Floats]:
        """Levels at which each solid is surely dry, and surely under."""
        middle_m, half_m = up @ self._middle_m, np.abs(up) @ self._half_size_m
        return middle_m - half_m, middle_m + half_m

    def cut(self, axes: Floats, levels_m: Floats) -> Cut:
        """`axes` are from `level_axes`; `levels_m`, (planes, solids), are heights above the origin."""
        step = self._batch
        parts = [self._sums(axes[:, i : i + step], levels_m[i : i + step]) for i in range(0, len(levels_m), step)]
        volume, along, across, up, area, first_along, first_across, *second = np.concatenate(parts, axis=1)
        area = area / 2
        safe_area = np.where(area > 1e-12, 6 * area, np.inf)
        centre_along, centre_across = first_along / safe_area, first_across / safe_area
        lid = area * levels_m / 4
        return Cut(
            volume + lid * (4 / 3),
            along + lid * centre_along,
            across + lid * centre_across,
            up + lid * levels_m,
            area,
            centre_along,
            centre_across,
            second[0] / 12 - area * centre_along**2,
            second[1] / 12 - area * centre_across**2,
            second[2] / 24 - area * centre_along * centre_across,
        )

    def _sums(self, axes: Floats, levels_m: Floats) -> Floats:
        planes, faces = len(levels_m), len(self._weights)
        placed = (axes.reshape(-1, 3) @ self._vertices).reshape(3, planes, -1)
        placed[2] -= levels_m if len(self.members) == 1 else levels_m.repeat(self._vertex_counts, axis=1)
        # Gathering whole rows of bytes is several times as fast as gathering along a row.
        first, second, third = (placed[2] < 0).T.copy().view(np.uint8).take(self._corners, axis=0)
        wet_corners = (first + second * np.uint8(2) + third * np.uint8(4)).T.ravel()
        mostly_wet = (first + second + third > 1).astype(float)

        whole = np.concatenate([run @ mostly_wet[i:j].reshape(len(run), -1, planes) for run, i, j in self._runs])
        sums = np.zeros((10, planes, len(self.members)))
        sums[0] = whole[:, 0].T
        sums[1:4] = np.einsum("kpj,sjp->kps", axes, whole[:, 1:])

        # Bytes wrap round, so a dry face's 0 becomes 255.
        crossing = np.flatnonzero(wet_corners - np.uint8(1) < 6)
        if len(crossing):
            starts = crossing.searchsorted((np.arange(planes)[:, None] * faces + self._face_bounds[:-1]).ravel())
            terms = self._tips(placed, crossing, wet_corners.take(crossing).astype(np.intp))
            tips = np.add.reduceat(terms, starts, axis=1)
            tips[:, :-1] *= starts[1:] > starts[:-1]
            tips = tips.reshape(sums.shape)
            tips[1:4] /= 4
            tips[3] += tips[0] * levels_m * 0.75
            sums += tips
        return sums

    def _tips(self, placed: Floats, crossing: NDArray[np.intp], wet_corners: NDArray[np.intp]) -> Floats:
        """Each crossing face's share of the ten sums, and a last column of zeros for groups that have no face."""
        plane = crossing // len(self._weights)
        face = crossing - plane * len(self._weights)
        corners = self._turned.take(3 * face + _LONE_CORNER.take(wet_corners), axis=1) + plane * placed.shape[2]
        points = placed.reshape(3, -1).take(corners, axis=1)
        tip, height = points[:2, 0], points[2, 0]
        shares = height / (height - points[2, 1:])
        ends = tip[:, None] + (points[:2, 1:] - tip[:, None]) * shares
        p, q = ends[:, 0], ends[:, 1]
        both, sign = p + q, _TIP_SIGN.take(wet_corners)

        padded = np.empty((10, len(face) + 1))
        padded[:, -1] = 0
        terms = padded[:, :-1]
        volume = np.multiply(shares[0] * shares[1], sign * self._cone_volumes_m3.take(face), out=terms[0])
        np.multiply(tip + both, volume, out=terms[1:3])
        np.multiply(height, volume, out=terms[3])
        area = np.multiply(q[0] * p[1] - p[0] * q[1], sign * self._weights.take(face), out=terms[4])
        np.multiply(both, area, out=terms[5:7])
        np.multiply(both * both - p * q, area, out=terms[7:9])
        np.multiply(both[0] * both[1] + p[0] * p[1] + q[0] * q[1], area, out=terms[9])
        return padded


@lru_cache(maxsize=16)
def together(*solids: Solid) -> Solids:
    """The set of slack tanks seldom changes, so the joined arrays are kept."""
    return Solids(solids)


def step_levels(
    cut: Cut, levels_m: Floats, lacking_m3: Floats, low_m: Floats, high_m: Floats
) -> tuple[Floats, Floats, Floats]:
    """Newton's step on each level, or bisection where that would leave the bracket; and the narrowed bracket."""
    low_m = np.where(lacking_m3 > 0, levels_m, low_m)
    high_m = np.where(lacking_m3 < 0, levels_m, high_m)
    stepped_m = levels_m + lacking_m3 / np.maximum(cut.area_m2, 1e-12)
    return np.where((stepped_m >= low_m) & (stepped_m <= high_m), stepped_m, (low_m + high_m) / 2), low_m, high_m
