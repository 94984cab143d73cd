"""Finds the row of headings among title rows, and works out which column is which."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from sensors.errors import Fault
from sensors.text.columns import Column, key
from sensors.text.numbers import number_and_unit
from sensors.text.rows import MOST_COLUMNS, Row

STARTS_AS_NUMBER = re.compile(r"\s*['+−–-]?\s*[.,]?\d")
_NO_UNIT = ("", "na", "nan", "none", "null", "unit", "units")


@dataclass(frozen=True)
class Series:
    """Columns that are headed by a number, such as heel angles. `labels` are words that may stand with the number."""

    cells: Column
    heading: Column
    labels: tuple[str, ...] = ()

    def number(self, heading: str) -> float | None:
        parts = re.fullmatch(r"(\D*?)([+−-]?\d+(?:[.,]\d+)?(?:[eE][+-]?\d+)?)(.*)", heading.strip()[:80], re.DOTALL)
        if not parts or (key(parts[1]) and not self._is_label(parts[1])):
            return None
        found = number_and_unit(parts[2], ".,")
        if found is None:
            return None
        if unit := self.heading.unit(parts[3]):
            return found[0] * self.heading.units[unit]
        rest = key(parts[3])
        own_units = ["".join(map(key, pair)) for pair in self._unit_pairs()]
        return found[0] if rest in own_units or self._is_label(rest) else None

    def _is_label(self, text: str) -> bool:
        return key(text) in map(key, self.labels)

    def _unit_pairs(self) -> list[tuple[str, str]]:
        first, second = next(iter(self.heading.units), ""), next(iter(self.cells.units), "")
        return [("", ""), ("", second), (first, second)]


@dataclass
class Place:
    """A column as found in one file."""

    column: Column
    index: int
    unit: str | None = None
    number: float | None = None


@dataclass
class Heading:
    line: int
    cells: list[str]
    columns: Sequence[Column]
    series: Series | None
    places: list[Place] = field(init=False)
    doubts: list[tuple[int, str]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.cells = [cell.strip() for cell in self.cells[:MOST_COLUMNS]]
        self.places = [place for index, cell in enumerate(self.cells) if (place := self._place(index, cell))]

    @property
    def score(self) -> tuple[int, int]:
        named = {place.column.name for place in self.places if place.number is None}
        return len(named), len(self.places) if named else 0

    @property
    def ignored(self) -> list[str]:
        used = {place.index for place in self.places}
        return [cell for index, cell in enumerate(self.cells) if key(cell) and index not in used]

    def absorb(self, row: Row) -> bool:
        """Takes a row of units, or the second row of a heading. False if the row is data."""
        line, cells = row
        cells = cells + [""] * (len(self.cells) - len(cells))
        self._drop_banner(cells)
        named = [place for place in self.places if place.number is None]
        if any(STARTS_AS_NUMBER.match(cells[place.index]) for place in named):
            return False
        numbers = any(map(STARTS_AS_NUMBER.match, cells))
        if numbers and (self.series is None or len(self.places) > len(named)):
            return False
        self.cells += [""] * (min(len(cells), MOST_COLUMNS) - len(self.cells))
        taken = {place.index: place for place in self.places}
        for index, cell in enumerate(cells[:MOST_COLUMNS]):
            if key(cell) not in _NO_UNIT:
                self._continue(index, cell.strip(), taken.get(index), line)
        return True

    def settle(self, file: str) -> list[Fault]:
        """Drops columns that repeat one with the exact name, and returns what is missing or in doubt."""
        faults = [Fault(cause, file, line) for line, cause in self.doubts]
        for column in self.columns:
            found = [place for place in self.places if place.column is column and place.number is None]
            exact = [place for place in found if key(self.cells[place.index]) == key(column.name)]
            if len(exact) == 1:
                self.places = [place for place in self.places if place not in found or place is exact[0]]
            elif len(found) > 1:
                names = " or ".join(repr(self.cells[place.index]) for place in found)
                faults.append(Fault(f"which column is {column.name}: {names}? Rename the other.", file, self.line))
            elif not found and (cause := self._absence(column)):
                faults.append(Fault(cause, file, self.line))
        numbers = [place.number for place in self.places if place.number is not None]
        repeated = sorted({number for number in numbers if numbers.count(number) > 1})
        return faults + [Fault(f"two columns are headed {number:g}.", file, self.line) for number in repeated]

    def strays(self, first: Row, file: str) -> list[Fault]:
        """Figures that belong to a series by their place, but whose heading is no number, must not be dropped."""
        numbered = [place.index for place in self.places if place.number is not None]
        if self.series is None or not numbered:
            return []
        used, faults = {place.index for place in self.places}, []
        for index, (heading, cell) in enumerate(zip(self.cells, first[1], strict=False)):
            among = min(numbered) < index < max(numbered)
            beside = index in (min(numbered) - 1, max(numbered) + 1) and index > min(used)
            like_a_number = key(heading) in (*_NO_UNIT, "inf") or any(map(str.isdigit, heading))
            if index not in used and STARTS_AS_NUMBER.match(cell) and (among or (beside and like_a_number)):
                cause = f"column {index + 1} is headed {heading[:40]!r}. What is its {self.series.heading.name}?"
                faults.append(Fault(f"{cause} Head it with that number.", file, self.line))
        return faults

    def _drop_banner(self, below: list[str]) -> None:
        """A heading such as "Angle of heel" may span the numbers in the row below, and is then no column."""
        if self.series is None or len(self.places) < 2 or any(place.number is not None for place in self.places):
            return
        *others, last = sorted(self.places, key=lambda place: place.index)
        spanned = [self.series.number(cell) for cell in below[last.index :] if cell.strip()]
        alone = not any(self.cells[last.index + 1 :]) and len(spanned) > 1 and None not in spanned
        if alone and not any(STARTS_AS_NUMBER.match(below[place.index]) for place in others):
            self.places, self.cells[last.index] = others, ""

    def _place(self, index: int, heading: str) -> Place | None:
        if not STARTS_AS_NUMBER.match(heading):
            for column in self.columns:
                matches, unit = column.match(heading)
                if matches:
                    return Place(column, index, unit)
        if self.series and (number := self.series.number(heading)) is not None:
            return Place(self.series.cells, index, number=number)
        return None

    def _continue(self, index: int, cell: str, place: Place | None, line: int) -> None:
        whole = f"{self.cells[index]} {cell}".strip()
        if place and (unit := place.column.unit(cell)):
            if place.unit and place.column.units[place.unit] != place.column.units[unit]:
                self.doubts.append((line, f"is {self.cells[index]!r} in {place.unit} or in {unit}? State one unit."))
            place.unit = unit
        elif better := self._place(index, whole) or (None if place else self._place(index, cell)):
            self.cells[index] = whole
            self.places = [*(other for other in self.places if other is not place), better]
        elif place is None:
            self.cells[index] = whole
        elif key(cell) != key(self.cells[index]) and not (self.series and self.series.heading.unit(cell)):
            self.doubts.append((line, place.column.unknown_unit(cell)))

    def _absence(self, column: Column) -> str | None:
        for heading in self.ignored:
            if question := column.question(heading):
                return f"column {heading!r}: {question}"
        if not column.required:
            return None
        near = difflib.get_close_matches(column.name, [heading.lower() for heading in self.ignored], 1, 0.5)
        guess = f" Is it {near[0]!r}?" if near else ""
        return f"there is no column for {column.name}.{guess} Head it {names_of(column)}."


def names_of(column: Column) -> str:
    return " or ".join([column.name, *column.spellings[:2]])
