"""Steady and dynamic heel under a heeling lever, and what is left short of flooding or capsize."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from physics.constants import GRAVITY_M_S2, KNOT_M_S
from physics.crosscheck.heeling import turning_moment_tm, wind_moment_tm
from physics.hull.interface import Floats
from physics.planning.refusal import CannotPlan, Upright
from physics.stability.levers import Levers
from physics.stability.results import Assessment, Side
from physics.stability.windage import Windage

PERSONS_PER_M2 = 6.0
FASTEST_KN = 60.0
_FINE_DEG = 0.02

Limit = Literal["flooding", "capsize", "curve-end"]


@dataclass(frozen=True)
class Lever:
    """level + across·cos φ + up·sin φ: a force keeps its lever, and a weight moved across loses some as she heels."""

    level_m: float = 0.0
    across_m: float = 0.0
    up_m: float = 0.0

    @property
    def upright_m(self) -> float:
        return self.level_m + self.across_m

    def at(self, heel_deg: Floats) -> Floats:
        heel = np.radians(heel_deg)
        lever_m: Floats = self.level_m + self.across_m * np.cos(heel) + self.up_m * np.sin(heel)
        return lever_m


@dataclass(frozen=True)
class Heel:
    """Angles count towards `side`. A heel is None when nothing holds her within the GZ curve.

    `reserve_m_rad` is the area left between the dynamic heel and the limit; it is negative when she goes past.
    """

    side: Side
    steady_deg: float | None
    dynamic_deg: float | None
    limit_deg: float
    limit: Limit
    reserve_m_rad: float

    @property
    def margin_deg(self) -> float | None:
        return None if self.dynamic_deg is None else self.limit_deg - self.dynamic_deg

    @property
    def survives(self) -> bool:
        return self.margin_deg is not None and self.margin_deg > 0


def together(levers: Iterable[Lever]) -> Lever:
    return Lever(*(sum(parts) for parts in zip(*((a.level_m, a.across_m, a.up_m) for a in levers), strict=True)))


def wind_lever(her: Upright, windage: Windage, speed_kn: float) -> Lever:
    return Lever(abs(wind_moment_tm(speed_kn, 90.0, windage.area_m2, windage.arm_m)) / her.burden.displacement_t)


def turn_lever(her: Upright, speed_kn: float, radius_m: float) -> Lever:
    """v²/(g·R)·(KG + free surface − T/2). With G below half the draught she leans inward, which counts the same."""
    arm_m = her.burden.kg_m + her.free_surface_m - her.body.waterline.draught_m / 2
    return Lever(abs(turning_moment_tm(1.0, speed_kn, math.degrees(speed_kn * KNOT_M_S / radius_m) * 60, arm_m)))


def towline_lever(her: Upright, pull_kn: float, height_m: float, angle_deg: float) -> Lever:
    """The part of the pull that is abeam, times its height over half the draught."""
    moment_knm = pull_kn * math.sin(math.radians(angle_deg)) * (height_m - her.body.waterline.draught_m / 2)
    return Lever(abs(moment_knm) / (GRAVITY_M_S2 * her.burden.displacement_t))


def weight_lever(her: Upright, mass_t: float, across_m: float, up_m: float = 0.0) -> Lever:
    share = mass_t / her.burden.displacement_t
    return Lever(across_m=share * abs(across_m), up_m=share * up_m)


def crowd_centre_m(count: int, breadth_m: float, deck_length_m: float) -> float:
    """How far from the centreline a crowd stands when it packs along one rail."""
    depth_m = count / (PERSONS_PER_M2 * deck_length_m)
    if depth_m >= breadth_m:
        raise CannotPlan(f"{count} people fill a deck of {deck_length_m:g} × {breadth_m:g} m; say where they stand")
    return (breadth_m - depth_m) / 2


def worst_heel(found: Assessment, lever: Lever, roll_deg: float = 0.0) -> Heel:
    """To whichever side she bears it worse, struck when she has rolled this far the other way from where she lies."""
    if found.waterline is None:
        raise CannotPlan(f"she has no position of rest: {(found.reason or '').rstrip('.')}")
    lying_deg = found.waterline.heel_deg
    heels = [swing(found, side, lever, _sign(side) * lying_deg - roll_deg) for side in (Side.STARBOARD, Side.PORT)]
    return min(heels, key=lambda heel: (heel.survives, round(heel.reserve_m_rad, 6)))


def release(found: Assessment, from_deg: float) -> Heel:
    """The swing of a ship let go at a heel to starboard, as when a crane drops its load."""
    rest_deg = found.waterline.heel_deg if found.waterline else 0.0
    side = Side.STARBOARD if rest_deg >= from_deg else Side.PORT
    return swing(found, side, Lever(), _sign(side) * from_deg)


def swing(found: Assessment, side: Side, lever: Lever, from_deg: float) -> Heel:
    """She goes on until GZ has taken up the lever's work. No damping is counted, which errs to the safe side."""
    curve = _towards(found, side)
    if not curve.first_deg <= from_deg < curve.last_deg:
        raise CannotPlan(f"the GZ curve does not reach {abs(from_deg):.0f}°")
    heel_deg = np.linspace(from_deg, curve.last_deg, round((curve.last_deg - from_deg) / _FINE_DEG) + 2)
    left_m = np.interp(heel_deg, curve.heel_deg, curve.gz_m[0]) - lever.at(heel_deg)
    work_m_rad = (np.cumsum(left_m) - (left_m + left_m[0]) / 2) * math.radians(heel_deg[1] - heel_deg[0])
    # A lolling ship may be pushed over, so a balance on the near side does not count.
    onward = heel_deg >= (0.0 if found.loll else from_deg)
    steady_deg = _first_positive(heel_deg[onward], left_m[onward])
    beyond = heel_deg >= (math.inf if steady_deg is None else steady_deg)
    falling_deg = _first_positive(heel_deg[beyond], -left_m[beyond] - 1e-9)
    limits: list[tuple[float | None, Limit]] = [
        (found.flooding_angle_deg, "flooding"),
        (falling_deg, "capsize"),
        (curve.last_deg, "capsize" if steady_deg is None and left_m[-1] < left_m[-2] else "curve-end"),
    ]
    limit_deg, limit = min(((angle, name) for angle, name in limits if angle is not None), key=lambda each: each[0])
    held = beyond & (heel_deg <= (math.inf if falling_deg is None else falling_deg))
    dynamic_deg = _first_positive(heel_deg[held], work_m_rad[held])
    return Heel(side, steady_deg, dynamic_deg, limit_deg, limit, float(np.interp(limit_deg, heel_deg, work_m_rad)))


