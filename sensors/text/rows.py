"""Text or a workbook as rows of cells, each with its line number."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from sensors.errors import Fault, InputError
from sensors.text.files import too_large

Row = tuple[int, list[str]]

DELIMITERS = ",;\t|"
MOST_COLUMNS = 1000
_MOST_CELLS = 5_000_000
_WIDE_CELL = re.compile(r"[^ \t]+(?: [^ \t]+)*")
# A unit in brackets, or a usual one without, belongs to the word before it.
_WORD = re.compile(r"[^ \t]+(?: (?:\([^()]*\)|\[[^\[\]]*\]|(?:[cm]?m[234²³]?|deg)(?![^ \t])))?")


def delimited(lines: Iterable[str], delimiter: str, file: str, first_line: int = 1) -> Iterator[Row]:
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    line = first_line
    try:
        for cells in reader:
            if first_line + reader.line_num > line + 1 and re.search(rf"\n[-\d.]+[{delimiter}]", "".join(cells)):
                raise csv.Error
            yield line, cells
            line = first_line + reader.line_num
    except csv.Error:
        raise InputError(Fault("a quotation mark is not closed, or a cell is far too long.", file, line)) from None


def aligned_cells(line: str, wide: bool) -> list[re.Match[str]]:
    """Cells parted by two spaces or more if `wide`, and otherwise by any space."""
    return list(islice((_WIDE_CELL if wide else _WORD).finditer(line), MOST_COLUMNS + 1))


def aligned(lines: Iterable[str], heading: str, wide: bool, first_line: int) -> Iterator[Row]:
    """Rows of text that is laid out with spaces. A row with cells missing is placed under the headings."""
    spans = [cell.span() for cell in aligned_cells(heading, wide)]
    for number, line in enumerate(lines, first_line):
        cells = line.split()
        if len(cells) != len(spans) or not line.isascii():
            found = aligned_cells(line, wide=True)
            if len(found) != len(spans) and len(words := aligned_cells(line, wide=False)) == len(spans):
                found = words
            cells = _under(spans, found) or [cell[0] for cell in found]
        yield number, cells


def _under(spans: list[tuple[int, int]], found: list[re.Match[str]]) -> list[str] | None:
    if len(found) >= len(spans):
        return None
    cells = [""] * len(spans)
    for cell in found:
        places = [place for place, (start, end) in enumerate(spans) if cell.start() < end and start < cell.end()]
        if len(places) != 1 or cells[places[0]]:
            return None
        cells[places[0]] = cell[0]
    return cells


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def workbook_sheets(data: bytes, file: str, limit_bytes: int) -> dict[str, list[Row]]:
    try:
        import openpyxl
    except ImportError:
        raise InputError(Fault("to read xlsx, install keelwatch[xlsx], or save the sheet as CSV.", file)) from None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > limit_bytes:
                raise too_large(file, limit_bytes)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return {sheet.title: _sheet_rows(sheet, file) for sheet in book.worksheets}
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML readers raise.
        raise InputError(Fault("this is no xlsx workbook, or a damaged one. Save it as xlsx or CSV.", file)) from None


def _sheet_rows(sheet: Any, file: str) -> list[Row]:
    # Some programs state a wrong extent, which would cut the table short.
    sheet.reset_dimensions()
    rows, cells = [], 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(values) + 1
        if cells > _MOST_CELLS:
            raise InputError(Fault(f"the sheet has more than {_MOST_CELLS:,} cells.", file, line))
        rows.append((line, [_cell_text(value) for value in values]))
    return rows


def _cell_text(value: object) -> str:
    if isinstance(value, float) and re.fullmatch(r"-?\d+\.\d{3}", repr(value)):
        # A fourth decimal keeps a true number from looking like thousands beside text cells with decimal commas.
        return f"{value!r}0"
    return "" if value is None else str(value)
