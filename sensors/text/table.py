"""A table as people save it (CSV, TSV, aligned text or xlsx), as columns of numbers in our units."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sensors.errors import Fault, InputError, raise_faults
from sensors.text import rows as layouts
from sensors.text.cells import column_values
from sensors.text.columns import Column, key
from sensors.text.decoding import decode
from sensors.text.files import LIMIT_BYTES, gunzip, read_bytes
from sensors.text.heading import STARTS_AS_NUMBER, Heading, Place, Series, names_of
from sensors.text.numbers import number_and_unit, proven_marks
from sensors.text.rows import Row

Floats = NDArray[np.float64]

_TITLE_ROWS = 60
_MOST_FAULTS = 25
_LONGEST_HEADING_LINE = 20_000


@dataclass(frozen=True)
class Table:
    """Rows stand in the file's order. `series` holds the columns that are headed by a number, in rising order."""

    file: str
    heading_line: int
    lines: NDArray[np.int64]
    values: Mapping[str, Floats]
    units: Mapping[str, str | None] = field(default_factory=dict)
    texts: Mapping[str, list[str]] = field(default_factory=dict)
    series: Mapping[float, Floats] = field(default_factory=dict)
    titles: tuple[tuple[int, str], ...] = ()
    headings: tuple[str, ...] = ()
    ignored: tuple[str, ...] = ()
    skipped: tuple[Fault, ...] = ()

    def __getitem__(self, name: str) -> Floats:
        return self.values[name]

    def __contains__(self, name: str) -> bool:
        return name in self.values

    def __len__(self) -> int:
        return len(self.lines)

    def fault(self, row: int | np.integer | None, cause: str) -> Fault:
        """At a row, or with None at the heading."""
        return Fault(cause, self.file, self.heading_line if row is None else int(self.lines[row]))


@dataclass
class _Layout:
    """One way to read the file, with the heading that it finds."""

    heading: Heading
    rows: Iterator[Row]
    titles: list[Row]
    delimiter: str | None = None
    aligned: bool = False


def read_table(
    path: str | Path, columns: Sequence[Column], limit_bytes: int = LIMIT_BYTES, skip_bad_rows: bool = False
) -> Table:
    return parse_table(read_bytes(path, limit_bytes), str(path), columns, limit_bytes, skip_bad_rows)


def parse_table(
    data: bytes | str,
    file: str,
    columns: Sequence[Column],
    limit_bytes: int = LIMIT_BYTES,
    skip_bad_rows: bool = False,
    series: Series | None = None,
    sheet: str | None = None,
) -> Table:
    """With `skip_bad_rows`, a row that cannot be read is left out and listed in `skipped`, and is no fault."""
    heading_of = partial(Heading, columns=columns, series=series)
    lines: list[str] = []
    if isinstance(data, bytes) and layouts.is_workbook(data):
        layout = _sheet_layout(layouts.workbook_sheets(data, file, limit_bytes), sheet, file, heading_of)
    else:
        text = decode(gunzip(data, file, limit_bytes), file) if isinstance(data, bytes) else data
        if not text or text.isspace():
            raise InputError(Fault("the file is empty.", file))
        lines = text.rstrip("\n").split("\n")
        layout = max(_text_layouts(lines, file, heading_of), key=lambda found: found.heading.score, default=None)
    if layout is None:
        wanted = "; ".join(names_of(column) for column in [c for c in columns if c.required] or columns[:2])
        raise InputError(Fault(f"no row of headings was found. The columns needed are: {wanted}.", file, 1))
    first = next((row for row in layout.rows if not _is_filler(row[1]) and not layout.heading.absorb(row)), None)
    raise_faults(layout.heading.settle(file) + (layout.heading.strays(first, file) if first else []))
    if first is None:
        raise InputError(Fault("there are no rows of figures under the headings.", file, layout.heading.line))
    return _clean_table(layout, lines, first[0], file) or _any_table(layout, first, file, skip_bad_rows)


def _best_heading(rows: Iterator[Row], heading_of: Callable[[int, list[str]], Heading]) -> _Layout | None:
    top: list[Row] = []
    best: Heading | None = None
    figures = 0
    for line, cells in islice(rows, _TITLE_ROWS):
        top.append((line, cells))
        heading = heading_of(line, cells)
        if heading.score > (best.score if best else (0, 0)):
            best = heading
        filled = [cell for cell in cells[: layouts.MOST_COLUMNS] if cell.strip()]
        figures = figures + 1 if filled and all(map(STARTS_AS_NUMBER.match, filled)) else 0
        if best and figures >= 3:
            break
    if best is None:
        return None
    below = [row for row in top if row[0] > best.line]
    return _Layout(best, chain(below, rows), [row for row in top if row[0] < best.line])