def safe_speed_kn(
    found: Assessment, her: Upright, radius_m: float, max_heel_deg: float, others: Lever, roll_deg: float = 0.0
) -> float | None:
    """The most at which the steady heel is within the limit and she survives the helm being put over at once.

    None if she cannot meet that even when stopped.
    """

    def is_safe(speed_kn: float) -> bool:
        turn = turn_lever(her, speed_kn, radius_m)
        steady = (swing(found, side, together([others, turn]), -max_heel_deg).steady_deg for side in Side)
        within = all(angle_deg is not None and angle_deg <= max_heel_deg for angle_deg in steady)
        return within and worst_heel(found, together([others, turn]), roll_deg).survives

    if not is_safe(0.0):
        return None
    low_kn, high_kn = 0.0, FASTEST_KN
    if is_safe(high_kn):
        return high_kn
    while high_kn - low_kn > 0.01:
        middle_kn = (low_kn + high_kn) / 2
        low_kn, high_kn = (middle_kn, high_kn) if is_safe(middle_kn) else (low_kn, middle_kn)
    return math.floor(10 * low_kn) / 10


def _sign(side: Side) -> int:
    return 1 if side is Side.STARBOARD else -1


def _towards(found: Assessment, side: Side) -> Levers:
    if found.gz is None or found.gz_other_side is None:
        raise CannotPlan(f"there is no GZ curve. {' '.join(found.notes) or found.reason or ''}".strip().rstrip("."))
    if found.capsizing_lever_m is None:
        raise CannotPlan("her flooding angle is not known, so no margin can be given")
    near, far = (found.gz, found.gz_other_side) if found.gz.side is side else (found.gz_other_side, found.gz)
    return Levers.through(
        np.concatenate([-far.heel_deg[:0:-1], near.heel_deg]), np.concatenate([-far.gz_m[:0:-1], near.gz_m])
    )


def _first_positive(heel_deg: Floats, values: Floats) -> float | None:
    if not (positive := np.flatnonzero(values > 0)).size:
        return None
    first = int(positive[0])
    if first == 0:
        return float(heel_deg[0])
    return float(np.interp(0.0, values[first - 1 : first + 1], heel_deg[first - 1 : first + 1]))
