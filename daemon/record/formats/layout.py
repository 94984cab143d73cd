"""What lies where in a data directory."""

import itertools
import re
from pathlib import Path
from typing import NamedTuple

from daemon.record.formats.durable import sync

RECORD = "record"
DAMAGED = "damaged"
CHAIN = "chain.jsonl"

_NAME = re.compile(r"(\d{6,})-(\d{4}-\d\d-\d\d)(\.open)?\.sqlite")


class FileName(NamedTuple):
    """The sequence number gives the order. The day is only a label, since clocks can be wrong."""

    sequence: int
    day: str

    @property
    def closed(self) -> str:
        return f"{self.sequence:06}-{self.day}.sqlite"

    @property
    def open(self) -> str:
        return f"{self.sequence:06}-{self.day}.open.sqlite"


def parse_name(name: str) -> FileName | None:
    match = _NAME.fullmatch(name)
    return FileName(int(match[1]), match[2]) if match else None


def file_names(folder: Path) -> list[FileName]:
    """Oldest first. A file that is being closed exists under both its names, and is listed once."""
    if not folder.is_dir():
        return []
    return sorted({name for path in folder.iterdir() if (name := parse_name(path.name))})


def with_companions(path: Path) -> list[Path]:
    """An open SQLite file and the two that belong to it."""
    return [path, path.with_name(f"{path.name}-wal"), path.with_name(f"{path.name}-shm")]


def set_aside(data_dir: Path, path: Path) -> Path:
    """Move a file, with its companions, into `damaged/` under a name that is free."""
    folder = data_dir / DAMAGED
    folder.mkdir(exist_ok=True)
    names = (path.name if count == 1 else f"{count}.{path.name}" for count in itertools.count(1))
    target = next(folder / name for name in names if not (folder / name).exists())
    for old, new in reversed(list(zip(with_companions(path), with_companions(target), strict=True))):
        if old.exists():
            old.replace(new)
    sync(folder)
    return target
