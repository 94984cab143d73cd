"""Alerts on how she floats and rolls."""

from daemon.alarms.rule import UNKNOWN, Answer, Finding, Rule
from daemon.alarms.settings import AlarmSettings
from daemon.messages.alarms import Priority
from daemon.messages.state import State
from physics.constants import SEA_WATER_T_M3

_CLEARS_AT = 0.8
_FURTHER_LIST_DEG = 5.0
_EASED_ROLL = 0.7
_LARGE_SYNCHRONOUS = 1.5
_TRIM_SHARE_OF_LENGTH = 0.03
_DRAUGHT_HYSTERESIS_M = 0.02
_LIST_ADVICE = {
    "weight": "Find the weight or water that has moved before correcting with ballast.",
    "wind": "It is the wind. Do not ballast against it: she would list the other way on a change of course.",
    "turn": "Ease the helm and reduce speed.",
}
_LIST_OF_UNKNOWN_CAUSE = "Rule out loll first: moving weight to the high side of a lolling ship can capsize her."


def _unless_blind(state: State) -> Answer:
    """A heel that the roll sensor showed is not gone because the sensor is."""
    has_sensor = any(sensor.id == "attitude" for sensor in state.sensors)
    return UNKNOWN if has_sensor and state.listing.source not in ("attitude", "draughts") else None


def _loll(state: State, settings: AlarmSettings, active: bool) -> Answer:
    if state.listing.cause != "loll":
        return _unless_blind(state) if active else None
    advice = "Do not move weight to the high side. Press up slack tanks, then fill one low tank on the low side first."
    return Finding("alarm", state.listing.text, advice, state.listing.heel_deg, None, "°")


def _list(state: State, settings: AlarmSettings, active: bool) -> Answer:
    listing, limit_deg = state.listing, settings.limits(state.mode).list_deg
    if listing.heel_deg is None:
        return UNKNOWN
    if listing.cause == "loll" or abs(listing.heel_deg) <= limit_deg * (_CLEARS_AT if active else 1.0):
        return _unless_blind(state) if active else None
    priority: Priority = "alarm" if abs(listing.heel_deg) > 2 * limit_deg else "warning"
    advice = _LIST_ADVICE.get(listing.cause, _LIST_OF_UNKNOWN_CAUSE)
    text, gravity = f"{listing.text} The limit is {limit_deg:g}°.", abs(listing.heel_deg) / _FURTHER_LIST_DEG
    return Finding(priority, text, advice, listing.heel_deg, limit_deg, "°", gravity=gravity)


def _trim(state: State, settings: AlarmSettings, active: bool) -> Answer:
    trim_m = state.measured.trim_m if state.measured.reliable else None
    if trim_m is None and state.loading:
        trim_m = state.loading.trim_m
    if trim_m is None:
        return UNKNOWN
    limit_m = settings.limits(state.mode).trim_m or _TRIM_SHARE_OF_LENGTH * state.vessel.length_pp_m
    if abs(trim_m) <= limit_m * (0.9 if active else 1.0):
        return None
    text = f"Trim {abs(trim_m):.2f} m by the {'head' if trim_m > 0 else 'stern'} is over the limit of {limit_m:.2f} m."
    return Finding("warning", text, "Sound the peak tanks and the end spaces for water.", trim_m, limit_m, "m")


def _overdraught(state: State, settings: AlarmSettings, active: bool) -> Answer:
    draughts_m = [state.measured.draught_mid_m] if state.measured.reliable else []
    if state.loading:
        draughts_m.append(state.loading.draught_m)
    draught_m = max((d for d in draughts_m if d is not None), default=None)
    if draught_m is None or state.vessel.summer_draught_m is None:
        return UNKNOWN
    # In lighter water the same lawful mass floats deeper, by about Δ/(4000·TPC) metres in fresh.
    freshness = max(SEA_WATER_T_M3 - state.water.density_t_m3, 0) / (SEA_WATER_T_M3 - 1)
    fresh_water_allowance_m = state.vessel.summer_draught_m / 48 * freshness
    limit_m = state.vessel.summer_draught_m + fresh_water_allowance_m
    if draught_m <= limit_m + settings.overdraught_m - _DRAUGHT_HYSTERESIS_M * active:
        return None
    text = f"Draught {draught_m:.2f} m amidships is over the load line at {limit_m:.2f} m."
    return Finding("warning", text, "Stop loading, and read the draught marks.", draught_m, limit_m, "m")


