"""One column of cells as numbers in our units."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sensors.text.columns import Column, key
from sensors.text.numbers import AmbiguousNumber, number_and_unit, proven_marks

_NO_VALUE = ("", "nan", "na", "null", "none", "nil")


def column_values(
    cells: Sequence[str], column: Column, unit: str | None, table_marks: str
) -> tuple[NDArray[np.float64], dict[int, str]]:
    """The values, with NaN where there is none, and the cause for each row that is at fault."""
    decimal, grouping = _marks(cells, table_marks)
    factor = column.units[unit] if unit else 1.0
    values = _plain_values(cells, decimal) * factor
    causes: dict[int, str] = {}
    own_factors: dict[int, float] = {}
    for row in np.flatnonzero(~np.isfinite(values)).tolist():
        cell, values[row] = cells[row], np.nan
        try:
            found = number_and_unit(cell, decimal, grouping)
        except AmbiguousNumber as doubt:
            causes[row] = _thousands_question(str(doubt), column)
            continue
        if found and not found[1]:
            values[row] = found[0] * factor
        elif found and (own := column.unit(found[1])) and found[1][0] not in "-+^":
            own_factors[row] = column.units[own]
            values[row] = found[0] * own_factors[row]
        elif not (column.gaps and key(cell) in _NO_VALUE):
            shown = repr(cell.strip()[:40])
            causes[row] = f"{column.name} is {shown}, not a number." if cell.strip() else f"{column.name} is empty."
    if unit is None and set(own_factors.values()) - {1.0}:
        bare = (int(row) for row in np.flatnonzero(np.abs(values) > 0) if row not in own_factors)
        causes |= dict.fromkeys(bare, f"{column.name} has no unit here, but has in other rows. Which is meant?")
    return values, causes


def _marks(cells: Sequence[str], table_marks: str) -> tuple[str, str]:
    """The decimal and the thousands marks for the likes of 1,234: by the column's other cells, or else the table's."""
    own = proven_marks(cells)
    if own == ".,":
        return ".", ""
    if own:
        # Among decimals, a lone 1,234 may be a slip of the finger, unless the column shows both marks in one cell.
        other = "," if own == "." else "."
        return own, other if any(own in cell and other in cell for cell in cells) else ""
    return {".": (".", ","), ",": (",", ".")}.get(table_marks, (".", ""))


def _plain_values(cells: Sequence[str], decimal: str) -> NDArray[np.float64]:
    """The quick way. It leaves NaN for each cell that is more than figures and the decimal mark."""
    values = []
    for cell in cells:
        try:
            plain = cell.replace(".", "?").replace(",", ".") if decimal == "," else cell
            values.append(math.nan if "_" in cell else float(plain))
        except ValueError:
            values.append(math.nan)
    return np.array(values, dtype=np.float64)


def _thousands_question(digits: str, column: Column) -> str:
    whole, rest = digits[:-4], digits[-3:]
    return f"is {column.name} {digits} meant as {whole}{rest} or as {whole}.{rest}0? Write it as one of these."
