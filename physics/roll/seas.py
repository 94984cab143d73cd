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
    """Slope and bend are (mean, standard deviation) of the trend in log frequency; roughness is about that trend."""

    pitch_smoothing: float | None
    jonswap: bool
    slope: tuple[float, float]
    bend: tuple[float, float]
    roughness: float
    correlation: float


_KINDS = (
    # Any broad hump, for crossing and following seas.
    _Kind(None, False, (0, 3), (-4, 2.5), 1.6, 0.4),
    # No hump to speak of, as when gusts or a confused sea do all the work.
    _Kind(None, False, (-0.5, 1.5), (-0.5, 1), 0.5, 0.6),
    # One wave system, with the sharp rise and the peak of a JONSWAP spectrum.
    _Kind(None, True, (-2, 2), (-0.7, 1), 0.8, 0.45),
    # The outline of the pitch spectrum.
    _Kind(0.07, False, (0, 1.8), (-0.3, 1), 0.9, 0.5),
    # Its every peak as well, for narrow swells and waves that all arrive at one frequency.
    _Kind(0.018, False, (0, 1.8), (-0.3, 1), 1.4, 0.35),
)
_PITCH_POWER = (0.95, 0.2)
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
    for kind in _KINDS:
        band, pitch = peak_band, np.zeros_like(excitation)
        if kind.pitch_smoothing is not None:
            if spectrum.pitch is None:
                continue
            log_pitch = np.log(spectrum.smoother(kind.pitch_smoothing) @ spectrum.pitch)
            band = np.full(len(trials), np.argmax(log_pitch + 0.5 * excitation.mean(axis=0)))
            pitch = log_pitch - log_pitch[band][:, None]
        offset = log_frequency - log_frequency[band][:, None]
        level = excitation[trials, band][:, None]
        mean = level + kind.slope[0] * offset + kind.bend[0] * offset**2 + _PITCH_POWER[0] * pitch
        trend = [_LEVEL_SIGMA + 0 * offset, kind.slope[1] * offset, kind.bend[1] * offset**2, _PITCH_POWER[1] * pitch]
        rough = kind.roughness * np.linalg.cholesky(matern(knots - knots[:, None], kind.correlation)).T @ bumps
        curves = np.concatenate([np.stack(trend, axis=1), np.broadcast_to(rough, (len(trials), *rough.shape))], axis=1)
        priors.append((trials, mean, curves, np.full(len(trials), kind.jonswap), log_frequency[band]))
    return SeaPriors(*(np.concatenate(part) for part in zip(*priors, strict=True)))
