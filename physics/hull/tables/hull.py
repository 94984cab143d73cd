"""Floating position and righting levers from a booklet's hydrostatic table and cross curves."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from physics.hull.interface import Burden, Dimensions, Floats, Hydrostatics, NoAnswer, Outcome, RightingCurve, Waterline
from physics.hull.tables.cross_curves import CrossCurves
from physics.hull.tables.grid import Grid
from physics.hull.tables.trim import reaches, table_draught_m, trim_span
from physics.tanks.free_surface import free_surface_correction_m, longitudinal_correction_m

_MOST_STEPS = 60
_SETTLED_M = 1e-7
# Upright tables hold for a heeled waterline only while the sides can be taken as walls.
_WALL_SIDED_DEG = 10.0
_WALL_SIDED_LOLL_DEG = 20.0


class TableHull:
    """Each row carries the draught and trim that it is listed for."""

    def __init__(
        self, dimensions: Dimensions, rows: Sequence[Hydrostatics], cross_curves: CrossCurves | None = None
    ) -> None:
        self.dimensions = dimensions
        self.cross_curves = cross_curves
        self.grid = Grid(_flattened(row) for row in rows)
        self.draught_range_m = self.grid.draught_range_m(0.0)
        self._last: tuple[Burden, Hydrostatics] | None = None

    def hydrostatics(self, waterline: Waterline) -> Hydrostatics:
        trim_m, length_m = waterline.trim_m, self.dimensions.length_pp_m
        self._check_trim(trim_m)
        if abs(waterline.heel_deg) > _WALL_SIDED_DEG:
            raise NoAnswer(Outcome.OUTSIDE_TABLES, f"the hydrostatic table holds only to {_WALL_SIDED_DEG:g}° of heel")
        draught_m = waterline.draught_m
        for _ in range(_MOST_STEPS):
            found = self._row(trim_m, self._within(trim_m, draught_m))
            before_m, draught_m = draught_m, table_draught_m(self.grid, replace(found, waterline=waterline), length_m)
            if abs(draught_m - before_m) < _SETTLED_M:
                break
        if not abs(draught_m - self._within(trim_m, draught_m)) <= _SETTLED_M:
            raise self._outside(f"draught {waterline.draught_m:.2f} m", trim_m)
        return replace(found, waterline=waterline, tcb_m=found.bmt_m * math.tan(math.radians(waterline.heel_deg)))

    def upright(self, burden: Burden, start: RightingCurve | None = None) -> Hydrostatics:
        # An assessment asks three times for one burden.
        last = self._last
        if last is None or last[0] is not burden:
            last = self._last = burden, self._solve_upright(burden)
        return last[1]

    def equilibrium(self, burden: Burden) -> Waterline:
        upright = self.upright(burden)
        gm_m = upright.kmt_m - _fluid_kg_m(burden)
        if burden.tcg_m == 0 and gm_m >= 0:
            return upright.waterline
        side = -1.0 if burden.tcg_m < 0 else 1.0
        try:
            heel_deg = self._heel_on_cross_curves(burden, side)
        except NoAnswer as missing:
            if missing.outcome is Outcome.CAPSIZES:
                raise
            heel_deg = self._wall_sided_heel_deg(upright, gm_m, abs(burden.tcg_m), missing.reason)
        return replace(upright.waterline, heel_deg=side * heel_deg)

    def righting_curve(self, burden: Burden, heel_deg: Floats, start: RightingCurve | None = None) -> RightingCurve:
        """GZ = KN − KG·sin φ − TCG·cos φ, with KG raised by the free-surface correction."""
        curves = self._curves()
        heel_deg = heel_deg[np.abs(heel_deg) <= curves.last_angle_deg]
        kn_m = curves.kn_m(self.upright(burden), self.dimensions.length_pp_m, heel_deg)
        heel = np.radians(heel_deg)
        return RightingCurve(heel_deg, kn_m - _fluid_kg_m(burden) * np.sin(heel) - burden.tcg_m * np.cos(heel))

    def _curves(self) -> CrossCurves:
        if self.cross_curves is None:
            raise NoAnswer(Outcome.NO_DATA, "the vessel has no cross curves")
        return self.cross_curves

    def _solve_upright(self, burden: Burden) -> Hydrostatics:
        """Newton steps on the table's draught and the trim, until B lies under G."""
        length_m = self.dimensions.length_pp_m
        volume_m3 = burden.displacement_t / burden.water_density_t_m3
        kg_m = burden.kg_m + longitudinal_correction_m(burden.slack_liquids, burden.displacement_t)
        trim_m, draught_m = self.grid.nearest_trim_m(0.0), sum(self.draught_range_m) / 2
        for _ in range(_MOST_STEPS):
            found = self._row(trim_m, draught_m)
            sinkage_m = (volume_m3 - found.volume_m3) / found.waterplane_area_m2
            lever_m = burden.lcg_m + (kg_m - found.kb_m) * trim_m / length_m - found.lcb_m
            gml_m = found.kb_m + found.bml_m - kg_m
            if gml_m <= 0:
                raise NoAnswer(Outcome.CAPSIZES, "G is above the longitudinal metacentre")
            new_trim_m = trim_m + length_m * lever_m / gml_m
            along_table_m = self.grid.nearest_trim_m(new_trim_m) - self.grid.nearest_trim_m(trim_m)
            wanted_m = draught_m + sinkage_m - (found.lcf_m - length_m / 2) * along_table_m / length_m
            new_draught_m = self._within(new_trim_m, wanted_m)
            if abs(new_draught_m - draught_m) < _SETTLED_M and abs(new_trim_m - trim_m) < _SETTLED_M:
                if abs(sinkage_m) > 100 * _SETTLED_M:
                    raise self._outside(f"displacement {burden.displacement_t:.1f} t", trim_m)
                self._check_trim(trim_m)
                return found
            trim_m, draught_m = new_trim_m, new_draught_m
        self._check_trim(trim_m)
        raise NoAnswer(Outcome.NO_CONVERGENCE, "no draught and trim fit: the hydrostatic table contradicts itself")

    def _row(self, trim_m: float, draught_m: float) -> Hydrostatics:
        """The table at its nearest trim, then trimmed the rest of the way about the centre of flotation."""
        values = self.grid.at(trim_m, draught_m)
        if values is None:
            raise self._outside(f"draught {draught_m:.2f} m", trim_m)
        volume_m3, lcb_m, kb_m, area_m2, lcf_m, bmt_m, bml_m, wetted_m2, waterline_m = values
        length_m = self.dimensions.length_pp_m
        slope = (trim_m - self.grid.nearest_trim_m(trim_m)) / length_m
        return Hydrostatics(
            Waterline(draught_m - (lcf_m - length_m / 2) * slope, trim_m),
            volume_m3,
            lcb_m + bml_m * slope,
            kb_m,
            area_m2,
            lcf_m,
            bmt_m,
            bml_m,
            wetted_area_m2=None if math.isnan(wetted_m2) else wetted_m2,
            waterline_length_m=None if math.isnan(waterline_m) else waterline_m,
        )

    def _within(self, trim_m: float, draught_m: float) -> float:
        lowest_m, highest_m = self.grid.draught_range_m(trim_m)
        return min(max(draught_m, lowest_m), highest_m)

    def _outside(self, what: str, trim_m: float) -> NoAnswer:
        lowest_m, highest_m = self.grid.draught_range_m(trim_m)
        return NoAnswer(
            Outcome.OUTSIDE_TABLES,
            f"{what} is outside the hydrostatic table, which runs from {lowest_m:g} to {highest_m:g} m of draught",
        )

    def _check_trim(self, trim_m: float) -> None:
        if not reaches(self.grid, trim_m, self.dimensions.length_pp_m):
            raise NoAnswer(
                Outcome.OUTSIDE_TABLES,
                f"a trim of about {trim_m:+.1f} m is outside the hydrostatic table, which has {trim_span(self.grid)}",
            )

    def _heel_on_cross_curves(self, burden: Burden, side: float) -> float:
        last_deg = self._curves().last_angle_deg
        # Closer together near upright, where most lists and lolls are.
        heel_deg = last_deg * np.linspace(0, 1, 161) ** 2
        gz_m = side * self.righting_curve(burden, side * heel_deg).gz_m
        first = int(np.argmax(gz_m > 0))
        if gz_m[first] > 0:
            return float(np.interp(0, gz_m[first - 1 : first + 1], heel_deg[first - 1 : first + 1]))
        if gz_m[-1] < gz_m[-2]:
            raise NoAnswer(Outcome.CAPSIZES, f"she has no righting lever up to {last_deg:g}°, and it is still falling")
        raise NoAnswer(Outcome.OUTSIDE_TABLES, f"she heels past {last_deg:g}°, where the cross curves end")

    def _wall_sided_heel_deg(self, upright: Hydrostatics, gm_m: float, tcg_m: float, missing: str) -> float:
        """The largest root of (GM + ½·BM·tan²φ)·tan φ = TCG, good until the deck edge or the bilge meets the water."""
        roots = np.roots([upright.bmt_m / 2, 0, gm_m, -tcg_m])
        tangent = float(max(roots[np.abs(roots.imag) < 1e-9].real))
        draught_m, half_breadth_m = upright.waterline.draught_m, self.dimensions.breadth_m / 2
        wall_m = min(draught_m, self.dimensions.depth_m - draught_m)
        heel_deg = math.degrees(math.atan(tangent))
        if tangent * half_breadth_m > wall_m or heel_deg > _WALL_SIDED_LOLL_DEG:
            raise NoAnswer(Outcome.OUTSIDE_TABLES, f"she heels too far for the upright tables, and {missing}")
        return heel_deg


def _fluid_kg_m(burden: Burden) -> float:
    return burden.kg_m + free_surface_correction_m(burden.slack_liquids, burden.displacement_t)


def _flattened(row: Hydrostatics) -> tuple[float, ...]:
    return (
        row.waterline.trim_m,
        row.waterline.draught_m,
        row.volume_m3,
        row.lcb_m,
        row.kb_m,
        row.waterplane_area_m2,
        row.lcf_m,
        row.bmt_m,
        row.bml_m,
        math.nan if row.wetted_area_m2 is None else row.wetted_area_m2,
        math.nan if row.waterline_length_m is None else row.waterline_length_m,
    )
