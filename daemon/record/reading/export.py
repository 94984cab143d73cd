"""The record as JSON lines or as CSV, streamed."""

import csv
import json
import math
import re
from collections.abc import Iterator
from datetime import UTC, datetime
from enum import StrEnum
from functools import lru_cache
from pathlib import Path
from typing import Any, TextIO

from pydantic_core import to_json

from daemon.messages.alarms import Event
from daemon.record.formats.header import Header
from daemon.record.formats.inputs import to_object
from daemon.record.formats.summary import StateSummary
from daemon.record.reading.catalogue import Catalogue, Progress
from daemon.record.reading.rows import Content, Kind, rows
from sensors.errors import Fault, InputError
from sensors.reading import QUANTITIES, Reading, Rejection, sensor_name


class Table(StrEnum):
    READINGS = "readings"
    SUMMARIES = "summaries"
    EVENTS = "events"


_KINDS: dict[Table, Kind] = {Table.READINGS: "inputs", Table.SUMMARIES: "summaries", Table.EVENTS: "events"}
_SUMMARY_FIELDS = [name for name in StateSummary.model_fields if name not in ("criteria", "tanks_t")]
_COLUMNS = {
    Table.READINGS: ["source", "sensor", "quantity", "value", "sensor_time_s"],
    Table.SUMMARIES: [*_SUMMARY_FIELDS, "criteria_failed"],
    Table.EVENTS: ["number", "kind", "id", "priority", "state", "text", "data"],
}
# What a spreadsheet would run as a formula, or turn into a number or a date.
_NOT_TAKEN_AS_TEXT = re.compile(
    r"\s*[=+\-@＝＋－＠]|[\t\r\n]|[\d\s.,:/%e-]*\d[\s%]*$|(true|false)$"
    r"|(?=.*\d)[\d\s./-]*(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}[\d\s.,/-]*$",
    re.IGNORECASE,
)


def export_json(catalogue: Catalogue, only: Table | None, out: TextIO, progress: Progress) -> int:
    """Returns the number of lines."""
    count = 0
    for _, unix_s, content in _selected(catalogue, only, progress):
        line = {"type": "", "time": f"{_clock(unix_s, 'T')}Z"} | _json_fields(content)
        out.write(to_json(line, inf_nan_mode="null").decode() + "\n")
        count += 1
    return count


def export_csv(catalogue: Catalogue, table: Table, out: TextIO, progress: Progress, decimal_comma: bool = False) -> int:
    """Returns the number of rows. The byte-order mark is what makes Excel read UTF-8."""
    out.write("\ufeff")
    writer = csv.writer(out, delimiter=";" if decimal_comma else ",")
    writer.writerow(["time_utc", *_COLUMNS[table]])
    mark = "," if decimal_comma else "."
    count = 0
    for _, unix_s, content in _selected(catalogue, table, progress):
        # Only readings need fractions of a second, which make a spreadsheet show the minutes alone.
        clock = _clock(unix_s, " ").replace(".", mark)[: None if table is Table.READINGS else 19]
        writer.writerow([clock, *(_cell(value, mark) for value in _csv_fields(content))])
        count += 1
    return count


def export_vessel(catalogue: Catalogue, folder: Path) -> list[Path]:
    """Write out the vessel files in force at the start of the selection."""
    with catalogue.parts[0].open() as file:
        files = {folder / name: data for name, data in file.vessel_files().items()}
    for path in files:
        if not path.resolve().is_relative_to(folder.resolve()):
            raise InputError(
                Fault("the vessel keeps this file outside its own folder, so it is not written.", str(path))
            )
        if path.exists():
            raise InputError(Fault("it exists already. Name an empty folder.", str(path)))
    for path, data in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
    return list(files)


def _selected(catalogue: Catalogue, only: Table | None, progress: Progress) -> Iterator[tuple[object, float, Content]]:
    found = rows(catalogue, [_KINDS[only]] if only else ["headers", *_KINDS.values()], progress)
    return (row for row in found if isinstance(row[2], Reading)) if only is Table.READINGS else found


def _json_fields(content: Content) -> dict[str, Any]:
    if isinstance(content, Reading):
        time, source, quantity, id, value = content
        return {
            "type": "reading",
            "source": source,
            "quantity": quantity,
            "id": id,
            "value": value,
            "sensor_time_s": time,
        }
    if isinstance(content, Rejection):
        return {"type": "rejection", **content._asdict()}
    if isinstance(content, Event):
        return {"type": "event", **content.model_dump(mode="json", exclude={"time"})}
    if isinstance(content, (StateSummary, Header)):
        return {"type": "header" if isinstance(content, Header) else "summary", **content.model_dump(mode="json")}
    stored = to_object(content)
    return {"type": stored.pop("kind"), **stored}


def _csv_fields(content: Content) -> list[Any]:
    if isinstance(content, Reading):
        sensor = sensor_name(content.quantity, content.id) if content.quantity in QUANTITIES else content.id
        return [content.source, sensor, content.quantity, content.value, content.time]
    if isinstance(content, StateSummary):
        failed = [id for id, each in content.criteria.items() if each.passed is False]
        return [*(getattr(content, name) for name in _SUMMARY_FIELDS), failed]
    return [getattr(content, name) for name in _COLUMNS[Table.EVENTS]]


def _cell(value: Any, decimal_mark: str) -> Any:
    if isinstance(value, float):
        return repr(value).replace(".", decimal_mark) if math.isfinite(value) else None
    if isinstance(value, bool):
        return int(value)
    if isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False) if value else None
    if isinstance(value, list):
        value = " ".join(value)
    return f"'{value}" if isinstance(value, str) and _NOT_TAKEN_AS_TEXT.match(value) else value


def _clock(unix_s: float, separator: str) -> str:
    seconds, milliseconds = divmod(round(unix_s * 1000), 1000)
    return f"{_whole_second(seconds, separator)}.{milliseconds:03}"


@lru_cache(maxsize=4)
def _whole_second(unix_s: int, separator: str) -> str:
    return datetime.fromtimestamp(unix_s, UTC).isoformat(separator)[:19]
