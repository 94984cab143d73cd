"""Areas, peaks and crossings of a GZ curve, for many heights of G at once.

Raising G by δ takes δ·sin φ off every lever and moves no waterline, so one curve from the hull serves every KG.
"""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from physics.hull.interface import Floats
from physics.hull.tables.spline import spline_weights

_STEP_DEG = 1.0
_STEP_RAD = np.radians(_STEP_DEG)


class Levers:
    """One row of `gz_m` for each height of G, at every whole degree. Each answer has one figure for each row.

    Heel counts towards the side of the list, and is negative to the other side.
    """

    def __init__(self, heel_deg: Floats, gz_m: Floats) -> None:
        self.heel_deg = heel_deg
        self.gz_m = gz_m
        self.first_deg = float(heel_deg[0])
        self.last_deg = float(heel_deg[-1])
        self._rows = np.arange(len(gz_m))
        self._upright = round(-self.first_deg / _STEP_DEG)

    @classmethod
    def through(cls, heel_deg: Floats, gz_m: Floats) -> "Levers":
        """The smooth curve through levers at whole degrees that include upright."""
        fine_deg = np.arange(heel_deg[0], heel_deg[-1] + _STEP_DEG / 2, _STEP_DEG)
        return cls(fine_deg, (spline_weights(tuple(heel_deg.tolist()), tuple(fine_deg.tolist())) @ gz_m)[None])

    def raised(self, rise_m: Floats) -> "Levers":
        return Levers(self.heel_deg, self.gz_m - rise_m[:, None] * np.sin(np.radians(self.heel_deg)))

    def less(self, heeling_lever_m: Floats | float) -> "Levers":
        """What is left of GZ under a heeling lever: one figure, one for each angle, or a column for the rows."""
        return Levers(self.heel_deg, self.gz_m - heeling_lever_m)

    @cached_property
    def dynamic_m_rad(self) -> Floats:
        """The area from upright to each angle."""
        area = (np.cumsum(self.gz_m, axis=1) - self.gz_m / 2) * _STEP_RAD
        from_upright: Floats = area - area[:, self._upright, None]
        return from_upright

    def at(self, heel_deg: Floats | float) -> Floats:
        low, high, share, _ = self._span(heel_deg)
        return low + share * (high - low)

    def area_m_rad(self, heel_deg: Floats | float) -> Floats:
        """From upright; where GZ is negative it counts against her."""
        low, high, share, place = self._span(heel_deg)
        area: Floats = self.dynamic_m_rad[place] + (low + share / 2 * (high - low)) * (share * _STEP_RAD)
        return area

    def peak(self, from_deg: float, to_deg: float) -> tuple[Floats, Floats]:
        """The heel and size of the largest lever from a whole degree to any angle."""
        first, last = (int((angle - self.first_deg) / _STEP_DEG) for angle in (from_deg, to_deg))
        top = first + np.argmax(self.gz_m[:, first : last + 1], axis=1)
        middle = np.minimum(np.maximum(top, 1), len(self.heel_deg) - 2)
        before, here, after = (self.gz_m[self._rows, middle + step] for step in (-1, 0, 1))
        # The top of the parabola through three neighbours; where they do not arch, it runs off to the higher side.
        vertex_deg = self.heel_deg[middle] + _STEP_DEG / 2 * (after - before) / np.maximum(
            2 * here - before - after, 1e-12
        )
        near_deg = self.heel_deg[top]
        low_deg, high_deg = np.maximum(near_deg - _STEP_DEG, from_deg), np.minimum(near_deg + _STEP_DEG, to_deg)
        heel_deg = np.minimum(np.maximum(vertex_deg, low_deg), high_deg)
        return heel_deg, np.maximum(self.at(heel_deg), self.gz_m[self._rows, top])

    @cached_property
    def rest_deg(self) -> Floats:
        """The first heel from upright at which the lever turns positive; infinite if it never does."""
        return self._crossing(self._positive)

    @cached_property
    def vanishing_deg(self) -> Floats:
        """The next heel at which it turns negative again; infinite if the curve ends first."""
        return self._crossing(np.logical_or.accumulate(self._positive, axis=1) & ~self._positive)

    @cached_property
    def _positive(self) -> NDArray[np.bool_]:
        return self.gz_m[:, self._upright :] > 0

    def _crossing(self, beyond: NDArray[np.bool_]) -> Floats:
        first = np.argmax(beyond, axis=1)
        column = self._upright + np.maximum(first, 1)
        before, after = self.gz_m[self._rows, column - 1], self.gz_m[self._rows, column]
        back = np.divide(after, after - before, out=np.ones_like(after), where=first > 0)
        return np.where(beyond[self._rows, first], self.heel_deg[column] - back * _STEP_DEG, np.inf)

    def _span(self, heel_deg: Floats | float) -> tuple[Floats, Floats, Floats | float, Any]:
        """The levers on either side of an angle on the curve, the share of the way between, and the first's place."""
        steps = (heel_deg - self.first_deg) / _STEP_DEG
        if isinstance(steps, float):
            index = min(int(steps), len(self.heel_deg) - 2)
            return self.gz_m[:, index], self.gz_m[:, index + 1], steps - index, (slice(None), index)
        columns = np.minimum(steps.astype(int), len(self.heel_deg) - 2)
        rows = self._rows
        return self.gz_m[rows, columns], self.gz_m[rows, columns + 1], steps - columns, (rows, columns)
