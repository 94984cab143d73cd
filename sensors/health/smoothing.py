"""A filter that takes waves and sloshing out of a reading without hiding a real change."""

import math

TIME_CONSTANT_S = 8.0
LAG_S = 3 * TIME_CONSTANT_S
_STEP_IN_SCATTERS = 4.0
# No wave runs one way, or stands at its crest, for as long as this.
_HALF_WAVE_S = 15.0


class Smoother:
    """Three low-pass stages, which leave under 1 % of a 10 s wave and lag a steady change by 24 s.

    A reading far outside the usual scatter is a real step and passes at once, so a quiet gauge is not filtered at all.
    `resolution` is a change too small to matter, and `largest_scatter` the most that waves could explain. A `jump` or
    more between readings that are otherwise exactly alike is no wave, however often it comes.
    """

    def __init__(
        self, at_s: float, value: float, resolution: float, largest_scatter: float, jump: float = math.inf
    ) -> None:
        self._resolution = self.scatter = resolution
        self._largest, self._jump = largest_scatter, jump
        self._at_s = self._moved_s = at_s
        self._turned_s = -math.inf
        self._raw, self._raw_step, self._heading = value, 0.0, 0.0
        self.noise = 0.0
        self._restart(value)

    @property
    def has_stepped(self) -> bool:
        """The latest reading passed at once."""
        return self._count == 1

    def _restart(self, value: float) -> None:
        self._first = self._second = self.value = value
        self._count, self._restarted_s = 1, self._at_s

    def update(self, at_s: float, value: float) -> None:
        elapsed_s, self._at_s = at_s - self._at_s, at_s
        raw_step, step_before = value - self._raw, self._raw_step
        self._raw, self._raw_step = value, raw_step
        if raw_step:
            if raw_step * self._heading < 0:
                self._turned_s = at_s
            self._heading, self._moved_s = raw_step, at_s
        error, scatter = abs(value - self.value), self.scatter
        is_step = error > _STEP_IN_SCATTERS * scatter
        # Quick to rise and slow to fall, the scatter rides over the lulls between wave groups.
        if error > scatter and at_s - self._turned_s < _HALF_WAVE_S:
            size = abs(raw_step)
            if size < self._jump or (size < self._largest and step_before not in (0.0, -raw_step)):
                scatter = self.scatter = min(scatter * 1.4, self._largest)
        elif scatter > self._resolution:
            scatter = self.scatter = scatter * 0.5 ** (elapsed_s / 30 if elapsed_s < 30 else 1.0)
        # Second differences see jitter but not a steady rise; one real step may not count for more than the scatter.
        jitter = abs(raw_step - step_before) / 2
        self.noise += ((jitter if jitter < scatter else scatter) - self.noise) * 0.05
        self._count += 1
        if is_step or (error and not step_before and at_s - self._moved_s > _HALF_WAVE_S):
            self._restart(value)
        elif at_s - self._restarted_s < 2 * TIME_CONSTANT_S:
            # Too soon for the stages to have forgotten the first reading: the plain mean is better.
            self._first = self._second = self.value = self.value + (value - self.value) / self._count
        else:
            gain = elapsed_s / (elapsed_s + TIME_CONSTANT_S)
            self._first += (value - self._first) * gain
            self._second += (self._first - self._second) * gain
            self.value += (self._second - self.value) * gain
