"""The thread that commits to the disk, and keeps trying when it cannot."""

import threading
import time
from collections.abc import Mapping
from concurrent.futures import Future
from pathlib import Path

from daemon.record.formats import layout
from daemon.record.formats.database import is_damage
from daemon.record.formats.durable import sync
from daemon.record.formats.state_file import StateFile
from daemon.record.settings import RecordSettings
from daemon.record.writing.archive import Archive
from daemon.record.writing.backlog import Backlog, Job, NewFile
from daemon.record.writing.lock import DirectoryLock
from daemon.record.writing.open_file import OpenFile, create
from daemon.record.writing.trouble import describe, is_full

_COMMIT_EVERY_S = 1.0
# One bad sector should not end the recording, so a file that keeps failing is given up for a new one.
_FAILURES_PER_FILE = 30


class Writer:
    def __init__(
        self,
        data_dir: Path,
        lock: DirectoryLock,
        state_file: StateFile,
        vessel_files: Mapping[str, bytes],
        settings: RecordSettings,
        last_sequence: int,
    ) -> None:
        self.backlog = Backlog()
        self.archive = Archive(data_dir, settings.closed_bytes)
        self.trouble: str | None = None
        self.wants_new_file = False
        self.wants_snapshot = False
        self._folder = data_dir / layout.RECORD
        self._lock, self._state_file, self._vessel_files = lock, state_file, vessel_files
        self._file_bytes, self._sequence = settings.file_bytes, last_sequence
        self._file: OpenFile | None = None
        self._opening: NewFile | None = None
        self._jobs: list[Job] = []
        self._failures = self._fixed_bytes = 0
        self._busy_since: float | None = None
        self._handover = threading.Lock()
        self._state_json: bytes | None = None
        self._next_commit: Future[bool] = Future()
        self._stopping = False
        self._wake = threading.Event()
        self._thread = threading.Thread(target=self._work, name="record-writer", daemon=True)
        self._thread.start()

    @property
    def busy_s(self) -> float:
        """How long the present commit has taken."""
        since = self._busy_since
        return 0.0 if since is None else time.monotonic() - since

    def save_state(self, state_json: bytes) -> None:
        with self._handover:
            self._state_json = state_json

    def commit(self) -> Future[bool]:
        """Commit all that has been handed over, without waiting for the next turn. The result says if it worked."""
        with self._handover:
            done = self._next_commit
        self._wake.set()
        return done

    def stop(self, timeout_s: float) -> None:
        self._stopping = True
        self._wake.set()
        self._thread.join(timeout_s)

    def _work(self) -> None:
        stopping = False
        due = time.monotonic() + _COMMIT_EVERY_S
        while not stopping:
            self._wake.wait(max(due - time.monotonic(), 0))
            self._wake.clear()
            stopping = self._stopping
            self._busy_since = time.monotonic()
            due = self._busy_since + _COMMIT_EVERY_S
            self._commit(stopping)
            self._busy_since = None
        self._next_commit.set_result(False)
        if self._file:
            self._file.close()
            self.archive.finished_below(self._sequence + 1)
        self.archive.stop()
        self._lock.release()

    def _commit(self, stopping: bool) -> None:
        with self._handover:
            done, self._next_commit = self._next_commit, Future()
        # Events are handed over after their state, taken before it and written after it. So the record never
        # tells of an entry that a restart would not have.
        self._jobs += self.backlog.take()
        trouble = None
        # Nothing may end this thread; whatever fails is shown to the watch and tried again.
        for step in (self._write_state, lambda: self._write_jobs(stopping)):
            try:
                self._lock.hold()
                step()
            except Exception as error:
                trouble = trouble or describe(error)
        self.trouble = trouble
        done.set_result(trouble is None)

    def _write_state(self) -> None:
        if (state_json := self._state_json) is not None:
            self._state_file.save(state_json)
            with self._handover:
                if self._state_json is state_json:
                    self._state_json = None

    def _write_jobs(self, stopping: bool) -> None:
        while True:
            count = next((index for index, job in enumerate(self._jobs) if isinstance(job, NewFile)), len(self._jobs))
            following = self._jobs[count] if count < len(self._jobs) else None
            ending = "rotated" if following else "stopped" if stopping else None
            if self._opening and (count or ending):
                self._write(self._opening, self._jobs[:count], ending)
                self.backlog.release(self._jobs[:count])
                del self._jobs[:count]
            if not isinstance(following, NewFile):
                return
            self._open(following)
            self.backlog.release([self._jobs.pop(0)])

    def _write(self, opening: NewFile, jobs: list[Job], ending: str | None) -> None:
        if self._file is None or self._failures >= _FAILURES_PER_FILE or not self._file.path.exists():
            # The old snapshot lets the new file stand alone; replay sees by the input numbers what is missing.
            self._open(opening)
            self.wants_snapshot = True
        assert self._file
        try:
            self._file.write(jobs, ending)
        except Exception as error:
            self._failures += _FAILURES_PER_FILE if is_damage(error) else not is_full(error)
            raise
        self._failures = 0
        if not ending and self._file.size_bytes > self._file_bytes + self._fixed_bytes:
            self.wants_new_file = True

    def _open(self, opening: NewFile) -> None:
        self._folder.mkdir(exist_ok=True)
        sync(self._folder.parent)
        sequence = max([self._sequence, *(name.sequence for name in layout.file_names(self._folder))]) + 1
        path = self._folder / layout.FileName(sequence, opening.header.opened.date().isoformat()).open
        create(path, opening.header, opening.snapshot, self._vessel_files)
        if self._file:
            self._file.close()
        self._file, self._opening, self._sequence, self._failures = OpenFile(path), opening, sequence, 0
        self._fixed_bytes, self.wants_new_file = path.stat().st_size, False
        self.archive.finished_below(sequence)
