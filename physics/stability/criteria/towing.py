"""Towing: IS Code part B 2.8."""

import math

import numpy as np

from physics.constants import GRAVITY_M_S2, KNOT_M_S
from physics.hull.interface import Floats
from physics.stability import unconfirmed
from physics.stability.criteria.criterion import Case, Criterion, Measure, needed
from physics.stability.rules import Towing

_CONVENTIONAL_THRUST_SHARE = 0.5
_LEAST_AZIMUTH_THRUST_SHARE = {"azimuth-over-drives": 0.7, "azimuth-away-from-drives": 0.5}


def _towing(case: Case) -> Towing:
    return needed(case.ship.rules.towing, "the vessel file gives no bollard pull and tow point")


def _arm_m(case: Case, height_m: float) -> Floats:
    """h·cos φ − r·sin φ. A tow point off the centreline helps to one side only, so the other side is taken."""
    heel = np.radians(case.levers.heel_deg)
    return height_m * np.cos(heel) + abs(_towing(case).tow_point_y_m) * np.sin(heel)


def _self_tripping(case: Case) -> Measure:
    """Her own thrust against the towline: the area left beyond the balance must exceed the area before it."""
    towing = _towing(case)
    share = _CONVENTIONAL_THRUST_SHARE
    if towing.propulsion != "conventional":
        apart = abs(towing.tow_point_x_m - towing.propulsor_x_m) / case.ship.dimensions.length_pp_m
        share = max(0.90 / (1 + apart), _LEAST_AZIMUTH_THRUST_SHARE[towing.propulsion])
    pull = towing.bollard_pull_kilonewtons * share / (GRAVITY_M_S2 * case.burden.displacement_t)
    left = case.levers.less(pull * _arm_m(case, towing.tow_point_z_m - towing.propulsor_z_m))
    last_deg = min(case.flooding_deg, left.last_deg)
    balance_m_rad = left.area_m_rad(np.minimum(left.rest_deg, last_deg))
    reserve_m_rad = left.area_m_rad(np.minimum(left.vanishing_deg, last_deg)) - balance_m_rad
    return Measure(reserve_m_rad, np.maximum(-balance_m_rad, 1e-6))


def _tow_tripping(case: Case) -> Measure:
    """Dragged sideways by her tow, she must find a balance before she floods."""
    towing, size, draught_m = _towing(case), case.ship.dimensions, case.draught_m
    levers, burden = case.levers, case.burden
    deck_edge_deg = math.degrees(math.atan(2 * max(size.depth_m - draught_m, 1e-3) / size.breadth_m))
    heel = levers.heel_deg / deck_edge_deg
    traction = _coefficient(unconfirmed.TOW_TRACTION_BY_POSITION, towing.tow_point_x_m / size.length_pp_m)
    traction = traction * _coefficient(unconfirmed.TOW_TRACTION_BY_HEEL, heel)
    area_m2 = towing.lateral_area_m2 or case.waterline_length_m * draught_m
    drag_kn = traction * burden.water_density_t_m3 * (unconfirmed.TOW_TRIPPING_SPEED_KN * KNOT_M_S) ** 2 * area_m2 / 2
    depth_m = _coefficient(unconfirmed.TOW_DRAG_DEPTH_BY_HEEL, heel) * draught_m
    arm_m = _arm_m(case, towing.tow_point_z_m - draught_m) + depth_m
    lever_m = drag_kn * arm_m / (GRAVITY_M_S2 * burden.displacement_t)
    return Measure(levers.less(lever_m).rest_deg, min(case.flooding_deg, levers.last_deg))


def _coefficient(line: tuple[float, float, float, float], ratio: Floats | float) -> Floats:
    slope, intercept, least, most = line
    coefficient: Floats = np.clip(np.asarray(slope * ratio + intercept), least, most)
    return coefficient


TOWING = (
    Criterion("self_tripping", "Towing: reserve area against own thrust", "m·rad", _self_tripping),
    Criterion("tow_tripping", "Towing: heel when dragged sideways", "°", _tow_tripping, at_most=True),
)
