"""The surveyor's displacement from six draught marks, correction by correction."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from physics.constants import SEA_WATER_T_M3
from physics.hull.interface import Hull, Waterline
from physics.planning.refusal import CannotPlan

_MCTC_REACH_M = 0.5


class Mark(NamedTuple):
    """`offset_m` is how far the mark stands forward of its perpendicular, or of midships."""

    port_m: float
    starboard_m: float
    offset_m: float = 0.0

    @property
    def mean_m(self) -> float:
        return (self.port_m + self.starboard_m) / 2


class TableRow(NamedTuple):
    """On an even keel in sea water. `lcf_m` is forward of midships."""

    displacement_t: float
    immersion_t_cm: float
    lcf_m: float
    trimming_moment_tm_cm: float


@dataclass(frozen=True)
class Table:
    row: Callable[[float], TableRow]
    draught_range_m: tuple[float, float]


@dataclass(frozen=True)
class DraughtSurvey:
    """The three draughts are moulded, at the perpendiculars and midships. Hog is negative sag."""

    length_between_marks_m: float
    draught_fwd_m: float
    draught_mid_m: float
    draught_aft_m: float
    trim_m: float
    sag_m: float
    quarter_mean_m: float
    table_displacement_t: float
    immersion_t_cm: float
    lcf_from_midships_m: float
    trimming_moment_change_tm_cm: float
    first_trim_correction_t: float
    second_trim_correction_t: float
    list_correction_t: float
    density_correction_t: float
    displacement_t: float


def level_table(hull: Hull) -> Table:
    length_m = hull.dimensions.length_pp_m

    def row(draught_m: float) -> TableRow:
        body = hull.hydrostatics(Waterline(draught_m))
        displacement_t = SEA_WATER_T_M3 * body.volume_m3
        immersion_t_cm = SEA_WATER_T_M3 * body.waterplane_area_m2 / 100
        moment_tm_cm = displacement_t * body.bml_m / (100 * length_m)
        return TableRow(displacement_t, immersion_t_cm, body.lcf_m - length_m / 2, moment_tm_cm)

    lowest_m, highest_m = hull.draught_range_m
    # A shape has no waterplane at its very keel or deck.
    return Table(row, (max(lowest_m, 0.01), min(highest_m, hull.dimensions.depth_m - 0.01)))


def first_trim_correction_t(trim_m: float, lcf_from_midships_m: float, immersion_t_cm: float, length_m: float) -> float:
    """She trims about her centre of flotation, so this adds when that lies towards the deeper end."""
    return 100 * immersion_t_cm * lcf_from_midships_m * trim_m / length_m


def draught_survey(
    table: Table, length_pp_m: float, fwd: Mark, mid: Mark, aft: Mark, density_t_m3: float, keel_m: float = 0.0
) -> DraughtSurvey:
    between_m = length_pp_m + fwd.offset_m - aft.offset_m
    if between_m < length_pp_m / 2:
        raise CannotPlan("the marks' offsets leave them less than half her length apart; give each from its own end")
    slope = (fwd.mean_m - aft.mean_m) / between_m
    fwd_m, mid_m, aft_m = (mark.mean_m - mark.offset_m * slope - keel_m for mark in (fwd, mid, aft))
    trim_m, quarter_m = fwd_m - aft_m, (fwd_m + 6 * mid_m + aft_m) / 8
    lowest_m, highest_m = table.draught_range_m
    if not lowest_m <= quarter_m <= highest_m or lowest_m == highest_m:
        raise CannotPlan(f"a mean draught of {quarter_m:.3f} m is outside her table, {lowest_m:g} to {highest_m:g} m")

    def within(draught_m: float) -> float:
        return min(max(draught_m, lowest_m), highest_m)

    row = table.row(quarter_m)
    above_m, below_m = within(quarter_m + _MCTC_REACH_M), within(quarter_m - _MCTC_REACH_M)
    change = (table.row(above_m).trimming_moment_tm_cm - table.row(below_m).trimming_moment_tm_cm) / (above_m - below_m)
    first_t = first_trim_correction_t(trim_m, row.lcf_m, row.immersion_t_cm, length_pp_m)
    second_t = 50 * trim_m**2 * change / length_pp_m
    port, starboard = (table.row(within(side_m - keel_m)) for side_m in mid[:2])
    list_t = 6 * abs(mid.port_m - mid.starboard_m) * abs(port.immersion_t_cm - starboard.immersion_t_cm)
    in_sea_water_t = row.displacement_t + first_t + second_t + list_t
    density_t = in_sea_water_t * (density_t_m3 / SEA_WATER_T_M3 - 1)
    return DraughtSurvey(
        between_m,
        fwd_m,
        mid_m,
        aft_m,
        trim_m,
        mid_m - (fwd_m + aft_m) / 2,
        quarter_m,
        row.displacement_t,
        row.immersion_t_cm,
        row.lcf_m,
        change,
        first_t,
        second_t,
        list_t,
        density_t,
        in_sea_water_t + density_t,
    )
