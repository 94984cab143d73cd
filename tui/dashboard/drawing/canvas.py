"""The grid of cells that one frame is painted on, and rectangles of it."""

import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, pairwise

from tui.dashboard.drawing.glyphs import cells
from tui.dashboard.drawing.palettes import Ink, faded

Look = tuple[Ink, Ink, bool]
"""Ink, ground and boldness."""

_LONGEST_TEXT = 2000


class Canvas:
    def __init__(self, width: int, height: int, plain: bool) -> None:
        self.plain = plain
        """Whether only the Linux console's glyphs and colours may be used."""
        self.glyphs = [[" "] * width for _ in range(height)]
        self.looks: list[list[Look]] = [[(Ink.TEXT, Ink.GROUND, False)] * width for _ in range(height)]
        self.targets: list[tuple[Area, Callable[[], object]]] = []
        self.keys: dict[str, Callable[[], object]] = {}
        """Keys, like clicks, act on what was painted: on the alert that the officer saw, not one that came since."""
        self.area = Area(self, 0, 0, width, height)

    def click(self, x: int, y: int) -> None:
        for area, run in reversed(self.targets):
            if 0 <= x - area.left < area.width and 0 <= y - area.top < area.height:
                run()
                return

    def mend_wide_glyphs(self) -> None:
        """Blank what is left of a wide character whose other half was painted over, lest the row slip."""
        for row in self.glyphs:
            if max(row, default="") < "\u1100" and "" not in row:
                continue
            wide = {glyph for glyph in set(row) if len(cells(glyph, False)) == 2}
            if wide or "" in row:
                for x, glyph in enumerate(row):
                    if (glyph in wide and row[x + 1 : x + 2] != [""]) or (
                        not glyph and (not x or row[x - 1] not in wide)
                    ):
                        row[x] = " "