def _text_layouts(lines: list[str], file: str, heading_of: Callable[[int, list[str]], Heading]) -> Iterator[_Layout]:
    top = [line[:_LONGEST_HEADING_LINE] for line in lines[:_TITLE_ROWS]]
    complete = False
    for delimiter in layouts.DELIMITERS:
        if any(delimiter in line for line in top):
            layout = _best_heading(layouts.delimited(lines, delimiter, file), heading_of)
            if layout and len(layout.heading.cells) > 1:
                layout.delimiter = delimiter
                all_known = len(layout.heading.places) > 1 and not layout.heading.ignored
                complete = complete or all_known or _parts_figures(delimiter, top, layout.heading)
                yield layout
    for wide in () if complete else (True, False):
        # A comment sign before the headings takes up room but is no column.
        bare = [re.sub(r"^\s*[#%]+", lambda sign: " " * len(sign[0]), line) for line in top]
        rows = ((n, [cell[0] for cell in layouts.aligned_cells(line, wide)]) for n, line in enumerate(bare, 1))
        if layout := _best_heading(rows, heading_of):
            line = layout.heading.line
            layout.rows = layouts.aligned(islice(lines, line, None), bare[line - 1], wide, line + 1)
            layout.aligned = True
            yield layout


def _parts_figures(delimiter: str, top: list[str], heading: Heading) -> bool:
    """Whether it gives one figure to each heading, so that the spaces in the headings only part their words."""
    rows = ([cell.split() for cell in line.split(delimiter)] for line in top[heading.line :])
    return any(
        len(row) == len(heading.cells) and all(len(cell) == 1 and STARTS_AS_NUMBER.match(cell[0]) for cell in row)
        for row in rows
    )


def _sheet_layout(
    sheets: Mapping[str, list[Row]], name: str | None, file: str, heading_of: Callable[[int, list[str]], Heading]
) -> _Layout | None:
    if name is not None:
        if name not in sheets:
            raise InputError(Fault(f"there is no sheet {name!r}. The sheets are {', '.join(sheets)}.", file))
        sheets = {name: sheets[name]}
    found = {title: layout for title, rows in sheets.items() if (layout := _best_heading(iter(rows), heading_of))}
    best = max((layout.heading.score for layout in found.values()), default=None)
    rivals = [title for title, layout in found.items() if layout.heading.score == best]
    if len(rivals) > 1:
        raise InputError(Fault(f"which sheet is meant: {' or '.join(rivals)}? Save it as a file of its own.", file))
    return found[rivals[0]] if rivals else None


def _is_filler(cells: list[str]) -> bool:
    """An empty row, a rule, a comment or a code fence."""
    text = "".join(cells).strip()
    if text.startswith("#"):
        return not re.match(r"#[A-Z/0]+[!?]|#N/A|###", text) or not any(map(STARTS_AS_NUMBER.match, cells))
    return text.startswith("```") or not any(character.isalnum() for character in text)


def _clean_table(layout: _Layout, lines: list[str], first_line: int, file: str) -> Table | None:
    """numpy's own reader, for a long file in which every row is plain numbers."""
    body = lines[first_line - 1 :]
    if not body or not (layout.delimiter or layout.aligned):
        return None
    with suppress(ValueError), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        grid = np.loadtxt(body, delimiter=layout.delimiter, comments=None, ndmin=2)
        if grid.shape == (len(body), len(layout.heading.cells)) and np.isfinite(grid).all():
            read = [
                (place, grid[:, place.index] * (place.column.units[place.unit] if place.unit else 1.0))
                for place in layout.heading.places
            ]
            return _assemble(layout, file, np.arange(first_line, first_line + len(body)), read, {}, [])
    return None


