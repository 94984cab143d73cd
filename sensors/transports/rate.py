"""A limit on how much of the processor one talker can take."""

import time
from collections.abc import Callable


class RateLimit:
    """A token bucket: `per_second` on average, after a first `burst`."""

    def __init__(self, per_second: float, burst: float, clock: Callable[[], float] = time.monotonic) -> None:
        self._per_second, self._burst, self._clock = per_second, burst, clock
        self._tokens = burst
        self._filled_at = clock()

    def allows(self, cost: float = 1.0) -> bool:
        now = self._clock()
        self._tokens = min(self._burst, self._tokens + (now - self._filled_at) * self._per_second)
        self._filled_at = now
        if self._tokens < cost:
            return False
        self._tokens -= cost
        return True
