"""The hash chain: a line of JSON for each thing done to a closed file, each holding the hash of the one before."""

import hashlib
import json
import os
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

from daemon.messages.base import Message
from daemon.record.formats.database import NewerFormatError
from daemon.record.formats.durable import sync

FORMAT = 1

Action = Literal["sealed", "thinned", "dropped", "set-aside"]

_HASH_KEY = b',"hash":"'


class Link(Message):
    format: int = FORMAT
    time: datetime
    action: Action
    file: str
    sha256: str | None = None
    """Of all the bytes of the file as this action left it."""
    last_event: int | None = None
    previous: str
    hash: str = ""
    """SHA-256 of the line up to the comma before this key."""


@dataclass
class Chain:
    path: Path
    links: list[Link] = field(default_factory=list)
    broken_lines: list[int] = field(default_factory=list)
    _whole_bytes: int = 0
    _unended: bool = False

    @classmethod
    def read(cls, path: Path) -> "Chain":
        """An unfinished last line is an append cut short; what it was to record has not happened yet."""
        chain = cls(path)
        data = path.read_bytes() if path.exists() else b""
        *lines, rest = data.split(b"\n")
        if _HASH_KEY in rest and len(rest.rpartition(_HASH_KEY)[2]) > len(f'{"0" * 64}"}}'):
            # Longer than any cut-off line can be, so its line end was changed.
            lines.append(rest)
            rest, chain._unended = b"", True
        chain._whole_bytes = len(data) - len(rest)
        after_bad_line = False
        for number, line in enumerate(lines, 1):
            link = _parse(line, path)
            if link is None or (link.previous != chain.head and not after_bad_line):
                chain.broken_lines.append(number)
            if link:
                chain.links.append(link)
            after_bad_line = link is None
        return chain

    @property
    def head(self) -> str:
        return self.links[-1].hash if self.links else ""

    def by_file(self) -> dict[str, list[Link]]:
        histories: dict[str, list[Link]] = {}
        for link in self.links:
            histories.setdefault(link.file, []).append(link)
        return histories

    def vouches_for(self, path: Path) -> bool:
        """Whole or thinned: a cut in the middle of thinning leaves the earlier of the two."""
        sha256 = file_hash(path)
        return any(link.sha256 == sha256 and link.file == path.name for link in self.links)

    def append(self, action: Action, file: str, sha256: str | None = None, last_event: int | None = None) -> Link:
        now = datetime.now(UTC).replace(microsecond=0)
        link = Link(time=now, action=action, file=file, sha256=sha256, last_event=last_event, previous=self.head)
        body = link.model_dump_json(exclude={"hash"}, exclude_none=True).encode()[:-1]
        line = b"\n" * self._unended + _ended(body) + b"\n"
        with self.path.open("ab") as stream:
            stream.truncate(self._whole_bytes)
            stream.write(line)
            stream.flush()
            os.fsync(stream.fileno())
        sync(self.path.parent)
        self._whole_bytes, self._unended = self._whole_bytes + len(line), False
        self.links.append(link.model_copy(update={"hash": hashlib.sha256(body).hexdigest()}))
        return self.links[-1]


def file_hash(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _ended(body: bytes) -> bytes:
    return body + _HASH_KEY + hashlib.sha256(body).hexdigest().encode() + b'"}'


def _parse(line: bytes, path: Path) -> Link | None:
    if line != _ended(line.rpartition(_HASH_KEY)[0]):
        return None
    try:
        stored = json.loads(line)
        if (found := stored["format"]) <= FORMAT:
            return Link.model_validate(stored)
    except (ValueError, TypeError, KeyError):
        return None
    raise NewerFormatError(path, found, FORMAT)
