"""Tanks known by their shape, whose liquid shifts exactly with heel and trim."""

from bisect import bisect_right
from functools import cached_property

import numpy as np

from physics.hull.mesh import MeshError, Span, Triangles, area_vectors_m2, box_triangles
from physics.hull.solid import Floats, Solid
from physics.tanks.interface import Fill

_TABLE_STEPS = 128
_MAX_KNUCKLES = 64
# A gauge this near the bottom or the top cannot see the wedge beyond it, and correcting its noise would invent one.
_BLIND_M = 0.01


class _ShapedTank:
    """`gauge` is the (x, y) at which the level is measured."""

    def __init__(self, triangles: Triangles, gauge: tuple[float, float] | None, permeability: float) -> None:
        if not 0 < permeability <= 1:
            raise MeshError("the permeability must be above 0 and at most 1")
        self.triangles = triangles
        self.solid = Solid(triangles, permeability)
        self.bottom_m = float(self.solid.low_m[2])
        self.height_m = float(self.solid.high_m[2]) - self.bottom_m
        self.capacity_m3 = self.solid.volume_m3
        self.gauge = gauge or (float(self.solid.centre_m[0]), float(self.solid.centre_m[1]))

    def _volume_under_m3(self, level_m: float, trim_slope: float, heel_slope: float) -> float:
        """Each face bears a column of liquid, as deep as the mean of its depth where that is positive."""
        corners, plan_areas_m2 = self._columns
        surface_m = self.bottom_m + level_m - trim_slope * self.gauge[0] - heel_slope * self.gauge[1]
        depths_m = (corners @ (trim_slope, heel_slope, -1.0) + surface_m).reshape(-1, 3)
        depths_m.sort(axis=1)
        least, middle, most = depths_m.T
        mostly_wet = middle > 0
        tip = np.maximum(np.where(mostly_wet, -least, most), 0)
        tips = tip * tip * tip / ((most - least) * (tip + np.abs(middle)) + 1e-300)
        volume_m3 = float(plan_areas_m2 @ (tips + (least + middle + most) * mostly_wet)) / 3
        return min(max(volume_m3, 0.0), self.capacity_m3)

    @cached_property
    def _columns(self) -> tuple[Floats, Floats]:
        plan_areas_m2 = -area_vectors_m2(self.triangles)[:, 2] * self.solid.weights
        sloping = plan_areas_m2 != 0
        return self.triangles[sloping].reshape(-1, 3), plan_areas_m2[sloping]


class BoxTank(_ShapedTank):
    def __init__(
        self, x: Span, y: Span, z: Span, gauge: tuple[float, float] | None = None, permeability: float = 1.0
    ) -> None:
        self._middle_m = ((x[0] + x[1]) / 2, (y[0] + y[1]) / 2)
        super().__init__(box_triangles(x, y, z), gauge or self._middle_m, permeability)
        self._length_m, self._breadth_m = x[1] - x[0], y[1] - y[0]
        self._area_m2 = self._length_m * self._breadth_m * permeability
        self.capacity_m3 = self._area_m2 * self.height_m
        self.largest_transverse_inertia_m4 = self._area_m2 * self._breadth_m**2 / 12

    def fill(self, volume_m3: float) -> Fill:
        level_m = volume_m3 / self._area_m2
        inertias_m4 = self.largest_transverse_inertia_m4, self._area_m2 * self._length_m**2 / 12
        return Fill(level_m, volume_m3, *self._middle_m, self.bottom_m + level_m / 2, *inertias_m4)

    def volume_m3(self, level_m: float, trim_slope: float = 0.0, heel_slope: float = 0.0) -> float:
        if not _BLIND_M < level_m < self.height_m - _BLIND_M:
            return min(max(level_m, 0.0), self.height_m) * self._area_m2
        (x_m, y_m), (gauge_x_m, gauge_y_m) = self._middle_m, self.gauge
        mean_m = level_m + trim_slope * (x_m - gauge_x_m) + heel_slope * (y_m - gauge_y_m)
        tilt_m = (abs(trim_slope) * self._length_m + abs(heel_slope) * self._breadth_m) / 2
        if tilt_m <= mean_m <= self.height_m - tilt_m:
            return mean_m * self._area_m2
        return self._volume_under_m3(level_m, trim_slope, heel_slope)


class MeshTank(_ShapedTank):
    """Upright, it answers from a fine sounding table of its own making."""

    def __init__(
        self, triangles: Triangles, gauge: tuple[float, float] | None = None, permeability: float = 1.0
    ) -> None:
        super().__init__(np.asarray(triangles, dtype=float), gauge, permeability)
        levels_m = self._table_levels_m()
        cut = self.solid.cut_level(self.bottom_m + levels_m)
        volumes_m3 = np.maximum.accumulate(np.maximum(cut.volume_m3, 0))
        # So little liquid has its centre at its surface; dividing by its volume would only magnify rounding.
        film = volumes_m3 < 1e-7 * self.capacity_m3
        moments_m4 = np.array([cut.moment_along_m4, cut.moment_across_m4, cut.moment_up_m4])
        centres_m = moments_m4 / np.where(film, 1, volumes_m3)
        centres_m[:2, film] = centres_m[:2, [film.argmin()]]
        centres_m[2, film] = self.bottom_m + levels_m[film]
        levels_m[0], volumes_m3[0], levels_m[-1], volumes_m3[-1] = 0, 0, self.height_m, self.capacity_m3
        inertias_m4 = np.maximum([cut.transverse_inertia_m4, cut.longitudinal_inertia_m4], 0)
        self.largest_transverse_inertia_m4 = float(inertias_m4[0].max())
        self._levels_m: list[float] = levels_m.tolist()
        self._volumes_m3: list[float] = volumes_m3.tolist()
        self._rows: list[list[float]] = np.vstack([levels_m, centres_m, inertias_m4]).T.tolist()

    def fill(self, volume_m3: float) -> Fill:
        row, share = _place(self._volumes_m3, volume_m3)
        level_m, *rest = [low + share * (high - low) for low, high in zip(*self._rows[row : row + 2], strict=True)]
        return Fill(level_m, volume_m3, *rest)

    def volume_m3(self, level_m: float, trim_slope: float = 0.0, heel_slope: float = 0.0) -> float:
        if (trim_slope or heel_slope) and _BLIND_M < level_m < self.height_m - _BLIND_M:
            return self._volume_under_m3(level_m, trim_slope, heel_slope)
        row, share = _place(self._levels_m, level_m)
        return self._volumes_m3[row] + share * (self._volumes_m3[row + 1] - self._volumes_m3[row])

    def _table_levels_m(self) -> Floats:
        """Even steps, and a row on either side of each knuckle, where the surface may change at a stroke."""
        margin_m = 1e-8 * self.height_m
        knuckles_m = np.unique(self.solid.vertices[:, 2].round(9)) - self.bottom_m
        knuckles_m = knuckles_m[:: len(knuckles_m) // _MAX_KNUCKLES + 1]
        steps_m = np.linspace(0, self.height_m, _TABLE_STEPS + 1)
        levels_m = np.concatenate([steps_m, knuckles_m - margin_m, knuckles_m + margin_m])
        return np.unique(np.clip(levels_m, margin_m, self.height_m - margin_m))


def _place(column: list[float], value: float) -> tuple[int, float]:
    """The row at or below a value, and how far the value lies towards the next."""
    row = min(max(bisect_right(column, value) - 1, 0), len(column) - 2)
    span = column[row + 1] - column[row]
    return row, min(max((value - column[row]) / span, 0.0), 1.0) if span > 0 else 1.0
