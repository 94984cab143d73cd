"""Tells a wild sample from a real knock-down: only the knock-down lasts."""

_JUMP_DEG = 10.0
_LASTS_S = 0.5
_MOST_HELD = 200
_UNCONTRADICTED_S = 2.0

Sample = tuple[float, float]


class SpikeGate:
    """Holds back an angle that jumps, until the samples after it show whether she really went there."""

    def __init__(self) -> None:
        self._last_deg: float | None = None
        self._usual_step_deg = 0.0
        self._held: list[Sample] = []
        self.dropped = 0

    def admit(self, time_s: float, angle_deg: float) -> list[Sample]:
        """The samples that are now believed, oldest first."""
        # The very first sample is weighed against upright, for it too may be wild.
        step_deg = abs(angle_deg - (self._last_deg or 0.0))
        if step_deg <= _JUMP_DEG + 2 * self._usual_step_deg:
            self.dropped += len(self._held)
            self._held.clear()
            believed = [(time_s, angle_deg)]
        else:
            self._held.append((time_s, angle_deg))
            if time_s - self._held[0][0] < _LASTS_S and len(self._held) < _MOST_HELD:
                return []
            believed, self._held = self._held, []
        if self._last_deg is not None:
            self._usual_step_deg += (step_deg - self._usual_step_deg) * 0.1
        self._last_deg = angle_deg
        return believed

    def release(self, now_s: float) -> list[Sample]:
        """What was held and has had nothing after it to say otherwise."""
        if not self._held or now_s - self._held[-1][0] < _UNCONTRADICTED_S:
            return []
        believed, self._held = self._held, []
        self._last_deg = believed[-1][1]
        return believed
