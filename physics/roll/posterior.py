"""The probability of each natural frequency, given a spectrum: the fits averaged by their evidence."""

import math
from dataclasses import dataclass

import numpy as np

from physics.roll.resonance import TRIAL_SPACING, Fits, fit_resonances
from physics.roll.sampling import Array
from physics.roll.screening import LOG_FREQUENCIES, screen
from physics.roll.spectrum import Spectrum

_GRID = np.arange(LOG_FREQUENCIES[0], LOG_FREQUENCIES[-1], 0.004)
_MOST_TRIALS = 4
_HOPELESS = 16.0  # log likelihood behind the best at screening
# No sea is quite like any of the priors, so the evidence between fits is not taken at its face value.
_TEMPERING, _WARY_TEMPERING = 0.7, 0.33
_HEEDED_STIFFER, _HEEDED_TENDERER = 0.2, 0.1
_LEAST_SIGMA = 0.004
_TAIL_FREEDOM = 4
_TENDER_STRETCHES = 2
_FAINT_COST = 2.0  # log probability, for each unit of log density by which a resonance lies below the spectrum's peak
# Waves may well outdo the resonance, so the cost stops rising here; on the short side it resumes further down.
_FAINT, _TOO_FAINT = 1.5, 5.0
_WARY_TENDER_SHARE = 0.7  # of that cost on the long side, where dismissing a rival would flatter the ship
_HUMP_REACH = 0.5
_FOOT_SIDES, _FOOT_STEP = (-0.45, 0.3), 1.0  # in log frequency, and in log density
_STEERING_S = 30.0  # slower humps than this are often the rudder's
_COINCIDENCE_COST, _COINCIDENCE_WIDTH = 3.0, 0.16
_COHERENCE, _COHERENCE_SPACING = 0.25, 0.35
_FULL_COHERENCE, _LEAST_INCOHERENCE = 0.8, 0.15  # squared; bands of a few terms never show more than the first


@dataclass(frozen=True)
class Belief:
    """`cumulative` is the probability that the natural frequency is below each point of a fine grid."""

    cumulative: Array

    def period_s(self, chance_shorter: float) -> float:
        return math.exp(-float(np.interp(1 - chance_shorter, self.cumulative, _GRID)))


@dataclass(frozen=True)
class Posterior:
    """`wary` trusts the evidence half as much, so a rival period that `best` dismisses still shows in it.

    `is_foot_of_waves` says that the best period is only where the rolling first rises out of the sensor's noise.
    """

    best: Belief
    wary: Belief
    damping_ratio: float
    prominence: float
    is_foot_of_waves: bool

    @property
    def interval_s(self) -> tuple[float, float]:
        """The middle 90 % of the best belief, stretched to take in a rival, and sooner a tender one than a stiff."""
        return (
            min(self.best.period_s(0.05), self.wary.period_s(_HEEDED_STIFFER)),
            max(self.best.period_s(0.95), self.wary.period_s(1 - _HEEDED_TENDERER)),
        )


def natural_frequency(spectrum: Spectrum) -> Posterior:
    spectrum, noise = _above_noise(spectrum)
    short_faintness, long_faintness = _faintness(spectrum)
    fits = fit_resonances(spectrum, noise, *_trials(spectrum, short_faintness))
    log_evidence = fits.log_evidence - _coincidence(spectrum, fits)
    sigma = np.hypot(fits.sigma, _LEAST_SIGMA)[:, None]
    apart = (_GRID - fits.log_frequency[:, None]) / sigma
    bells = (1 + apart**2 / _TAIL_FREEDOM) ** (-(_TAIL_FREEDOM + 1) / 2) / sigma

    def joint(tempering: float, log_prior: Array) -> Array:
        """The probability of each fit with each frequency."""
        evidence = np.exp(tempering * (log_evidence - log_evidence.max()))
        density = evidence[:, None] * bells * np.exp(np.interp(_GRID, LOG_FREQUENCIES, log_prior - log_prior.max()))
        return np.asarray(density / density.sum())

    best = joint(_TEMPERING, _phase_likelihood(spectrum, fits) - _FAINT_COST * (short_faintness + long_faintness))
    wary_faintness = short_faintness + _WARY_TENDER_SHARE * long_faintness
    wary = joint(_WARY_TEMPERING, -_WARY_TEMPERING * _FAINT_COST * wary_faintness)
    by_fit = best.sum(axis=1)
    belief = _belief(best)
    return Posterior(
        best=belief,
        wary=_belief(wary),
        damping_ratio=float(by_fit @ fits.damping_ratio),
        prominence=float(by_fit @ fits.prominence),
        is_foot_of_waves=_is_foot(spectrum, noise, -math.log(belief.period_s(0.5))),
    )


