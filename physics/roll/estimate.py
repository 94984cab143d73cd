"""The natural roll period from a record of rolling, or the reason why the record does not show it."""

import math
from dataclasses import replace

import numpy as np

from physics.roll.decay import Decay, free_decay
from physics.roll.posterior import Posterior, natural_frequency
from physics.roll.result import SIGMAS_90, PeriodEstimate, Refusal, refused
from physics.roll.sampling import EvenRecord
from physics.roll.spectrum import Spectrum, band_spectrum
from physics.roll.swings import about_list_deg, is_steady, swings_of, tone_share

_FEWEST_CYCLES, _USUAL_CYCLES = 15, 20
# A peak that may be the waves' own is believed only once a slower resonance has had time to show, or is ruled out.
_NEAR_WAVES, _WAIT_NEAR_WAVES_S, _UNRIVALLED_RATIO = 0.25, 270.0, 1.25
_SHORT_SEAS_S, _CYCLES_WITHOUT_PITCH = 8.0, 70
_SHORTEST_S = 45.0
_CALM_RMS_DEG, _SLIGHT_RMS_DEG = 0.015, 0.1
_PITCHING_RMS_DEG, _PITCHING_SHARE = 0.15, 0.1
_ONE_TONE_SHARE = 0.75
_LEAST_PROMINENCE, _CLEAR_PROMINENCE = 1.2, 5.0
_OVERSHADOWED = 2.0  # in log density
# The widest interval in ln T that is an answer, by the length of the record. A first figure may be rough, and the
# slowest ships need ten minutes for one; an interval that time does not narrow shows that the waves are in the way.
_LENGTHS_S, _WIDEST_BEST, _WIDEST_WARY = (600, 1100), (0.35, 0.14), (0.7, 0.14)
_TENDER_RATIO, _RIVAL_RATIO = 1.12, 1.7  # the periods of ships with four fifths, and a third, of the GM
# Most hulls stiffen as they heel, which shortens the period: shift and uncertainty of ln T per rad² of roll.
_STIFFENING, _STIFFENING_SIGMA = 0.5, 2.0
# On simulated seas a fit of few cycles, or without pitch, is surer of itself than it should be by these factors.
_MISFIT_CYCLES, _MISFITS, _MISFIT_WITHOUT_PITCH = (20, 50), (1.15, 1.0), 1.25
_DISPLAY_PERIODS_S = np.geomspace(2, 50, 48)


def estimate_even(record: EvenRecord) -> PeriodEstimate:
    """The ship is taken to be the same throughout the record."""
    heels_deg = record.roll_deg[np.isfinite(record.roll_deg)]
    if len(heels_deg) < 8:
        return refused(Refusal.TOO_SHORT)
    roll_deg = about_list_deg(record)
    rms_deg = math.sqrt(np.nanmean(roll_deg**2))
    spectrum = band_spectrum(record)
    encounter_period_s = spectrum.wave_period_s if spectrum else None
    swings = swings_of(record, roll_deg)
    if np.ptp(heels_deg) < 1e-6:
        estimate = refused(Refusal.CONSTANT)
    elif rms_deg < _CALM_RMS_DEG:
        estimate = refused(Refusal.TOO_CALM)
    elif not _pitches(record, rms_deg) and (decay := free_decay(swings)):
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


def _pitches(record: EvenRecord, roll_rms_deg: float) -> bool:
    """A ship that pitches is in a seaway, where rolling that dies away is only a group of waves passing."""
    pitch_deg = record.pitch_deg[np.isfinite(record.pitch_deg)]
    return len(pitch_deg) > 0 and float(pitch_deg.std()) > max(_PITCHING_RMS_DEG, _PITCHING_SHARE * roll_rms_deg)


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
    if refusal := _doubt(posterior, spectrum, rms_deg):
        return refused(refusal)
    period_s, (low_s, high_s) = posterior.best.period_s(0.5), posterior.interval_s
    misfit = float(np.interp(spectrum.measured_s / period_s, _MISFIT_CYCLES, _MISFITS))
    if spectrum.pitch is None:
        misfit *= _MISFIT_WITHOUT_PITCH
    swing = math.radians(rms_deg) ** 2
    below, above = (
        math.hypot(misfit * math.log(ratio), SIGMAS_90 * _STIFFENING_SIGMA * swing)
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


def _doubt(posterior: Posterior, spectrum: Spectrum, rms_deg: float) -> Refusal | None:
    best, (low_s, high_s) = posterior.best, posterior.interval_s
    period_s, measured_s = best.period_s(0.5), spectrum.measured_s
    cycles, rival_ratio = measured_s / period_s, posterior.wary.period_s(0.95) / period_s
    # Counted at the longest period still in question, which needs most time to show itself.
    if measured_s / high_s < _FEWEST_CYCLES:
        return Refusal.TOO_SHORT if cycles < 2 * _USUAL_CYCLES else Refusal.AMBIGUOUS
    has_rival = posterior.wary.period_s(0.99) > _RIVAL_RATIO * period_s
    if spectrum.wave_period_s is None:
        if has_rival and period_s < _SHORT_SEAS_S and cycles < _CYCLES_WITHOUT_PITCH:
            return Refusal.AMBIGUOUS
    elif (
        abs(math.log(period_s / spectrum.wave_period_s)) < _NEAR_WAVES
        and measured_s < _WAIT_NEAR_WAVES_S
        and (has_rival or rival_ratio > _UNRIVALLED_RATIO)
    ):
        return Refusal.FORCED
    if posterior.prominence < _LEAST_PROMINENCE or posterior.is_foot_of_waves:
        return Refusal.TOO_CALM if rms_deg < _SLIGHT_RMS_DEG else Refusal.FORCED
    if (
        math.log(best.period_s(0.95) / best.period_s(0.05)) > np.interp(measured_s, _LENGTHS_S, _WIDEST_BEST)
        or math.log(high_s / low_s) > np.interp(measured_s, _LENGTHS_S, _WIDEST_WARY)
        or posterior.wary.period_s(0.5) > _TENDER_RATIO * period_s
        or high_s > _RIVAL_RATIO * period_s
        or (has_rival and posterior.prominence < _CLEAR_PROMINENCE)
        or _is_overshadowed(spectrum, period_s)
    ):
        return Refusal.TOO_SHORT if cycles < _USUAL_CYCLES else Refusal.AMBIGUOUS
    return None


def _is_overshadowed(spectrum: Spectrum, period_s: float) -> bool:
    """A small peak beside far stronger, slower rolling: in following seas, waves pile up at the shortest period met."""
    log_roll, log_frequency = np.log(spectrum.smoother(0.05) @ spectrum.roll), spectrum.log_frequency
    below = -math.log(period_s) - log_frequency
    slower = log_roll[(below > 0) & (below < math.log(2))].max(initial=-math.inf)
    return bool(slower - np.interp(-math.log(period_s), log_frequency, log_roll) > _OVERSHADOWED)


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


def _for_display(spectrum: Spectrum | None) -> tuple[tuple[float, ...], tuple[float, ...]]:
    if spectrum is None:
        return (), ()
    smooth = spectrum.smoother(0.03) @ spectrum.roll
    density = np.interp(-np.log(_DISPLAY_PERIODS_S), spectrum.log_frequency, smooth, left=0, right=0)
    return tuple(_DISPLAY_PERIODS_S.round(2).tolist()), tuple((density / density.max()).round(3).tolist())