@dataclass(frozen=True, slots=True)
class Area:
    """Nothing painted on an area spills outside it."""

    canvas: Canvas
    left: int
    top: int
    width: int
    height: int

    @property
    def plain(self) -> bool:
        return self.canvas.plain

    def part(self, x: int = 0, y: int = 0, width: int | None = None, height: int | None = None) -> "Area":
        x, y = min(max(x, 0), self.width), min(max(y, 0), self.height)
        width = self.width - x if width is None else max(0, min(width, self.width - x))
        height = self.height - y if height is None else max(0, min(height, self.height - y))
        return Area(self.canvas, self.left + x, self.top + y, width, height)

    def inset(self, x: int, y: int = 0) -> "Area":
        return self.part(x, y, self.width - 2 * x, self.height - 2 * y)

    def middle(self, width: int, height: int) -> "Area":
        return self.part((self.width - width) // 2, (self.height - height) // 2, width, height)

    def columns(self, *weights: float, gap: int = 2) -> list["Area"]:
        return [self.part(x, 0, width) for x, width in _shares(self.width, weights, gap)]

    def rows(self, *weights: float, gap: int = 0) -> list["Area"]:
        return [self.part(0, y, None, height) for y, height in _shares(self.height, weights, gap)]

    def cut(self, height: int, gap: int = 0) -> tuple["Area", "Area"]:
        """The top rows, and the rest."""
        return self.part(height=height), self.part(y=height + gap)

    def put(self, x: int, y: int, glyph: str, ink: Ink, on: Ink | None = None) -> None:
        """One cell, with a glyph that the caller knows the terminal to have."""
        if 0 <= x < self.width and 0 <= y < self.height:
            looks = self.canvas.looks[self.top + y]
            self.canvas.glyphs[self.top + y][self.left + x] = glyph
            looks[self.left + x] = (ink, looks[self.left + x][1] if on is None else on, False)

    def text(self, x: int, y: int, text: str, ink: Ink = Ink.TEXT, on: Ink | None = None, bold: bool = False) -> int:
        """Returns the column after the text. Text that does not fit ends in an ellipsis."""
        x = max(x, 0)
        room = self.width - x
        if room <= 0 or not 0 <= y < self.height:
            return x
        glyphs = cells(text[:_LONGEST_TEXT], self.plain)
        if len(glyphs) > room:
            glyphs = glyphs[: room - 1] + cells("…", self.plain)
        span = slice(self.left + x, self.left + x + len(glyphs))
        looks = self.canvas.looks[self.top + y]
        self.canvas.glyphs[self.top + y][span] = glyphs
        looks[span] = [(ink, looks[span.start][1] if on is None else on, bold)] * len(glyphs)
        return x + len(glyphs)

    def measure(self, text: str) -> int:
        return len(cells(text[:_LONGEST_TEXT], self.plain))

    def right(self, y: int, text: str, ink: Ink = Ink.TEXT, on: Ink | None = None, bold: bool = False) -> "Area":
        """Returns the area to the left of the text."""
        x = self.width - self.measure(text)
        self.text(x, y, text, ink, on, bold)
        return self.part(width=x)

    def centre(self, y: int, text: str, ink: Ink = Ink.TEXT, on: Ink | None = None, bold: bool = False) -> None:
        self.text((self.width - self.measure(text)) // 2, y, text, ink, on, bold)

    def paragraph(self, text: str, ink: Ink = Ink.TEXT, bold: bool = False) -> "Area":
        """Returns the area below the text."""
        lines = wrap(text, self.width)
        for y, line in enumerate(lines[: self.height]):
            self.text(0, y, " ".join(lines[y:]) if y == self.height - 1 else line, ink, bold=bold)
        return self.part(y=len(lines))

    def notice(self, text: str, ink: Ink = Ink.DIM) -> None:
        """Says, in the middle, why there is nothing here."""
        lines = wrap(text, min(self.width, 70))
        for y, line in enumerate(lines, max(0, (self.height - len(lines)) // 2)):
            self.centre(y, line, ink)

    def heading(self, title: str, note: str = "", ink: Ink = Ink.TEXT) -> "Area":
        """Returns the area below the heading."""
        self.text(0, 0, "─" * self.width, Ink.RULE)
        x = self.text(0, 0, f"{title} ", Ink.DIM, bold=True)
        if note:
            self.part(x).right(0, f" {note}", ink)
        return self.part(y=1)

    def fill(self, on: Ink) -> None:
        span = slice(self.left, self.left + self.width)
        for y in range(self.top, self.top + self.height):
            self.canvas.glyphs[y][span] = [" "] * self.width
            self.canvas.looks[y][span] = [(Ink.TEXT, on, False)] * self.width

    def box(self, title: str, ink: Ink = Ink.ACCENT) -> "Area":
        """Clears the area, frames it, and returns the inside."""
        self.fill(Ink.GROUND)
        self.on_click(lambda: None)
        for y in range(self.height):
            self.put(0, y, "│", ink)
            self.put(self.width - 1, y, "│", ink)
        self.text(0, 0, f"╭{'─' * (self.width - 2)}╮", ink)
        self.text(0, self.height - 1, f"╰{'─' * (self.width - 2)}╯", ink)
        if title:
            self.inset(2).text(0, 0, f" {title} ", bold=True)
        return self.inset(2, 1)

    def fade(self) -> None:
        """Takes the colour out of all that has been painted here."""
        span = slice(self.left, self.left + self.width)
        for looks in self.canvas.looks[self.top : self.top + self.height]:
            pale = {look: (faded(look[0]), faded(look[1]), False) for look in set(looks[span])}
            looks[span] = [pale[look] for look in looks[span]]

    def on_click(self, run: Callable[[], object]) -> None:
        self.canvas.targets.append((self, run))

    def button(self, x: int, y: int, key: str, label: str, run: Callable[[], object], chosen: bool = False) -> int:
        """Works by its key and by a click. Returns the column where another may start."""
        self.canvas.keys[key] = run
        end = self.text(x, y, f" {key} " if key else " ", Ink.GROUND if chosen else Ink.ACCENT, _face(chosen), True)
        end = self.text(end, y, f"{label} ", Ink.GROUND if chosen else Ink.TEXT, _face(chosen))
        self.part(x, y, end - x, 1).on_click(run)
        return end + 1

    def bar(self, fraction: float, ink: Ink, solid: bool = True) -> None:
        """Fills the first row from the left. A bar that is not solid is hatched, for a value that is not live."""
        count = round(min(max(fraction, 0.0), 1.0) * self.width)
        self.text(0, 0, ("·" if self.plain else "─") * self.width, Ink.RULE)
        self.text(0, 0, ("▒" if not solid else "■" if self.plain else "▆") * count, ink)
        if not count and fraction >= 0.005:
            self.put(0, 0, "▌" if self.plain else "▖", ink)


def _face(chosen: bool) -> Ink:
    return Ink.ACCENT if chosen else Ink.PANEL


def _shares(length: int, weights: Sequence[float], gap: int) -> list[tuple[int, int]]:
    edges = [round((length + gap) * part / sum(weights)) for part in accumulate(weights, initial=0.0)]
    return [(start, end - start - gap) for start, end in pairwise(edges)]


@lru_cache(maxsize=256)
def wrap(text: str, width: int) -> tuple[str, ...]:
    return tuple(textwrap.wrap(text[:_LONGEST_TEXT], max(width, 1)))
