"""The compact copy of a file that is kept once it is finished."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from itertools import groupby
from pathlib import Path
from typing import Any

from daemon.record.formats.database import SCHEMA, RecordFile
from daemon.record.formats.summary import VERDICTS_BEST_FIRST, StateSummary

_TABLES = ("about", "vessel_files", "events", "snapshots", "summaries", "blocks")


def write_closed(file: RecordFile, path: Path, *, thin: bool) -> None:
    """Thinning leaves out the raw inputs and keeps one summary a minute. Raises DamagedError for a bad original."""
    path.unlink(missing_ok=True)
    try:
        with closing(sqlite3.connect(path)) as copy, copy:
            copy.executescript(
                f"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -512; {SCHEMA}"
            )
            selections = _thinning(file) if thin else {}
            for table in _TABLES:
                for row in _rows(file, f"SELECT * FROM {table} {selections.get(table, '')}"):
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


def _thinning(file: RecordFile) -> dict[str, str]:
    """What is kept of each table. Of each minute's summaries that is the worst, so that no danger is thinned away."""

    def gravity(row: tuple[int, float, StateSummary]) -> tuple[int, float]:
        return VERDICTS_BEST_FIRST.index(row[2].verdict), -(row[2].gm_m or 0.0)

    minutes = groupby(file.summaries(), key=lambda row: row[0] // 60_000)
    kept_ms = ", ".join(str(max(rows, key=gravity)[0]) for _, rows in minutes)
    return {"snapshots": "ORDER BY at_ms LIMIT 1", "summaries": f"WHERE at_ms IN ({kept_ms})", "blocks": "WHERE 0"}
