"""Expected against measured power, from what the instruments have read."""

import math

from daemon.messages.state import Power
from daemon.powering.load import Plant
from physics.constants import GRAVITY_M_S2, KNOT_M_S
from physics.powering.method import Afloat
from physics.powering.prediction import Prediction
from physics.powering.steadiness import WINDOW_S, Running, Steady

_LEAST_SPEED_KN = 1.0
# While more of her resistance than this goes into changing her speed, she is not running steadily.
_MOST_INERTIA_SHARE = 0.03


def compare(plant: Plant, afloat: Afloat | str, now: Running, steady: Steady | None, through_water: bool) -> Power:
    """`afloat` may be the reason that it is not known. In steady running every figure is the window's mean."""
    if isinstance(afloat, str):
        return _read(plant, now, afloat)
    if math.isnan(now.speed_kn):
        return _read(plant, now, "her speed is not known")
    if now.speed_kn < _LEAST_SPEED_KN:
        return _read(plant, now, "she is not making headway")
    if steady and steady.mean.speed_kn >= _LEAST_SPEED_KN:
        expected = _predict(plant, afloat, steady.mean)
        inertia_n = afloat.weight_n / GRAVITY_M_S2 * steady.acceleration_m_s2
        if abs(inertia_n) <= _MOST_INERTIA_SHARE * expected.resistance_n and _has_all(steady.mean, now):
            return _described(plant, afloat, steady.mean, expected, through_water, is_steady=True)
    return _described(plant, afloat, now, _predict(plant, afloat, now), through_water, is_steady=False)


def _has_all(mean: Running, now: Running) -> bool:
    """An instrument that has just come back is waited for, or the figures would leave it out."""
    return all(math.isnan(present) for whole, present in zip(mean, now, strict=True) if math.isnan(whole))


def _predict(plant: Plant, afloat: Afloat, running: Running) -> Prediction:
    head_wind_kn = 0.0 if math.isnan(running.head_wind_kn) else running.head_wind_kn
    return plant.powering.predict(afloat, running.speed_kn * KNOT_M_S, head_wind_kn * KNOT_M_S)


def _read(plant: Plant, running: Running, reason: str | None) -> Power:
    return Power(
        speed_kn=_rounded(running.speed_kn, 2),
        measured_power_kw=_rounded(running.power_kw * plant.delivered_per_metered, 1),
        measured_rpm=_rounded(running.rpm, 1),
        reason=reason,
    )


def _described(
    plant: Plant, afloat: Afloat, running: Running, expected: Prediction, through_water: bool, is_steady: bool
) -> Power:
    power_w, rpm = expected.drive.delivered_power_w, expected.drive.rpm
    added = _added_percent(plant, afloat, running, expected, is_steady)
    remarks = [*expected.outside, added if isinstance(added, str) else ""]
    remarks += ["speed is over the ground, so a current counts as resistance"] * (not through_water)
    remarks += ["still air is assumed"] * math.isnan(running.head_wind_kn)
    figures = {
        "resistance_n": round(expected.resistance_n, 0),
        "effective_power_kw": round(expected.effective_power_w / 1000, 1),
        "expected_power_kw": power_w and round(power_w / 1000, 1),
        "expected_rpm": rpm and round(rpm, 1),
        "added_resistance_percent": None if isinstance(added, str) else round(added, 1),
        "steady": is_steady,
        "in_range": not expected.outside,
    }
    return _read(plant, running, "; ".join(filter(None, remarks)) or None).model_copy(update=figures)


def _added_percent(
    plant: Plant, afloat: Afloat, running: Running, expected: Prediction, is_steady: bool
) -> float | str:
    """Or why there is none, unless the prediction already says."""
    propulsion = plant.powering.propulsion
    if propulsion is None:
        return "[powering] has no propeller or propulsive efficiency"
    if expected.outside:
        return ""
    power_w = None if math.isnan(running.power_kw) else 1000 * running.power_kw * plant.delivered_per_metered
    rpm = None if math.isnan(running.rpm) or not propulsion.knows_revolutions else running.rpm
    if power_w is None and rpm is None:
        return "no shaft power or revolutions are read" if propulsion.knows_revolutions else "no shaft power is read"
    if not is_steady:
        return f"the comparison needs {WINDOW_S // 60} minutes of steady running"
    if any(figure is not None and figure <= 0 for figure in (power_w, rpm)):
        return "the shaft is not driving her ahead"
    overcome_n = propulsion.overcome_n(power_w, rpm, expected.speed_m_s, afloat.water)
    if overcome_n is None or overcome_n <= 0:
        return "the shaft's reading is beyond the propeller's curves"
    return 100 * (overcome_n / expected.resistance_n - 1)


def _rounded(value: float, decimals: int) -> float | None:
    return None if math.isnan(value) else round(value, decimals)
