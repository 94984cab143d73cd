"""The natural roll period from a record of rolling, or the reason why the record does not show it."""

import math
from dataclasses import replace

import numpy as np

from physics.roll.decay import Decay, free_decay
from physics.roll.posterior import natural_frequency
from physics.roll.result import SIGMAS_90, PeriodEstimate, Refusal, refused
from physics.roll.sampling import EvenRecord
from physics.roll.spectrum import Spectrum, band_spectrum
from physics.roll.swings import about_list_deg, is_steady, swings_of, tone_share

_FEWEST_CYCLES, _USUAL_CYCLES = 15, 20
_SHORTEST_S = 45.0
_CALM_RMS_DEG, _SLIGHT_RMS_DEG = 0.015, 0.1
_ONE_TONE_SHARE = 0.75
_LEAST_PROMINENCE = 1.2
# The widest interval in ln T that is an answer, by the length of the record. A first figure may be rough, and the
# slowest ships need ten minutes for one; an interval that time does not narrow shows that the waves are in the way.
_LENGTHS_S, _WIDEST_INTERVALS = (600, 1100), (0.5, 0.14)
_HEEDED_CHANCE = 0.1  # the interval takes in any period to which the wary belief gives this chance
# Most hulls stiffen as they heel, which shortens the period: shift and uncertainty of ln T per rad² of roll.
_STIFFENING, _STIFFENING_SIGMA = 0.9, 1.5
_DISPLAY_PERIODS_S = np.geomspace(2, 50, 48)


def estimate_even(record: EvenRecord) -> PeriodEstimate:
    """The ship is taken to be the same throughout the record."""
    heels_deg = record.roll_deg[np.isfinite(record.roll_deg)]
    if len(heels_deg) < 8:
        return refused(Refusal.TOO_SHORT)
    roll_deg = about_list_deg(record)
    rms_deg = math.sqrt(np.nanmean(roll_deg**2))
    spectrum = band_spectrum(record)
    encounter_period_s = _pitch_period_s(spectrum)
    swings = swings_of(record, roll_deg)
    if np.ptp(heels_deg) < 1e-6:
        estimate = refused(Refusal.CONSTANT)
    elif rms_deg < _CALM_RMS_DEG:
        estimate = refused(Refusal.TOO_CALM)
    elif decay := free_decay(swings):
        estimate = _from_decay(decay)
    elif spectrum is None or record.measured_s < _SHORTEST_S:
        estimate = refused(Refusal.TOO_SHORT)
    elif is_steady(swings) or tone_share(swings) > _ONE_TONE_SHARE:
        estimate = refused(Refusal.FORCED)
        encounter_period_s = 2 * float(np.median(swings.duration_s))
    else:
        estimate = _from_resonance(spectrum, rms_deg)
    periods_s, densities = _for_display(spectrum)
    return replace(
        estimate,
        start_s=record.start_s if estimate.start_s is None else estimate.start_s,
        end_s=record.end_s if estimate.end_s is None else estimate.end_s,
        roll_rms_deg=rms_deg,
        mean_heel_deg=float(heels_deg.mean()),
        encounter_period_s=encounter_period_s,
        spectrum_period_s=periods_s,
        spectrum_density=densities,
    )


def _from_decay(decay: Decay) -> PeriodEstimate:
    reach = math.exp(SIGMAS_90 * decay.log_sigma)
    return PeriodEstimate(
        usable=True,
        period_s=decay.period_s,
        period_low_s=decay.period_s / reach,
        period_high_s=decay.period_s * reach,
        log_sigma=decay.log_sigma,
        method="free-decay",
        damping_ratio=decay.damping_ratio,
        start_s=decay.start_s,
        end_s=decay.end_s,
    )


def _from_resonance(spectrum: Spectrum, rms_deg: float) -> PeriodEstimate:
    if not _has_hump(spectrum):
        return refused(Refusal.TOO_CALM if rms_deg < _SLIGHT_RMS_DEG else Refusal.NO_RESONANCE)
    posterior = natural_frequency(spectrum)
    low_s, period_s, high_s = (posterior.best.period_s(chance) for chance in (0.05, 0.5, 0.95))
    cycles = spectrum.measured_s / period_s
    low_s = min(low_s, posterior.wary.period_s(_HEEDED_CHANCE))
    high_s = max(high_s, posterior.wary.period_s(1 - _HEEDED_CHANCE))
    if cycles < _FEWEST_CYCLES:
        return refused(Refusal.TOO_SHORT)
    if posterior.prominence < _LEAST_PROMINENCE:
        return refused(Refusal.TOO_CALM if rms_deg < _SLIGHT_RMS_DEG else Refusal.FORCED)
    if math.log(high_s / low_s) > np.interp(spectrum.measured_s, _LENGTHS_S, _WIDEST_INTERVALS):
        return refused(Refusal.TOO_SHORT if cycles < _USUAL_CYCLES else Refusal.AMBIGUOUS)
    swing = math.radians(rms_deg) ** 2
    below, above = (
        math.hypot(math.log(ratio), SIGMAS_90 * _STIFFENING_SIGMA * swing)
        for ratio in (period_s / low_s, high_s / period_s)
    )
    period_s *= math.exp(_STIFFENING * swing)
    return PeriodEstimate(
        usable=True,
        period_s=period_s,
        period_low_s=period_s * math.exp(-below),
        period_high_s=period_s * math.exp(above),
        log_sigma=max(below, above) / SIGMAS_90,
        method="resonance",
        damping_ratio=posterior.damping_ratio,
    )


def _has_hump(spectrum: Spectrum) -> bool:
    """Whether some stretch of the spectrum stands clearly above a power law, which noise and drift both follow."""
    log_frequency, count = spectrum.log_frequency, spectrum.count
    log_roll = np.log(spectrum.roll) + 0.55 / np.maximum(count, 1)
    # A sensor's own filter bends the spectrum of noise, but only ever downwards.
    falling = np.minimum.accumulate(np.maximum(spectrum.smoother(0.25) @ log_roll, log_roll.min()))
    trend = np.maximum(falling, np.polyval(np.polyfit(log_frequency, log_roll, 1, w=np.sqrt(count)), log_frequency))
    smoother = spectrum.smoother(0.05)
    terms = 1 / (smoother**2 @ (1 / count))
    excess = np.maximum(smoother @ (spectrum.roll / np.exp(trend)), 1)
    return bool(np.any((terms * (excess - 1 - np.log(excess)) > 8) & (excess > 2)))


def _pitch_period_s(spectrum: Spectrum | None) -> float | None:
    """Pitch is well damped, so its peak is where the waves are met."""
    if spectrum is None or spectrum.pitch is None:
        return None
    density = spectrum.smoother(0.06) @ spectrum.pitch
    peak = int(density.argmax())
    stands_out = density[peak] > 8 * np.quantile(density, 0.25) and peak > 2
    return math.exp(-spectrum.log_frequency[peak]) if stands_out else None


def _for_display(spectrum: Spectrum | None) -> tuple[tuple[float, ...], tuple[float, ...]]:
    if spectrum is None:
        return (), ()
    smooth = spectrum.smoother(0.03) @ spectrum.roll
    density = np.interp(-np.log(_DISPLAY_PERIODS_S), spectrum.log_frequency, smooth, left=0, right=0)
    return tuple(_DISPLAY_PERIODS_S.round(2).tolist()), tuple((density / density.max()).round(3).tolist())
