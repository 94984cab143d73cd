"""Sensors that go on reporting while the others contradict them. A still tank is no fault."""

import math
from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from daemon.monitor.inclinometer import Inclinometer
from daemon.monitor.tank import TankWatch
from physics.hull.interface import Dimensions
from sensors.health.stillness import Stillness

STEP_S = 5
FROZEN = "frozen"
_STILL_S = 45.0
_LEAST_REPEATS = 15
_STILL_UNDER_WAY_S = 300.0
_ROLLING_DEG = 1.0
_UNDER_WAY_KN = 5.0
_SIDE_SWING_M = 0.15
_HEELS_DIFFER_DEG = 1.5
_HEELS_DIFFER_S = 60.0
_MEMORY_S = 3600
_UNEXPLAINED_SHARE = 0.003
_UNEXPLAINED_HEEL_DEG = 0.5


class Residual(NamedTuple):
    """What the ship shows beyond her loading sheet: mass with its moment along her, and the moment across her."""

    at_s: float
    mass_t: float | None
    x_tm: float | None
    y_tm: float | None


def _is_still(stillness: Stillness, at_s: float) -> bool:
    return stillness.repeats >= _LEAST_REPEATS and at_s - stillness.since_s >= _STILL_S


class Suspicion:
    def __init__(self, dimensions: Dimensions, frozen: dict[str, tuple[float, str]]) -> None:
        self._dimensions = dimensions
        self._residuals: deque[Residual] = deque(maxlen=_MEMORY_S // STEP_S)
        self._heels_agreed_s = 0.0
        self.frozen = dict(frozen)

    def interrupt(self) -> None:
        """The loading sheet has been changed, so earlier residuals no longer compare."""
        self._residuals.clear()

    def of_roll_sensor(
        self,
        at_s: float,
        inclinometer: Inclinometer,
        speed_kn: float | None,
        side_swing_m: float,
        gauged_deg: float | None,
    ) -> str | None:
        still, contradiction = inclinometer.stillness, None
        if _is_still(still, at_s):
            still_s, pitch = at_s - still.since_s, inclinometer.pitch_stillness
            last = list(inclinometer.swings)[-4:]
            stopped_s = inclinometer.clock.now_s(at_s) - still_s
            if len(last) == 4 and min(s.amplitude_deg for s in last) > _ROLLING_DEG and last[0].time_s > stopped_s - 90:
                contradiction = "she was rolling when it stopped"
            elif side_swing_m > _SIDE_SWING_M:
                contradiction = "the draught gauges rise and fall"
            elif pitch.was_restless and pitch.repeats < _LEAST_REPEATS and (speed_kn or 0) > _UNDER_WAY_KN:
                contradiction = "she pitches"
            elif (speed_kn or 0) > _UNDER_WAY_KN and (still.was_restless or still_s > _STILL_UNDER_WAY_S):
                contradiction = "she is under way"
        if reason := self._latched("attitude", still, contradiction):
            return reason
        heel_deg = inclinometer.steady_heel_deg
        if heel_deg is None or gauged_deg is None or abs(heel_deg - gauged_deg) < _HEELS_DIFFER_DEG:
            self._heels_agreed_s = at_s
        elif at_s - self._heels_agreed_s >= _HEELS_DIFFER_S:
            return (
                f"it shows {heel_deg:+.1f}° and the draught gauges {gauged_deg:+.1f}°; check its sign, unit and offset"
            )
        return None

    def of_draught_gauge(self, at_s: float, sensor: str, still: Stillness, others_move: bool) -> str | None:
        is_frozen = _is_still(still, at_s) and still.was_restless and others_move
        return self._latched(sensor, still, "the other gauges move" if is_frozen else None)

    def of_tanks(
        self, now: Residual, tanks: Iterable[TankWatch], displacement_t: float, gm_m: float, roll_deg: float
    ) -> dict[str, str]:
        self._residuals.append(now)
        tanks = [tank for tank in tanks if tank.health in ("good", "suspect")]
        is_pumping = any(abs(tank.rate_m3_s or 0) * 3600 > _UNEXPLAINED_SHARE * displacement_t for tank in tanks)
        least_tm = displacement_t * max(gm_m, 0.1) * math.radians(_UNEXPLAINED_HEEL_DEG)
        doubts: dict[str, str] = {}
        matches: list[tuple[float, str, float]] = []
        for tank in tanks:
            still, contradiction = tank.stillness, None
            if _is_still(still, now.at_s):
                change = self._change_since(still.since_s, now)
                mass_t = change.mass_t if abs(change.mass_t or 0) > _UNEXPLAINED_SHARE * displacement_t else None
                if still.was_restless and 0 < tank.liquid.mass_t < 0.98 * tank.capacity_m3 * tank.density_t_m3:
                    contradiction = "she rolls" if roll_deg > 2 * _ROLLING_DEG else None
                if still.was_restless and (is_pumping or mass_t or abs(change.y_tm or 0) > least_tm):
                    contradiction = "liquid is moving aboard"
                if mass_t and (miss := self._miss(tank, mass_t, change)) < 1:
                    matches.append((miss, tank.sensor, mass_t))
            if reason := self._latched(tank.sensor, still, contradiction):
                doubts[tank.sensor] = reason
            elif tank.has_left_sounding:
                doubts[tank.sensor] = (
                    "the gauge has moved since the tank was sounded; sound it again or clear the sounding"
                )
        if matches and not doubts:
            _, sensor, mass_t = min(matches)
            doubts[sensor] = f"it has not moved, while the draughts show {mass_t:+.0f} t there"
        return doubts

    def _latched(self, sensor: str, still: Stillness, contradiction: str | None) -> str | None:
        """A frozen sensor stays in doubt until it moves again, across restarts too."""
        if still.value is None:
            return None
        if sensor in self.frozen and self.frozen[sensor][0] != still.value:
            del self.frozen[sensor]
        if contradiction and sensor not in self.frozen:
            self.frozen[sensor] = (still.value, f"{FROZEN} at {still.value:g} although {contradiction}")
        return self.frozen[sensor][1] if sensor in self.frozen else None

    def _change_since(self, since_s: float, now: Residual) -> Residual:
        steps = min(math.ceil((now.at_s - since_s) / STEP_S), len(self._residuals) - 1)
        then = self._residuals[-1 - steps]
        mass_t, x_tm, y_tm = (None if a is None or b is None else a - b for a, b in zip(now[1:], then[1:], strict=True))
        return Residual(now.at_s, mass_t, x_tm, y_tm)

    def _miss(self, tank: TankWatch, mass_t: float, change: Residual) -> float:
        """How far the unexplained mass lies from the tank; under 1 it could be in it."""
        after_m3 = (tank.liquid.mass_t + mass_t) / tank.density_t_m3
        if change.x_tm is None or not -0.1 * tank.capacity_m3 <= after_m3 <= 1.1 * tank.capacity_m3:
            return math.inf
        centre, size = tank.tank.geometry.fill(tank.capacity_m3 / 2), self._dimensions
        across = 0.0 if change.y_tm is None else (change.y_tm / mass_t - centre.y_m) / (0.15 * size.breadth_m)
        return math.hypot((change.x_tm / mass_t - centre.x_m) / (0.05 * size.length_pp_m), across)
