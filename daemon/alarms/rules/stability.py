"""Alerts on GM and the criteria."""

from daemon.alarms.rule import UNKNOWN, Answer, Finding, Rule, some_of
from daemon.alarms.settings import AlarmSettings
from daemon.messages.alarms import Priority
from daemon.messages.loading import CriterionState
from daemon.messages.state import State

_GM_HYSTERESIS_M = 0.02
_FURTHER_LOSS_M = 0.1
_CRITERION_HYSTERESIS = 0.02
_STIFF_SHARE_OF_BREADTH = 0.15
_NOTABLE_FREE_SURFACE_M = 0.01
_IMMINENT_MINUTES = 5.0
_MEASURED_BY = {"roll": "her rolling", "inclining": "her heel under a known moment", "turn": "her heel in a turn"}


def _low_gm(state: State, settings: AlarmSettings, active: bool) -> Answer:
    if state.gm_m is None:
        return UNKNOWN
    limit_m = state.gm_required_m or 0.0
    if state.gm_m >= limit_m + _GM_HYSTERESIS_M * active:
        return None
    relation = "under" if state.gm_m < limit_m else "barely over"
    slack = [tank for tank in state.tanks if (tank.free_surface_loss_m or 0) >= _NOTABLE_FREE_SURFACE_M]
    slack.sort(key=lambda tank: -(tank.free_surface_loss_m or 0))
    advice = "Look for ice, water on deck or in the holds, and weight higher than declared."
    if slack and state.gm_source == "calculated":
        advice = f"Press up or empty the slack tanks, one at a time: {some_of([tank.name for tank in slack])}."
    if state.loading and not state.weights and state.gm_basis == "assumed":
        advice = f"No cargo is declared: enter her loading condition. {advice}"
    places = 3 if round(state.gm_m, 2) == round(limit_m, 2) else 2
    text = f"GM {state.gm_m:.{places}f} m is {relation} the required {limit_m:.{places}f} m."
    gravity = (limit_m - state.gm_m) / _FURTHER_LOSS_M
    if state.loading and state.loading.outcome in ("sinks", "capsizes"):
        text, gravity = f"{text} As loaded she {state.loading.outcome}.", gravity + 2
    return Finding("alarm", text, advice, state.gm_m, limit_m, "m", tuple(tank.id for tank in slack), gravity)


def _gm_margin(state: State, settings: AlarmSettings, active: bool) -> Answer:
    if state.gm_m is None or state.gm_required_m is None:
        return None
    if not state.gm_required_m <= state.gm_m < state.gm_required_m + settings.gm_margin_m + _GM_HYSTERESIS_M * active:
        return None
    text = f"GM {state.gm_m:.2f} m is close to the required {state.gm_required_m:.2f} m."
    advice = "Try any transfer or lift on the Plan screen before making it."
    return Finding("caution", text, advice, state.gm_m, state.gm_required_m, "m")


def _gm_falling(state: State, settings: AlarmSettings, active: bool) -> Answer:
    trend = state.trend
    if trend is None or trend.minutes_to_limit is None or state.gm_m is None:
        return None
    if trend.minutes_to_limit > settings.notice_minutes(trend) * (1.5 if active else 1.0):
        return None
    names = {tank.id: tank.name for tank in state.tanks}
    text = (
        f"GM {state.gm_m:.2f} m will be under the required {state.gm_required_m:.2f} m "
        f"in about {max(1, round(trend.minutes_to_limit))} min"
    )
    advice = "Look for ice, water coming aboard, and tanks going slack."
    if trend.tanks:
        text += f" if work goes on in {some_of([names[id] for id in trend.tanks], 6)}"
        advice = "Stop the pumps, then work fewer tanks at a time."
    priority: Priority = "alarm" if trend.minutes_to_limit <= _IMMINENT_MINUTES else "warning"
    return Finding(priority, text + ".", advice, state.gm_m, state.gm_required_m, "m", tuple(trend.tanks))


def _disagreement(state: State, settings: AlarmSettings, active: bool) -> Answer:
    check = state.cross_check
    if state.loading is None or state.loading.gm_m is None:
        return UNKNOWN if check.gm_loss_m else None
    calculated_m = state.loading.gm_m
    if check.loss_source is None:
        return None
    measured_m = calculated_m - check.gm_loss_m
    text = f"GM from {_MEASURED_BY[check.loss_source]} is {measured_m:.2f} m, against {calculated_m:.2f} m calculated."
    advice = "Trust the lower figure. Sound the holds and voids, look for ice, and check the declared weights."
    return Finding("alarm", text, advice, measured_m, calculated_m, "m")


def _roll_slowed(state: State, settings: AlarmSettings, active: bool) -> Answer:
    roll = state.roll
    if roll.slowed_to_s is None:
        return None
    text = f"Her rolling has slowed from {roll.period_s:.0f} s to {roll.slowed_to_s:.0f} s: she may have lost much GM."
    advice = "Unless she has just turned to run with the sea, look for water on deck or below, and for shifted cargo."
    return Finding("warning", text, advice, roll.slowed_to_s, roll.period_s, "s")


