"""Steady heeling moments, and the GM that a change of heel shows. Moments are positive to starboard."""

import math
from dataclasses import dataclass

from physics.constants import GRAVITY_M_S2, KNOT_M_S

# The weather criterion's 504 Pa is the pressure of a 26 m/s wind.
_WIND_PA_PER_SPEED_SQUARED = 504 / 26**2
_MOMENT_SIGMA = 0.015
_TURN_SIGMA = 0.25
_WIND_SIGMA = 0.4
_INCLINOMETER_SCALE_SIGMA = 0.01


def turning_moment_tm(displacement_t: float, speed_kn: float, rate_of_turn_deg_min: float, arm_m: float) -> float:
    """She heels outward in a steady turn: Δ·v·ω/g times the height of G, with free surface, over half the draught."""
    rate_rad_s = math.radians(rate_of_turn_deg_min) / 60
    return -displacement_t * speed_kn * KNOT_M_S * rate_rad_s / GRAVITY_M_S2 * arm_m


def wind_moment_tm(speed_kn: float, angle_deg: float, area_m2: float, arm_m: float) -> float:
    """From the beam part of the apparent wind, which comes from `angle_deg` clockwise of the bow."""
    beam_m_s = speed_kn * KNOT_M_S * math.sin(math.radians(angle_deg))
    return -_WIND_PA_PER_SPEED_SQUARED * beam_m_s * abs(beam_m_s) * area_m2 * arm_m / (1000 * GRAVITY_M_S2)


def stiffening_m(bm_m: float, heel_deg: float) -> float:
    """How much steeper a wall-sided ship's GZ curve is at a heel than upright: 1½·BM·tan²φ.

    A listing ship rolls as if this were added to her GM, and a lolling one as if her GM were positive.
    """
    return 1.5 * bm_m * math.tan(math.radians(min(abs(heel_deg), 25.0))) ** 2


@dataclass(frozen=True)
class Balance:
    """The ship at rest for a while under known moments; `gm_m` is the calculated one."""

    displacement_t: float
    gm_m: float
    bm_m: float
    heel_deg: float
    heel_sigma_deg: float
    weights_tm: float
    weights_sigma_tm: float = 0.0
    turn_tm: float = 0.0
    wind_tm: float = 0.0

    @property
    def moment_tm(self) -> float:
        return self.weights_tm + self.turn_tm + self.wind_tm

    @property
    def slope(self) -> float:
        return math.tan(math.radians(self.heel_deg))

    @property
    def righting_tm(self) -> float:
        return self.displacement_t * (self.gm_m + self.bm_m / 2 * self.slope**2) * self.slope


@dataclass(frozen=True)
class InclinedGm:
    """`sigma_up_m` is how far a ship with the calculated GM might read low: in her, a stray heel is worth more."""

    gm_m: float
    sigma_m: float
    sigma_up_m: float


def inclined_gm(before: Balance, after: Balance) -> InclinedGm | None:
    """GM now, from Δ·(GM − loss)·tan φ = moment at both rests; an unknown steady moment drops out.

    The calculated GM only carries what is known to have changed between them, such as a free surface.
    None if she did not heel the way that she was pushed.
    """
    moment_tm = after.moment_tm - before.moment_tm
    tilt_t = after.displacement_t * after.slope - before.displacement_t * before.slope
    if moment_tm * tilt_t <= 0:
        return None
    loss_m = (after.righting_tm - before.righting_tm - moment_tm) / tilt_t
    moment_sigma_tm = math.hypot(
        _MOMENT_SIGMA * (after.weights_tm - before.weights_tm),
        _TURN_SIGMA * (after.turn_tm - before.turn_tm),
        _WIND_SIGMA * (after.wind_tm - before.wind_tm),
        before.weights_sigma_tm,
        after.weights_sigma_tm,
    )
    tilt_sigma_t = after.displacement_t * math.radians(math.hypot(before.heel_sigma_deg, after.heel_sigma_deg))
    shown_m = moment_tm / tilt_t
    sigma_m, sigma_up_m = (
        math.hypot(moment_sigma_tm / tilt_t, stiffness_m * tilt_sigma_t / tilt_t, _INCLINOMETER_SCALE_SIGMA * shown_m)
        for stiffness_m in (shown_m, shown_m + max(loss_m, 0.0))
    )
    return InclinedGm(after.gm_m - loss_m, sigma_m, sigma_up_m)
