"""Puts a table's rows in order, and finds the figures that break it."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from physics.hull.interface import Floats
from sensors.errors import Fault, InputError, raise_faults
from sensors.text.table import Table

Rows = NDArray[np.intp]

_MOST_FAULTS = 10
_MOST_TRIMS = 100
# How near to ten, a hundred or a thousand times its neighbours' figure a slip must come.
_SLIP_TOLERANCE = 1.5
_SMOOTH_RATIO = 2.5
_SPIKE_RATIO = 6.0


@dataclass(frozen=True)
class Figures:
    """One column, as a message names it."""

    name: str
    unit: str
    values: Floats

    def at(self, row: int | np.intp) -> str:
        return f"{self.values[row]:z.7g} {self.unit}".replace(" °", "°").strip()


def sheets(table: Table, key: Figures, trims_m: Floats | None = None) -> list[Rows]:
    """The rows of each trim, by rising key. A row that is repeated whole counts once."""
    trims_m = np.zeros(len(table)) if trims_m is None else trims_m
    if len(np.unique(trims_m)) > _MOST_TRIMS:
        raise InputError(table.fault(None, f"a table can list at most {_MOST_TRIMS} trims."))
    raise_faults(_slipped_keys(table, key, trims_m))
    order = np.lexsort((key.values, trims_m))
    figures = np.nan_to_num(np.column_stack([*table.values.values(), *table.series.values()]))[order]
    again = (np.diff(key.values[order]) == 0) & (np.diff(trims_m[order]) == 0)
    if len(clashes := np.flatnonzero(again & np.diff(figures, axis=0).any(axis=1))):
        cause = "{} {} is also on line {}, with other figures. Which is right?"
        raise InputError(
            *(
                table.fault(order[at + 1], cause.format(key.name, key.at(order[at]), table.lines[order[at]]))
                for at in clashes[:_MOST_FAULTS]
            )
        )
    order = order[np.concatenate([[True], ~again])]
    return np.split(order, np.flatnonzero(np.diff(trims_m[order])) + 1)


def _slipped_keys(table: Table, key: Figures, trims_m: Floats) -> Iterator[Fault]:
    """Sorting would hide a key that breaks an orderly file, and would fill its gap but for a power of ten."""
    keys, steps = key.values, np.diff(key.values)
    if len(keys) < 4 or max((steps > 0).mean(), (steps < 0).mean()) < 0.65:
        return
    low, high = np.minimum(keys[:-2], keys[2:]), np.maximum(keys[:-2], keys[2:])
    shifted = keys[1:-1] * 10.0 ** np.array([[-3], [-2], [-1], [1], [2], [3]])
    fits = ((low < shifted) & (shifted < high)).any(axis=0) & ((keys[1:-1] <= low) | (keys[1:-1] >= high))
    for at in np.flatnonzero(fits & (trims_m[:-2] == trims_m[2:]))[:_MOST_FAULTS]:
        if not ((low[at] < keys) & (keys < high[at]) & (trims_m == trims_m[at])).any():
            cause = f"{key.name} {key.at(at + 1)} stands between {key.at(at)} and {key.at(at + 2)}."
            yield table.fault(at + 1, f"{cause} Has the decimal point slipped?")


def out_of_order(table: Table, rows: Rows, column: Figures, rule: str) -> list[Fault]:
    """Blames the fewest rows without which the column would never fall."""
    values = column.values[rows]
    if (np.diff(values) >= 0).all():
        return []
    sound = _longest_rise(values.tolist())
    faults = []
    for at in np.setdiff1d(np.arange(len(rows)), sound)[:_MOST_FAULTS]:
        after = bisect_right(sound, at)
        too_large = after < len(sound) and values[at] > values[sound[after]]
        other = rows[sound[after if too_large else after - 1]]
        cause = (
            f"{column.name} {column.at(rows[at])} is {'more' if too_large else 'less'} than the {column.at(other)} "
            f"on line {table.lines[other]}, but {rule}."
        )
        faults.append(table.fault(rows[at], cause))
    return faults


def _longest_rise(values: list[float]) -> list[int]:
    ends: list[float] = []
    last_of_length: list[int] = []
    before = []
    for index, value in enumerate(values):
        length = bisect_right(ends, value)
        before.append(last_of_length[length - 1] if length else -1)
        ends[length : length + 1], last_of_length[length : length + 1] = [value], [index]
    chain = [last_of_length[-1]]
    while before[chain[-1]] >= 0:
        chain.append(before[chain[-1]])
    return chain[::-1]


def slips(table: Table, rows: Rows, key: Figures, column: Figures, least: float = 0.0) -> list[Fault]:
    """Figures a power of ten away from a smooth run of neighbours, and by more than `least`."""
    faults = []
    for at, expected in _expectations(key.values[rows], column.values[rows]):
        value = column.values[rows[at]]
        power = np.log10(value / expected)
        if round(power) and abs(power - round(power)) < np.log10(_SLIP_TOLERANCE) and abs(value - expected) > least:
            cause = (
                f"{column.name} is {column.at(rows[at])}, where the rows about it lead to about {expected:.4g}. "
                "Has the decimal point slipped?"
            )
            faults.append(table.fault(rows[at], cause))
    return faults[:_MOST_FAULTS]


def spikes(table: Table, rows: Rows, column: Figures, least: float) -> list[Fault]:
    """Figures that tower over both neighbours, however little those agree."""
    sizes = np.abs(column.values[rows])
    towering = sizes[1:-1] > _SPIKE_RATIO * np.maximum(sizes[:-2], sizes[2:]) + least
    cause = "{} is {}, many times that of the rows about it. Has the decimal point slipped?"
    return [table.fault(row, cause.format(column.name, column.at(row))) for row in rows[1:-1][towering][:_MOST_FAULTS]]


def _expectations(keys: Floats, values: Floats) -> Iterator[tuple[int, float]]:
    """For each figure far from two neighbours that agree with each other, what they lead one to expect."""
    count = len(values)
    if count < 3:
        return
    first, second = np.arange(count) - 1, np.arange(count) + 1
    first[0], second[-1] = 2, count - 3
    with np.errstate(all="ignore"):
        share = (keys - keys[first]) / (keys[second] - keys[first])
        expected = values[first] + share * (values[second] - values[first])
        smooth = np.abs(np.log(values[first] / values[second])) < np.log(_SMOOTH_RATIO)
        smooth &= np.abs(np.log(expected / values[first])) < np.log(_SMOOTH_RATIO)
        # At the ends a curve may really fall away to nothing or shoot up, so there the run must be nearly level.
        for end in (0, -1):
            smooth[end] &= abs(values[first[end]] / values[second[end]] - 1) < 0.15 and abs(share[end]) <= 3
        astray = np.abs(np.log(values / expected))
    for at in np.flatnonzero(smooth & np.isfinite(astray) & (astray > 1)).tolist():
        yield at, float(expected[at])


def outside(table: Table, column: Figures, low: float | Floats, high: float | Floats, why: str) -> list[Fault]:
    """If most of a column is astray, its unit or its datum is wrong, and one fault says so."""
    astray = np.flatnonzero((column.values < low) | (column.values > high))
    whole = len(astray) > max(len(table) / 2, 2)
    more = f" So are {len(astray) - 1} more rows: check the column's unit." if whole else ""
    rows = astray[: 1 if whole else _MOST_FAULTS]
    return [table.fault(row, f"{column.name} {column.at(row)} is {why}{more}") for row in rows]


def one_for_each_line(faults: list[Fault]) -> list[Fault]:
    """One wrong figure trips several checks; the first to find it says it best."""
    by_place = {(fault.line, fault.cause.split()[0]): fault for fault in reversed(faults)}
    return sorted(by_place.values(), key=lambda fault: fault.line or 0)
