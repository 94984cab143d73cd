"""The recent roll and pitch, on a time axis of their own."""

import math
from array import array

import numpy as np

from physics.hull.interface import Floats

_BIN_S = 0.2
_LONGEST_BRIDGED_GAP_S = 2.5


class RollHistory:
    """Samples are averaged to at most 5 Hz; pitch goes with the roll sample that it follows."""

    def __init__(self, length_s: float) -> None:
        self._most = 3 * round(length_s / _BIN_S)
        self._length_s = length_s
        self.clear()

    def clear(self) -> None:
        self._rows = array("d")
        self._bin_end_s = -math.inf
        self._time_sum = self._roll_sum = self._pitch_sum = 0.0
        self._rolls = self._pitches = 0

    def add_roll(self, time_s: float, roll_deg: float) -> None:
        if time_s >= self._bin_end_s:
            if self._rolls:
                pitch_deg = self._pitch_sum / self._pitches if self._pitches else math.nan
                self._rows.extend((self._time_sum / self._rolls, self._roll_sum / self._rolls, pitch_deg))
                if len(self._rows) > 1.2 * self._most:
                    del self._rows[: -self._most]
            # A little short, so that jitter in a 5 Hz sensor does not put two of its samples in one bin.
            self._bin_end_s = time_s + 0.8 * _BIN_S
            self._time_sum = self._roll_sum = self._pitch_sum = 0.0
            self._rolls = self._pitches = 0
        self._time_sum += time_s
        self._roll_sum += roll_deg
        self._rolls += 1

    def add_pitch(self, pitch_deg: float) -> None:
        self._pitch_sum += pitch_deg
        self._pitches += 1

    def latest(self, now_s: float, span_s: float = math.inf) -> tuple[Floats, Floats, Floats]:
        """Time before `now_s` (so never positive), roll and pitch."""
        span_s = min(span_s, self._length_s)
        rows = np.array(self._rows[-3 * math.ceil(span_s / (0.8 * _BIN_S)) :]).reshape(-1, 3)
        rows = rows[rows[:, 0] >= now_s - span_s]
        return rows[:, 0] - now_s, rows[:, 1].copy(), rows[:, 2].copy()

    def evenly(self, now_s: float, span_s: float, step_s: float) -> tuple[Floats, Floats]:
        """Roll and pitch at even steps that end at `now_s`, with NaN in the gaps."""
        even_s = np.arange(-round(span_s / step_s), 1) * step_s
        time_s, roll_deg, pitch_deg = self.latest(now_s, span_s + _LONGEST_BRIDGED_GAP_S)
        if len(time_s) < 2:
            return np.full_like(even_s, np.nan), np.full_like(even_s, np.nan)
        after = np.clip(np.searchsorted(time_s, even_s), 1, len(time_s) - 1)
        gaps = np.where(time_s[after] - time_s[after - 1] > _LONGEST_BRIDGED_GAP_S, np.nan, 0.0)
        roll, pitch = (np.interp(even_s, time_s, angle, np.nan, np.nan) + gaps for angle in (roll_deg, pitch_deg))
        return roll, pitch
