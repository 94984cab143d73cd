"""The number of the last event that the broker took, so that a restart publishes those that it never got."""

import asyncio
import contextlib
import json
from pathlib import Path

_FORMAT = 1


class Bookmark:
    """Losing it costs nothing but some events published twice, or left to `resend-events`, so it is never synced."""

    def __init__(self, data_dir: Path, last_event: int) -> None:
        self._path = data_dir / "published.json"
        self.number = min(self._read(last_event), last_event)
        self._moved = asyncio.Event()

    def move_to(self, number: int) -> None:
        if number > self.number:
            self.number = number
            self._moved.set()

    async def keep(self) -> None:
        while True:
            self._moved.clear()
            await asyncio.to_thread(self.write)
            await self._moved.wait()

    def write(self) -> None:
        with contextlib.suppress(OSError):
            draft = self._path.with_suffix(".new")
            draft.write_text(json.dumps({"format": _FORMAT, "event": self.number}))
            draft.replace(self._path)

    def _read(self, default: int) -> int:
        try:
            content = json.loads(self._path.read_bytes())
            return int(content["event"]) if content["format"] == _FORMAT else default
        except (OSError, ValueError, KeyError, TypeError, OverflowError):
            return default
