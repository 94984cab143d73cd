"""Measured points joined by straight lines."""

from bisect import bisect_right
from dataclasses import dataclass

# A point that was typed to four figures still counts as within the table.
_ROUNDING = 1e-3


@dataclass(frozen=True)
class Curve:
    """`x` rises, and has two points or more."""

    x: tuple[float, ...]
    y: tuple[float, ...]

    def extended(self, x: float) -> float:
        """Beyond either end the last line goes on."""
        after = bisect_right(self.x, x, 1, len(self.x) - 1)
        share = (x - self.x[after - 1]) / (self.x[after] - self.x[after - 1])
        return self.y[after - 1] + share * (self.y[after] - self.y[after - 1])

    def held(self, x: float) -> float:
        """Beyond either end the last value stands."""
        return self.extended(min(max(x, self.x[0]), self.x[-1]))

    def covers(self, x: float) -> bool:
        return self.x[0] * (1 - _ROUNDING) <= x <= self.x[-1] * (1 + _ROUNDING)
