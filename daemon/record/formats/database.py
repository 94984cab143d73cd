"""One file of the record: its tables, and how to read them.

Every query is short and resumes by key, so a slow reader never holds up the writer's checkpoints, and sees each
input once even if its block is folded into a larger one meanwhile.
"""

import os
import sqlite3
import zlib
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import Any, NamedTuple, Self

from daemon.messages.alarms import Event
from daemon.record.formats.blocks import Entry, inflate, unpack
from daemon.record.formats.header import Extent, Header, Snapshot
from daemon.record.formats.layout import FileName, with_companions
from daemon.record.formats.summary import StateSummary
from sensors.errors import Fault, InputError

FORMAT = 1
APPLICATION_ID = int.from_bytes(b"Keel")

SCHEMA = f"""
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {FORMAT};
CREATE TABLE about (key TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE vessel_files (name TEXT PRIMARY KEY, data BLOB NOT NULL);
CREATE TABLE snapshots (at_ms INTEGER PRIMARY KEY, origin_s REAL NOT NULL, next_input INTEGER NOT NULL,
    next_event INTEGER NOT NULL, state BLOB);
CREATE TABLE blocks (next_input INTEGER PRIMARY KEY, first_input INTEGER NOT NULL, first_ms INTEGER NOT NULL,
    last_ms INTEGER NOT NULL, origin_s REAL NOT NULL, data BLOB NOT NULL);
CREATE TABLE summaries (at_ms INTEGER PRIMARY KEY, unix_s REAL NOT NULL, data BLOB NOT NULL);
CREATE TABLE events (number INTEGER PRIMARY KEY, at_ms INTEGER NOT NULL, unix_s REAL NOT NULL, json TEXT NOT NULL);
"""

_EXTENT = """
SELECT min(first_s), max(last_s), min(first_ms), max(last_ms) FROM (
    SELECT origin_s + first_ms / 1e3 AS first_s, origin_s + last_ms / 1e3 AS last_s, first_ms, last_ms FROM blocks
    UNION ALL SELECT origin_s + at_ms / 1e3, origin_s + at_ms / 1e3, at_ms, at_ms FROM snapshots
    UNION ALL SELECT unix_s, unix_s, at_ms, at_ms FROM summaries
    UNION ALL SELECT unix_s, unix_s, at_ms, at_ms FROM events)
"""
_BLOBS = (("snapshots", "at_ms", "state"), ("blocks", "next_input", "data"), ("summaries", "at_ms", "data"))
_DAMAGE_CODES = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


class UnreadableError(InputError):
    """A file of the record cannot be read just now."""


class DamagedError(UnreadableError):
    """Its contents are wrong, so trying again will not help."""


class NewerFormatError(UnreadableError):
    def __init__(self, path: Path, found: int, known: int) -> None:
        cause = f"it has format {found}, but this Keelwatch reads up to format {known}. Upgrade Keelwatch."
        super().__init__(Fault(cause, str(path)))


class Block(NamedTuple):
    first_input: int
    origin_s: float
    entries: list[Entry]


def is_damage(error: BaseException) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE_CODES


class RecordFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.is_open = path.name.endswith(".open.sqlite")
        with self.reading():
            self.connection = _connect(path, self.is_open)
        try:
            with self.reading():
                self._check_format()
                self.header = Header.model_validate_json(self._about("header") or "")
        except UnreadableError:
            self.connection.close()
            raise

    @classmethod
    def named(cls, folder: Path, name: FileName) -> Self:
        """Under whichever name it has now; the daemon may be closing it at this moment."""
        if not (folder / name.closed).exists():
            try:
                return cls(folder / name.open)
            except UnreadableError:
                if not (folder / name.closed).exists():
                    raise
        return cls(folder / name.closed)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.connection.close()

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Turns whatever a bad file causes into a message that names it."""
        try:
            yield
        except InputError:
            raise
        except (sqlite3.Error, OSError) as error:
            if is_damage(error):
                raise self._damaged(error) from error
            # SQLite must be able to make its -shm file before it can read a write-ahead log.
            stuck = self.is_open and not os.access(self.path.parent, os.W_OK)
            advice = " Run this as the monitor's user, or on a copy that you may write to." if stuck else ""
            raise UnreadableError(Fault(f"it cannot be read ({error}).{advice}", str(self.path))) from error
        except (zlib.error, ValueError, TypeError, LookupError, RuntimeError, OverflowError) as error:
            raise self._damaged(error) from error

    def check(self) -> None:
        """Raises DamagedError. SQLite checks only its own structure, so the checksum of each blob is tried too."""
        with self.reading():
            if (result := self._row("PRAGMA integrity_check(1)")[0]) != "ok":
                raise ValueError(result.rpartition("\n")[2])
            self.vessel_files()
            for table, key, blob in _BLOBS:
                for _, data in self._paged(f"SELECT {key}, {blob} FROM {table}", key, 0, rows_at_once=20):
                    if data is not None:
                        inflate(data)
            deque(self.events(), maxlen=0)

    def extent(self) -> Extent:
        with self.reading():
            if stored := self._about("extent"):
                return Extent.model_validate_json(stored)
            first_s, last_s, first_ms, last_ms = self._row(_EXTENT)
            events, first_event, last_event = self._row("SELECT count(*), min(number), max(number) FROM events")
            return Extent(
                first_s=round(first_s, 3),
                last_s=round(last_s, 3),
                first_ms=first_ms,
                last_ms=last_ms,
                inputs=self._row("SELECT coalesce(sum(next_input - first_input), 0) FROM blocks")[0],
                summaries=self._row("SELECT count(*) FROM summaries")[0],
                events=events,
                first_event=first_event,
                last_event=last_event,
                ending=self._about("ending"),
            )

    def size_bytes(self) -> int:
        with self.reading():
            return int(self._row("PRAGMA page_count")[0] * self._row("PRAGMA page_size")[0])

    def last_event(self) -> int:
        """The highest number given out when the file ends, whether or not it holds any event."""
        with self.reading():
            return int(self._row("SELECT max(number) FROM events")[0] or self.header.next_event - 1)

    def vessel_files(self) -> dict[str, bytes]:
        with self.reading():
            return {name: inflate(data) for name, data in self._rows("SELECT name, data FROM vessel_files")}

    def snapshots(self) -> list[Snapshot]:
        with self.reading():
            rows = self._rows("SELECT at_ms, origin_s, next_input, next_event, state FROM snapshots ORDER BY at_ms")
            return [Snapshot(row[0], row[1], row[2], row[3], row[4] and inflate(row[4])) for row in rows]

    def blocks(
        self,
        next_input: int = 0,
        from_s: float = -1e18,
        to_s: float = 1e18,
        around_each: Callable[[], AbstractContextManager[None]] = nullcontext,
    ) -> Iterator[Block]:
        """From input number `next_input` on, leaving out the blocks that lie wholly outside the times.

        If `around_each` swallows the error of a damaged block, reading goes on with the next.
        """
        query = """SELECT first_input, next_input, origin_s, data FROM blocks WHERE next_input > ?
            AND origin_s + last_ms / 1e3 >= ? AND origin_s + first_ms / 1e3 <= ? ORDER BY next_input LIMIT 1"""
        with self.reading():
            while rows := self._rows(query, next_input, from_s - 1e-3, to_s + 1e-3):
                first, end, origin_s, data = rows[0]
                if end <= next_input:
                    raise ValueError("rows are out of order")
                seen, next_input = max(next_input - first, 0), end
                with around_each(), self.reading():
                    entries = unpack(data)
                    if len(entries) != end - first:
                        raise ValueError("a block is not as long as its row says")
                    yield Block(first + seen, origin_s, entries[seen:])

    def summaries(self) -> Iterator[tuple[int, float, StateSummary]]:
        """With the time in the run, in milliseconds, and the wall clock."""
        with self.reading():
            for at_ms, unix_s, data in self._paged("SELECT at_ms, unix_s, data FROM summaries", "at_ms", 0):
                yield int(at_ms), float(unix_s), StateSummary.model_validate_json(inflate(data))

    def summary_times(self) -> Iterator[tuple[int, float]]:
        with self.reading():
            for at_ms, unix_s in self._paged("SELECT at_ms, unix_s FROM summaries", "at_ms", 0):
                yield int(at_ms), float(unix_s)

    def events(self, first: int = 0) -> Iterator[tuple[int, Event]]:
        with self.reading():
            for _, at_ms, text in self._paged("SELECT number, at_ms, json FROM events", "number", first):
                yield int(at_ms), Event.model_validate_json(text)

    def _paged(self, query: str, key: str, start: int, rows_at_once: int = 200) -> Iterator[Any]:
        while rows := self._rows(f"{query} WHERE {key} >= ? ORDER BY {key} LIMIT ?", start, rows_at_once):
            if rows[-1][0] < start:
                raise ValueError("rows are out of order")
            yield from rows
            start = rows[-1][0] + 1

    def _check_format(self) -> None:
        if self._row("PRAGMA application_id")[0] != APPLICATION_ID:
            raise ValueError("it is empty, or not a Keelwatch record")
        if (found := self._row("PRAGMA user_version")[0]) > FORMAT:
            raise NewerFormatError(self.path, found, FORMAT)

    def _about(self, key: str) -> str | None:
        rows = self._rows("SELECT value FROM about WHERE key = ?", key)
        return rows[0][0] if rows else None

    def _rows(self, query: str, *parameters: object) -> list[Any]:
        return self.connection.execute(query, parameters).fetchall()

    def _row(self, query: str) -> Any:
        return self._rows(query)[0]

    def _damaged(self, error: Exception) -> DamagedError:
        detail = str(error).partition("\n")[0][:200]
        return DamagedError(Fault(f"the file is damaged ({detail}).", str(self.path)))


def _connect(path: Path, is_open: bool) -> sqlite3.Connection:
    """A closed file needs no locks. Nor does an open one with no log, in a folder where none can be made."""
    still = not is_open or not (with_companions(path)[1].exists() or os.access(path.parent, os.W_OK))
    uri = f"{path.resolve().as_uri()}?mode=ro{'&immutable=1' if still else ''}"
    return sqlite3.connect(uri, uri=True, isolation_level=None)
