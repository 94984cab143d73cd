"""What a sensor's own times say of its readings: how far apart they are, and whether they are news."""

import math

_LONGEST_CREDIBLE_LEAP_S = 30.0
_STUCK_CLOCK_S = 3.0
# After this many late readings in a row, it is the sensor's clock that has gone back.
_MOST_LATE = 2


class SampleClock:
    """Spaces samples by the sensor's own times where those are credible, and by their arrival otherwise.

    So a log played at ten times its speed keeps its period, and a sensor whose clock steps or sticks does no harm.
    """

    def __init__(self) -> None:
        self.time_s = 0.0
        self._arrived_s = 0.0
        self._moved_s = 0.0
        self._sensor_s: float | None = None

    def place(self, at_s: float, sensor_s: float | None) -> float:
        step_s = waited_s = at_s - self._arrived_s
        if sensor_s is not None and self._sensor_s is not None:
            own_s = sensor_s - self._sensor_s
            if 0 < own_s <= waited_s + _LONGEST_CREDIBLE_LEAP_S:
                step_s, self._moved_s = own_s, at_s
            elif -_STUCK_CLOCK_S < own_s <= 0 and at_s - self._moved_s < _STUCK_CLOCK_S:
                step_s, sensor_s = 0.0, self._sensor_s
        else:
            self._moved_s = at_s
        self._arrived_s, self._sensor_s = at_s, sensor_s
        self.time_s += step_s
        return self.time_s

    def now_s(self, at_s: float) -> float:
        return self.time_s + at_s - self._arrived_s


class Sequence:
    """Tells news from a reading that was overtaken on its way, and from a gateway repeating a dead sensor's last."""

    def __init__(self) -> None:
        self._stamp_s, self._value, self._new_s = -math.inf, math.nan, 0.0
        self._late = 0

    def is_news(self, at_s: float, stamp_s: float, value: float, timeout_s: float) -> bool:
        if stamp_s == self._stamp_s and value == self._value:
            return at_s - self._new_s <= timeout_s
        if stamp_s < self._stamp_s and self._late < _MOST_LATE:
            self._late += 1
            return False
        self._stamp_s, self._value, self._new_s, self._late = stamp_s, value, at_s, 0
        return True
