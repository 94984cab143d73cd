"""An answer's page as lines of a given width."""

import re
import textwrap
from itertools import zip_longest

from rich.cells import cell_len, set_cell_size

from daemon.planning.page import Answer, Block, Chart, Polar, Table, Text
from tui.cli.plot import Series, plot
from tui.planning.pictures import Line, polar, scatter

_GAP = "  "
_NARROWEST = 12
_BEFORE_A_UNIT = re.compile(r"(?<=\d) (?=(?:m|t|s|h|kn|min)\b|%)")
_UNBROKEN = "\N{NO-BREAK SPACE}"
_WIDEST_CHART = 100


def verdict_lines(answer: Answer, width: int) -> list[Line]:
    sign = {"danger": "DANGER: ", "caution": "CAUTION: "}.get(answer.status, "")
    return _paragraph(Text(text=sign + answer.text, status=answer.status), width)


def page_lines(answer: Answer, width: int, picture_rows: int) -> list[Line]:
    lines = [line for text in answer.assumptions for line in _paragraph(Text(text=text, status="caution"), width)]
    for block in answer.blocks:
        lines += [[]] * bool(lines) + _block(block, width, picture_rows)
    return lines


def _block(block: Block, width: int, picture_rows: int) -> list[Line]:
    match block:
        case Text():
            return _paragraph(block, width)
        case Table():
            return _table(block, width)
        case Polar():
            return polar(block, picture_rows)
        case Chart() if block.points:
            return scatter(block, min(width, _WIDEST_CHART), min(picture_rows, 15) - 4)
        case Chart():
            drawn = plot(
                [Series(curve.x, curve.y, curve.label) for curve in block.curves],
                width=min(width, _WIDEST_CHART) - 2,
                height=min(picture_rows, 15) - 4,
                x_label=block.x_label,
                y_label=block.y_label,
                marks={x: label for label, x in block.marks.items()},
            )
            return [[(text, "info")] for text in drawn.splitlines()]


def _paragraph(text: Text, width: int) -> list[Line]:
    return [[(line, text.status)] for line in _wrapped(text.text, width)]


def _wrapped(text: str, width: int) -> list[str]:
    """Names come from files, and must not steer the terminal."""
    plain = _BEFORE_A_UNIT.sub(_UNBROKEN, "".join(each if each.isprintable() else " " for each in text))
    return [line.replace(_UNBROKEN, " ") for line in textwrap.wrap(plain, max(width, 1))]


def _table(table: Table, width: int) -> list[Line]:
    """What does not fit is wrapped in the widest column."""
    widths = [max(map(cell_len, column)) for column in zip(*(row.cells for row in table.rows), strict=True)]
    widest = widths.index(max(widths))
    excess = sum(widths) + len(_GAP) * (len(widths) - 1) - width
    widths[widest] = min(widths[widest], max(widths[widest] - excess, _NARROWEST))
    lines: list[Line] = []
    for row in table.rows:
        cells = (_wrapped(cell, size) for cell, size in zip(row.cells, widths, strict=True))
        for parts in zip_longest(*cells, fillvalue=""):
            placed = (
                set_cell_size(part, max(size, cell_len(part))) if align == "<" else part.rjust(size)
                for part, size, align in zip(parts, widths, table.align, strict=True)
            )
            lines.append([(_GAP.join(placed).rstrip(), "heading" if row is table.rows[0] else row.status)])
    return lines
