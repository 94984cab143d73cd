"""Criteria on the GZ curve itself: IS Code part A 2.2, and its variants for timber and for wide, shallow ships.

Areas start from upright even when she lists, so that a list always costs area and never makes a figure jump.
The curve counts for nothing past the flooding angle.
"""

import numpy as np

from physics.hull.interface import Floats
from physics.stability import unconfirmed
from physics.stability.criteria.criterion import Case, Criterion, Measure


def _area_0_30(case: Case) -> Measure:
    return Measure(case.levers_to(30).area_m_rad(30.0), 0.055)


def _area_to_40(case: Case, from_deg: float, limit_m_rad: float) -> Measure:
    to_deg = min(40.0, case.flooding_deg)
    levers = case.levers_to(to_deg)
    remark = f"up to the flooding angle, {to_deg:.1f}°" if to_deg < 40 else None
    return Measure(levers.area_m_rad(to_deg) - levers.area_m_rad(min(from_deg, to_deg)), limit_m_rad, remark)


def peak(case: Case, from_deg: float = 0.0) -> tuple[Floats, Floats]:
    """Heel and size of the largest lever short of flooding."""
    return case.levers.peak(from_deg, min(case.flooding_deg, case.levers.last_deg))


def _gz_30(case: Case) -> Measure:
    if case.flooding_deg < 30:
        return Measure(0.0, 0.20, "she floods before 30°")
    case.levers_to(30)
    return Measure(peak(case, 30.0)[1], 0.20)


def _peak_angle(case: Case, limit_deg: float) -> Measure:
    case.levers_to(min(limit_deg, case.flooding_deg))
    heel_deg, _ = peak(case)
    remark = None
    if heel_deg[0] >= min(case.flooding_deg, case.levers.last_deg):
        remark = "still rising " + ("when she floods" if heel_deg[0] >= case.flooding_deg else "where the curve ends")
    return Measure(heel_deg, limit_deg, remark)


def _area_to_peak(case: Case) -> Measure:
    levers = case.levers_to(min(30.0, case.flooding_deg))
    to_deg = np.minimum(peak(case)[0], 30.0)
    extra_m_rad = unconfirmed.WIDE_SHALLOW_AREA_M_RAD_PER_DEG * (30 - to_deg)
    return Measure(levers.area_m_rad(to_deg), unconfirmed.WIDE_SHALLOW_AREA_M_RAD + extra_m_rad)


AREA_30_40 = Criterion("area_30_40", "Area under GZ, 30° to 40°", "m·rad", lambda case: _area_to_40(case, 30.0, 0.030))
GZ_30 = Criterion("gz_30", "GZ at 30° or more", "m", _gz_30)
GM = Criterion("gm", "Initial GM", "m", lambda case: Measure(case.gm_m, 0.15))

CURVE = (
    Criterion("area_0_30", "Area under GZ, 0° to 30°", "m·rad", _area_0_30),
    Criterion("area_0_40", "Area under GZ, 0° to 40°", "m·rad", lambda case: _area_to_40(case, 0.0, 0.090)),
    AREA_30_40,
    GZ_30,
    Criterion("gz_max_angle", "Heel of the largest GZ", "°", lambda case: _peak_angle(case, 25.0)),
)
GENERAL = (*CURVE, GM)
WIDE_SHALLOW = (
    Criterion("wide_area_to_peak", "Area up to the largest GZ", "m·rad", _area_to_peak),
    AREA_30_40,
    GZ_30,
    Criterion(
        "wide_gz_max_angle",
        "Heel of the largest GZ",
        "°",
        lambda case: _peak_angle(case, unconfirmed.WIDE_SHALLOW_PEAK_DEG),
    ),
    GM,
)
TIMBER = (
    Criterion("timber_area_0_40", "Timber: area, 0° to 40°", "m·rad", lambda case: _area_to_40(case, 0.0, 0.08)),
    Criterion("timber_gz_max", "Timber: largest GZ", "m", lambda case: Measure(peak(case)[1], 0.25)),
    Criterion("timber_gm", "Timber: initial GM", "m", lambda case: Measure(case.gm_m, unconfirmed.TIMBER_GM_M)),
)
