"""Passenger ships: IS Code part A 3.1."""

import numpy as np

from physics.constants import GRAVITY_M_S2, KNOT_M_S
from physics.stability import unconfirmed
from physics.stability.criteria.criterion import Case, Criterion, Measure, needed

_MOST_HEEL_DEG = 10.0


def _crowding_heel(case: Case) -> Measure:
    passengers = case.ship.rules.passengers
    count = needed(passengers.count, "the vessel file gives no number of passengers")
    crowd_y_m = needed(passengers.crowd_y_m, "the vessel file does not say where the passengers crowd")
    mass_t = count * (passengers.mass_each_kg or unconfirmed.PASSENGER_MASS_KG) / 1000
    levers = case.levers_to(_MOST_HEEL_DEG)
    lever_m = mass_t * abs(crowd_y_m) / case.burden.displacement_t * np.cos(np.radians(levers.heel_deg))
    return Measure(levers.less(lever_m).rest_deg, _MOST_HEEL_DEG)


def _turning_heel(case: Case) -> Measure:
    """M = 0.200·v²/L·Δ·(KG − d/2) kN·m. With G below half the draught she leans inward, which counts the same."""
    speed_m_s = KNOT_M_S * needed(case.ship.rules.passengers.service_speed_kn, "the vessel file gives no service speed")
    arm_m = np.abs(case.kg_m - case.draught_m / 2)
    lever_m = unconfirmed.TURNING_COEFFICIENT * speed_m_s**2 / case.waterline_length_m * arm_m / GRAVITY_M_S2
    return Measure(case.levers_to(_MOST_HEEL_DEG).less(lever_m[:, None]).rest_deg, _MOST_HEEL_DEG)


PASSENGER = (
    Criterion("crowding_heel", "Heel from crowding", "°", _crowding_heel, at_most=True),
    Criterion("turning_heel", "Heel in a turn", "°", _turning_heel, at_most=True),
)
