"""Holds a hydrostatic table's columns against each other and against the main dimensions."""

from collections.abc import Iterator

import numpy as np

from daemon.vessel.placing import CONVENTIONS_HINT, along
from daemon.vessel.tables.order import Figures, Rows, one_for_each_line, out_of_order, outside, slips
from physics.hull.interface import Dimensions, Floats
from sensors.errors import Fault
from sensors.text.table import Table

_NAMES = {
    "draught_m": ("draught", "m"),
    "displacement_t": ("displacement", "t"),
    "volume_m3": ("volume", "m³"),
    "lcb_m": ("LCB", "m"),
    "lcf_m": ("LCF", "m"),
    "kb_m": ("KB", "m"),
    "kmt_m": ("KM", "m"),
    "bmt_m": ("BM", "m"),
    "kml_m": ("KML", "m"),
    "bml_m": ("BML", "m"),
    "mct_t_m_cm": ("MCT", "t·m/cm"),
    "tpc_t_cm": ("TPC", "t/cm"),
    "waterplane_area_m2": ("waterplane area", "m²"),
}
_SLOPE_TOLERANCE = 0.05
_DECK_AWASH = 0.9
_MOST_FAULTS = 10


def hydrostatic_faults(table: Table, by_trim: list[Rows], size: Dimensions, density_t_m3: float) -> list[Fault]:
    """The table is in Keelwatch's axes, and has a trim column."""
    columns = {name: Figures(*words, table[name]) for name, words in _NAMES.items() if name in table}
    draught = columns.pop("draught_m")
    amount = columns.get("displacement_t") or columns["volume_m3"]
    per_m3 = density_t_m3 if "displacement_t" in table else 1.0
    faults = outside(table, draught, -0.5 * size.depth_m, 3 * size.depth_m, f"off a ship {size.depth_m:g} m deep.")
    if faults:
        return faults
    for rows in by_trim:
        faults += [fault for column in columns.values() for fault in slips(table, rows, draught, column, 0.05)]
        faults += out_of_order(table, rows, amount, f"{amount.name} must rise with draught")
        if "kb_m" in columns:
            faults += out_of_order(table, rows, columns["kb_m"], "KB must rise with draught")
    afloat = np.zeros(len(table), dtype=bool)
    afloat[np.concatenate(by_trim)] = True
    faults += _against_dimensions(table, columns, size, amount, per_m3, afloat)
    faults += _against_each_other(table, columns, density_t_m3, size, afloat)
    blamed = {fault.line for fault in faults if fault.cause.startswith(amount.name)}
    for name, per_slope in (("tpc_t_cm", density_t_m3 / per_m3 / 100), ("waterplane_area_m2", 1 / per_m3)):
        if name in columns:
            for rows in by_trim:
                sound = rows[[line not in blamed for line in table.lines[rows].tolist()]]
                faults += list(_against_slope(table, sound, amount, columns[name], per_slope, size))[:_MOST_FAULTS]
    return one_for_each_line(faults or list(_trim_sign(table, by_trim)))


def _against_dimensions(
    table: Table, columns: dict[str, Figures], size: Dimensions, amount: Figures, per_m3: float, afloat: np.ndarray
) -> Iterator[Fault]:
    # Near the keel a dome or a skeg, and under trim one end alone, can give any figure.
    deep = afloat & (table["draught_m"] > np.maximum(0.25 * size.depth_m, np.abs(table["trim_m"])))
    deep &= table["draught_m"] + np.abs(table["trim_m"]) / 2 < size.depth_m

    def within(column: Figures, low: float | Floats, high: float | Floats, why: str) -> list[Fault]:
        return outside(table, column, np.where(deep, low, -np.inf), np.where(deep, high, np.inf), why)

    box = per_m3 * size.length_pp_m * size.breadth_m * table["draught_m"]
    main = f"{size.length_pp_m:g} by {size.breadth_m:g} m"
    yield from within(amount, 0.03 * box, 1.35 * box, f"not that of a ship {main} at this draught.")
    for name in ("lcb_m", "lcf_m"):
        astray = deep & (np.abs(table[name] / size.length_pp_m - 0.5) > 0.28)
        for row in np.flatnonzero(astray)[: 1 if astray.sum() > deep.sum() / 2 else _MOST_FAULTS]:
            cause = f"{columns[name].name} lies {along(table[name][row])}, far from midships. {CONVENTIONS_HINT}"
            yield table.fault(row, cause)
    if "kb_m" in columns:
        yield from within(
            columns["kb_m"], 0.1 * table["draught_m"], 1.1 * table["draught_m"], "at odds with the draught."
        )
    if "kmt_m" in columns:
        # No waterplane has more inertia than one with all its area at the sides.
        with np.errstate(all="ignore"):
            highest_m = table["draught_m"] + size.length_pp_m * size.breadth_m**3 / 8 / (amount.values / per_m3)
        yield from within(columns["kmt_m"], 0.4 * table["draught_m"], highest_m, f"not that of a ship {main}.")


