"""Fit the roll spectrum as  S = |H|²·(gusts + waves) + sensor noise,  H being a damped oscillator.

Every trial resonance is fitted under every prior on the waves, all in one batch, by Fisher scoring of Whittle's
likelihood. Laplace's approximation then gives each fit's evidence and its uncertainty in the natural frequency.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from physics.roll.sampling import Array
from physics.roll.seas import sea_priors
from physics.roll.spectrum import Spectrum

Singles = NDArray[np.float32]

# Each trial has a normal prior on ln f. Set this far apart, they add up to a prior that favours no period.
TRIAL_SPACING = 0.2
_TRIAL_SIGMA = 0.6 * TRIAL_SPACING

# The parameters, each scaled to a standard normal prior. The waves' coefficients follow these.
_FREQUENCY, _DAMPING, _NOISE, _PEAK, _PEAKEDNESS = range(5)
_GUSTS, _WAVES = slice(5, 8), slice(8, None)
_DAMPING_RATIO, _DAMPING_SIGMA = 0.055, 0.65
_NOISE_SIGMA, _PEAK_SIGMA = 1.5, 0.4
_LOG_PEAKEDNESS, _PEAKEDNESS_SIGMA, _PEAK_WIDTH = 0.8, 0.7, 0.09
# Log gust spectrum about 33 s: level, slope and bend.
_GUST_CENTRE, _GUST_MEAN, _GUST_SIGMA = -3.5, (0, -1.1, -0.15), (3, 0.5, 0.15)
# The first guess at the waves: from this far below their peak in log frequency, where roll stands this far above
# the noise in log density. Smoothed bands repeat their neighbours, so each counts for only a share.
_FIRST_REACH, _ABOVE_NOISE, _FIRST_SHARE = 0.15, 1.5, 0.3
_OUTLIER = 1.4  # a band this far above the model, in log, pulls no harder for being further
_MOST_SCORING_STEPS, _LONGEST_STEP = 9, 1.5
# In log probability: scoring ends when no fit that may come this near the best has more than this left to gain.
_IN_THE_RUNNING, _SETTLED = 6.0, 0.15


class Fits(NamedTuple):
    """One entry for each fit. `prominence` is the log of the model's height at resonance over the sensor noise."""

    log_evidence: Array
    log_frequency: Array
    sigma: Array
    damping_ratio: Array
    prominence: Array


def fit_resonances(spectrum: Spectrum, noise: float, centres: Array, starts: Array) -> Fits:
    """Trial resonances have their priors at `centres` and begin at `starts`, both in log frequency."""
    model = _Model(spectrum, noise, centres, starts)
    parameters = model.start
    cost, gradient, information = model.score(parameters)
    stride = np.ones((len(cost), 1), dtype=np.float32)
    for _ in range(_MOST_SCORING_STEPS):
        step = stride * _step(information, gradient)
        gain = (step * gradient).sum(axis=1)
        if not np.any((gain > _SETTLED) & (cost - gain < cost.min() + _IN_THE_RUNNING)):
            break
        tried = parameters + step
        new_cost, new_gradient, new_information = model.score(tried)
        better = new_cost < cost
        parameters[better], cost[better] = tried[better], new_cost[better]
        gradient[better], information[better] = new_gradient[better], new_information[better]
        stride = np.where(better[:, None], np.minimum(1, 1.5 * stride), 0.35 * stride)

    # With the frequency last, the last pivot is its precision once all else is integrated out.
    reversed_information = information[:, ::-1, ::-1].astype(np.float64)
    pivots = np.linalg.cholesky(reversed_information + 0.01 * np.eye(parameters.shape[1])).diagonal(axis1=1, axis2=2)
    return Fits(
        log_evidence=-cost - np.log(pivots).sum(axis=1),
        log_frequency=model.centre[:, 0] + _TRIAL_SIGMA * parameters[:, _FREQUENCY].astype(np.float64),
        sigma=_TRIAL_SIGMA / pivots[:, -1],
        damping_ratio=_DAMPING_RATIO * np.exp(_DAMPING_SIGMA * parameters[:, _DAMPING].astype(np.float64)),
        prominence=model.prominence(parameters),
    )


