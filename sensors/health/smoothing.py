"""A filter that takes waves and sloshing out of a reading without hiding a real change."""

TIME_CONSTANT_S = 8.0
LAG_S = 3 * TIME_CONSTANT_S
_STEP_IN_SCATTERS = 4.0


class Smoother:
    """Three low-pass stages, which leave under 1 % of a 10 s wave and lag a steady change by 24 s.

    A reading far outside the usual scatter is a real step and passes at once, so a quiet gauge is not filtered at all.
    `resolution` is a change too small to matter, and `largest_scatter` the most that waves could explain.
    """

    def __init__(self, at_s: float, value: float, resolution: float, largest_scatter: float) -> None:
        self._resolution = self.scatter = resolution
        self._largest = largest_scatter
        self._at_s = at_s
        self._raw, self._raw_step = value, 0.0
        self.noise = 0.0
        self._restart(value)

    def _restart(self, value: float) -> None:
        self._first = self._second = self.value = value
        self._count = 1

    def update(self, at_s: float, value: float) -> None:
        elapsed_s, self._at_s = at_s - self._at_s, at_s
        error, scatter = abs(value - self.value), self.scatter
        is_step = error > _STEP_IN_SCATTERS * scatter
        # Quick to rise and slow to fall, the scatter rides over the lulls between wave groups.
        if error > scatter:
            scatter = self.scatter = min(scatter * 1.4, self._largest)
        elif scatter > self._resolution:
            scatter = self.scatter = scatter * 0.5 ** (elapsed_s / 30 if elapsed_s < 30 else 1.0)
        # Second differences see jitter but not a steady rise; one real step may not count for more than the scatter.
        raw_step = value - self._raw
        jitter = abs(raw_step - self._raw_step) / 2
        self.noise += ((jitter if jitter < scatter else scatter) - self.noise) * 0.05
        self._raw, self._raw_step = value, raw_step
        if is_step:
            self._restart(value)
            return
        self._count += 1
        gain = elapsed_s / (elapsed_s + TIME_CONSTANT_S)
        if gain * self._count < 2:
            # Too few readings yet for the stages to have forgotten the first one: their plain mean is better.
            self._first = self._second = self.value = self.value + (value - self.value) / self._count
            return
        self._first += (value - self._first) * gain
        self._second += (self._first - self._second) * gain
        self.value += (self._second - self.value) * gain
