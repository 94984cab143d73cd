"""A record as a sensor gave it, put on an even clock."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from physics.roll.result import Refusal

Array = NDArray[np.float64]

_STEP_S = 0.5  # five samples to the quickest roll
_SLOWEST_STEP_S = 5.0
_BRIDGED_S = 1.1
# After a longer silence the ship may be another, so only the longest stretch between such silences is used.
_LONGEST_GAP_S = 1800.0
_SPIKE_RATIO = 6.0


@dataclass(frozen=True)
class EvenRecord:
    """Samples are NaN where the sensor was silent."""

    start_s: float
    step_s: float
    roll_deg: Array
    pitch_deg: Array

    @property
    def duration_s(self) -> float:
        return len(self.roll_deg) * self.step_s

    @property
    def end_s(self) -> float:
        return self.start_s + self.duration_s

    @property
    def measured_s(self) -> float:
        return int(np.isfinite(self.roll_deg).sum()) * self.step_s

    def part(self, first: int, stop: int | None = None) -> "EvenRecord":
        start_s = self.start_s + first * self.step_s
        return EvenRecord(start_s, self.step_s, self.roll_deg[first:stop], self.pitch_deg[first:stop])

    def last(self, duration_s: float) -> "EvenRecord":
        return self.part(max(0, len(self.roll_deg) - round(duration_s / self.step_s)))


def even_record(
    time_s: ArrayLike, roll_deg: ArrayLike, pitch_deg: ArrayLike | None, *, latest: bool = False
) -> EvenRecord | Refusal:
    """`latest` takes the last stretch between long silences, instead of the longest."""
    all_times = np.asarray(time_s, dtype=np.float64)
    times, roll = _in_order(all_times, np.asarray(roll_deg, dtype=np.float64))
    breaks = np.concatenate([[0], np.flatnonzero(np.diff(times) > _LONGEST_GAP_S) + 1, [len(times)]])
    chosen = len(breaks) - 2 if latest else int(np.argmax(np.diff(breaks)))
    stretch = slice(breaks[chosen], breaks[chosen + 1])
    times, roll = _spread_bursts(times[stretch], roll[stretch])
    if len(times) < 8:
        return Refusal.TOO_SHORT
    if (interval_s := _usual_interval_s(times)) > _SLOWEST_STEP_S:
        return Refusal.TOO_SPARSE
    # A whole number of intervals, so that an evenly sampled record is not smeared.
    step_s = interval_s * max(1, int(_STEP_S / interval_s + 0.05))
    count = int((times[-1] - times[0]) / step_s + 1e-6) + 1
    if count > 100 * len(times):
        return Refusal.TOO_SPARSE
    grid = times[0] + step_s * np.arange(count)
    pitch = np.full(count, np.nan)
    if pitch_deg is not None:
        pitch = _resampled(
            *_spread_bursts(*_in_order(all_times, np.asarray(pitch_deg, dtype=np.float64))), grid, step_s
        )
    return EvenRecord(float(grid[0]), step_s, _resampled(times, roll, grid, step_s), pitch)


def _in_order(times: Array, angles_deg: Array) -> tuple[Array, Array]:
    possible = (np.abs(times) < 1e12) & (np.abs(angles_deg) <= 360)
    times, angles_deg = times[possible], angles_deg[possible]
    order = np.argsort(times, kind="stable")
    # Some sensors give 359° for 1° to port.
    return times[order], np.where(angles_deg > 180, angles_deg - 360, angles_deg)[order]


def _spread_bursts(times: Array, angles_deg: Array) -> tuple[Array, Array]:
    """Readings that share a time stamp were taken one after another, unless they only repeat one value."""
    if len(times) < 2:
        return times, angles_deg
    intervals = np.diff(times)
    typical_s = float(_quantiles(intervals, 0.9))
    together = intervals <= max(0.1 * min(typical_s, 1.0), 1e-4)
    if not together.any():
        return times, angles_deg
    starts = np.concatenate([[0], np.flatnonzero(~together) + 1])
    if len(starts) < 2 or not np.diff(angles_deg)[together].any():
        return times[starts], angles_deg[starts]
    sizes = np.diff(starts, append=len(times))
    apart_s = np.diff(times[starts])
    room_s = np.minimum(np.concatenate([apart_s[:1], apart_s]), sizes * np.median(apart_s / sizes[1:]) * 1.5)
    later = np.repeat(starts + sizes - 1, sizes) - np.arange(len(times))
    return np.repeat(times[starts], sizes) - later * np.repeat(room_s / sizes, sizes), angles_deg


def _usual_interval_s(times: Array) -> float:
    """The mean interval, leaving gaps out; the median where the clock is regular and samples are merely lost."""
    intervals = np.diff(times)
    low, median, high = _quantiles(intervals, [0.25, 0.5, 0.75])
    if high - low < 0.02 * median:
        return float(intervals[np.abs(intervals - median) < 0.3 * median].mean())
    return float(intervals[intervals <= 4 * high].mean())


def _resampled(times: Array, angles_deg: Array, grid: Array, step_s: float) -> Array:
    if len(times) < 8:
        return np.full(len(grid), np.nan)
    sound = ~_spikes(times, angles_deg)
    times, angles_deg = times[sound], angles_deg[sound]
    interval_s = _usual_interval_s(times)
    # Averaging over each step keeps vibration from aliasing into the band of the roll.
    parts = max(1, round(step_s / interval_s))
    fine = (grid[:, None] + (np.arange(parts) - (parts - 1) / 2) * step_s / parts).ravel()
    values = np.interp(fine, times, angles_deg).reshape(-1, parts).mean(axis=1)
    after = np.clip(np.searchsorted(times, grid), 1, len(times) - 1)
    bridged = times[after] - times[after - 1] <= max(_BRIDGED_S, 2.5 * interval_s)
    nearest_s = np.minimum(np.abs(times[after] - grid), np.abs(grid - times[after - 1]))
    within = (grid >= times[0]) & (grid <= times[-1])
    return np.where((bridged & within) | (nearest_s < 0.1 * interval_s), values, np.nan)


def _spikes(times: Array, angles_deg: Array) -> NDArray[np.bool_]:
    """Single readings far off the line between their neighbours, by the standard of the rest of the record."""
    share = (times[1:-1] - times[:-2]) / (times[2:] - times[:-2])
    off_deg = np.abs(angles_deg[1:-1] - angles_deg[:-2] - share * (angles_deg[2:] - angles_deg[:-2]))
    limit_deg = max(_SPIKE_RATIO * float(_quantiles(off_deg, 0.9)), 0.3)
    # An end has one neighbour, and is dropped if that one seems off.
    return np.asarray(np.pad(off_deg > limit_deg, 1, mode="edge"))


def _quantiles(values: Array, shares: ArrayLike) -> Array:
    """Several times quicker than numpy's, which interpolates."""
    return np.asarray(np.sort(values)[np.ceil(np.multiply(shares, len(values) - 1)).astype(int)])
