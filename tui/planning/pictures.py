"""The polar picture and the plot of numbered points, in characters that any terminal or printer has."""

import math
from itertools import groupby, zip_longest
from typing import Literal

import numpy as np

from daemon.planning.page import Chart, Polar, Status

Look = Status | Literal["heading"]
Line = list[tuple[str, Look]]

_LABELS = "123456789abcdefghijklmnopqrstuvwxyzABCDEFG"


def polar(picture: Polar, rows: int) -> list[Line]:
    """A cell is twice as high as it is wide. The disc has a margin of one row, for what stands outside it."""
    half = max((rows - 1) // 2, 5)
    reach = half - 0.5
    cells = [[" "] * (4 * half + 3) for _ in range(2 * half + 1)]
    for y, row in enumerate(cells):
        for x in range(len(row)):
            east, north = (x - 2 * half - 1) / 2, half - y
            if (share := math.hypot(east, north) / reach) < 1:
                ring = picture.rings[int(share * len(picture.rings))]
                row[x] = ring[round(math.atan2(east, north) / math.tau * len(ring)) % len(ring)]
    cells[0][2 * half : 2 * half + 3], cells[-1][2 * half : 2 * half + 3] = list("000"), list("180")
    for sign, (heading_deg, speed_kn) in picture.marks.items():
        radius, heading = min(speed_kn / picture.top_speed_kn * reach, half), math.radians(heading_deg)
        cells[round(half - radius * math.cos(heading))][round(2 * half + 1 + 2 * radius * math.sin(heading))] = sign
    key: list[Line] = [
        [("Round: heading", "heading")],
        [(f"Outwards: 0 to {picture.top_speed_kn:g} kn", "heading")],
    ]
    for sign, meaning in picture.key.items():
        key.append([(f"{sign}  {meaning.text}", meaning.status)])
    lines: list[Line] = []
    for y, (signs, beside) in enumerate(zip_longest(cells, [[], *key])):
        left, right = ("270", "090") if y == half else ("   ", "   ")
        runs = groupby(signs or " " * len(cells[0]), lambda sign: _look(picture, sign))
        drawn: Line = [("".join(run), look) for look, run in runs]
        lines.append([(left, "heading"), *drawn, (f"{right}  ", "heading"), *(beside or [])])
    return lines


def scatter(chart: Chart, width: int, rows: int) -> list[Line]:
    """Each point shows its number, over a dotted line for each curve."""
    xs = [*(x for x, _ in chart.points), *(x for curve in chart.curves for x in curve.x)]
    ys = [*(y for _, y in chart.points), *(y for curve in chart.curves for y in curve.y)]
    # Points that agree within a few per cent are to look as if they do.
    middle, half = (max(ys) + min(ys)) / 2, max((max(ys) - min(ys)) / 2, 0.05 * max(map(abs, ys)), 1e-6)
    rows, columns = max(rows, 5) | 1, max(min(width - 10, 61), 11)
    cells = [[" "] * columns for _ in range(rows)]

    def place(x: float, y: float) -> tuple[int, int]:
        column = (x - min(xs)) / (max(xs) - min(xs) or 1.0) * (columns - 1)
        return round((middle + half - y) / (2 * half) * (rows - 1)), round(column)

    for curve in chart.curves:
        for x in np.linspace(curve.x[0], curve.x[-1], columns // 2 + 1).tolist():
            row, column = place(x, float(np.interp(x, curve.x, curve.y)))
            cells[row][column] = "·"
    for label, point in zip(_LABELS, chart.points, strict=False):
        row, column = place(*point)
        free = (at for at in sorted(range(columns), key=lambda at: abs(at - column)) if cells[row][at] in " ·")
        cells[row][next(free, column)] = label
    scale = {0: middle + half, rows // 2: middle, rows - 1: middle - half}
    texts = [f"{f'{scale[y]:z.2f} ┤' if y in scale else '│':>8}{''.join(row)}".rstrip() for y, row in enumerate(cells)]
    low, high = f"{min(xs):z.4g}", f"{max(xs):z.4g}"
    foot = " " * 8 + low + chart.x_label.center(columns - len(low) - len(high)) + high
    return [[(text, "info")] for text in (chart.y_label, *texts, " " * 7 + "└" + "─" * columns, foot)]


def _look(picture: Polar, sign: str) -> Look:
    if sign in picture.marks:
        return picture.key[sign].status
    return "heading" if sign not in picture.key or picture.key[sign].status == "info" else picture.key[sign].status
