"""Which way GM is going, and when it will reach the limit."""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Literal

from daemon.messages.measurements import Trend
from daemon.monitor.inclinometer import LONGEST_BRIDGED_STOP_S
from daemon.monitor.rolling import RollMeasurement
from daemon.monitor.saved import SavedDrift
from daemon.monitor.tank import TankWatch
from physics.crosscheck.drift import drift_per_step
from physics.loading import Loading
from physics.ship import Ship
from physics.stability.initial import initial_stability

STEP_S = 10
_CALCULATED_SPANS_S = (120, 600, 3600, 4 * 3600)
_ROLL_SPANS_S = (3600, 2 * 3600, 4 * 3600)
_LEAST_CHANGE_M = 0.015
_SURE_SIGMAS = 4.0
# A trend in her rolling must not come and go with each wave group.
_ROLL_TREND_STANDS_S = 1200
_LOOK_AGAIN_S = 20.0
_AHEAD_MINUTES = (0.5, 1, 2, 3, 5, 8, 12, 17, 23, 30, 45)
# Tanks that move less than this share of the displacement in an hour are being consumed, not worked.
_WORKED_SHARE_H = 0.002


class TrendWatch:
    def __init__(self, ship: Ship, saved: SavedDrift, stopped_s: float) -> None:
        self._ship = ship
        self._calculated_m: deque[float] = deque(maxlen=_CALCULATED_SPANS_S[-1] // STEP_S)
        self._rolled_m: deque[float] = deque(maxlen=_ROLL_SPANS_S[-1] // STEP_S)
        self._roll_sigmas_m: deque[float] = deque(maxlen=_ROLL_SPANS_S[0] // STEP_S)
        self._bookkeeping: object = None
        self._calculated_m_h: float | None = None
        self._rolled_unseen_s = saved.unseen_s + max(stopped_s, 0.0)
        self._rolled_m_h = saved.falling_m_h if self._rolled_unseen_s <= _ROLL_TREND_STANDS_S else None
        self._looked: tuple[float, list[TankWatch]] = (0.0, [])
        self._forecast: tuple[float, float, list[str]] | None = None
        if 0 <= stopped_s <= LONGEST_BRIDGED_STOP_S:
            self._rolled_m.extend(gm_mm / 1000 for gm_mm in saved.gm_mm)
            self._roll_sigmas_m.extend([saved.sigma_m] * len(saved.gm_mm))

    def saved(self) -> SavedDrift:
        return SavedDrift(
            gm_mm=[round(gm_m * 1000) for gm_m in self._rolled_m],
            sigma_m=self._roll_sigma_m,
            falling_m_h=min(self._rolled_m_h or 0.0, 0.0) or None,
            unseen_s=self._rolled_unseen_s,
        )

    @property
    def _roll_sigma_m(self) -> float:
        return sum(self._roll_sigmas_m) / max(len(self._roll_sigmas_m), 1)

    def forget_rolling(self) -> None:
        self._rolled_m.clear()
        self._rolled_m_h = None

    def observe(self, calculated_gm_m: float | None, bookkeeping: object, rolled: RollMeasurement | None) -> None:
        """Called every STEP_S. When `bookkeeping` changes, as by an entry or a lost gauge, GM steps without a trend."""
        if calculated_gm_m is None or bookkeeping != self._bookkeeping:
            self._calculated_m.clear()
            self._bookkeeping = bookkeeping
        if calculated_gm_m is not None:
            self._calculated_m.append(calculated_gm_m)
        self._calculated_m_h = _rate_m_h(self._calculated_m, _CALCULATED_SPANS_S, _LEAST_CHANGE_M)
        rate_m_h = rolled and self._follow_rolling(rolled)
        # A measurement never reassures where there is a calculation.
        if rate_m_h and (calculated_gm_m is None or rate_m_h < 0):
            self._rolled_m_h, self._rolled_unseen_s = rate_m_h, 0
        else:
            self._rolled_unseen_s += STEP_S
            if self._rolled_unseen_s > _ROLL_TREND_STANDS_S:
                self._rolled_m_h = None

    def _follow_rolling(self, rolled: RollMeasurement) -> float | None:
        """The roll radius is the same throughout, so only the period's doubt counts."""
        self._rolled_m.append(rolled.gm_m)
        self._roll_sigmas_m.append(2 * (rolled.estimate.log_sigma or 0.0) * rolled.gm.gm_m)
        return _rate_m_h(self._rolled_m, _ROLL_SPANS_S, max(_SURE_SIGMAS * self._roll_sigma_m, _LEAST_CHANGE_M))

    def look_ahead(
        self,
        at_s: float,
        tanks: Iterable[TankWatch],
        loading: Callable[[], Loading],
        displacement_t: float,
        margin_m: float,
    ) -> None:
        """Run the tanks that are being worked forward at their present rates, through their slack stages."""
        worked = [
            t for t in tanks if t.basis == "live" and abs(t.rate_m3_s or 0) * 3600 > _WORKED_SHARE_H * displacement_t
        ]
        if worked == self._looked[1] and at_s - self._looked[0] < _LOOK_AGAIN_S:
            return
        self._forecast, self._looked = None, (at_s, worked)
        if not worked or margin_m < 0:
            return
        now = loading()
        start_m = initial_stability(self._ship, now).gm_m
        before = (0.0, 0.0)
        for minutes in _AHEAD_MINUTES:
            contents = dict(now.tanks)
            for tank in worked:
                volume_m3 = tank.liquid.fill.volume_m3 + (tank.rate_m3_s or 0) * minutes * 60
                mass_t = min(max(volume_m3, 0.0), tank.capacity_m3) * tank.density_t_m3
                contents[tank.tank.id] = replace(tank.contents, mass_t=mass_t)
            gm_m = initial_stability(self._ship, replace(now, tanks=contents)).gm_m
            if gm_m is None or start_m is None:
                return
            if (lost_m := start_m - gm_m) > margin_m:
                crossing = before[0] + (minutes - before[0]) * (margin_m - before[1]) / (lost_m - before[1])
                self._forecast = (-lost_m / minutes * 60, crossing, [tank.tank.id for tank in worked])
                return
            before = (minutes, lost_m)

    def state(self, margin_m: float | None) -> Trend | None:
        falling = margin_m is not None and margin_m >= 0
        if self._forecast and falling:
            rate_m_h, minutes, tanks = self._forecast
            return Trend(
                source="tanks", gm_rate_m_h=round(rate_m_h, 3), minutes_to_limit=round(minutes, 1), tanks=tanks
            )
        rate_m_h = min(filter(None, (self._calculated_m_h, self._rolled_m_h)), default=0.0)
        if not rate_m_h:
            return None
        source: Literal["calculated", "roll"] = "calculated" if rate_m_h == self._calculated_m_h else "roll"
        left = round(margin_m / -rate_m_h * 60, 1) if margin_m is not None and falling and rate_m_h < 0 else None
        return Trend(source=source, gm_rate_m_h=round(rate_m_h, 3), minutes_to_limit=left)


def _rate_m_h(values: deque[float], spans_s: tuple[int, ...], least_m: float) -> float | None:
    for span_s in spans_s:
        size = span_s // STEP_S
        if len(values) >= size and abs(values[-1] - values[-size]) > least_m:
            drift_m = drift_per_step(list(values)[-size:], least_m)
            if drift_m is not None:
                return drift_m * 3600 / STEP_S
    return None
