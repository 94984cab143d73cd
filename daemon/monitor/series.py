"""An hour and a day of the main figures, for a display that has just been opened."""

from collections import deque
from collections.abc import Callable
from datetime import datetime

from daemon.messages.history import Trends, TrendSeries
from daemon.messages.state import State

HOUR_STEP_S = 10
DAY_STEP_S = 240


def _floating(name: str) -> Callable[[State], float | None]:
    def figure(state: State) -> float | None:
        gauged: float | None = getattr(state.measured, name) if state.measured.reliable else None
        return gauged if gauged is not None or state.loading is None else getattr(state.loading, name)

    return figure


def _power(name: str, if_steady: bool = False) -> Callable[[State], float | None]:
    return lambda state: getattr(state.power, name) if state.power and (state.power.steady or not if_steady) else None


_FIGURES: dict[str, Callable[[State], float | None]] = {
    "gm_m": lambda state: state.gm_m,
    "gm_calculated_m": lambda state: state.loading.gm_m if state.loading else None,
    "gm_roll_m": lambda state: state.roll.gm_m if state.roll.usable else None,
    "gm_required_m": lambda state: state.gm_required_m,
    "heel_deg": lambda state: state.listing.heel_deg,
    **{name: _floating(name) for name in ("trim_m", "draught_fwd_m", "draught_aft_m", "displacement_t")},
    "roll_amplitude_deg": lambda state: state.motion.amplitude_deg,
    "roll_period_s": lambda state: state.roll.period_s if state.roll.usable else None,
    **{name: _power(name) for name in ("expected_power_kw", "expected_rpm", "added_resistance_percent")},
    **{name: _power(name, if_steady=True) for name in ("measured_power_kw", "measured_rpm")},
}
# The day's coarse steps keep the worst moment of these, so that a dip cannot fall between two of them.
_WORST: dict[str, Callable[[list[float]], float]] = {"gm_m": min, "gm_calculated_m": min, "roll_amplitude_deg": max}


class _Series:
    def __init__(self, step_s: int, span_s: int, saved: TrendSeries | None, stopped_s: float) -> None:
        self.step_s = step_s
        length = span_s // step_s
        self.values: dict[str, deque[float | None]] = {name: deque(maxlen=length) for name in _FIGURES}
        if saved and saved.step_s == step_s and 0 <= stopped_s < span_s:
            count = max(map(len, saved.values.values()), default=0)
            for name, values in self.values.items():
                values.extend([*(saved.values.get(name) or [None] * count), *[None] * round(stopped_s / step_s)])

    def message(self) -> TrendSeries:
        return TrendSeries(step_s=self.step_s, values={name: list(values) for name, values in self.values.items()})


class TrendLog:
    def __init__(self, saved: Trends | None, stopped_s: float) -> None:
        self._hour = _Series(HOUR_STEP_S, 3600, saved.hour if saved else None, stopped_s)
        self._day = _Series(DAY_STEP_S, 24 * 3600, saved.day if saved else None, stopped_s)

    def observe(self, second: int, state: State) -> None:
        """Called every HOUR_STEP_S."""
        for name, figure in _FIGURES.items():
            value, hour = figure(state), self._hour.values[name]
            hour.append(value and round(value, 3))
            if second % DAY_STEP_S == 0:
                known = [v for v in list(hour)[-DAY_STEP_S // HOUR_STEP_S :] if v is not None]
                self._day.values[name].append(_WORST.get(name, lambda values: values[-1])(known) if known else None)

    def message(self, time: datetime) -> Trends:
        return Trends(time=time, hour=self._hour.message(), day=self._day.message())
