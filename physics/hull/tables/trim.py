"""How far a table may be used at a trim that it does not list, and the words that say it was."""

from physics.hull.interface import Hydrostatics
from physics.hull.tables.grid import Grid

# Shares of the ship's length. A table at one trim is meant to be used with the small-trim formulas; a table at
# several shows that the ship's figures change with trim, and is trusted less far beyond them.
_REACH_FROM_ONE_TRIM = 0.03
_REACH_FROM_SEVERAL = 0.01
_ORDINARY_TRIM = 0.005
_ROUNDING_M = 0.005


def reaches(grid: Grid, trim_m: float, length_pp_m: float) -> bool:
    reach = _REACH_FROM_ONE_TRIM if len(grid.trims_m) == 1 else _REACH_FROM_SEVERAL
    return abs(trim_m - grid.nearest_trim_m(trim_m)) <= reach * length_pp_m


def table_draught_m(grid: Grid, upright: Hydrostatics, length_pp_m: float) -> float:
    """The draught at the table's nearest trim that displaces the same: she trims about her centre of flotation."""
    waterline = upright.waterline
    excess_m = waterline.trim_m - grid.nearest_trim_m(waterline.trim_m)
    return waterline.draught_m + (upright.lcf_m - length_pp_m / 2) * excess_m / length_pp_m


def trim_span(grid: Grid) -> str:
    first_m, last_m = grid.trims_m[0], grid.trims_m[-1]
    return f"trim {first_m:g} m only" if first_m == last_m else f"trims from {first_m:g} to {last_m:g} m"


def trim_notes(tables: dict[str, Grid | None], trim_m: float, length_pp_m: float) -> list[str]:
    """A sentence for each group of named tables that is being used beyond its trims."""
    beyond: dict[str, list[str]] = {}
    for name, grid in tables.items():
        if grid is not None:
            slack_m = _ORDINARY_TRIM * length_pp_m if len(grid.trims_m) == 1 else _ROUNDING_M
            if abs(trim_m - grid.nearest_trim_m(trim_m)) > slack_m:
                beyond.setdefault(trim_span(grid), []).append(name)
    return [
        f"Trim {trim_m:+.2f} m is outside the tables of {', '.join(names)} ({span}): "
        "these figures are estimated from the nearest trim."
        for span, names in beyond.items()
    ]
