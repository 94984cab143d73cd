"""Sealing finished files and keeping the record within its size, on a thread that holds up no commit.

Every step can be cut off at any point and is then done again. The chain is written before a sealed file is changed
or removed, and after a new one is put in place, so what is on the disk is always something it vouches for.
"""

import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from daemon.monitor.inputs import Note
from daemon.record.formats import layout
from daemon.record.formats.chain import Chain, file_hash
from daemon.record.formats.database import DamagedError, RecordFile, UnreadableError
from daemon.record.formats.durable import put_in_place
from daemon.record.formats.layout import FileName
from daemon.record.writing.closed_file import write_closed
from daemon.record.writing.trouble import describe

_RETRY_S = 10.0


class Archive:
    def __init__(self, data_dir: Path, limit_bytes: int) -> None:
        self.trouble: str | None = None
        self.notes: deque[Note] = deque(maxlen=100)
        self._data_dir, self._limit_bytes = data_dir, limit_bytes
        self._folder = data_dir / layout.RECORD
        self._draft = self._folder / "closing.tmp"
        self._finished_below = 0
        self._troubles: list[str] = []
        self._stopping = False
        self._wake = threading.Event()
        self._thread = threading.Thread(target=self._work, name="record-archive", daemon=True)
        self._thread.start()

    def finished_below(self, sequence: int) -> None:
        """No file before this one will be written to again."""
        self._finished_below = sequence
        self._wake.set()

    def stop(self) -> None:
        self._stopping = True
        self._wake.set()
        self._thread.join()

    def _work(self) -> None:
        stopping = False
        while not stopping:
            self._wake.wait(_RETRY_S if self.trouble else None)
            self._wake.clear()
            stopping = self._stopping
            self._troubles.clear()
            # Thinning may free the room that sealing needs, so it is tried whatever became of that.
            for step in (self._seal_finished, self._keep_within_size) if self._finished_below else ():
                with self._noting_trouble(Exception):
                    step(Chain.read(self._folder / layout.CHAIN))
            self.trouble = next(iter(self._troubles), None)

    @contextmanager
    def _noting_trouble(self, kind: type[Exception]) -> Iterator[None]:
        try:
            yield
        except kind as error:
            self._troubles.append(describe(error))

    def _seal_finished(self, chain: Chain) -> None:
        sealed = chain.by_file()
        for name in layout.file_names(self._folder):
            if name.sequence < self._finished_below:
                # One file on a bad sector must not hold up all those after it.
                with self._noting_trouble(UnreadableError):
                    self._finish(chain, name, name.closed in sealed)

    def _finish(self, chain: Chain, name: FileName, in_chain: bool) -> None:
        path = self._folder / name.open
        if path.exists() and not in_chain:
            try:
                self._seal(chain, name)
            except DamagedError:
                self._set_aside(chain, path)
        elif path.exists() and not (self._folder / name.closed).exists():
            layout.set_aside(self._data_dir, path)
        for leftover in layout.with_companions(path):
            leftover.unlink(missing_ok=True)

    def _seal(self, chain: Chain, name: FileName) -> None:
        """Seals a copy, since a reader would keep the file itself from leaving write-ahead mode."""
        with RecordFile(self._folder / name.open) as file:
            file.check()
            last_event = file.last_event()
            write_closed(file, self._draft, thin=False)
        put_in_place(self._draft, self._folder / name.closed)
        link = chain.append("sealed", name.closed, file_hash(self._folder / name.closed), last_event)
        self.notes.append(Note("record-sealed", f"Sealed {name.closed}.", {"file": name.closed, "head": link.hash}))

    def _keep_within_size(self, chain: Chain) -> None:
        paths = [self._folder / name for name in chain.by_file() if (self._folder / name).exists()]
        excess = sum(path.stat().st_size for path in paths) - self._limit_bytes
        for step in (self._thin, self._drop):
            for path in paths:
                if excess > 0 and path.exists():
                    excess -= path.stat().st_size
                    with self._noting_trouble(UnreadableError):
                        step(chain, path)
                    excess += path.stat().st_size if path.exists() else 0

    def _thin(self, chain: Chain, path: Path) -> None:
        try:
            with RecordFile(path) as file:
                if file.extent().thinned:
                    return
                # A new hash must never vouch for a file that had been changed.
                if not chain.vouches_for(path):
                    raise DamagedError
                write_closed(file, self._draft, thin=True)
        except DamagedError:
            self._set_aside(chain, path)
            return
        chain.append("thinned", path.name, file_hash(self._draft))
        put_in_place(self._draft, path)

    def _drop(self, chain: Chain, path: Path) -> None:
        if not chain.vouches_for(path):
            self._set_aside(chain, path)
            return
        chain.append("dropped", path.name)
        path.unlink()

    def _set_aside(self, chain: Chain, path: Path) -> None:
        chain.append("set-aside", path.name.replace(".open.", "."))
        target = layout.set_aside(self._data_dir, path)
        text = f"{path.name} is damaged and was moved to {layout.DAMAGED}/. Recording goes on."
        self.notes.append(Note("record-damaged", text, {"file": target.name}))
