"""Headings and speeds to avoid in heavy weather, after IMO MSC.1/Circ.1228."""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from physics.hull.interface import Floats

DANGER_BAND, CAUTION_BAND = 0.1, 0.2
# In choosing the smallest change, one knot counts as this many degrees of helm.
DEGREES_PER_KNOT = 5.0
_SPEED_STEP_KN = 0.5
# Times √L, in knots. The second is where a caution begins.
_SURF_RIDING, _MARGINAL_SURF_RIDING = 1.8, 1.4


class Risk(StrEnum):
    """In the order in which they are shown where they overlap."""

    SURF_RIDING = "surf-riding"
    PARAMETRIC = "parametric-roll"
    SYNCHRONOUS = "synchronous-roll"
    HIGH_WAVES = "high-wave-attack"


@dataclass(frozen=True)
class Seaway:
    """The waves come from `from_deg`, true. Her natural roll period lies between the two given."""

    length_pp_m: float
    roll_period_low_s: float
    roll_period_high_s: float
    wave_period_s: float
    wave_height_m: float
    from_deg: float

    @property
    def wavelength_m(self) -> float:
        return 1.56 * self.wave_period_s**2

    @property
    def loses_stability_on_a_crest(self) -> bool:
        return 0.6 <= self.wavelength_m / self.length_pp_m <= 2.3


class Course(NamedTuple):
    heading_deg: float
    speed_kn: float


def encounter_period_s(sea: Seaway, heading_deg: ArrayLike, speed_kn: ArrayLike) -> Floats:
    """Infinite when she keeps pace with the waves; positive too when she overtakes them."""
    closing_kn = 3 * sea.wave_period_s + _into_the_sea(sea, heading_deg) * np.asarray(speed_kn)
    with np.errstate(divide="ignore"):
        return np.asarray(3 * sea.wave_period_s**2 / np.abs(closing_kn))


def risks(sea: Seaway, heading_deg: ArrayLike, speed_kn: ArrayLike, *, near: bool) -> dict[Risk, NDArray[np.bool_]]:
    """Where each risk is met, or with `near` where it is met or close."""
    met_s, ahead = encounter_period_s(sea, heading_deg, speed_kn), _into_the_sea(sea, heading_deg)
    band = CAUTION_BAND if near else DANGER_BAND
    low_s, high_s = sea.roll_period_low_s * (1 - band), sea.roll_period_high_s * (1 + band)
    astern = ahead < -math.sqrt(0.5) + 1e-9
    surfing_kn = (_MARGINAL_SURF_RIDING if near else _SURF_RIDING) * math.sqrt(sea.length_pp_m)
    is_high = sea.wavelength_m > 0.8 * sea.length_pp_m and sea.wave_height_m > 0.04 * sea.length_pp_m
    wider, groups = 1 + band - DANGER_BAND, met_s / sea.wave_period_s
    return {
        Risk.SURF_RIDING: astern & (-ahead * np.asarray(speed_kn) > surfing_kn),
        Risk.PARAMETRIC: (low_s <= 2 * met_s) & (2 * met_s <= high_s),
        Risk.SYNCHRONOUS: (low_s <= met_s) & (met_s <= high_s),
        Risk.HIGH_WAVES: is_high & (ahead < 0) & (groups >= 1.8 / wider) & (groups <= 3.0 * wider),
    }


def risks_on(sea: Seaway, course: Course, *, near: bool) -> list[Risk]:
    return [risk for risk, met in risks(sea, *course, near=near).items() if met]


def ways_clear(sea: Seaway, now: Course, speeds_kn: tuple[float, float], *, near: bool) -> dict[str, Course]:
    """The smallest change of all, of heading alone and of speed alone; each is left out if there is none."""
    least_kn, most_kn = speeds_kn
    steps_kn = _SPEED_STEP_KN * np.arange(math.ceil(least_kn / _SPEED_STEP_KN), most_kn // _SPEED_STEP_KN + 1)
    held_kn = [now.speed_kn] if now.speed_kn >= least_kn else []
    turn_deg, speed_kn = np.meshgrid(np.arange(-179.0, 181.0), np.concatenate([held_kn, steps_kn]))
    clear = ~np.any(list(risks(sea, now.heading_deg + turn_deg, speed_kn, near=near).values()), axis=0)
    # Between equals, slower is better, and then nearer to heading the sea.
    preference = 1e-3 * speed_kn - 1e-5 * _into_the_sea(sea, now.heading_deg + turn_deg)
    size = np.hypot(turn_deg, DEGREES_PER_KNOT * (speed_kn - now.speed_kn)) + preference
    found = {}
    for name, open_to_her in {"smallest": True, "heading": speed_kn == now.speed_kn, "speed": turn_deg == 0}.items():
        if (choices := clear & open_to_her).any():
            best = np.where(choices, size, np.inf).argmin()
            found[name] = Course(float(now.heading_deg + turn_deg.flat[best]) % 360, float(speed_kn.flat[best]))
    return found


def risks_on_the_way(sea: Seaway, now: Course, then: Course) -> list[Risk]:
    """Those that she is not in now, but passes through by the shorter turn."""
    turn_deg = (then.heading_deg - now.heading_deg + 180) % 360 - 180
    way = np.linspace(now, (now.heading_deg + turn_deg, then.speed_kn), 181).T
    return [risk for risk, met in risks(sea, way[0], way[1], near=False).items() if met.any() and not met[0]]


def _into_the_sea(sea: Seaway, heading_deg: ArrayLike) -> Floats:
    """1 in head seas and −1 in following seas."""
    return np.asarray(np.cos(np.radians(sea.from_deg - np.asarray(heading_deg))))
