"""How long a sensor has repeated one value, and whether that is out of character."""

from collections import deque

_RECENT = 16


class Stillness:
    __slots__ = ("_changes", "_count", "repeats", "since_s", "value")

    def __init__(self) -> None:
        self.value: float | None = None
        self.since_s = 0.0
        self.repeats = 0
        self._count = 0
        self._changes: deque[tuple[int, float]] = deque(maxlen=_RECENT)

    def update(self, at_s: float, value: float) -> None:
        self._count += 1
        if value == self.value:
            self.repeats += 1
        else:
            self.value, self.since_s, self.repeats = value, at_s, 0
            self._changes.append((self._count, value))

    @property
    def was_restless(self) -> bool:
        """It went up and down at most readings until it stopped: not a steady transfer, nor a flickering last digit."""
        if len(self._changes) < _RECENT or self._changes[-1][0] - self._changes[0][0] > 2 * _RECENT:
            return False
        values = [value for _, value in self._changes]
        turns = sum((b - a) * (c - b) < 0 for a, b, c in zip(values, values[1:], values[2:], strict=False))
        return turns >= 2 and len(set(values)) > 3
