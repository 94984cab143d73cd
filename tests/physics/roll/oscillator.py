"""Records from the closed forms of a linear oscillator, independent of the simulator."""

import math

import numpy as np

FINE_STEP_S = 0.05


def resonating(period_s, time_s, seed=0, damping_ratio=0.04, rms_deg=2.0):
    """Roll under a white heeling moment, at any times from 0 on."""
    length = 1 << math.ceil(math.log2(time_s.max() / FINE_STEP_S + 2))
    tuning = np.fft.rfftfreq(length, FINE_STEP_S) * period_s
    moment = np.fft.rfft(np.random.default_rng(seed).standard_normal(length))
    roll_deg = np.fft.irfft(moment / (1 - tuning**2 + 2j * damping_ratio * tuning), length)
    return np.interp(time_s, np.arange(length) * FINE_STEP_S, roll_deg * rms_deg / roll_deg.std())


def decaying(period_s, time_s, damping_ratio, first_deg=6.0):
    """Let go from a heel at time 0, and at rest before."""
    natural = 2 * math.pi / period_s
    damped = natural * math.sqrt(1 - damping_ratio**2)
    return first_deg * np.exp(-damping_ratio * natural * np.abs(time_s)) * np.cos(damped * time_s) * (time_s >= 0)


def noise(time_s, sigma_deg=0.02, seed=1):
    return np.random.default_rng(seed).normal(0, sigma_deg, len(time_s))
