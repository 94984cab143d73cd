"""Severe wind and rolling: IS Code part A 2.3."""

from dataclasses import dataclass

import numpy as np

from physics.constants import GRAVITY_M_S2
from physics.hull.interface import Floats
from physics.ship import Ship
from physics.stability import unconfirmed
from physics.stability.criteria.criterion import Case, Criterion, Measure, NotAssessed
from physics.stability.windage import Windage

WIND_PRESSURE_PA = 504.0
GUST_FACTOR = 1.5
_MOST_WIND_HEEL_DEG = 16.0
_LAST_ANGLE_DEG = 50.0
_SHARP_BILGE_K = 0.7

_X1_BY_BREADTH_OVER_DRAUGHT = (
    np.linspace(2.4, 3.5, 12),
    np.array([1.00, 0.98, 0.96, 0.95, 0.93, 0.91, 0.90, 0.88, 0.86, 0.84, 0.82, 0.80]),
)
_X2_BY_BLOCK = np.array([(0.45, 0.50, 0.55, 0.60, 0.65, 0.70), (0.75, 0.82, 0.89, 0.95, 0.97, 1.00)])
_K_BY_KEEL_PERCENT = np.array([(0, 1, 1.5, 2, 2.5, 3, 3.5, 4), (1.00, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.70)])
_S_BY_PERIOD_S = np.array([(6, 7, 8, 12, 14, 16, 18, 20), (0.100, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035)])


def wind_lever_m(ship: Ship, windage: Windage, draught_m: float, displacement_t: float) -> float:
    """The steady wind's lever, lw1 = P·A·Z / (1000·g·Δ)."""
    pressure_pa = ship.rules.weather.wind_pressure_pa
    if pressure_pa is None:
        pressure_pa = WIND_PRESSURE_PA
        if "is2008-fishing" in ship.rules.criteria and ship.dimensions.length_pp_m < 45:
            pressure_pa = float(np.interp(windage.centre_z_m - draught_m, *unconfirmed.FISHING_WIND_PA_BY_HEIGHT_M))
    return pressure_pa * windage.area_m2 * windage.arm_m / (1000 * GRAVITY_M_S2 * displacement_t)


@dataclass(frozen=True)
class Roll:
    period_s: Floats
    angle_deg: Floats


def roll_to_windward(case: Case) -> Roll:
    """φ1 = 109·k·X1·X2·√(r·s), with s from the Code's own estimate of the roll period."""
    weather, breadth_m = case.ship.rules.weather, case.ship.dimensions.breadth_m
    draught_m, length_m = case.draught_m, case.waterline_length_m
    if draught_m <= 0:
        raise NotAssessed("the draught at midships is not above the baseline")
    x1 = np.interp(breadth_m / draught_m, *_X1_BY_BREADTH_OVER_DRAUGHT)
    x2 = np.interp(case.upright.volume_m3 / (length_m * breadth_m * draught_m), *_X2_BY_BLOCK)
    keel_percent = 100 * weather.bilge_keel_area_m2 / (length_m * breadth_m)
    k = _SHARP_BILGE_K if weather.sharp_bilge else np.interp(keel_percent, *_K_BY_KEEL_PERCENT)
    c = 0.373 + 0.023 * breadth_m / draught_m - 0.043 * length_m / 100
    period_s = 2 * c * breadth_m / np.sqrt(np.maximum(case.gm_m, 1e-6))
    r = 0.73 + 0.6 * (np.maximum(case.kg_m, 0.0) - draught_m) / draught_m
    return Roll(period_s, 109 * k * x1 * x2 * np.sqrt(r * np.interp(period_s, *_S_BY_PERIOD_S)))


def _steady_lever_m(case: Case) -> float:
    return wind_lever_m(case.ship, case.windage, case.draught_m, case.burden.displacement_t)


def _wind_heel(case: Case) -> Measure:
    lever_m = _steady_lever_m(case)
    limit_deg, remark = _MOST_WIND_HEEL_DEG, None
    if case.deck_edge_angle_deg is not None and "is2008-timber" not in case.ship.rules.criteria:
        deck_deg = unconfirmed.WIND_HEEL_SHARE_OF_DECK_EDGE * case.deck_edge_angle_deg
        if deck_deg < limit_deg:
            limit_deg, remark = deck_deg, "limited by the deck edge"
    return Measure(case.levers_to(limit_deg).less(lever_m).rest_deg, limit_deg, remark)


def _gust_areas(case: Case) -> Measure:
    """Area b, which she has left to leeward of her balance in the gust, against area a, which swings her there."""
    lever_m = _steady_lever_m(case)
    last_deg = min(_LAST_ANGLE_DEG, case.flooding_deg)
    levers = case.levers_to(last_deg)
    gust = levers.less(GUST_FACTOR * lever_m)
    roll = roll_to_windward(case)
    start_deg = np.minimum(levers.less(lever_m).rest_deg, last_deg) - roll.angle_deg
    balance_m_rad = gust.area_m_rad(np.minimum(gust.rest_deg, last_deg))
    area_a = gust.area_m_rad(np.maximum(start_deg, levers.first_deg)) - balance_m_rad
    area_b = gust.area_m_rad(np.minimum(gust.vanishing_deg, last_deg)) - balance_m_rad
    # Without a balance short of the last angle she has no area b, and must fail however small area a is.
    area_a = np.where(start_deg < levers.first_deg, np.nan, np.maximum(area_a, 1e-6))
    return Measure(area_b, area_a, _roll_remark(case, roll))


def _roll_remark(case: Case, roll: Roll) -> str:
    outside = {
        "B/d ≥ 3.5": case.ship.dimensions.breadth_m / case.draught_m >= 3.5,
        "KG/d − 1 not in −0.3 to 0.5": not -0.3 <= case.kg_m[0] / case.draught_m - 1 <= 0.5,
        "roll period ≥ 20 s": roll.period_s[0] >= 20,
    }
    remark = f"rolls {roll.angle_deg[0]:.1f}° to windward"
    reasons = ", ".join(reason for reason, holds in outside.items() if holds)
    return f"{remark}; outside the range of the roll formula ({reasons})" if reasons else remark


WEATHER = (
    Criterion("wind_heel", "Heel in a steady wind", "°", _wind_heel, at_most=True),
    Criterion("weather_area", "Gust: area b against area a", "m·rad", _gust_areas),
)