def _measured_high(state: State, settings: AlarmSettings, active: bool) -> Answer:
    if not state.cross_check.gm_excess_m:
        return None
    text = f"Measured GM is {state.cross_check.gm_excess_m:.2f} m over the calculated one, which still governs."
    advice = "Check the declared weights and the roll calibration: a wrong calibration can hide a loss."
    return Finding("caution", text, advice, state.cross_check.gm_excess_m, 0.0, "m")


def _unaccounted(state: State, settings: AlarmSettings, active: bool) -> Answer:
    found = state.cross_check.unaccounted
    if found is None or not found.significant:
        return None
    displacement_t = state.loading.displacement_t if state.loading else None
    limit_t = displacement_t and displacement_t * settings.unaccounted_percent / 100
    advice = "Sound the holds and voids there, then check the declared cargo and the water's density."
    if found.gained_t:
        advice = "Sound the holds and voids there: loose water reads as high, by its free surface. Declare any cargo."
    if (found.gained_t or found.mass_t) < 0:
        advice = "Check whether she is aground, then the declared cargo and the water's density."
    return Finding("warning", f"{found.text}.", advice, found.mass_t, limit_t, "t")


def _fails(criterion: CriterionState, active: bool) -> bool:
    if criterion.passed and active and criterion.margin is not None and criterion.limit:
        return 0 < criterion.margin < _CRITERION_HYSTERESIS * abs(criterion.limit)
    return criterion.passed is False


def _criteria(state: State, settings: AlarmSettings, active: bool) -> Answer:
    if state.loading is None or not state.loading.criteria:
        return UNKNOWN
    failing = [criterion for criterion in state.loading.criteria if _fails(criterion, active)]
    if not failing:
        return None
    first = min(failing, key=lambda criterion: bool(criterion.passed))
    text = first.title
    if first.value is not None and first.limit is not None:
        text += f" is {first.value:.3g} against a limit of {first.limit:.3g} {first.unit}".rstrip()
    else:
        text += f" fails: {first.reason}".rstrip(".")
    if len(failing) > 1:
        text += f"; {len(failing) - 1} more on the Stability screen"
    advice = "Check the list, the slack tanks and the height of the cargo."
    return Finding("alarm", text + ".", advice, first.value, first.limit, first.unit, tuple(c.id for c in failing))


def _not_assessed(state: State, settings: AlarmSettings, active: bool) -> Answer:
    if state.loading is None or state.loading.outcome != "floating":
        return None
    missed = [criterion for criterion in state.loading.criteria if criterion.passed is None]
    if not missed:
        return None
    text = f"Not assessed: {some_of([criterion.id for criterion in missed])}. {missed[0].reason or ''}".strip()
    advice = "The required GM may be higher than shown. Check it against the stability booklet."
    return Finding("caution", text, advice, subjects=tuple(criterion.id for criterion in missed))


def _no_result(state: State, settings: AlarmSettings, active: bool) -> Answer:
    if state.loading is None or state.loading.outcome == "floating":
        return None
    text = f"The loading gives no floating position ({state.loading.outcome}): {state.loading.reason}"
    return Finding("alarm", text, "Check the latest weights and soundings entered, then the draught marks.")


def _stiff(state: State, settings: AlarmSettings, active: bool) -> Answer:
    limit_m = settings.stiff_gm_m or _STIFF_SHARE_OF_BREADTH * state.vessel.breadth_m
    # Stiffness is the one reassuring error, so rolling must be sure of it before it is said.
    gm_m = state.gm_m if state.loading else state.roll.gm_low_m if state.roll.calibrated and state.roll.usable else None
    if gm_m is None or state.mode != "sea" or state.verdict == "unknown" or gm_m <= limit_m * (0.95 if active else 1.0):
        return None
    text = f"GM {gm_m:.2f} m is over {limit_m:.2f} m: she is stiff, and will roll quickly and violently."
    return Finding("caution", text, "Check the lashings. Ballast advice can soften her.", gm_m, limit_m, "m")


RULES = (
    Rule("low-gm", 1, "LOW GM", _low_gm, delay_s=3),
    Rule("gm-falling", 2, "GM FALLING", _gm_falling, delay_s=2, clear_s=60, follows=("low-gm",)),
    Rule("gm-margin", 3, "SMALL GM MARGIN", _gm_margin, delay_s=10, clear_s=30, follows=("gm-falling", "low-gm")),
    Rule("gm-disagreement", 4, "GM DISAGREES", _disagreement, delay_s=0),
    Rule("gm-measured-high", 5, "GM MEASURED HIGH", _measured_high, delay_s=300, clear_s=300),
    Rule("unaccounted-mass", 6, "UNACCOUNTED MASS", _unaccounted, delay_s=45, clear_s=60),
    Rule("criteria", 7, "CRITERION FAILS", _criteria, delay_s=5, follows=("low-gm", "no-stability-result")),
    Rule("not-assessed", 8, "NOT ASSESSED", _not_assessed, delay_s=10),
    Rule("no-stability-result", 9, "NO RESULT", _no_result, delay_s=3, follows=("low-gm",)),
    Rule("stiff", 10, "TOO STIFF", _stiff, delay_s=120, clear_s=120),
    Rule("roll-slowed", 11, "ROLLING SLOWED", _roll_slowed, 0, clear_s=60, follows=("low-gm", "gm-disagreement")),
)