def _belief(joint: Array) -> Belief:
    by_frequency = joint.sum(axis=0)
    return Belief(by_frequency.cumsum() - by_frequency / 2)


def _above_noise(spectrum: Spectrum) -> tuple[Spectrum, float]:
    """Without the high bands that hold only noise or next to nothing; and the density of that noise."""
    level = np.exp(spectrum.smoother(0.08) @ np.log(spectrum.roll))
    noise = float(level[spectrum.log_frequency > spectrum.log_frequency[-1] - 1].min())
    last = np.flatnonzero(level >= min(max(4 * noise, 1e-4 * level.max()), level.max()))[-1]
    bands = int(np.searchsorted(spectrum.log_frequency, spectrum.log_frequency[last] + 0.35))
    return spectrum.lowest(max(bands, 30)), noise


def _is_foot(spectrum: Spectrum, noise: float, log_frequency: float) -> bool:
    """Mere noise on the long side and no fall on the short side: the true resonance may lie under that noise."""
    broad, fine = (np.log(spectrum.smoother(width) @ spectrum.roll / noise) for width in (0.08, 0.05))
    longer, shorter = np.interp(log_frequency + np.array(_FOOT_SIDES), spectrum.log_frequency, broad)
    fall = np.interp(log_frequency, spectrum.log_frequency, fine) - shorter
    return bool(longer < _FOOT_STEP and fall < _FOOT_STEP)


def _faintness(spectrum: Spectrum) -> tuple[Array, Array]:
    """How far the log spectrum at each frequency lies below its highest at longer periods, and at shorter ones.

    A resonance magnifies whatever reaches it, so it is seldom where the ship rolls less than elsewhere. But a hump
    of its own on the long side is how a tender ship shows in short seas, and nothing is held against that.
    """
    smoother = spectrum.smoother(0.05)
    log_roll = np.log(smoother @ spectrum.roll)
    height = np.interp(LOG_FREQUENCIES, spectrum.log_frequency, log_roll)
    below_longer = np.maximum.accumulate(height) - height
    below_shorter = np.maximum.accumulate(height[::-1])[::-1] - height
    short = np.minimum(below_longer, _FAINT) + 2 * np.maximum(below_longer - _TOO_FAINT, 0)
    apart = LOG_FREQUENCIES - LOG_FREQUENCIES[:, None]
    nearby = np.where((apart >= 0) & (apart < _HUMP_REACH), height, -np.inf).max(axis=1)
    mean_so_far = (spectrum.count * log_roll).cumsum() / spectrum.count.cumsum()
    hump = np.clip(height - np.interp(LOG_FREQUENCIES - _HUMP_REACH / 2, spectrum.log_frequency, mean_so_far), 0, 1)
    hump *= -math.log(_STEERING_S) < LOG_FREQUENCIES
    if spectrum.pitch is not None:
        # Such a hump also counts against every shorter period, unless pitch shows a swell that would explain it.
        gain = height - np.interp(LOG_FREQUENCIES, spectrum.log_frequency, np.log(smoother @ spectrum.pitch))
        distinct = hump * np.clip(1 - 2 * (nearby - height), 0, 1) * (apart < -_HUMP_REACH / 2)
        short += (distinct * np.clip(gain - gain[:, None], 0, _FAINT)).max(axis=1)
    return short, np.minimum(hump * (nearby - height) + (1 - hump) * below_shorter, _FAINT)


