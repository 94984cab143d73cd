"""Line plots in braille characters, for a report printed to a terminal."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

# A braille cell has two columns of four dots; these are their bits.
_DOTS = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))
_BRAILLE = 0x2800
# Each series has its own pattern of dots along x, since colour does not survive a pipe or a printer.
_PATTERNS = (("⠒⠒⠒", "1"), ("⠒ ⠒", "1100"), ("⠂⠂⠂", "10"), ("⠒⠂ ", "111000"))


@dataclass(frozen=True)
class Series:
    x: Sequence[float]
    y: Sequence[float]
    label: str = ""


def plot(
    series: Sequence[Series],
    *,
    width: int = 72,
    height: int = 13,
    x_label: str = "",
    y_label: str = "",
    marks: Mapping[float, str] | None = None,
) -> str:
    """`width` and `height` are the most characters that the plot itself takes. `marks` are named vertical lines."""
    lines = [[point for point in zip(one.x, one.y, strict=True) if all(map(math.isfinite, point))] for one in series]
    points = [point for line in lines for point in line]
    if not points:
        return ""
    xs, ys = zip(*points, strict=True)
    y_axis = _Axis.around(min(0.0, *ys), max(0.0, *ys), height - 1, least_cells=2)
    margin = max(len(label) for label in y_axis.labels().values())
    x_axis = _Axis.around(min(xs), max(xs), width - margin - 4, least_cells=6)
    cells = [[0] * (x_axis.cells + 1) for _ in range(y_axis.cells + 1)]
    for index, line in enumerate(lines):
        dots = [(2 * x_axis.place(x) + 0.5, 4 * (y_axis.cells - y_axis.place(y)) + 1.5) for x, y in line]
        _draw(cells, dots, _PATTERNS[index % len(_PATTERNS)][1])

    shown = {x: name for x, name in (marks or {}).items() if 0 <= x_axis.place(x) <= x_axis.cells}
    marked = {round(x_axis.place(x)) for x in shown}
    y_labels, x_labels = y_axis.labels(), x_axis.labels()
    rows = [y_label] if y_label else []
    for level, row in zip(range(y_axis.cells, -1, -1), cells, strict=True):
        blank = "─" if level == round(y_axis.place(0.0)) and level > 0 else " "
        body = "".join(chr(_BRAILLE + bits) if bits else "│" if at in marked else blank for at, bits in enumerate(row))
        rows.append(f"{y_labels.get(level, ''):>{margin}} {'┤' if level in y_labels else '│'}{body}".rstrip())
    rows.append(" " * margin + " └" + "".join("┬" if at in x_labels else "─" for at in range(x_axis.cells + 1)))
    scale = ""
    for at, label in x_labels.items():
        scale = scale.ljust(margin + 2 + at - len(label) // 2) + label
    key = [f"{_PATTERNS[index % len(_PATTERNS)][0]} {one.label}" for index, one in enumerate(series) if one.label]
    key += [f"│ {name}" for _, name in sorted(shown.items())]
    below = [x_label.center(x_axis.cells).rstrip(), "   ".join(key)]
    return "\n".join([*rows, scale, *(" " * (margin + 2) + text for text in below if text)])


@dataclass(frozen=True)
class _Axis:
    """From tick `first` to tick `last`, each a whole number of cells from the next."""

    step: float
    first: int
    last: int
    cells_per_step: int

    @classmethod
    def around(cls, low: float, high: float, cells: int, least_cells: int) -> "_Axis":
        high = high if high > low else low + 1
        decade = 10.0 ** math.floor(math.log10((high - low) * least_cells / max(cells, least_cells)))
        for step in (decade * factor for factor in (1, 2, 5, 10, 20, 50)):
            first, last = math.floor(low / step + 1e-3), math.ceil(high / step - 1e-3)
            last = max(last, first + 1)
            if (last - first) * least_cells <= cells:
                break
        return cls(step, first, last, max(cells // (last - first), 1))

    @property
    def cells(self) -> int:
        return (self.last - self.first) * self.cells_per_step

    def place(self, value: float) -> float:
        return (value / self.step - self.first) * self.cells_per_step

    def labels(self) -> dict[int, str]:
        decimals = max(0, -math.floor(math.log10(self.step) + 1e-9))
        ticks = range(self.first, self.last + 1)
        return {(tick - self.first) * self.cells_per_step: f"{tick * self.step:.{decimals}f}" for tick in ticks}


def _draw(cells: list[list[int]], dots: list[tuple[float, float]], pattern: str) -> None:
    for (x0, y0), (x1, y1) in pairwise(dots if len(dots) > 1 else dots * 2):
        steps = max(math.ceil(abs(x1 - x0)), math.ceil(abs(y1 - y0)), 1)
        for step in range(steps + 1):
            x, y = (math.floor(start + (end - start) * step / steps + 0.5) for start, end in ((x0, x1), (y0, y1)))
            if pattern[x % len(pattern)] == "1" and 0 <= y < 4 * len(cells) and 0 <= x < 2 * len(cells[0]):
                cells[y // 4][x // 2] |= _DOTS[x % 2][y % 4]
