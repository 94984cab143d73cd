"""Tables that scroll, and lists of labelled figures."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink

Cell = str | tuple[str, Ink] | Callable[[Area], None]
Item = TypeVar("Item")


@dataclass(frozen=True)
class Column:
    title: str
    width: int
    right: bool = False
    grow: int = 0
    """The most columns of spare room that it takes."""
    from_width: int = 0
    """Left out of a table narrower than this."""
    below_width: float = math.inf


class Table:
    """Keeps the place and the choice. The choice follows its item's name when the rows change order."""

    def __init__(self, *columns: Column, selectable: bool = True) -> None:
        self._columns, self._selectable = columns, selectable
        self._names: list[str] = []
        self._first, self._rows = 0, 1
        self.chosen: str | None = None

    def press(self, key: str) -> None:
        steps = {"up": -1, "down": 1, "pageup": -self._rows, "pagedown": self._rows}
        step = (steps | {"home": -len(self._names), "end": len(self._names)}).get(key, 0)
        if not self._selectable:
            self._first += step
        elif self.chosen in self._names:
            self.chosen = self._names[max(0, min(len(self._names) - 1, self._names.index(self.chosen) + step))]

    def paint(
        self,
        area: Area,
        items: Sequence[Item],
        cells: Callable[[Item], Sequence[Cell]],
        name: Callable[[Item], str] | None = None,
        active: bool = True,
    ) -> None:
        """`name` tells the items apart, and is needed if one can be chosen. Only an active table shows that."""
        self._names = [name(item) if name else "" for item in items]
        self._rows = max(1, area.height - 1)
        self._scroll()
        places = self._places(area.width - 3)
        for column, place in zip(self._columns, places, strict=True):
            _paint_cell(area.part(1 + place[0], 0, place[1], 1), column, (column.title, Ink.DIM))
        for y, index in enumerate(range(self._first, min(len(items), self._first + self._rows)), 1):
            row = area.part(0, y, area.width - 1, 1)
            if self._selectable and active:
                row.on_click(partial(setattr, self, "chosen", self._names[index]))
                if self._names[index] == self.chosen:
                    row.fill(Ink.PANEL)
                    row.text(0, 0, "►", Ink.ACCENT)
            for column, place, cell in zip(self._columns, places, cells(items[index]), strict=True):
                _paint_cell(row.part(1 + place[0], 0, place[1]), column, cell)
        if len(items) > self._rows:
            self._paint_scrollbar(area.part(area.width - 1, 1))

    def _scroll(self) -> None:
        if self._selectable:
            if self.chosen not in self._names:
                self.chosen = self._names[0] if self._names else None
            index = 0 if self.chosen is None else self._names.index(self.chosen)
            self._first = min(max(self._first, index - self._rows + 1), index)
        self._first = max(0, min(self._first, len(self._names) - self._rows))

    def _places(self, width: int) -> list[tuple[int, int]]:
        shown = [column for column in self._columns if column.from_width <= width < column.below_width]
        spare = max(0, width + 1 - sum(column.width + 1 for column in shown))
        wanted = max(spare, sum(column.grow for column in shown), 1)
        places, x = [], 0
        for column in self._columns:
            size = column.width + spare * column.grow // wanted if column in shown else 0
            places.append((x, size))
            x += size + bool(size)
        return places

    def _paint_scrollbar(self, area: Area) -> None:
        last = len(self._names) - self._rows
        thumb = 1 + round((area.height - 3) * self._first / last)
        for y in range(area.height):
            area.put(0, y, "█" if y == thumb else "│", Ink.DIM if y == thumb else Ink.RULE)
        area.put(0, 0, "▲", Ink.ACCENT if self._first else Ink.RULE)
        area.put(0, area.height - 1, "▼", Ink.ACCENT if self._first < last else Ink.RULE)
        for half, key in zip(area.rows(1, 1), ("pageup", "pagedown"), strict=True):
            half.on_click(partial(self.press, key))


def _paint_cell(area: Area, column: Column, cell: Cell) -> None:
    if not area.width:
        return
    if callable(cell):
        cell(area)
        return
    text, ink = (cell, Ink.TEXT) if isinstance(cell, str) else cell
    if column.right:
        area.right(0, text, ink)
    else:
        area.text(0, 0, text, ink)


Fact = tuple[str, str] | tuple[str, str, Ink]


def facts(area: Area, entries: Sequence[Fact]) -> Area:
    """Labels to the left and values to the right. Returns the area below them."""
    for y, entry in enumerate(entries):
        left = area.right(y, f" {entry[1]}", entry[2] if len(entry) == 3 else Ink.TEXT, bold=True)
        left.text(0, y, entry[0], Ink.DIM)
    return area.part(y=len(entries))
