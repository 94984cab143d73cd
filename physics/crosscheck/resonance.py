"""Parametric and synchronous rolling, recognised from the motion itself."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_CLOSE_PERIODS = 0.15
_GROWTH = 1.4
_PITCH_SHARE = 0.5
_LOCKED = 0.5
# Waves that hardly pitch her hardly change her GM, and keep step by chance; so the roll must be larger to be believed.
_SLIGHT_PITCH_DEG, _SLIGHT_PITCH_ROLL = 2.0, 1.5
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


def phase_lock(time_s: Floats, roll_deg: Floats, pitch_deg: Floats, roll_period_s: float) -> float:
    """From 0 to 1: how well the pitch keeps step with twice the phase of the roll. Both must be known and moving."""
    known = np.isfinite(pitch_deg)
    even_s = np.linspace(time_s[0], time_s[-1], 128)
    roll, pitch = np.interp(even_s, time_s, roll_deg), np.interp(even_s, time_s[known], pitch_deg[known])
    pitch -= pitch.mean()
    doubled = (roll - roll.mean() - 1j * np.gradient(roll, even_s) * roll_period_s / (2 * np.pi)) ** 2
    return float(abs(np.vdot(doubled, pitch)) / np.sqrt(np.vdot(doubled, doubled).real * (pitch @ pitch) / 2))


def is_parametric(
    swings_deg: list[float], least_deg: float, roll_period_s: float, time_s: Floats, roll_deg: Floats, pitch_deg: Floats
) -> bool:
    """Roll has grown over three cycles, of two swings each, while she pitches twice in each cycle and in step with it.

    A beam sea with short waves on top gives the same growth and the same periods, but not the step.
    """
    if len(swings_deg) < 7 or swings_deg[-1] < max(least_deg, _GROWTH * swings_deg[-7]):
        return False
    if not swings_deg[-1] > swings_deg[-3] > swings_deg[-5]:
        return False
    recent = time_s >= time_s[-1] - 6 * roll_period_s
    time_s, roll_deg, pitch_deg = time_s[recent], roll_deg[recent], pitch_deg[recent]
    if share_near_period(time_s, pitch_deg, roll_period_s / 2) < _PITCH_SHARE:
        return False
    if np.nanstd(pitch_deg) < _SLIGHT_PITCH_DEG and swings_deg[-1] < _SLIGHT_PITCH_ROLL * least_deg:
        return False
    return phase_lock(time_s, roll_deg, pitch_deg, roll_period_s) >= _LOCKED
