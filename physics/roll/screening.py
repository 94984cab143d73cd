"""A quick look at every natural frequency at once.

The log spectrum is taken as an oscillator's log response plus a Gaussian process, so the likelihood has a closed
form. It is rougher than the full fit; it tells that fit where to look.
"""

import math

import numpy as np

from physics.roll.sampling import Array
from physics.roll.spectrum import Spectrum

LONGEST_PERIOD_S, SHORTEST_PERIOD_S = 50.0, 2.0
LOG_FREQUENCIES = np.arange(-math.log(LONGEST_PERIOD_S), -math.log(SHORTEST_PERIOD_S), 0.02)

_DAMPING_RATIOS = np.array([0.04, 0.09])
_ROUGHNESS, _CORRELATION = 2.2, 0.45


def matern(apart: Array, correlation: float) -> Array:
    """The Matérn 3/2 correlation, of curves with a slope everywhere but sudden bends."""
    distance = np.abs(apart) * (math.sqrt(3) / correlation)
    return np.asarray((1 + distance) * np.exp(-distance))


def screen(spectrum: Spectrum) -> Array:
    """The log likelihood at each of `LOG_FREQUENCIES`, but for a constant."""
    log_frequency, count = spectrum.log_frequency, np.maximum(spectrum.count, 1)
    centred = log_frequency - log_frequency.mean()
    covariance = _ROUGHNESS**2 * matern(centred - centred[:, None], _CORRELATION) + 100 + 9 * np.outer(centred, centred)
    # The mean and variance of the log of an average of exponential terms.
    bias = -1 / (2 * count) - 1 / (12 * count**2)
    covariance += np.diag(1 / count + 0.64 / count**2 + 0.03)
    precision = np.linalg.inv(covariance).astype(np.float32)

    tuning = np.outer(np.exp(-2 * LOG_FREQUENCIES), np.exp(2 * log_frequency)).astype(np.float32)
    damping = (4 * _DAMPING_RATIOS**2).astype(np.float32)[:, None, None]
    responses = -np.log((1 - tuning) ** 2 + damping * tuning).reshape(-1, len(centred))
    weighed = responses @ precision
    roll = np.log(spectrum.roll) - bias
    roll -= roll.mean()
    likelihood = weighed @ roll - np.einsum("ij,ij->i", weighed, responses) / 2
    if spectrum.pitch is not None:
        # The log pitch spectrum is a covariate, with a coefficient of 0.5 ± 0.4 that is integrated out.
        pitch = np.log(spectrum.smoother(0.03) @ spectrum.pitch)
        pitch -= pitch.mean()
        shared, against = weighed @ pitch, precision @ pitch
        left = (roll - 0.5 * pitch) @ against - shared
        likelihood += left**2 / (2 * (pitch @ against + 1 / 0.4**2)) - 0.5 * shared
    return np.asarray(np.logaddexp.reduce(likelihood.reshape(len(_DAMPING_RATIOS), -1)))