def _coincidence(spectrum: Spectrum, fits: Fits) -> Array | float:
    """A peak of roll right at the peak of pitch is more often the waves' doing than a resonance that happens there."""
    if spectrum.wave_period_s is None:
        return 0.0
    apart = (fits.log_frequency + math.log(spectrum.wave_period_s)) / _COINCIDENCE_WIDTH
    return np.asarray(_COINCIDENCE_COST / (1 + apart**4))


def _trials(spectrum: Spectrum, faintness: Array) -> tuple[Array, Array]:
    """The centres and starting points of the few stretches of frequency that screening finds worth a full fit."""
    possible = spectrum.log_frequency[-1] > LOG_FREQUENCIES
    log_frequency, likelihood = LOG_FREQUENCIES[possible], (screen(spectrum) - _FAINT_COST * faintness)[possible]
    favourite = log_frequency[likelihood.argmax()]
    # One stretch is centred on the favourite. Its neighbours' priors overlap it, so it would lose their share.
    stretch = np.round((log_frequency - favourite) / TRIAL_SPACING)
    ranked = np.argsort(-likelihood)
    best = ranked[np.sort(np.unique(stretch[ranked], return_index=True)[1])]
    kept = [index for index in best[:_MOST_TRIALS] if likelihood[index] > likelihood.max() - _HOPELESS]
    # Screening knows nothing of sensor noise, which may bury a tender ship's resonance: she always gets a hearing.
    tender = best[stretch[best] <= -_TENDER_STRETCHES]
    if len(tender) and tender[0] not in kept:
        kept.append(tender[0])
    return favourite + TRIAL_SPACING * stretch[kept], log_frequency[kept]


def _phase_likelihood(spectrum: Spectrum, fits: Fits) -> Array:
    """Where one wave drives both, roll falls half a turn behind pitch on passing through resonance.

    With the oscillator's phase taken out, the coherence should be a smooth function of frequency, perhaps zero.
    """
    if spectrum.pitch is None or spectrum.cross is None:
        return np.zeros_like(LOG_FREQUENCIES)
    log_frequency, smoother = spectrum.log_frequency, spectrum.smoother(0.02)
    powers = (spectrum.roll + smoother @ spectrum.roll) * (spectrum.pitch + smoother @ spectrum.pitch) / 4
    coherence = spectrum.cross / np.sqrt(powers)
    knots = np.arange(log_frequency[0], log_frequency[-1] + _COHERENCE_SPACING, _COHERENCE_SPACING)
    curves = _COHERENCE * np.exp(-0.5 * ((log_frequency - knots[:, None]) / (0.75 * _COHERENCE_SPACING)) ** 2)
    best = fits.log_evidence.argmax()
    tuning = np.outer(np.exp(-np.append(LOG_FREQUENCIES, fits.log_frequency[best])), np.exp(log_frequency))
    stiffness = 1 - tuning**2 + 2j * fits.damping_ratio[best] * tuning
    unturned = coherence * stiffness / np.abs(stiffness)

    def regression(incoherence: Array | float) -> tuple[Array, Array]:
        weighed = curves / (incoherence / spectrum.count + 0.02)
        root = np.linalg.cholesky(weighed @ curves.T + np.eye(len(knots)))
        return np.linalg.solve(root, weighed), np.asarray(root)

    # The more coherent the two are, the less their phase scatters: the best fit shows by how much.
    projection, root = regression(1.0)
    smooth = np.linalg.solve(root.T, projection @ unturned[-1]) @ curves
    projection, _ = regression(np.maximum(1 - np.abs(smooth) ** 2 / _FULL_COHERENCE, _LEAST_INCOHERENCE))
    return np.asarray((np.abs(unturned[:-1] @ projection.T) ** 2).sum(axis=1))
