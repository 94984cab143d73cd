"""The pause before another try at a connection."""

import asyncio
import time

FIRST_PAUSE_S = 0.1
LONGEST_PAUSE_S = 2.0
_STEADY_S = 10.0


class Backoff:
    """Doubles while tries keep failing, and starts afresh after a connection that lasted."""

    def __init__(self) -> None:
        self._pause_s = FIRST_PAUSE_S
        self._tried_at = time.monotonic()

    async def wait(self) -> None:
        if time.monotonic() - self._tried_at > _STEADY_S:
            self._pause_s = FIRST_PAUSE_S
        await asyncio.sleep(self._pause_s)
        self._pause_s = min(2 * self._pause_s, LONGEST_PAUSE_S)
        self._tried_at = time.monotonic()