def _any_table(layout: _Layout, first: Row, file: str, skip_bad_rows: bool) -> Table:
    places = layout.heading.places
    lines, cells, faults = _gather(layout, chain([first], layout.rows), file)
    texts = {
        place.column.name: [cell.strip() for cell in column]
        for place, column in zip(places, cells, strict=True)
        if place.column.text and _is_text(column, place.column)
    }
    numeric = [(place, column) for place, column in zip(places, cells, strict=True) if place.column.name not in texts]
    marks = "".join(sorted({mark for _, column in numeric for mark in proven_marks(column)}, reverse=True))
    keep = np.ones(len(lines), dtype=bool)
    read = []
    for place, column in numeric:
        if not place.column.required and place.number is None and not any(map(key, column)):
            continue
        values, causes = column_values(column, place.column, place.unit, marks)
        read.append((place, values))
        keep[list(causes)] = False
        faults += [Fault(cause, file, lines[row]) for row, cause in causes.items()]
    faults.sort(key=lambda fault: fault.line or 0)
    if faults and not (skip_bad_rows and keep.sum() > len(faults)):
        more = [Fault(f"and {len(faults) - _MOST_FAULTS} more faults.", file)] if len(faults) > _MOST_FAULTS else []
        raise InputError(*faults[:_MOST_FAULTS], *more)
    if not lines:
        raise InputError(Fault("there are no rows of figures under the headings.", file, layout.heading.line))
    texts = {name: [cell for cell, kept in zip(column, keep, strict=True) if kept] for name, column in texts.items()}
    return _assemble(layout, file, np.array(lines)[keep], [(p, values[keep]) for p, values in read], texts, faults)


def _gather(layout: _Layout, rows: Iterable[Row], file: str) -> tuple[list[int], list[list[str]], list[Fault]]:
    """The line of each row of data, the cells of each column in use, and the rows that are out of shape."""
    heading = layout.heading
    width = max(index for index, cell in enumerate(heading.cells) if cell) + 1
    lines: list[int] = []
    columns: list[tuple[int, list[str]]] = [(place.index, []) for place in heading.places]
    faults: list[Fault] = []
    remarks: list[Fault] = []
    for line, cells in rows:
        if len(cells) != width or not cells[0][:1].isdigit():
            if _is_filler(cells) or [cell.strip() for cell in cells[:width]] == heading.cells[:width]:
                continue
            if _is_remark(cells):
                remarks.append(Fault(f"{' '.join(cells).strip()[:40]!r} stands among the rows of figures.", file, line))
                continue
            if cause := _misshapen(cells, width, layout):
                faults.append(Fault(cause, file, line))
                continue
            cells = cells + [""] * (width - len(cells))
        if remarks:
            # Words under the table are a footnote, but words within it may change what the next rows mean.
            faults += remarks
            remarks = []
        lines.append(line)
        for index, column in columns:
            column.append(cells[index])
    return lines, [column for _, column in columns], faults


def _is_remark(cells: list[str]) -> bool:
    return not any(map(STARTS_AS_NUMBER.match, cells))


def _misshapen(cells: list[str], width: int, layout: _Layout) -> str | None:
    count = max(index for index, cell in enumerate(cells) if cell.strip()) + 1
    if count > width:
        hint = " If it has decimal commas, part the columns with semicolons." if layout.delimiter == "," else ""
        return f"this row has {count} cells, but there are {width} headings.{hint}"
    if len(cells) < width and layout.aligned:
        return f"this row has {len(cells)} cells under {width} headings. Which is missing?"
    return None


def _is_text(cells: list[str], column: Column) -> bool:
    sample = [number_and_unit(cell, ".,") for cell in islice(filter(str.strip, cells), 50)]
    numbers = sum(found is not None and (not found[1] or column.unit(found[1]) is not None) for found in sample)
    return numbers < len(sample) / 2


def _assemble(
    layout: _Layout,
    file: str,
    lines: NDArray[np.int64],
    read: list[tuple[Place, Floats]],
    texts: Mapping[str, list[str]],
    skipped: list[Fault],
) -> Table:
    series = {place.number: values for place, values in read if place.number is not None}
    return Table(
        file,
        layout.heading.line,
        lines,
        values={place.column.name: values for place, values in read if place.number is None},
        units={place.column.name: place.unit for place in layout.heading.places},
        texts=texts,
        series=dict(sorted(series.items(), key=lambda item: item[0])),
        titles=tuple((line, " ".join(cells).strip()) for line, cells in layout.titles if any(cells)),
        headings=tuple(layout.heading.cells),
        ignored=tuple(layout.heading.ignored),
        skipped=tuple(skipped),
    )
