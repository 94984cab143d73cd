"""The spectra of roll and pitch, in bands of log frequency that are narrowest where the ship rolls most."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from physics.roll.sampling import Array, EvenRecord

ComplexArray = NDArray[np.complex128]

_LOWEST_HZ, _HIGHEST_HZ = 1 / 100, 0.85
# Widths in log frequency, by how far the roll lies below its peak in log density.
_BELOW_PEAK, _BAND_WIDTHS = (1.5, 4.0, 8.0), (0.013, 0.03, 0.07)
_OUTLINE_WIDTH = 0.08
_FEWEST_BANDS = 16
_WHITENING_ORDER = 8
_LEVELLING_S = 240.0
_LEAST_PITCH_SHARE = 0.7
_MODEL_VARIANCE = 0.01  # no model fits the log of a band better than this, however long the record


@dataclass(frozen=True)
class Spectrum:
    """Densities in deg²/Hz. `count` is the number of independent Fourier terms in each band.

    `cross` is roll times the conjugate of pitch. It and `pitch` are None if the record has no pitch worth using.
    """

    log_frequency: Array
    count: Array
    roll: Array
    pitch: Array | None
    cross: ComplexArray | None
    measured_s: float

    @property
    def weight(self) -> Array:
        """What each band counts for in a fit."""
        return 1 / (1 / self.count + _MODEL_VARIANCE)

    @cached_property
    def wave_period_s(self) -> float | None:
        """Pitch is well damped, so its peak is where the waves are met."""
        if self.pitch is None:
            return None
        density = self.smoother(0.06) @ self.pitch
        peak = int(density.argmax())
        stands_out = density[peak] > 8 * np.quantile(density, 0.1) and peak > 2
        return math.exp(-self.log_frequency[peak]) if stands_out else None

    def smoother(self, width: float) -> Array:
        """A matrix that averages over neighbouring bands: this width in log frequency, or a few Fourier terms."""
        if width not in self._smoothers:
            widths = np.maximum(width, 0.8 / (np.exp(self.log_frequency) * self.measured_s))
            bell = np.maximum(1 - self._apart_squared / (7 * widths**2)[:, None], 0) ** 2 * self.count
            self._smoothers[width] = bell / bell.sum(axis=1, keepdims=True)
        return self._smoothers[width]

    @cached_property
    def _smoothers(self) -> dict[float, Array]:
        return {}

    @cached_property
    def _apart_squared(self) -> Array:
        return (self.log_frequency - self.log_frequency[:, None]) ** 2

    def lowest(self, bands: int) -> "Spectrum":
        return Spectrum(
            self.log_frequency[:bands],
            self.count[:bands],
            self.roll[:bands],
            None if self.pitch is None else self.pitch[:bands],
            None if self.cross is None else self.cross[:bands],
            self.measured_s,
        )


def band_spectrum(record: EvenRecord) -> Spectrum | None:
    """None if gaps leave too little of the record."""
    length = -(-len(record.roll_deg) // 16) * 16  # a length that the FFT is quick at
    frequency = np.fft.rfftfreq(length, record.step_s)
    lowest_hz = max(_LOWEST_HZ, 2 / record.duration_s)
    wanted = (frequency >= lowest_hz) & (frequency <= min(_HIGHEST_HZ, 0.48 / record.step_s))
    log_frequency = np.log(frequency[wanted])
    roll = _fourier_terms(record.roll_deg, record.step_s, length)
    if roll is None or len(log_frequency) < _FEWEST_BANDS:
        return None
    roll_terms, samples = roll
    starts, sizes = _bands(log_frequency, np.abs(roll_terms[wanted]) ** 2)
    if len(starts) < _FEWEST_BANDS:
        return None

    def banded(first: ComplexArray, second: ComplexArray) -> ComplexArray:
        return np.asarray(np.add.reduceat((first * second.conj())[wanted], starts) / sizes)

    pitch = _fourier_terms(record.pitch_deg, record.step_s, length)
    pitch_terms = pitch[0] if pitch and pitch[1] > _LEAST_PITCH_SHARE * samples else None
    return Spectrum(
        log_frequency=np.add.reduceat(log_frequency, starts) / sizes,
        count=sizes.astype(np.float64) * samples / length,
        roll=banded(roll_terms, roll_terms).real + 1e-12,
        pitch=None if pitch_terms is None else banded(pitch_terms, pitch_terms).real + 1e-12,
        cross=None if pitch_terms is None else banded(roll_terms, pitch_terms),
        measured_s=samples * record.step_s,
    )


def _bands(log_frequency: Array, density: Array) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The first Fourier term of each band, and their number."""
    _, starts, sizes = np.unique(log_frequency // _OUTLINE_WIDTH, return_index=True, return_counts=True)
    outline = np.log(np.convolve(np.add.reduceat(density, starts) / sizes, [1, 2, 1])[1:-1] + 1e-12)
    widths = np.repeat(np.interp(outline.max() - outline, _BELOW_PEAK, _BAND_WIDTHS), sizes)
    band = np.floor(np.cumsum(np.gradient(log_frequency) / widths))
    _, starts, sizes = np.unique(band, return_index=True, return_counts=True)
    return starts, sizes


def running_mean(values: Array, width: int) -> Array:
    """Centred, over the samples that are not NaN."""
    known = np.isfinite(values)
    half = min(width // 2, len(values))
    totals = np.zeros((2, len(values) + 2 * half + 1))
    totals[0, half + 1 : half + 1 + len(values)] = np.where(known, values, 0)
    totals[1, half + 1 : half + 1 + len(values)] = known
    totals = totals.cumsum(axis=1)
    total, count = totals[:, 2 * half + 1 :] - totals[:, : len(values)]
    return np.asarray(total / np.maximum(count, 1))


def _fourier_terms(angles_deg: Array, step_s: float, length: int) -> tuple[ComplexArray, int] | None:
    """The transform, scaled to a density, and the number of samples that went into it.

    A taper would waste half the record, and gaps would leak all the same. So the record is whitened by an
    autoregression, which leaves nothing to leak, and the filter is divided out after the transform.
    """
    whitened = _whitened(angles_deg, round(_LEVELLING_S / step_s))
    if whitened is None:
        return None
    shocks, whitener = whitened
    known = np.isfinite(shocks)
    terms = np.fft.rfft(np.where(known, shocks, 0), length) / (np.fft.rfft(whitener, length) + 1e-12)
    samples = int(known.sum())
    return terms * np.sqrt(2 * step_s / samples), samples


def _whitened(angles_deg: Array, levelling_samples: int) -> tuple[Array, Array] | None:
    """What the last few samples fail to predict of each, NaN in and just after gaps; and the filter that gives it."""
    known = np.isfinite(angles_deg)
    if known.sum() < 5 * _WHITENING_ORDER or np.ptp(angles_deg[known]) < 1e-6:
        return None
    about_mean_deg = angles_deg - running_mean(angles_deg, levelling_samples)
    whole = np.convolve(~known, np.ones(_WHITENING_ORDER + 1), "valid") == 0
    rows = sliding_window_view(about_mean_deg, _WHITENING_ORDER + 1)[:, ::-1][whole]
    if len(rows) < 4 * _WHITENING_ORDER or not rows.any():
        return None
    products = rows.T @ rows
    products += 1e-9 * products.trace() * np.eye(len(products))
    whitener = np.concatenate([[1], -np.linalg.solve(products[1:, 1:], products[1:, 0])])
    shocks = np.full(len(angles_deg), np.nan)
    shocks[_WHITENING_ORDER:][whole] = rows @ whitener
    # Every few minutes count alike, so that a rough spell does not drown the rest.
    power = np.maximum(running_mean(shocks**2, levelling_samples), 0)
    usual = power.mean() + 1e-20
    return shocks * np.sqrt(usual / (power + 0.05 * usual)), whitener
