"""The natural roll period now, from as much of the past as belongs to the ship as she is."""

import numpy as np
from numpy.typing import ArrayLike

from physics.roll.estimate import estimate_even
from physics.roll.result import PeriodEstimate, Refusal, refused
from physics.roll.sampling import Array, EvenRecord, even_record
from physics.roll.screening import screen
from physics.roll.spectrum import block_spectra

HISTORY_S = 2400.0

_BLOCK_S = 200.0
_FEWEST_BLOCKS = 2
_TEMPERING = 0.7
_ASTRAY = 0.01  # the chance that a block says nothing true of the ship
_CHANGE_ODDS = 3.0
_DECAY_FRESH_S = 600.0


def estimate_period(time_s: ArrayLike, roll_deg: ArrayLike, pitch_deg: ArrayLike | None = None) -> PeriodEstimate:
    """From a whole record, or from the last change of the ship in it. Missing readings are NaN."""
    record = even_record(time_s, roll_deg, pitch_deg)
    return refused(Refusal.TOO_SHORT) if record is None else estimate_even(_since_change(record))


def track_period(time_s: ArrayLike, roll_deg: ArrayLike, pitch_deg: ArrayLike | None = None) -> PeriodEstimate:
    """From the last `HISTORY_S` of the record, or from the last change of the ship if that is later."""
    record = even_record(time_s, roll_deg, pitch_deg, latest=True)
    if record is None:
        return refused(Refusal.TOO_SHORT)
    record = _since_change(record.last(HISTORY_S))
    estimate = estimate_even(record)
    if estimate.method == "free-decay" and estimate.end_s is not None:
        since_s = record.end_s - estimate.end_s
        if since_s > _DECAY_FRESH_S and (newer := estimate_even(record.last(since_s))).usable:
            return newer
    return estimate


def _since_change(record: EvenRecord) -> EvenRecord:
    """Go back block by block, until the blocks before a point plainly show another ship than those after it."""
    block_samples = round(_BLOCK_S / record.step_s)
    if len(record.roll_deg) <= (_FEWEST_BLOCKS + 1) * block_samples:
        return record
    spectra = block_spectra(record, block_samples)[::-1]
    ages = [age for age, spectrum in enumerate(spectra) if spectrum is not None]
    if len(ages) <= _FEWEST_BLOCKS:
        return record
    likelihood = np.exp(_TEMPERING * screen([spectrum for spectrum in spectra if spectrum is not None]))
    likelihood = np.log(likelihood / likelihood.mean(axis=1, keepdims=True) + _ASTRAY)
    newer = likelihood.cumsum(axis=0)
    older = newer[-1] - newer
    changed = (_log_mean(newer) + _log_mean(older) - _log_mean(newer[-1:]))[_FEWEST_BLOCKS - 1 : -1]
    if changed.max() < np.log(_CHANGE_ODDS):
        return record
    kept = ages[_FEWEST_BLOCKS - 1 + int(changed.argmax())] + 1
    return _since_change(record.last(kept * block_samples * record.step_s))


def _log_mean(log_likelihood: Array) -> Array:
    highest = log_likelihood.max(axis=1)
    return np.asarray(highest + np.log(np.exp(log_likelihood - highest[:, None]).mean(axis=1)))
