"""Heel, roll amplitude, period and held peaks from the roll sensor in use."""

import math
from collections import deque
from typing import Any, NamedTuple

from daemon.messages.base import utc
from daemon.messages.measurements import Motion
from daemon.monitor.roll_history import RollHistory
from daemon.monitor.saved import SavedRolling
from physics.roll.track import HISTORY_S
from sensors.health.smoothing import Smoother
from sensors.health.spikes import SpikeGate
from sensors.health.stamps import SampleClock
from sensors.health.stillness import Stillness
from sensors.reading import Reading

_CROSSING_DEG = 0.15
_AMPLITUDE_SPAN_S = 60.0
_LONGEST_PERIOD_S = 60.0
_LARGEST_HEEL_SPAN_S = 10
_SAVED_SPAN_S = 1200.0
LONGEST_BRIDGED_STOP_S = 600.0


class Swing(NamedTuple):
    """The far point of one half-cycle."""

    time_s: float
    heel_deg: float
    amplitude_deg: float
    ended_s: float


class Inclinometer:
    def __init__(self, unix_s: float, saved: SavedRolling, stopped_s: float) -> None:
        self.history = RollHistory(HISTORY_S)
        self.clock = SampleClock()
        self.swings: deque[Swing] = deque(maxlen=48)
        self.stillness = Stillness()
        self.pitch_stillness = Stillness()
        self._source: str | None = None
        self._gate = SpikeGate()
        self._steady: Smoother | None = None
        self._heel_deg: float | None = None
        self._pitch: tuple[float, float] | None = None
        self._side = 0
        self._far = Swing(0.0, 0.0, 0.0, 0.0)
        self._lowest_deg: deque[float] = deque([math.inf], maxlen=_LARGEST_HEEL_SPAN_S)
        self._highest_deg: deque[float] = deque([-math.inf], maxlen=_LARGEST_HEEL_SPAN_S)
        self._peak_port_deg, self._peak_starboard_deg = saved.peak_port_deg, saved.peak_starboard_deg
        self._peaks_since = saved.peaks_since or utc(unix_s)
        if 0 <= stopped_s <= LONGEST_BRIDGED_STOP_S:
            self._restore(saved, stopped_s)

    @property
    def steady_heel_deg(self) -> float | None:
        return self._steady.value if self._steady else None

    @property
    def has_stepped(self) -> bool:
        return self._steady is not None and self._steady.has_stepped

    def read_roll(self, at_s: float, reading: Reading) -> int:
        """Returns how many earlier samples this one has shown to be spikes."""
        if reading.source != self._source:
            if self._source is not None:
                # Two sensors never share a zero, so their samples are never joined.
                self.history.clear()
            self._source, self._gate, self._steady, self._side = reading.source, SpikeGate(), None, 0
            self.swings.clear()
        self.stillness.update(at_s, reading.value)
        dropped = self._gate.dropped
        for time_s, roll_deg in self._gate.admit(self.clock.place(at_s, reading.time), reading.value):
            self._take(time_s, roll_deg)
        return self._gate.dropped - dropped

    def read_pitch(self, at_s: float, pitch_deg: float) -> None:
        self._pitch = (at_s, pitch_deg)
        self.pitch_stillness.update(at_s, pitch_deg)
        self.history.add_pitch(pitch_deg)

    def tick(self, at_s: float) -> None:
        self._lowest_deg.append(math.inf)
        self._highest_deg.append(-math.inf)
        for time_s, roll_deg in self._gate.release(self.clock.now_s(at_s)):
            self._take(time_s, roll_deg)

    def reset_peaks(self, unix_s: float) -> None:
        self._peak_port_deg = self._peak_starboard_deg = 0.0
        self._peaks_since = utc(unix_s)

    def amplitude_deg(self, at_s: float) -> float:
        since_s = self.clock.now_s(at_s) - _AMPLITUDE_SPAN_S
        largest_deg = self._far.amplitude_deg if self._far.time_s >= since_s else 0.0
        for swing in reversed(self.swings):
            if swing.time_s < since_s:
                break
            largest_deg = max(largest_deg, swing.amplitude_deg)
        return largest_deg

    def period_s(self, at_s: float) -> float | None:
        """The mean of the last three cycles."""
        swings = self.swings
        if len(swings) < 7 or swings[-1].ended_s < self.clock.now_s(at_s) - _AMPLITUDE_SPAN_S:
            return None
        period_s = (swings[-1].ended_s - swings[-7].ended_s) / 3
        return period_s if 0 < period_s <= _LONGEST_PERIOD_S else None

    def motion(self, at_s: float, live: bool) -> Motion:
        if not live or self._heel_deg is None:
            heard = self._peak_port_deg or self._peak_starboard_deg
            return Motion(**self._peaks()) if heard else Motion()
        period_s = self.period_s(at_s)
        ends_deg = [self.swings[-1].heel_deg, self.swings[-2].heel_deg] if period_s else [self._heel_deg]
        lowest_deg, highest_deg = min(self._heel_deg, *self._lowest_deg), max(self._heel_deg, *self._highest_deg)
        return Motion(
            heel_deg=round(self._heel_deg, 2),
            pitch_deg=round(self._pitch[1], 2) if self._pitch and at_s - self._pitch[0] < 5 else None,
            amplitude_port_deg=round(max(0.0, -min(ends_deg)), 1),
            amplitude_starboard_deg=round(max(0.0, *ends_deg), 1),
            largest_heel_deg=round(max(-lowest_deg, highest_deg) + 0.0, 1),
            heel_range_deg=round(highest_deg - lowest_deg, 1),
            amplitude_deg=round(self.amplitude_deg(at_s), 1),
            period_s=period_s and round(period_s, 1),
            **self._peaks(),
        )

    def saved(self, at_s: float) -> SavedRolling:
        step_s = SavedRolling().step_s
        roll_deg, pitch_deg = self.history.evenly(self.clock.now_s(at_s), _SAVED_SPAN_S, step_s)
        roll, pitch = (
            [None if math.isnan(a) else round(a * 100) for a in angle.tolist()] for angle in (roll_deg, pitch_deg)
        )
        first = next((index for index, value in enumerate(roll) if value is not None), len(roll))
        return SavedRolling(roll=roll[first:], pitch=pitch[first:], **self._peaks())

    def _peaks(self) -> dict[str, Any]:
        return {
            "peak_port_deg": round(self._peak_port_deg, 1),
            "peak_starboard_deg": round(self._peak_starboard_deg, 1),
            "peaks_since": self._peaks_since,
        }

    def _restore(self, saved: SavedRolling, stopped_s: float) -> None:
        for index, (roll, pitch) in enumerate(zip(saved.roll, saved.pitch, strict=False), 1 - len(saved.roll)):
            if roll is not None:
                self.history.add_roll(index * saved.step_s - stopped_s, roll / 100)
                if pitch is not None:
                    self.history.add_pitch(pitch / 100)

    def _take(self, time_s: float, roll_deg: float) -> None:
        self._heel_deg = roll_deg
        self.history.add_roll(time_s, roll_deg)
        if roll_deg < self._lowest_deg[-1]:
            self._lowest_deg[-1] = roll_deg
        if roll_deg > self._highest_deg[-1]:
            self._highest_deg[-1] = roll_deg
        if roll_deg > self._peak_starboard_deg:
            self._peak_starboard_deg = roll_deg
        elif -roll_deg > self._peak_port_deg:
            self._peak_port_deg = -roll_deg
        if self._steady is None:
            self._steady = Smoother(time_s, roll_deg, resolution=0.5, largest_scatter=45.0)
        self._steady.update(time_s, roll_deg)
        off_deg = roll_deg - self._steady.value
        if abs(off_deg) > _CROSSING_DEG and off_deg * self._side <= 0:
            if self._side:
                self.swings.append(self._far._replace(ended_s=time_s))
            self._side = 1 if off_deg > 0 else -1
            self._far = Swing(time_s, roll_deg, abs(off_deg), time_s)
        elif off_deg * self._side > self._far.amplitude_deg:
            self._far = Swing(time_s, roll_deg, abs(off_deg), time_s)
