"""Nonlinear rolling: φ̈ + 2ζω·φ̇ + β·φ̇|φ̇| = g/i² · (heeling levers − GZ(φ − wave slope) + GM lost on a crest · sin φ)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from physics.constants import GRAVITY_M_S2
from sensors.simulator.sea import Array, Excitation

_TABLE_STEP_RAD = math.radians(0.25)
_TABLE_HALF = 720  # steps from upright to upside down
_CAPSIZED_RAD = math.pi / 2
# The leapfrog shortens the period by (ω·step)²/24, which is 0.04 % at this limit.
_MOST_RAD_PER_STEP = 0.1
# A ship with no GM still has bilge keels, so damping is never reckoned on less than this.
_LEAST_DAMPING_GM_M = 0.1


@dataclass(frozen=True, eq=False)
class RollingShip:
    """`gz_m` is that of the symmetric ship, from upright outwards. Levers are positive to starboard.

    `quadratic_damping` is β in 1/rad. `gm_per_crest` is the GM lost for each metre of wave crest amidships.
    """

    heel_deg: ArrayLike
    gz_m: ArrayLike
    roll_radius_m: float
    damping_ratio: float = 0.05
    quadratic_damping: float = 0.3
    heeling_lever_m: float = 0.0
    wind_lever_m: float = 0.0
    gm_per_crest: float = 0.0

    @cached_property
    def _gz_table_m(self) -> list[float]:
        heel_deg = np.degrees(np.arange(_TABLE_HALF + 1) * _TABLE_STEP_RAD)
        side = np.interp(heel_deg, np.asarray(self.heel_deg, dtype=float), np.asarray(self.gz_m, dtype=float))
        return list(np.concatenate([-side[:0:-1], side]).tolist())

    @property
    def _frequency_rad_s(self) -> float:
        gm_m = self._gz_table_m[_TABLE_HALF + 1] / _TABLE_STEP_RAD
        return math.sqrt(GRAVITY_M_S2 * max(gm_m, _LEAST_DAMPING_GM_M)) / self.roll_radius_m


class Roller:
    """A ship's heel and rate of roll, carried from one piece of sea to the next."""

    def __init__(self, heel_deg: float = 0.0) -> None:
        self._heel_rad = math.radians(heel_deg)
        self._rate_rad_s = 0.0

    @property
    def capsized(self) -> bool:
        """She then lies on her beam ends for good."""
        return abs(self._heel_rad) >= _CAPSIZED_RAD

    def advance(self, ship: RollingShip, excitation: Excitation, step_s: float) -> Array:
        """The roll in degrees at the end of each step."""
        parts = math.ceil(ship._frequency_rad_s * step_s / _MOST_RAD_PER_STEP)
        steps, part_s = len(excitation.slope_rad), step_s / parts
        lever_m = ship.heeling_lever_m + ship.wind_lever_m * excitation.wind_pressure_ratio
        forcing = [np.clip(excitation.slope_rad, -1, 1), lever_m, ship.gm_per_crest * excitation.crest_m]
        heels = self._integrate(ship, [_subdivided(series, parts) for series in forcing], part_s)
        heels += [self._heel_rad] * (steps * parts - len(heels))
        return np.degrees(np.array(heels[parts - 1 :: parts], dtype=np.float64))

    def _integrate(self, ship: RollingShip, forcing: list[list[float]], step_s: float) -> list[float]:
        """Leapfrog: the rate is kept half a step ahead of the heel, and damped by the mean of its old and new value."""
        table, heel, rate = ship._gz_table_m, self._heel_rad, self._rate_rad_s
        kick = GRAVITY_M_S2 / ship.roll_radius_m**2 * step_s
        linear, quadratic = ship.damping_ratio * ship._frequency_rad_s * step_s, ship.quadratic_damping * step_s / 2
        heels: list[float] = []
        for slope, lever_m, lost_gm_m in zip(*forcing, strict=True):
            heel += rate * step_s
            if abs(heel) >= _CAPSIZED_RAD:
                heel, rate = math.copysign(_CAPSIZED_RAD, heel), 0.0
                break
            place = (heel - slope) / _TABLE_STEP_RAD + _TABLE_HALF
            row = int(place)
            gz_m = table[row] + (table[row + 1] - table[row]) * (place - row)
            push = kick * (lever_m * math.cos(heel) + lost_gm_m * math.sin(heel) - gz_m)
            drag = linear + quadratic * abs(rate + push / 2)
            rate = (rate * (1 - drag) + push) / (1 + drag)
            heels.append(heel)
        self._heel_rad, self._rate_rad_s = heel, rate
        return heels


def _subdivided(series: Array, parts: int) -> list[float]:
    if parts > 1 and len(series) > 1:
        extended = np.concatenate([[2 * series[0] - series[1]], series])
        series = np.interp(np.arange(1, len(series) * parts + 1) / parts, np.arange(len(extended)), extended)
    elif parts > 1:
        series = np.repeat(series, parts)
    return list(series.tolist())