def _step(information: Singles, gradient: Singles) -> Singles:
    step = np.linalg.solve(information, gradient[:, :, None])[:, :, 0]
    return np.asarray(step / np.maximum(1, np.abs(step).max(axis=1, keepdims=True) / _LONGEST_STEP))


def _singles(values: Array) -> Singles:
    return values.astype(np.float32)


class _Model:
    """Rows are fits and columns are bands. Densities are in units of the sensor noise, to suit single precision."""

    def __init__(self, spectrum: Spectrum, noise: float, centres: Array, starts: Array) -> None:
        log_frequency, log_roll = spectrum.log_frequency, np.log(spectrum.roll / noise)
        log_bias = 0.55 / np.maximum(spectrum.count, 1)
        tuning = np.exp(2 * (log_frequency - starts[:, None]))
        smoother = spectrum.smoother(0.08)
        excitation = (log_roll + log_bias + np.log((1 - tuning) ** 2 + 4 * _DAMPING_RATIO**2 * tuning)) @ smoother.T
        smooth_roll = smoother @ log_roll
        seas = sea_priors(spectrum, excitation, _wave_bands(log_frequency, smooth_roll, excitation))
        gust_level = excitation[:, log_frequency < max(_GUST_CENTRE + 0.1, log_frequency[3])].mean(axis=1)
        gust_powers = (log_frequency - _GUST_CENTRE) ** np.arange(3)[:, None]

        self.centre = _singles(centres[seas.trial, None])
        self._log_frequency, self._log_roll = _singles(log_frequency), _singles(log_roll)
        self._weight = _singles(spectrum.weight)
        self._gust_mean = _singles(gust_level[seas.trial, None] + np.array(_GUST_MEAN) @ gust_powers)
        self._gust_curves = _singles(np.array(_GUST_SIGMA)[:, None] * gust_powers)
        self._wave_mean, self._wave_curves = _singles(seas.mean), _singles(seas.curves)
        self._jonswap, self._peak = _singles(seas.jonswap[:, None]), _singles(seas.peak[:, None])
        # A short record and the width of a band blunt the peak as more damping would.
        self._blur = _singles((0.3 / (np.exp(starts[seas.trial, None]) * spectrum.measured_s)) ** 2 + 0.004**2)
        size = _WAVES.start + seas.curves.shape[1]
        self._slopes = np.empty((len(seas.trial), size, len(log_frequency)), dtype=np.float32)
        self._identity = np.eye(size, dtype=np.float32)
        self.start = np.zeros((len(seas.trial), size), dtype=np.float32)
        self.start[:, _FREQUENCY] = ((starts - centres) / _TRIAL_SIGMA)[seas.trial]
        self.start[:, _WAVES] = self._first_waves(_singles(excitation[seas.trial]), smooth_roll)

    def _first_waves(self, excitation: Singles, log_roll: Array) -> Singles:
        """The waves start through the excitation from their peak up; else the gusts may take it, and keep it."""
        from_peak = self._log_frequency - self._peak
        weight = _FIRST_SHARE * self._weight * ((from_peak > -_FIRST_REACH) & (log_roll > _ABOVE_NOISE))
        weighed = self._wave_curves * weight[:, None]
        information = weighed @ self._wave_curves.transpose(0, 2, 1) + self._identity[_WAVES, _WAVES]
        pull = weighed @ (excitation - self._wave_mean + self._rise(from_peak))[:, :, None]
        return np.asarray(np.linalg.solve(information, pull)[:, :, 0])

    def _rise(self, from_peak: Singles) -> Singles:
        """What the steep long side of a JONSWAP spectrum takes off the log of the waves."""
        return np.asarray(1.25 * self._jonswap * np.exp(-4 * np.maximum(from_peak, -1.2)))

    def score(self, parameters: Singles) -> tuple[Singles, Singles, Singles]:
        """Minus the log posterior, the gradient of the log posterior, and Fisher's information."""
        misfit = self._log_roll - np.log(self._density(parameters))
        capped = np.minimum(misfit, _OUTLIER)
        pull = np.exp(capped) - 1
        cost = pull - capped + pull * (misfit - capped)
        weighed = self._slopes * self._weight
        return (
            cost @ self._weight + (parameters * parameters).sum(axis=1) / 2,
            (weighed @ pull[:, :, None])[:, :, 0] - parameters,
            weighed @ self._slopes.transpose(0, 2, 1) + self._identity,
        )

    def prominence(self, parameters: Singles) -> Array:
        natural = self.centre + _TRIAL_SIGMA * parameters[:, _FREQUENCY, None]
        band = np.abs(self._log_frequency - natural).argmin(axis=1)
        height = np.log(self._density(parameters)[np.arange(len(band)), band])
        return np.asarray(height - _NOISE_SIGMA * parameters[:, _NOISE], dtype=np.float64)

    def _density(self, parameters: Singles) -> Singles:
        """The model's spectrum. Leaves the slopes of its log with each parameter in `_slopes`."""
        column = parameters.T[:, :, None]
        tuning = np.exp(2 * (self._log_frequency - (self.centre + _TRIAL_SIGMA * column[_FREQUENCY])))
        damping = 4 * _DAMPING_RATIO**2 * np.exp(2 * _DAMPING_SIGMA * column[_DAMPING])
        friction = (damping + 4 * self._blur) * tuning
        response = 1 / ((1 - tuning) ** 2 + friction)

        from_peak = self._log_frequency - (self._peak + _PEAK_SIGMA * column[_PEAK])
        rise = self._rise(from_peak)
        bell = self._jonswap * np.exp(-np.minimum(from_peak * from_peak / (2 * _PEAK_WIDTH**2), 12))
        peak = (_LOG_PEAKEDNESS + _PEAKEDNESS_SIGMA * column[_PEAKEDNESS]) * bell
        log_waves = self._wave_mean + (parameters[:, None, _WAVES] @ self._wave_curves)[:, 0] - rise + peak
        log_gusts = self._gust_mean + parameters[:, _GUSTS] @ self._gust_curves
        waves, gusts = (response * np.exp(np.minimum(np.maximum(log, -20), 50)) for log in (log_waves, log_gusts))
        density = waves + gusts + np.exp(_NOISE_SIGMA * column[_NOISE])

        # The floor keeps products of slopes clear of subnormal numbers, which are very slow.
        waves, gusts = waves / density + 1e-6, gusts / density + 1e-6
        ship, slopes = waves + gusts, self._slopes
        slopes[:, _FREQUENCY] = ship * response * (2 * friction - 4 * tuning * (1 - tuning)) * _TRIAL_SIGMA
        slopes[:, _DAMPING] = ship * response * tuning * (-2 * _DAMPING_SIGMA * damping)
        slopes[:, _NOISE] = (1 - ship) * _NOISE_SIGMA
        slopes[:, _PEAK] = waves * (peak * from_peak / _PEAK_WIDTH**2 - 4 * rise) * _PEAK_SIGMA
        slopes[:, _PEAKEDNESS] = waves * bell * _PEAKEDNESS_SIGMA
        np.multiply(gusts[:, None], self._gust_curves, out=slopes[:, _GUSTS])
        np.multiply(waves[:, None], self._wave_curves, out=slopes[:, _WAVES])
        return np.asarray(density)


def _wave_bands(log_frequency: Array, log_roll: Array, excitation: Array) -> NDArray[np.intp]:
    """Where each trial's waves seem strongest: not among the gusts, nor where the roll is faint or mere noise."""
    faint = np.maximum(0, log_roll.max() - log_roll - 4)
    excluded = (log_frequency < -math.log(22)) | (log_roll < min(_ABOVE_NOISE, log_roll.max() - 0.1))
    return np.asarray(np.argmax(excitation + 1.5 * log_frequency - faint - 100 * excluded, axis=1))