def _against_each_other(
    table: Table, columns: dict[str, Figures], density_t_m3: float, size: Dimensions, afloat: np.ndarray
) -> Iterator[Fault]:
    def agrees(name: str, expected: Floats, share: float, source: str) -> list[Fault]:
        slack = np.where(afloat, share * np.abs(expected) + 0.011, np.inf)
        return outside(table, columns[name], expected - slack, expected + slack, f"at odds with {source}.")

    if "volume_m3" in table and "displacement_t" in table:
        # The plating lies outside the moulded volume.
        volume_m3 = table["displacement_t"] / density_t_m3
        slack = 0.02 + 1 / np.maximum(volume_m3, 1) + 0.002 * size.depth_m / np.maximum(table["draught_m"], 0.01)
        wrong = afloat & (np.abs(table["volume_m3"] - volume_m3) > slack * volume_m3)
        why = f"at odds with the displacement at table_density_t_m3 = {density_t_m3:g}."
        yield from outside(table, columns["volume_m3"], np.where(wrong, np.inf, -np.inf), np.inf, why)
    if {"kb_m", "bmt_m", "kmt_m"} <= columns.keys():
        yield from agrees("kmt_m", table["kb_m"] + table["bmt_m"], 0.005, "KB + BM")


def _against_slope(
    table: Table, rows: Rows, amount: Figures, column: Figures, per_slope: float, size: Dimensions
) -> Iterator[Fault]:
    """TPC is how fast displacement grows, so each lies between the growth of the steps on either side, and back."""
    if len(rows) < 3:
        return
    steps_m, values, amounts = np.diff(table["draught_m"][rows]), column.values[rows], amount.values[rows]
    growth = per_slope * np.diff(amounts) / steps_m
    rounding = per_slope * (_resolution(amounts) + 5e-4 * amounts[1:]) / steps_m + _resolution(values)
    slack = _SLOPE_TOLERANCE * np.abs(growth) + rounding
    # Where the waterplane changes fast, as at the keel or the deck, it may well peak within a step.
    change = np.abs(np.diff(growth))
    ends = 2 * change[[0, -1]] + slack[[0, -1]]
    low = np.concatenate([[growth[0] - ends[0]], growth - slack, [growth[-1] - ends[1]]])
    high = np.concatenate([[growth[0] + ends[0]], growth + slack, [growth[-1] + ends[1]]])
    astray = (values < np.minimum(low[:-1], low[1:])) | (values > np.maximum(high[:-1], high[1:]))
    # At the flat of the keel, and where the deck goes under, the waterplane falls away at a stroke.
    astray[0] &= values[0] > growth[0] or amounts[0] > amounts[1] / 2
    deepest_m = table["draught_m"][rows] + np.abs(table["trim_m"][rows]) / 2
    astray[1:] &= (values[1:] > growth) | (deepest_m[1:] < _DECK_AWASH * size.depth_m)
    whole = astray.mean() > 0.5
    for at in np.flatnonzero(astray)[: 1 if whole else None]:
        expected = growth[max(at - 1, 0) : at + 1].mean()
        cause = f"{column.name} {column.at(rows[at])} disagrees with the {amount.name} column, which gives about"
        yield table.fault(rows[at], f"{cause} {expected:.4g}." + " So do most rows: check the units." * bool(whole))
    over = growth > np.maximum(values[:-1], values[1:]) + slack
    under = growth < np.minimum(values[:-1], values[1:]) - slack
    for at in np.flatnonzero((over[:-1] & under[1:]) | (under[:-1] & over[1:])) + 1:
        expected = amounts[at - 1] + steps_m[at - 1] * values[at - 1 : at + 1].mean() / per_slope
        cause = f"{amount.name} {amount.at(rows[at])} disagrees with the {column.name} column, which gives about"
        yield table.fault(rows[at], f"{cause} {expected:.6g}.")


def _resolution(values: Floats) -> float:
    """The last figure to which a column is printed."""
    return next((step for step in (1.0, 0.1, 0.01) if np.allclose(values / step, np.rint(values / step), 0, 1e-6)), 0.0)


def _trim_sign(table: Table, by_trim: list[Rows]) -> Iterator[Fault]:
    """Trim by the head moves buoyancy forward, which tests the signs of both trim and x."""
    first, last = by_trim[0], by_trim[-1]
    draught_m, lcb_m = table["draught_m"], table["lcb_m"]
    low_m, high_m = max(draught_m[first[0]], draught_m[last[0]]), min(draught_m[first[-1]], draught_m[last[-1]])
    stern_m, head_m = (np.interp((low_m + high_m) / 2, draught_m[rows], lcb_m[rows]) for rows in (first, last))
    if low_m <= high_m and head_m < stern_m:
        yield table.fault(
            last[0],
            "LCB moves aft as she trims by the head, so the sign of trim or of x is the other way. If the booklet "
            'counts trim by the stern as positive, set trim_positive = "stern" under [conventions] in vessel.toml.',
        )
