"""Whether the present rolling is parametric or synchronous."""

from itertools import pairwise
from typing import Literal

from daemon.alarms.settings import AlarmSettings
from daemon.messages.measurements import Roll
from daemon.monitor.inclinometer import Inclinometer
from physics.crosscheck.resonance import is_parametric, periods_are_close, share_near_period

_SPAN_CYCLES = 8
_SYNCHRONOUS_PITCH_SHARE = 0.5
_PARAMETRIC_PITCH_SHARE = 0.6


def resonance(
    at_s: float, inclinometer: Inclinometer, roll: Roll, natural_s: float | None, settings: AlarmSettings
) -> Literal["synchronous", "parametric"] | None:
    period_s = inclinometer.period_s(at_s)
    if period_s is None:
        return None
    swings = list(inclinometer.swings)[-10:]
    # From one far point to the next, so that a lagging idea of her steady heel does not matter.
    swings_deg = [abs(later.heel_deg - earlier.heel_deg) / 2 for earlier, later in pairwise(swings)]
    if swings_deg[-1] < min(settings.parametric_roll_deg, settings.synchronous_roll_deg):
        return None
    time_s, roll_deg, pitch_deg = inclinometer.history.latest(inclinometer.clock.now_s(at_s), _SPAN_CYCLES * period_s)
    if len(time_s) < 16:
        return None
    if is_parametric(swings_deg, settings.parametric_roll_deg, period_s, time_s, roll_deg, pitch_deg):
        return "parametric"
    # One wave group is no resonance: it must last for four cycles.
    is_large = sum(swings_deg[-8:]) / 8 >= settings.synchronous_roll_deg
    if not (is_large and periods_are_close(period_s, natural_s or period_s)):
        return None
    # Parametric rolling is at her own period too, and its one sharp line can pass for the waves'.
    if share_near_period(time_s, pitch_deg, period_s / 2) >= _PARAMETRIC_PITCH_SHARE:
        return None
    waves_agree = roll.wave_period_s is not None and periods_are_close(roll.wave_period_s, period_s)
    if waves_agree or share_near_period(time_s, pitch_deg, period_s) >= _SYNCHRONOUS_PITCH_SHARE:
        return "synchronous"
    return None
