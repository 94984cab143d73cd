"""Froude's method: at equal Froude number, ship and model have the same residuary coefficient."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from physics.constants import GRAVITY_M_S2
from physics.powering.curve import Curve
from physics.powering.friction import TURBULENT_REYNOLDS, FrictionLine
from physics.powering.method import Afloat, Drag
from physics.powering.water import Water

# A test is taken to stand for draughts within this share of its own.
DRAUGHT_REACH = 0.1


@dataclass(frozen=True)
class ModelTest:
    """C_R against Froude number at one draught of the ship. Below `turbulent_froude` the model's flow was not."""

    draught_m: float
    residuary: Curve
    turbulent_froude: float

    @classmethod
    def from_runs(
        cls,
        draught_m: float,
        length_m: float,
        wetted_area_m2: float,
        water: Water,
        line: FrictionLine,
        runs: Sequence[tuple[float, float]],
    ) -> Self:
        """Length and area are the model's. Each run is a speed in m/s and a resistance in newtons."""
        wave_m_s = math.sqrt(GRAVITY_M_S2 * length_m)
        residuary = tuple(
            resistance_n / (water.pressure_pa(speed_m_s) * wetted_area_m2)
            - line.coefficient(speed_m_s, length_m, water)
            for speed_m_s, resistance_n in runs
        )
        froude = tuple(speed_m_s / wave_m_s for speed_m_s, _ in runs)
        return cls(
            draught_m, Curve(froude, residuary), TURBULENT_REYNOLDS[0] / water.reynolds_number(wave_m_s, length_m)
        )


@dataclass(frozen=True)
class ModelTests:
    """In rising order of draught. C_R is interpolated between them, and held beyond them."""

    tests: tuple[ModelTest, ...]

    def wetted_area_m2(self, afloat: Afloat) -> float:
        """The estimate is Denny and Mumford's."""
        return afloat.wetted_area_m2 or 1.7 * afloat.length_m * afloat.draught_m + afloat.volume_m3 / afloat.draught_m

    def speed_range_m_s(self, afloat: Afloat) -> tuple[float, float]:
        curves = [test.residuary for test, _ in self._shares(afloat.draught_m)]
        slowest, fastest = sorted((max(curve.x[0] for curve in curves), min(curve.x[-1] for curve in curves)))
        wave_m_s = math.sqrt(GRAVITY_M_S2 * afloat.length_m)
        return slowest * wave_m_s, fastest * wave_m_s

    def drag(self, afloat: Afloat, speed_m_s: float) -> Drag:
        froude, shares = speed_m_s / math.sqrt(GRAVITY_M_S2 * afloat.length_m), self._shares(afloat.draught_m)
        coefficient = max(sum(share * test.residuary.held(froude) for test, share in shares), 0.0)
        lightest_m, deepest_m = self.tests[0].draught_m, self.tests[-1].draught_m
        outside = []
        if not all(test.residuary.covers(froude) for test, _ in shares):
            outside.append("the model was not towed at this speed")
        elif any(froude < test.turbulent_froude for test, _ in shares):
            outside.append("the model's Reynolds number was under 10⁶ at this speed")
        if not (1 - DRAUGHT_REACH) * lightest_m <= afloat.draught_m <= (1 + DRAUGHT_REACH) * deepest_m:
            outside.append(f"her draught is more than {100 * DRAUGHT_REACH:g} % beyond those of the model tests")
        area_m2 = self.wetted_area_m2(afloat)
        return Drag(area_m2, coefficient * afloat.water.pressure_pa(speed_m_s) * area_m2, tuple(outside))

    def _shares(self, draught_m: float) -> list[tuple[ModelTest, float]]:
        index = bisect_left(self.tests, draught_m, key=lambda test: test.draught_m)
        if index in (0, len(self.tests)):
            return [(self.tests[-1 if index else 0], 1.0)]
        lighter, deeper = self.tests[index - 1 : index + 1]
        share = (draught_m - lighter.draught_m) / (deeper.draught_m - lighter.draught_m)
        return [(test, part) for test, part in ((lighter, 1 - share), (deeper, share)) if part]
