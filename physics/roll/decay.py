"""Free decay, as in a rolling test: the ship is set rolling in calm water and left alone."""

import math
from typing import NamedTuple

import numpy as np

from physics.roll.sampling import Array
from physics.roll.swings import Swings

_FEWEST_SWINGS = 6
_FAINTEST = 0.1  # of the first swing
_LARGE = 0.25  # of the largest swing
# In a seaway a group of waves may die away like this, but there most large swings belong to no decay.
_LEAST_SHARE = 0.4
_SPENT = 0.4  # of its first swing: a decay is over before she is set rolling again
_MOST_SCATTER = 0.04
_LEAST_SIGMA = 0.003


class Decay(NamedTuple):
    period_s: float
    log_sigma: float
    damping_ratio: float
    start_s: float
    end_s: float


def free_decay(swings: Swings) -> Decay | None:
    """The last decay in the record, averaged with the earlier ones that agree with it. None in a seaway."""
    amplitude_deg = np.nan_to_num(swings.amplitude_deg)
    if len(amplitude_deg) < _FEWEST_SWINGS:
        return None
    large = amplitude_deg > _LARGE * amplitude_deg.max()
    runs = [run for run in _falling_runs(amplitude_deg) if large[run.start]]
    if sum(large[run].sum() for run in runs) < _LEAST_SHARE * large.sum():
        return None
    found = [(run, decay) for run in runs if (decay := _decay(Swings(*(part[run] for part in swings))))]
    if not found or sum(large[run].sum() for run, _ in found) < _LEAST_SHARE * large.sum():
        return None
    last_run, last = found[-1]
    # Rolling that builds up again by itself was never free.
    rebuilds = any(amplitude_deg[run.stop - 1] > _SPENT * amplitude_deg[run.start] for run, _ in found[:-1])
    if rebuilds or large[last_run.stop :].sum() >= _FEWEST_SWINGS:
        return None
    return _averaged([decay for _, decay in found if abs(math.log(decay.period_s / last.period_s)) < 0.05])


def _falling_runs(amplitude_deg: Array) -> list[slice]:
    """Runs in which no swing is clearly larger than the one before to the same side, each from its largest."""
    rises = (amplitude_deg[2:] > 1.06 * amplitude_deg[:-2]) | (amplitude_deg[2:] == 0)
    edges = np.concatenate([[-2], np.flatnonzero(rises), [len(rises)]]) + 2
    runs = []
    for index in np.flatnonzero(np.diff(edges) > _FEWEST_SWINGS - 1):
        first, stop = int(edges[index]), int(edges[index + 1])
        # The largest swing may still hold the push.
        first += int(amplitude_deg[first:stop].argmax())
        faint = np.flatnonzero(amplitude_deg[first:stop] < _FAINTEST * amplitude_deg[first])
        stop = first + int(faint[0]) if len(faint) else stop
        if stop - first >= _FEWEST_SWINGS and amplitude_deg[first:stop].all():
            runs.append(slice(first, stop))
    return runs


def _decay(run: Swings) -> Decay | None:
    # The first swing may still hold the push. Whole cycles cancel any error in the list.
    periods_s = run.duration_s[2:] + run.duration_s[1:-1]
    log_amplitude = np.log((run.amplitude_deg[2:] + run.amplitude_deg[1:-1]) / 2)
    if not np.all(periods_s > 0):
        return None
    count, weight = len(periods_s), np.exp(log_amplitude - log_amplitude[0])
    place = np.linspace(-1, 1, count)
    bend, slope, _ = envelope = np.polyfit(place, log_amplitude, 2, w=weight)
    period_s = float(np.average(periods_s, weights=weight))
    scatter = math.sqrt(np.average((periods_s / period_s - 1) ** 2, weights=weight))
    roughness = math.sqrt(np.average((np.polyval(envelope, place) - log_amplitude) ** 2, weights=weight))
    # Damping never grows as the roll dies away, whereas a wave group falls ever faster.
    if slope > -0.15 or bend < 0.12 * slope or max(scatter, roughness) > _MOST_SCATTER:
        return None
    decrement = -4 * float(slope) / (count - 1)
    damping_ratio = decrement / math.hypot(2 * math.pi, decrement)
    # The period of large rolls differs from that of small ones, by about as much as it changes in the run.
    squared = weight**2
    small_s = float(np.polyfit(squared, periods_s, 1, w=weight)[1])
    shift = math.log(max(small_s, period_s / 2) / period_s)
    log_sigma = math.hypot(scatter / math.sqrt(count / 2), shift / 2, _LEAST_SIGMA)
    natural_s = period_s * math.exp(shift) * math.sqrt(1 - damping_ratio**2)
    return Decay(
        natural_s, log_sigma, damping_ratio, float(run.start_s[0]), float(run.start_s[-1] + run.duration_s[-1])
    )


def _averaged(decays: list[Decay]) -> Decay:
    periods_s, sigmas, dampings, _, _ = np.array(decays).T
    period_s = float(np.average(periods_s, weights=sigmas**-2))
    log_sigma = max(float((sigmas**-2).sum() ** -0.5), float(np.log(periods_s).std()), _LEAST_SIGMA)
    return Decay(period_s, log_sigma, float(dampings.mean()), decays[0].start_s, decays[-1].end_s)
