"""Parametric and synchronous rolling, recognised from the motion itself."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_CLOSE_PERIODS = 0.15
_GROWTH = 1.4
_PITCH_SHARE = 0.5
_LEAST_PITCH_DEG = 0.2


def periods_are_close(one_s: float, other_s: float) -> bool:
    return abs(one_s / other_s - 1) <= _CLOSE_PERIODS


def share_near_period(time_s: Floats, angle_deg: Floats, period_s: float) -> float:
    """The share of a motion's energy that lies within a fifth of one frequency; 0 if there is next to no motion."""
    known = np.isfinite(angle_deg)
    if known.sum() < 16:
        return 0.0
    even_s = np.linspace(time_s[0], time_s[-1], 128)
    swing = np.interp(even_s, time_s[known], angle_deg[known])
    swing -= swing.mean()
    if swing.std() < _LEAST_PITCH_DEG:
        return 0.0
    energy = np.abs(np.fft.rfft(swing * np.hanning(128), 512)) ** 2
    frequency_hz = np.fft.rfftfreq(512, even_s[1] - even_s[0])
    return float(energy[np.abs(frequency_hz * period_s - 1) <= 0.2].sum() / energy.sum())


def is_parametric(swings_deg: list[float], roll_period_s: float, time_s: Floats, pitch_deg: Floats) -> bool:
    """Roll has grown over the last three cycles while she pitches twice in each. There are two swings to a cycle."""
    if len(swings_deg) < 7 or swings_deg[-1] < _GROWTH * swings_deg[-7]:
        return False
    if not swings_deg[-1] > swings_deg[-3] > swings_deg[-5]:
        return False
    recent = time_s >= time_s[-1] - 6 * roll_period_s
    return share_near_period(time_s[recent], pitch_deg[recent], roll_period_s / 2) >= _PITCH_SHARE
