"""The roll radius i, which ties the natural period to GM: T = 2π·i / √(g·GM)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from physics.constants import GRAVITY_M_S2
from physics.hull.tables.grid import ByDraught
from physics.roll.result import SIGMAS_90, PeriodEstimate
from physics.ship import Ship

# Standard deviations of ln i, or of ln GM for the last.
STATED_SIGMA = 0.03
_FORMULA_SIGMA = 0.15
_SIGMA_PER_DRAUGHT_CHANGE = 0.2  # the coasters of IMO A.749 differ by 15 % between ballast and full load
_KNOWN_GM_SIGMA = 0.03
_USUAL_DRAUGHT_PER_DEPTH = 0.7
# The IMO formula falls without limit as ships grow long; real ones stay within these fractions of their breadth.
_RADIUS_PER_BREADTH = (0.36, 0.50)
# Few ships are quite wall-sided: this share of the correction for heel is in doubt.
STIFFENING_DOUBT = 0.4


class RadiusSource(StrEnum):
    VESSEL = "vessel-file"
    CALIBRATION = "calibration"
    FORMULA = "formula"


@dataclass(frozen=True)
class RollRadius:
    """Includes the water that rolls with the hull. `relative_sigma` is the standard deviation of ln i."""

    radius_m: float
    relative_sigma: float
    source: RadiusSource

    @property
    def calibrated(self) -> bool:
        return self.source is not RadiusSource.FORMULA


@dataclass(frozen=True)
class MeasuredGm:
    """GM with its 90 % interval. `log_sigma` is the standard deviation of ln GM."""

    gm_m: float
    gm_low_m: float
    gm_high_m: float
    log_sigma: float
    calibrated: bool

    def upright(self, stiffening_m: float) -> "MeasuredGm":
        """A listing ship rolls on a steeper part of her GZ curve, by `stiffening_m`, than her upright GM."""
        return replace(
            self,
            gm_m=self.gm_m - stiffening_m,
            gm_low_m=self.gm_low_m - (1 + STIFFENING_DOUBT) * stiffening_m,
            gm_high_m=self.gm_high_m - (1 - STIFFENING_DOUBT) * stiffening_m,
        )


def ship_radius(ship: Ship, draught_m: float | None) -> RollRadius:
    """What her vessel file states, or else the rough formulas."""
    stated, size = ship.roll_radius_m, ship.dimensions
    if isinstance(stated, ByDraught):
        return tabled_radius(stated.draughts_m, stated.values, draught_m)
    if stated is not None:
        return stated_radius(stated)
    return rough_radius(size.length_pp_m, size.breadth_m, size.depth_m, draught_m)


def rough_bm_m(ship: Ship, draught_m: float | None) -> float:
    """A box's B²/12T, which is near enough for the small correction for a list."""
    size = ship.dimensions
    return size.breadth_m**2 / (12 * (draught_m or _USUAL_DRAUGHT_PER_DEPTH * size.depth_m))


def stated_radius(radius_m: float, relative_sigma: float = STATED_SIGMA) -> RollRadius:
    return RollRadius(radius_m, relative_sigma, RadiusSource.VESSEL)


def tabled_radius(
    draughts_m: Sequence[float], radii_m: Sequence[float], draught_m: float | None, relative_sigma: float = STATED_SIGMA
) -> RollRadius:
    """Draughts rise. With no draught, the middle of the table, uncertain enough to take in all of it."""
    if draught_m is None:
        least, most = min(radii_m), max(radii_m)
        spread = math.log(most / least) / 2 / SIGMAS_90
        return stated_radius(math.sqrt(least * most), math.hypot(relative_sigma, spread))
    radius = stated_radius(float(np.interp(draught_m, draughts_m, radii_m)), relative_sigma)
    return _at_other_draught(radius, min(max(draught_m, draughts_m[0]), draughts_m[-1]), draught_m)


def _at_other_draught(radius: RollRadius, calibrated_draught_m: float, draught_m: float) -> RollRadius:
    """A radius found at one loading is less sure at another."""
    if draught_m == calibrated_draught_m:
        return radius
    change = abs(draught_m - calibrated_draught_m) / max(abs(draught_m), abs(calibrated_draught_m))
    return replace(radius, relative_sigma=math.hypot(radius.relative_sigma, _SIGMA_PER_DRAUGHT_CHANGE * change))


def rough_radius(length_m: float, breadth_m: float, depth_m: float, draught_m: float | None = None) -> RollRadius:
    """The geometric mean of the IS Code's C·B and of a hollow box, √(B² + D²)/√12."""
    draught_m = draught_m if draught_m is not None and draught_m > 0 else _USUAL_DRAUGHT_PER_DEPTH * depth_m
    coefficient = 0.373 + 0.023 * breadth_m / draught_m - 0.043 * length_m / 100
    least, most = _RADIUS_PER_BREADTH
    code_m = min(max(coefficient * math.sqrt(GRAVITY_M_S2) / math.pi, least), most) * breadth_m
    box_m = math.hypot(breadth_m, depth_m) / math.sqrt(12)
    return RollRadius(math.sqrt(code_m * box_m), _FORMULA_SIGMA, RadiusSource.FORMULA)


def calibrated_radius(estimate: PeriodEstimate, gm_m: float, gm_sigma_m: float | None = None) -> RollRadius:
    """The radius at which the measured period gives a known GM, corrected for free surface."""
    if estimate.period_s is None or estimate.log_sigma is None:
        raise ValueError(f"there is no roll period to calibrate on ({estimate.reason})")
    if not 0 < gm_m < math.inf:
        raise ValueError("the known GM must be more than 0 m")
    gm_sigma = _KNOWN_GM_SIGMA if gm_sigma_m is None else gm_sigma_m / gm_m
    radius_m = estimate.period_s * math.sqrt(GRAVITY_M_S2 * gm_m) / (2 * math.pi)
    return RollRadius(radius_m, math.hypot(estimate.log_sigma, gm_sigma / 2), RadiusSource.CALIBRATION)


def gm_from_period(estimate: PeriodEstimate, radius: RollRadius) -> MeasuredGm | None:
    """GM = (2π·i/T)²/g. Each side of the period's interval is widened by the radius's uncertainty."""
    period_s, low_s, high_s = estimate.period_s, estimate.period_low_s, estimate.period_high_s
    if period_s is None or low_s is None or high_s is None or estimate.log_sigma is None:
        return None
    gm_m = (2 * math.pi * radius.radius_m / period_s) ** 2 / GRAVITY_M_S2
    reach = SIGMAS_90 * radius.relative_sigma
    return MeasuredGm(
        gm_m=gm_m,
        gm_low_m=gm_m * math.exp(-2 * math.hypot(math.log(high_s / period_s), reach)),
        gm_high_m=gm_m * math.exp(2 * math.hypot(math.log(period_s / low_s), reach)),
        log_sigma=2 * math.hypot(estimate.log_sigma, radius.relative_sigma),
        calibrated=radius.calibrated,
    )


def natural_period_s(gm_m: float, radius_m: float) -> float | None:
    """None for a ship that has no upright position to roll about."""
    return 2 * math.pi * radius_m / math.sqrt(GRAVITY_M_S2 * gm_m) if gm_m > 0 else None
