"""The file being written.

Each commit stores its few readings as a small block, so that they are safe at once. When enough have gathered
they are folded into one large block, which packs several times tighter, and their pages are used again.
"""

import sqlite3
import zlib
from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path

from daemon.record.formats.blocks import pack
from daemon.record.formats.database import SCHEMA
from daemon.record.formats.durable import put_in_place
from daemon.record.formats.header import Header, Snapshot
from daemon.record.writing.backlog import EventRow, Job, Stretch, SummaryRow

_FOLD_AT = 12_000


def create(path: Path, header: Header, snapshot: Snapshot, vessel_files: Mapping[str, bytes]) -> None:
    """The file gets its name only once it is whole."""
    draft = path.with_name("opening.tmp")
    draft.unlink(missing_ok=True)
    try:
        with closing(sqlite3.connect(draft)) as connection:
            connection.executescript(f"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; {SCHEMA}")
            with connection:
                connection.execute("INSERT INTO about VALUES ('header', ?)", [header.model_dump_json()])
                packed = ((name, zlib.compress(data)) for name, data in vessel_files.items())
                connection.executemany("INSERT INTO vessel_files VALUES (?, ?)", packed)
                _insert_snapshot(connection, snapshot)
            connection.execute("PRAGMA journal_mode = WAL")
        put_in_place(draft, path)
    finally:
        draft.unlink(missing_ok=True)


class OpenFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.size_bytes = 0
        self._connection: sqlite3.Connection | None = None
        self._unfolded: Stretch | None = None

    def write(self, jobs: Sequence[Job], ending: str | None = None) -> None:
        """All or nothing. Rows replace their like, since a commit that reported failure may yet have happened."""
        try:
            with self._connected() as connection:
                for job in jobs:
                    self._insert(connection, job)
                if ending:
                    self._fold(connection)
                    connection.execute("INSERT OR REPLACE INTO about VALUES ('ending', ?)", [ending])
            pages, page_bytes = connection.execute("SELECT * FROM pragma_page_count, pragma_page_size").fetchone()
            self.size_bytes = pages * page_bytes
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        connection, self._connection, self._unfolded = self._connection, None, None
        if connection:
            connection.close()

    def _connected(self) -> sqlite3.Connection:
        if self._connection is None:
            self._connection = sqlite3.connect(f"{self.path.resolve().as_uri()}?mode=rw", uri=True, timeout=1)
            # Debian's SQLite zeroes freed pages unless told not to, which only wears the card.
            self._connection.executescript(
                "PRAGMA synchronous = FULL; PRAGMA secure_delete = OFF; PRAGMA cache_size = -512;"
                "PRAGMA journal_size_limit = 4200000;"
            )
        return self._connection

    def _insert(self, connection: sqlite3.Connection, job: Job) -> None:
        if isinstance(job, Stretch):
            self._insert_stretch(connection, job)
        elif isinstance(job, EventRow):
            connection.execute("INSERT OR REPLACE INTO events VALUES (?, ?, ?, ?)", job)
        elif isinstance(job, SummaryRow):
            row = (job.at_ms, job.unix_s, zlib.compress(job.json.encode()))
            connection.execute("INSERT OR REPLACE INTO summaries VALUES (?, ?, ?)", row)
        elif isinstance(job, Snapshot):
            _insert_snapshot(connection, job)

    def _insert_stretch(self, connection: sqlite3.Connection, stretch: Stretch) -> None:
        if self._unfolded and not self._unfolded.leads_to(stretch.first_input, stretch.origin_s):
            self._fold(connection)
        unfolded = self._unfolded = self._unfolded or Stretch(stretch.first_input, stretch.origin_s)
        unfolded.entries += stretch.entries
        unfolded.cost += stretch.cost
        if unfolded.cost >= _FOLD_AT:
            self._fold(connection)
        else:
            _insert_block(connection, stretch)

    def _fold(self, connection: sqlite3.Connection) -> None:
        if self._unfolded:
            connection.execute("DELETE FROM blocks WHERE next_input > ?", [self._unfolded.first_input])
            _insert_block(connection, self._unfolded)
            self._unfolded = None


def _insert_block(connection: sqlite3.Connection, stretch: Stretch) -> None:
    entries = stretch.entries
    row = (stretch.next_input, stretch.first_input, entries[0][0], entries[-1][0], stretch.origin_s, pack(entries))
    connection.execute("INSERT OR REPLACE INTO blocks VALUES (?, ?, ?, ?, ?, ?)", row)


def _insert_snapshot(connection: sqlite3.Connection, snapshot: Snapshot) -> None:
    row = (*snapshot[:4], snapshot.state and zlib.compress(snapshot.state))
    connection.execute("INSERT OR IGNORE INTO snapshots VALUES (?, ?, ?, ?, ?)", row)
