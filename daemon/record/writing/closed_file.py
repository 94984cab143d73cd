"""The compact copy of a file that is kept once it is finished."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from daemon.record.formats.database import SCHEMA, RecordFile

_WHOLE = dict.fromkeys(("about", "vessel_files", "events", "snapshots", "summaries", "blocks"), "")
_THINNED = _WHOLE | {
    "snapshots": "ORDER BY at_ms LIMIT 1",
    "summaries": "WHERE at_ms IN (SELECT min(at_ms) FROM summaries GROUP BY at_ms / 60000)",
    "blocks": "WHERE 0",
}


def write_closed(file: RecordFile, path: Path, *, thin: bool) -> None:
    """Thinning leaves out the raw inputs and keeps one summary a minute. Raises DamagedError for a bad original."""
    path.unlink(missing_ok=True)
    try:
        with closing(sqlite3.connect(path)) as copy, copy:
            copy.executescript(
                f"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -512; {SCHEMA}"
            )
            for table, selection in (_THINNED if thin else _WHOLE).items():
                for row in _rows(file, f"SELECT * FROM {table} {selection}"):
                    copy.execute(f"INSERT OR IGNORE INTO {table} VALUES ({', '.join('?' * len(row))})", row)
            extent = file.extent()
            if thin:
                (summaries,) = copy.execute("SELECT count(*) FROM summaries").fetchone()
                extent = extent.model_copy(update={"thinned": True, "inputs": 0, "summaries": summaries})
            copy.execute("INSERT OR REPLACE INTO about VALUES ('extent', ?)", [extent.model_dump_json()])
    except BaseException:
        path.unlink(missing_ok=True)
        raise


def _rows(file: RecordFile, query: str) -> Iterator[Any]:
    with file.reading():
        yield from file.connection.execute(query)