def _heavy_rolling(state: State, settings: AlarmSettings, active: bool) -> Answer:
    heel_deg, limit_deg = state.motion.largest_heel_deg, settings.limits(state.mode).roll_deg
    if heel_deg is None or heel_deg <= limit_deg * (_CLEARS_AT if active else 1.0):
        return None
    if heel_deg <= limit_deg:
        return UNKNOWN
    is_knocked_down = heel_deg > 1.5 * settings.sea.roll_deg
    # A list with little rolling has an alert of its own.
    swing_deg = max(state.motion.amplitude_deg or 0, (state.motion.heel_range_deg or 0) * 2 / 3)
    if not is_knocked_down and swing_deg < limit_deg / 2:
        return None
    text = f"She has rolled to {heel_deg:.0f}°; the limit is {limit_deg:g}°."
    advice = "Alter course or speed, shut the weathertight doors, and check the lashings."
    return Finding("alarm" if is_knocked_down else "warning", text, advice, heel_deg, limit_deg, "°")


def _parametric(state: State, settings: AlarmSettings, active: bool) -> Answer:
    if state.motion.resonance != "parametric":
        return None
    amplitude_deg, limit_deg = state.motion.amplitude_deg, settings.parametric_roll_deg
    text = f"Roll has grown to {amplitude_deg:.0f}°, past {limit_deg:g}°, while she pitches twice in each roll."
    return Finding(
        "warning", text, "Alter course or speed now: it builds in a few rolls.", amplitude_deg, limit_deg, "°"
    )


def _synchronous(state: State, settings: AlarmSettings, active: bool) -> Answer:
    amplitude_deg, limit_deg = state.motion.amplitude_deg, settings.synchronous_roll_deg
    if state.motion.resonance != "synchronous":
        # It comes and goes with the wave groups, so it stands until she rolls much less.
        return UNKNOWN if (amplitude_deg or 0) > _EASED_ROLL * limit_deg else None
    text = f"Rolling {amplitude_deg:.0f}°, past {limit_deg:g}°, with the waves meeting her at her own period."
    # Any ship in a beam sea meets her own period now and then. Unlike parametric roll, damping bounds it.
    priority: Priority = "warning" if (amplitude_deg or 0) >= _LARGE_SYNCHRONOUS * limit_deg else "caution"
    advice = "Alter course or speed to change the encounter period."
    return Finding(priority, text, advice, amplitude_deg, limit_deg, "°")


RULES = (
    Rule("loll", 20, "LOLL", _loll, delay_s=3, clear_s=60),
    Rule("list", 21, "LIST", _list, delay_s=15, clear_s=30, follows=("loll",)),
    Rule("trim", 22, "TRIM", _trim, delay_s=15, clear_s=30),
    Rule("overdraught", 23, "OVERDRAUGHT", _overdraught, delay_s=15, clear_s=30),
    Rule("heavy-rolling", 24, "HEAVY ROLLING", _heavy_rolling, delay_s=0, clear_s=300),
    Rule("parametric-roll", 25, "PARAMETRIC ROLL", _parametric, delay_s=0, clear_s=300),
    Rule(
        "synchronous-roll",
        26,
        "SYNCHRONOUS ROLL",
        _synchronous,
        delay_s=5,
        clear_s=300,
        follows=("heavy-rolling", "parametric-roll"),
        caution_counts=True,
    ),
)
