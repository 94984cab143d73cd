"""A record cut into swings, each from one crossing of the mean heel to the next."""

from typing import NamedTuple

import numpy as np

from physics.roll.sampling import Array, EvenRecord
from physics.roll.spectrum import running_mean

_LIST_S = 300.0  # anything slower is a change of list
_DEAD_BAND = 0.04  # of the largest roll, so that noise makes no crossings
_SAMPLES_A_SWING = 7
_STEADY_SPREAD = 0.3
_FEWEST_STEADY_SWINGS = 16
_LARGE = 0.25  # of the largest swing


class Swings(NamedTuple):
    """Amplitude is NaN for a swing with a gap in it."""

    start_s: Array
    duration_s: Array
    amplitude_deg: Array


def about_list_deg(record: EvenRecord) -> Array:
    """The roll about a list that may drift. Averaging twice keeps the rolling itself out of the list."""
    width = round(_LIST_S / 2 / record.step_s)
    list_deg = np.where(np.isfinite(record.roll_deg), running_mean(record.roll_deg, width), np.nan)
    return record.roll_deg - running_mean(list_deg, width)


def swings_of(record: EvenRecord, roll_deg: Array) -> Swings:
    """`roll_deg` is the record's roll about its list."""
    missing, step_s = np.isnan(roll_deg), record.step_s
    roll_deg = np.where(missing, 0, roll_deg)
    crossings = _crossings(roll_deg)
    if len(crossings) > 1 and np.median(np.diff(crossings)) < _SAMPLES_A_SWING:
        # Too few samples to a swing for straight lines between them.
        length = -(-len(roll_deg) // 64) * 64
        roll_deg = 3 * np.fft.irfft(np.fft.rfft(roll_deg, length), 3 * length)[: 3 * len(roll_deg)]
        missing, step_s = np.repeat(missing, 3), step_s / 3
        crossings = _crossings(roll_deg)
    after = np.ceil(crossings).astype(int)
    squares, gaps = (np.diff(np.concatenate([[0], series.cumsum()])[after]) for series in (roll_deg**2, missing))
    lengths = np.diff(crossings)
    amplitude_deg = np.where(gaps > 0, np.nan, np.sqrt(2 * squares / np.maximum(lengths, 1e-9)))
    return Swings(record.start_s + crossings[:-1] * step_s, lengths * step_s, amplitude_deg)


def _crossings(roll_deg: Array) -> Array:
    """In samples: the last change of sign before the roll leaves the dead band on the other side."""
    outside = np.flatnonzero(np.abs(roll_deg) > _DEAD_BAND * np.abs(roll_deg).max())
    positive = roll_deg > 0
    arrivals = outside[1:][np.diff(positive[outside])]
    changes = np.flatnonzero(np.diff(positive))
    before = changes[np.searchsorted(changes, arrivals) - 1]
    return np.asarray(before + roll_deg[before] / (roll_deg[before] - roll_deg[before + 1]))


def is_steady(swings: Swings) -> bool:
    """Rolling of one height and period is forced. A resonance comes in groups: its quartiles are 77 % apart."""
    whole = np.isfinite(swings.amplitude_deg)
    if whole.sum() < _FEWEST_STEADY_SWINGS:
        return False
    # Whole cycles, since a list or a second harmonic makes the two sides differ.
    cycles = np.stack([swings.amplitude_deg[whole], swings.duration_s[whole]])
    low, middle, high = np.quantile(cycles[:, 1:] + cycles[:, :-1], [0.25, 0.5, 0.75], axis=1)
    height, period = (high - low) / middle
    return bool(height < _STEADY_SPREAD and period < _STEADY_SPREAD / 4)


def tone_share(swings: Swings) -> float:
    """How much of the larger rolling one sinusoid explains. Regular waves keep step; a resonance loses its phase."""
    amplitude_deg = np.nan_to_num(swings.amplitude_deg)
    large = np.flatnonzero(amplitude_deg > _LARGE * amplitude_deg.max(initial=0))
    if len(large) < _FEWEST_STEADY_SWINGS:
        return 0.0
    span = slice(large[0], large[-1] + 1)
    amplitude_deg, duration_s = amplitude_deg[span], swings.duration_s[span]
    middle_s = swings.start_s[span] + duration_s / 2 - swings.start_s[large[0]]
    half_period_s = np.median(swings.duration_s[large])
    signed_deg = amplitude_deg * (1 - 2 * (np.arange(len(middle_s)) % 2))
    frequency = np.pi / half_period_s + np.linspace(-1, 1, 41) * 4 * np.pi / middle_s[-1]
    phase = np.outer(frequency, middle_s).astype(np.float32)
    tone = np.hypot(np.cos(phase) @ signed_deg, np.sin(phase) @ signed_deg).max()
    return float(tone**2 / (np.count_nonzero(amplitude_deg) * (amplitude_deg @ amplitude_deg)))
