"""The daemon's two times: one that only runs on, for ages and delays, and the calendar's, which may jump."""

import time
from typing import Protocol


class Clock(Protocol):
    @property
    def speed(self) -> float:
        """Seconds of this clock to a real second."""

    def now_s(self) -> float:
        """Since the start; never falling."""

    def start_unix_s(self) -> float:
        """When the start was, by the calendar as it now stands. This changes only when the calendar is reset."""


class SystemClock:
    speed = 1.0

    def __init__(self) -> None:
        self._started_s = time.monotonic()

    def now_s(self) -> float:
        return time.monotonic() - self._started_s

    def start_unix_s(self) -> float:
        while True:
            before_s, unix_s, after_s = self.now_s(), time.time(), self.now_s()
            # A process that was held up between the readings would see a step that never happened.
            if after_s - before_s < 0.1:
                return unix_s - before_s


class DrivenClock:
    """Moved on by a simulation, so that a computer too slow for the speed asked for loses no readings."""

    def __init__(self, start_unix_s: float, speed: float) -> None:
        self.speed = speed
        self._start_unix_s = start_unix_s
        self._now_s = 0.0

    def move_to(self, at_s: float) -> None:
        self._now_s = max(self._now_s, at_s)

    def now_s(self) -> float:
        return self._now_s

    def start_unix_s(self) -> float:
        return self._start_unix_s
