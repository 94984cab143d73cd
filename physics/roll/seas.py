"""What may be believed of the waves' heeling moment before the roll is seen: several priors on its log spectrum.

Each is a mean curve plus a sum of curves with standard normal coefficients. The fit averages over them.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from physics.roll.sampling import Array
from physics.roll.screening import matern
from physics.roll.spectrum import Spectrum

_KNOT_SPACING = 0.2
_LOWEST_KNOT = -3.6


class _Kind(NamedTuple):
    """Each pair is a mean and a standard deviation: of the trend in log frequency, or of the power of pitch.

    Roughness is about that trend.
    """

    slope: tuple[float, float]
    bend: tuple[float, float]
    roughness: float
    correlation: float
    pitch_power: tuple[float, float] = (0, 0)
    jonswap: bool = False


# One wave system, with the sharp rise and the peak of a JONSWAP spectrum.
_ONE_SYSTEM = _Kind((-2, 2), (-0.7, 1), 0.8, 0.45, jonswap=True)
# Any broad hump, for crossing and following seas.
_BROAD_HUMP = _Kind((0, 3), (-4, 2.5), 1.6, 0.4)
# No hump to speak of, as when gusts or a confused sea do all the work.
_NO_HUMP = _Kind((-0.5, 1.5), (-0.5, 1), 0.5, 0.6)
# The outline of the pitch spectrum.
_PITCH_OUTLINE = _Kind((0.7, 1.6), (-0.3, 1), 1.1, 0.5, pitch_power=(0.8, 0.25))
# Its every peak as well, for narrow swells and waves that all arrive at one frequency.
_PITCH_PEAKS = _Kind((0, 1.8), (-0.3, 1), 1.4, 0.35, pitch_power=(0.95, 0.2))
_PEAK_SMOOTHING = 0.02
_OUTLINE_SIGMA, _OUTLINE_CORRELATION = 3.0, 0.8
_LEVEL_SIGMA = 3.0


class SeaPriors(NamedTuple):
    """One row for each kind of sea with each trial resonance. `peak` is the log frequency of its waves."""

    trial: NDArray[np.intp]
    mean: Array
    curves: Array
    jonswap: Array
    peak: Array


def sea_priors(spectrum: Spectrum, excitation: Array, peak_band: NDArray[np.intp]) -> SeaPriors:
    """`excitation` is the smoothed log moment that each trial resonance implies, and `peak_band` its waves' band."""
    log_frequency = spectrum.log_frequency
    trials = np.arange(len(excitation))
    knots = np.arange(max(log_frequency[0], _LOWEST_KNOT), log_frequency[-1] + _KNOT_SPACING, _KNOT_SPACING)
    bumps = np.exp(-np.minimum(((log_frequency - knots[:, None]) / (0.75 * _KNOT_SPACING)) ** 2 / 2, 12)) / 1.88
    priors = []
    for kind, log_pitch in _kinds(spectrum):
        band, pitch = peak_band, np.zeros_like(excitation)
        if log_pitch is not None:
            band = np.full(len(trials), np.argmax(log_pitch + 0.5 * excitation.mean(axis=0)))
            pitch = log_pitch - log_pitch[band][:, None]
        offset = log_frequency - log_frequency[band][:, None]
        level = excitation[trials, band][:, None]
        mean = level + kind.slope[0] * offset + kind.bend[0] * offset**2 + kind.pitch_power[0] * pitch
        trend = [_LEVEL_SIGMA + 0 * offset, kind.slope[1] * offset, kind.bend[1] * offset**2]
        trend.append(kind.pitch_power[1] * pitch)
        rough = kind.roughness * np.linalg.cholesky(matern(knots - knots[:, None], kind.correlation)).T @ bumps
        curves = np.concatenate([np.stack(trend, axis=1), np.broadcast_to(rough, (len(trials), *rough.shape))], axis=1)
        priors.append((trials, mean, curves, np.full(len(trials), kind.jonswap), log_frequency[band]))
    return SeaPriors(*(np.concatenate(part) for part in zip(*priors, strict=True)))


def _kinds(spectrum: Spectrum) -> list[tuple[_Kind, Array | None]]:
    """Each with the log pitch spectrum that it follows. A real ship's roll may owe little to her pitch."""
    kinds: list[tuple[_Kind, Array | None]] = [(_ONE_SYSTEM, None), (_BROAD_HUMP, None)]
    if spectrum.pitch is None:
        return [*kinds, (_NO_HUMP, None)]
    peaks = np.log(spectrum.smoother(_PEAK_SMOOTHING) @ spectrum.pitch)
    return [*kinds, (_PITCH_OUTLINE, _log_outline(spectrum, spectrum.pitch)), (_PITCH_PEAKS, peaks)]


def _log_outline(spectrum: Spectrum, density: Array) -> Array:
    """A Gaussian process through the log density. A running mean would spill over the steep foot of the waves."""
    log_frequency, count = spectrum.log_frequency, np.maximum(spectrum.count, 1)
    variance = 1 / count + 0.02
    covariance = _OUTLINE_SIGMA**2 * matern(log_frequency - log_frequency[:, None], _OUTLINE_CORRELATION) + 100
    precision = np.linalg.inv(covariance + np.diag(variance))
    seen = np.log(density) + 0.55 / count
    level = seen.mean()
    # After the first pass come steps of Whittle's likelihood, which the chance troughs of a periodogram sway less.
    for _ in range(3):
        outline = seen - variance * (precision @ (seen - level))
        seen = outline + np.minimum(density / np.exp(outline) - 1, 4)
    return np.asarray(outline)
