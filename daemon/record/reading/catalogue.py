"""The files of a record, and the part of them that was asked for."""

import math
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from daemon.record.formats import layout
from daemon.record.formats.database import RecordFile, UnreadableError
from daemon.record.formats.header import Extent, Header
from daemon.record.formats.layout import FileName
from sensors.errors import Fault, InputError

Progress = Callable[[float], None]
"""Told the share of the work that is done."""


@dataclass(frozen=True)
class Part:
    """One file as it was when the record was listed. What is written later is left out."""

    path: Path
    name: FileName | None
    is_open: bool
    size_bytes: int
    header: Header
    extent: Extent

    def open(self) -> RecordFile:
        return RecordFile.named(self.path.parent, self.name) if self.name else RecordFile(self.path)

    @property
    def duration_s(self) -> float:
        return (self.extent.last_ms - self.extent.first_ms) / 1000


@dataclass(frozen=True)
class Selection:
    from_s: float = -math.inf
    to_s: float = math.inf
    voyage: str | None = None

    def holds(self, unix_s: float) -> bool:
        return self.from_s <= unix_s <= self.to_s

    def touches(self, part: Part) -> bool:
        in_time = part.extent.last_s >= self.from_s and part.extent.first_s <= self.to_s
        return in_time and self.voyage in (None, part.header.voyage)


@dataclass
class Catalogue:
    """A damaged file never hides the sound ones: it is noted in `faults`, and the work goes on."""

    folder: Path
    selection: Selection
    every_part: list[Part] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)

    @property
    def parts(self) -> list[Part]:
        return [part for part in self.every_part if self.selection.touches(part)]

    @contextmanager
    def noting_damage(self) -> Iterator[None]:
        try:
            yield
        except UnreadableError as error:
            self.faults += [fault for fault in error.faults if fault not in self.faults]


def record_folder(path: Path) -> Path:
    """The folder of record files, given that or the data directory."""
    try:
        for folder in (path / layout.RECORD, path):
            if layout.file_names(folder) or (folder / layout.CHAIN).is_file():
                return folder
        cause = "there is no record here" if path.exists() else "there is no such folder"
    except OSError as error:
        raise InputError(Fault(f"it cannot be read ({error.strerror}).", str(path))) from None
    raise InputError(Fault(f"{cause}. Name the data directory of `keelwatch run`.", str(path)))


def open_catalogue(path: Path, selection: Selection | None = None) -> Catalogue:
    """`path` is a data directory, or one file taken from it."""
    alone = os.path.isfile(path)  # noqa: PTH113 (Path.is_file raises for a folder that may not be read)
    catalogue = Catalogue(path.parent if alone else record_folder(path), selection or Selection())
    for name in [None] if alone else layout.file_names(catalogue.folder):
        with catalogue.noting_damage(), RecordFile.named(catalogue.folder, name) if name else RecordFile(path) as file:
            catalogue.every_part.append(
                Part(file.path, name, file.is_open, file.size_bytes(), file.header, file.extent())
            )
    if not catalogue.parts:
        raise InputError(*catalogue.faults, *_why_nothing(catalogue))
    return catalogue


def parse_selection(start: str | None, end: str | None, voyage: str | None) -> Selection:
    from_s = -math.inf if start is None else _unix_s(start, "--from")
    to_s = math.inf if end is None else _unix_s(end, "--to")
    if end and re.fullmatch(r"\d{4}-\d\d-\d\d", end.strip()):
        to_s += 86_400 - 0.001
    if to_s < from_s:
        raise InputError(f"--to {end} is before --from {start}.")
    return Selection(from_s, to_s, voyage)


def clock_text(unix_s: float) -> str:
    return datetime.fromtimestamp(unix_s, UTC).strftime("%Y-%m-%d %H:%M:%S")


def duration_text(seconds: float) -> str:
    minutes = round(seconds / 60)
    if seconds < 120:
        return f"{seconds:.0f} s"
    if minutes < 120:
        return f"{minutes} min"
    return f"{minutes // 60} h {minutes % 60:02} min" if minutes < 48 * 60 else f"{seconds / 86_400:.1f} days"


def _unix_s(text: str, option: str) -> float:
    if re.fullmatch(r"\d{9,11}(\.\d+)?", text.strip()):
        return float(text)
    try:
        moment = datetime.fromisoformat(text.strip().upper().removesuffix("UTC").strip())
    except ValueError:
        raise InputError(f"{option} {text!r} is not a time. Write 2026-03-14 or 2026-03-14T08:30, in UTC.") from None
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()


def _why_nothing(catalogue: Catalogue) -> list[str]:
    parts, voyage = catalogue.every_part, catalogue.selection.voyage
    if not parts:
        return [] if catalogue.faults else [f"{catalogue.folder}: no record file is left here."]
    voyages = list(dict.fromkeys(part.header.voyage for part in parts if part.header.voyage))
    if voyage is not None and voyage not in voyages:
        known = f"The voyages are {', '.join(map(repr, voyages))}." if voyages else "No voyage has been named."
        return [f"There is no voyage {voyage!r} in the record. {known}"]
    first_s, last_s = min(part.extent.first_s for part in parts), max(part.extent.last_s for part in parts)
    return [f"Nothing was recorded then. The record runs from {clock_text(first_s)} to {clock_text(last_s)} UTC."]
