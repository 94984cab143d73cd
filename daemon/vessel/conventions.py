"""A booklet's own axes and signs, and the way between them and Keelwatch's."""

from dataclasses import dataclass
from typing import TypeVar

from physics.hull.interface import Floats

Figure = TypeVar("Figure", float, Floats)


@dataclass(frozen=True)
class Conventions:
    """`origin_x_m` is where the booklet's x is zero, forward of the aft perpendicular."""

    origin_x_m: float = 0.0
    x_sign: float = 1.0
    y_sign: float = 1.0
    trim_sign: float = 1.0

    def x_m(self, stated_m: Figure) -> Figure:
        return self.origin_x_m + self.x_sign * stated_m

    def y_m(self, stated_m: Figure) -> Figure:
        return self.y_sign * stated_m + 0.0

    def trim_m(self, stated_m: Figure) -> Figure:
        """Only the sign differs, so this is its own inverse."""
        return self.trim_sign * stated_m + 0.0

    def stated_x_m(self, x_m: float) -> float:
        return self.x_sign * (x_m - self.origin_x_m) + 0.0
