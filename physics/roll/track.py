"""The natural roll period from as much of a record as belongs to the ship as she is at its end."""

import math

from numpy.typing import ArrayLike

from physics.roll.change import since_change
from physics.roll.estimate import estimate_even
from physics.roll.result import PeriodEstimate, Refusal, refused
from physics.roll.sampling import even_record

HISTORY_S = 2400.0

_DECAY_FRESH_S = 600.0
_OTHER_SHIP_SIGMAS = 2.5
_STIFFER_RATIO = 1.15  # in period, which is a third more GM
_STIFFER_AFTER_S = 600.0
_CLEAR_OF_WAVES = 0.35  # in ln T


def estimate_period(time_s: ArrayLike, roll_deg: ArrayLike, pitch_deg: ArrayLike | None = None) -> PeriodEstimate:
    """From a whole record, unless the rolling changed: see `start_s` and `end_s`. Missing readings are NaN."""
    record = even_record(time_s, roll_deg, pitch_deg)
    if isinstance(record, Refusal):
        return refused(record)
    whole, recent = estimate_even(record), since_change(record)
    if recent is record or whole.method == "free-decay" or whole.refusal is Refusal.FORCED:
        return whole
    latest = estimate_even(recent)
    if latest.usable:
        return latest if _overrules(latest, whole) else whole
    # The whole would claim to speak for an end at which she may have been another ship.
    earlier = estimate_even(record.part(0, -len(recent.roll_deg)))
    return earlier if earlier.usable else latest


def track_period(time_s: ArrayLike, roll_deg: ArrayLike, pitch_deg: ArrayLike | None = None) -> PeriodEstimate:
    """From the last `HISTORY_S` of the record, or from the last change in the rolling if that is later."""
    record = even_record(time_s, roll_deg, pitch_deg, latest=True)
    if isinstance(record, Refusal):
        return refused(record)
    record = since_change(record.last(HISTORY_S))
    estimate = estimate_even(record)
    if estimate.method == "free-decay" and estimate.end_s is not None:
        since_s = record.end_s - estimate.end_s
        if since_s > _DECAY_FRESH_S and (newer := estimate_even(record.last(since_s))).usable:
            return newer
    return estimate


def is_hasty_stiffening(latest: PeriodEstimate, before: PeriodEstimate) -> bool:
    """A much shorter period, from few minutes, that may be the waves': a lull in her own rolling looks just so."""
    if latest.method != "resonance" or latest.period_s is None or before.period_s is None:
        return False
    waves_s = latest.encounter_period_s or latest.period_s
    return (
        before.period_s > _STIFFER_RATIO * latest.period_s
        and (latest.end_s or 0.0) - (latest.start_s or 0.0) < _STIFFER_AFTER_S
        and abs(math.log(latest.period_s / waves_s)) < _CLEAR_OF_WAVES
    )


def _overrules(latest: PeriodEstimate, whole: PeriodEstimate) -> bool:
    if latest.period_s is None or latest.log_sigma is None or whole.period_s is None:
        return True
    return abs(math.log(latest.period_s / whole.period_s)) > _OTHER_SHIP_SIGMAS * latest.log_sigma
