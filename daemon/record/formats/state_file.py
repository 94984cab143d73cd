"""The monitor's saved state: replaced in one step, with the one before it kept to fall back on."""

import hashlib
import json
import os
from datetime import UTC, datetime
from pathlib import Path

from daemon.monitor.inputs import Note
from daemon.monitor.saved import SavedState
from daemon.record.formats.database import NewerFormatError
from daemon.record.formats.durable import sync
from daemon.record.formats.layout import DAMAGED, set_aside

FORMAT = 1

_STATE_KEY = b',"state":'


class StateFile:
    def __init__(self, data_dir: Path, vessel_id: str) -> None:
        self._data_dir, self._vessel_id = data_dir, vessel_id
        self._current = data_dir / "state.json"
        self._new = data_dir / "state.new.json"
        self._previous = data_dir / "state.previous.json"
        # Until a file has been read and found good it is set aside, not written over.
        self._doubtful = [self._current, self._previous]

    def load(self) -> tuple[SavedState | None, Note | None]:
        """The newest good state, and what to tell the watch if that is not the newest there was."""
        troubles = []
        # A cut between the two renames of `save` leaves the newest state under its temporary name.
        interrupted = not os.path.lexists(self._current) and os.path.lexists(self._previous)
        for path in (self._new if interrupted else self._current, self._previous):
            try:
                state, written = self._read(path)
            except NewerFormatError:
                raise
            except (FileNotFoundError, NotADirectoryError):
                troubles += [f"{self._current.name} is missing"] * interrupted
                continue
            except (OSError, ValueError) as error:
                troubles.append(f"{path.name} {error.strerror if isinstance(error, OSError) else error}")
                continue
            self._doubtful = [self._current] if troubles else []
            if not troubles:
                return state, None
            text = f"Started from the last good state, saved {written}, since {troubles[0]}."
            return state, Note("state-recovered", f"{text} Check weights and soundings entered since.", {})
        if not troubles:
            return None, None
        text = f"Started without a saved state, since {' and '.join(troubles)} (see {DAMAGED}/)."
        return None, Note("state-lost", f"{text} Enter weights, soundings and the calibration again.", {})

    def save(self, state_json: bytes) -> None:
        head = {
            "format": FORMAT,
            "vessel_id": self._vessel_id,
            "written": datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ"),
            "sha256": hashlib.sha256(state_json).hexdigest(),
        }
        with self._new.open("wb") as stream:
            stream.write(json.dumps(head).encode()[:-1] + _STATE_KEY + state_json + b"}\n")
            stream.flush()
            os.fsync(stream.fileno())
        while self._doubtful:
            if self._doubtful[-1].exists():
                set_aside(self._data_dir, self._doubtful[-1])
            self._doubtful.pop()
        if self._current.exists():
            self._current.replace(self._previous)
        self._new.replace(self._current)
        sync(self._data_dir)

    def _read(self, path: Path) -> tuple[SavedState, str]:
        data = path.read_bytes()
        if not data.strip(b"\0"):
            raise ValueError("is empty")
        try:
            stored = json.loads(data)
            found = int(stored["format"])
            if found <= FORMAT:
                vessel_id, written, sha256 = stored["vessel_id"], stored["written"], stored["sha256"]
                state_format = int(stored["state"]["format"])
        except (ValueError, TypeError, KeyError, RecursionError, OverflowError):
            raise ValueError("is cut off or damaged") from None
        if found > FORMAT:
            raise NewerFormatError(path, found, FORMAT)
        state_json = data.partition(_STATE_KEY)[2].rstrip()[:-1]
        if hashlib.sha256(state_json).hexdigest() != sha256:
            raise ValueError("does not match its checksum")
        if state_format > (known := SavedState.model_fields["format"].default):
            raise NewerFormatError(path, state_format, known)
        if vessel_id != self._vessel_id:
            raise ValueError(f"belongs to the vessel {vessel_id!r}")
        try:
            return SavedState.model_validate_json(state_json), written
        except ValueError:
            raise ValueError("holds values that cannot be used") from None
