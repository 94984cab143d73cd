"""Plots, in braille dots or, on the console, in half blocks."""

import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink

Values = Sequence[float | None] | NDArray[np.float64]
Span = tuple[float, float]

_BRAILLE_BITS = np.array([[1, 8], [2, 16], [4, 32], [64, 128]])
_BRAILLE = [chr(0x2800 + code) for code in range(256)]
_HALF_BITS = np.array([[1], [2]])
_GUTTER = 6


def span_of(values: Iterable[float | None], least: float) -> Span:
    """A range that holds the values with some room, and is no narrower than `least`, so that noise looks small."""
    known = [value for value in values if value is not None and math.isfinite(value)] or [0.0]
    middle, half = (max(known) + min(known)) / 2, max(least / 2, 0.58 * (max(known) - min(known)))
    return middle - half, middle + half


def ticks(span: Span, most: int) -> dict[float, str]:
    """Round values within the span, with their labels."""
    rough = (span[1] - span[0]) / max(most, 1)
    decade = 10.0 ** math.floor(math.log10(rough))
    step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= rough)
    return _multiples(span, step)


def _ruled(span: Span, rows: int) -> tuple[Span, dict[float, str]]:
    """The narrowest span that holds this one and has round values in the very middle of evenly spaced rows."""
    if rows < 3:
        return span, ticks(span, rows)
    decade = 10.0 ** math.floor(math.log10((span[1] - span[0]) / rows))
    pitches = range(1 if rows < 8 else 2, max(3, min(rows // 2 + 1, 7) + 1))
    choices = sorted(
        (decade * factor / pitch, decade * factor) for factor in (1, 2, 5, 10, 20, 50) for pitch in pitches
    )
    for per_row, step in choices:
        low = (math.floor(span[0] / per_row + 0.5) - 0.5) * per_row
        ruled = (low, low + rows * per_row)
        if ruled[1] >= span[1]:
            return ruled, _multiples(ruled, step)
    return span, ticks(span, rows)


def _multiples(span: Span, step: float) -> dict[float, str]:
    places = max(0, -math.floor(math.log10(step) + 1e-9))
    counts = range(math.ceil(span[0] / step - 1e-9), math.floor(span[1] / step + 1e-9) + 1)
    return {count * step: f"{count * step:.{places}f}" for count in counts}


class Plot:
    """Paints its axes when made. A value outside the spans is drawn at the edge; a missing one leaves a gap."""

    def __init__(
        self,
        area: Area,
        x_span: Span,
        y_span: Span,
        x_ticks: Mapping[float, str] | None = None,
        y_ticks: Mapping[float, str] | None = None,
    ) -> None:
        self.field = field = area.part(_GUTTER + 1, 0, None, area.height - 1)
        if y_ticks is None:
            y_span, y_ticks = _ruled(y_span, field.height)
        self.x_span, self.y_span = x_span, y_span
        for y in range(field.height):
            area.put(_GUTTER, y, "│", Ink.RULE)
        for value, label in y_ticks.items():
            area.part(width=_GUTTER).right(self.row(value), label, Ink.DIM)
            area.put(_GUTTER, self.row(value), "┤", Ink.RULE)
        free = 0
        for value, label in (ticks(x_span, field.width // 7) if x_ticks is None else x_ticks).items():
            x = min(_GUTTER + 1 + self.column(value) - len(label) // 2, area.width - len(label))
            if x >= free:
                free = area.text(x, field.height, label, Ink.DIM) + 1

    def column(self, x: float) -> int:
        return _cell((x - self.x_span[0]) / (self.x_span[1] - self.x_span[0]), self.field.width)

    def row(self, y: float) -> int:
        return _cell((self.y_span[1] - y) / (self.y_span[1] - self.y_span[0]), self.field.height)

    def level(self, y: float) -> None:
        """A faint rule, such as zero."""
        self.field.text(0, self.row(y), "╌" * self.field.width, Ink.RULE)

    def mark(self, x: float, label: str, ink: Ink, row: int = 0) -> None:
        """An upright line, labelled on whichever side has the room."""
        if not self.x_span[0] <= x <= self.x_span[1]:
            return
        column, field = self.column(x), self.field
        for y in range(row, field.height):
            if field.width and field.canvas.glyphs[field.top + y][field.left + column] in " ╌-":
                field.put(column, y, "│", ink)
        fits = column + 1 + len(label) <= field.width
        field.text(column + 1 if fits else column - len(label), row, label, ink, Ink.GROUND)

    def label_ends(self, margin: Area, ends: Iterable[tuple[float, str, Ink]]) -> None:
        """Names each line in the margin, on the free row nearest to where it ends."""
        ordered = sorted(ends, key=lambda end: -end[0])
        y = -1
        for index, (value, label, ink) in enumerate(ordered):
            y = min(max(self.row(value), y + 1), self.field.height - len(ordered) + index)
            margin.text(1, y, label, ink)

    def line(self, xs: Values, ys: Values, ink: Ink, dashed: bool = False) -> None:
        bits, glyphs = (_HALF_BITS, " ▀▄█") if self.field.plain else (_BRAILLE_BITS, _BRAILLE)
        down, across = bits.shape
        height, width = self.field.height * down, self.field.width * across
        if not (height and width and len(xs)):
            return
        top, bottom = (np.clip(np.floor(edge * height), 0, height - 1) for edge in self._reach(xs, ys, width))
        rows = np.arange(height)[:, None]
        dots = (rows >= top) & (rows <= bottom)
        if dashed:
            dots &= np.arange(width) // across % 2 == 0
        codes = (dots.reshape(-1, down, self.field.width, across) * bits[:, None, :]).sum(axis=(1, 3))
        for y, x, code in zip(*(each.tolist() for each in (*np.nonzero(codes), codes[codes > 0])), strict=True):
            self.field.put(x, y, glyphs[code], ink)

    def shade(self, xs: Values, ys: Values, on: Ink = Ink.SHADE) -> None:
        """Tints the cells between zero and a curve above it. Paint lines afterwards."""
        if self.field.width and len(xs):
            _, bottom = self._reach(xs, ys, self.field.width)
            first = np.clip(np.nan_to_num(bottom, nan=2.0), 0, 2) * self.field.height
            floor = self.row(0) + 1
            for x, top in enumerate(first.round().astype(int).tolist()):
                for y in range(top, floor):
                    self.field.put(x, y, " ", Ink.TEXT, on)

    def _reach(self, xs: Values, ys: Values, count: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The highest and lowest that the curve comes in each of `count` columns, as fractions from the top."""
        with np.errstate(all="ignore"):
            x = (np.array(xs, dtype=float) - self.x_span[0]) / (self.x_span[1] - self.x_span[0]) * count
            y = (self.y_span[1] - np.array(ys, dtype=float)) / (self.y_span[1] - self.y_span[0])
            edges = np.interp(np.arange(count + 1), x, y, left=np.nan, right=np.nan)
        top, bottom = np.minimum(edges[:-1], edges[1:]), np.maximum(edges[:-1], edges[1:])
        within = (x >= 0) & (x <= count)
        columns = np.minimum(x[within].astype(int), count - 1)
        np.fmin.at(top, columns, y[within])
        np.fmax.at(bottom, columns, y[within])
        return top, bottom


def _cell(fraction: float, count: int) -> int:
    return max(0, min(count - 1, int(min(max(fraction, 0.0), 1.0) * count)))
