"""GM from rolling: when to fit, the roll radius in force, and the latest answer."""

import math
from dataclasses import dataclass, replace

from daemon.messages.measurements import Roll
from daemon.monitor.inclinometer import Inclinometer
from daemon.monitor.inputs import RollFitted
from daemon.monitor.saved import Calibration, SavedFit, SavedState
from physics.hull.interface import Floats
from physics.roll.radius import MeasuredGm, RadiusSource, RollRadius, gm_from_period, ship_radius, tabled_radius
from physics.roll.result import PeriodEstimate, Refusal, refused
from physics.roll.track import is_hasty_stiffening, track_period
from physics.ship import Ship

_FIT_EVERY_S = 20.0
# A fit that rests on a long record of one ship changes slowly.
_SETTLED_SPAN_S = 900.0
_SETTLED_FIT_EVERY_S = 60.0
_LEAST_PAUSE_S = 1.0
_FRESH_S = 150.0
_SAME_DRAUGHT_SHARE = 0.05
_SLOWED, _STILL_SLOWED = 1.5, 1.2
_SLOWED_FOR_S = 90.0
_SLOWED_FROM_AGE_S = 1800.0
_SLOWED_ROLL_DEG = 1.0
_SAVED_FIGURES = ("period_s", "period_low_s", "period_high_s", "log_sigma", "method", "damping_ratio")


@dataclass(frozen=True)
class RollJob:
    """Slow work for another thread. Times count back from when the job was made."""

    time_s: Floats
    roll_deg: Floats
    pitch_deg: Floats

    def __call__(self) -> RollFitted:
        return RollFitted(track_period(self.time_s, self.roll_deg, self.pitch_deg))


@dataclass(frozen=True)
class RollMeasurement:
    """`gm` is the slope of her GZ curve where she rolled; less `stiffening_m` it is her upright GM."""

    estimate: PeriodEstimate
    draught_m: float | None
    radius: RollRadius
    gm: MeasuredGm
    stiffening_m: float
    start_s: float
    end_s: float

    @property
    def gm_m(self) -> float:
        return self.gm.gm_m - self.stiffening_m


class RollWatch:
    def __init__(self, ship: Ship, inclinometer: Inclinometer, saved: SavedState, stopped_s: float) -> None:
        self._ship = ship
        self._inclinometer = inclinometer
        self.calibrations = saved.calibrations
        self.estimate: PeriodEstimate | None = None
        self.measurement: RollMeasurement | None = None
        self._job_made: tuple[float, float] | None = None
        self._last_job = (0.0, 0.0)
        self._head_start_s = 0.0
        self._brisk_s = 0.0
        self._slowed_to_s: float | None = None
        if saved.fit:
            self._restore(saved.fit, max(stopped_s, 0.0))

    def saved(self, at_s: float) -> SavedFit | None:
        known = self.measurement
        if known is None:
            return None
        return SavedFit(
            **{name: getattr(known.estimate, name) for name in _SAVED_FIGURES},
            draught_m=known.draught_m,
            stiffening_m=known.stiffening_m,
            age_s=at_s - known.end_s,
            slowed_to_s=self._slowed_to_s,
        )

    def _restore(self, fit: SavedFit, stopped_s: float) -> None:
        """It comes back as an old figure: enough to cast doubt, never to reassure."""
        estimate = PeriodEstimate(usable=True, **{name: getattr(fit, name) for name in _SAVED_FIGURES})
        self.accept(-fit.age_s - stopped_s, estimate, fit.draught_m, fit.stiffening_m)
        self.estimate, self._slowed_to_s = refused(Refusal.TOO_SHORT), fit.slowed_to_s

    def is_due(self, at_s: float, hurried: bool) -> bool:
        clock, latest = self._inclinometer.clock, self.measurement
        made_s, sample_s = self._last_job
        # A job that never came back must not stop all later ones.
        pause_s = 3 * _FIT_EVERY_S if self._job_made else _LEAST_PAUSE_S
        if at_s - made_s < pause_s or clock.time_s == sample_s:
            return False
        is_settled = latest and latest.estimate is self.estimate and latest.end_s - latest.start_s > _SETTLED_SPAN_S
        every_s = _SETTLED_FIT_EVERY_S if is_settled and not hurried else _FIT_EVERY_S
        has_ended = clock.now_s(at_s) - clock.time_s > 2 * _LEAST_PAUSE_S
        return clock.time_s - sample_s >= every_s or (has_ended and clock.time_s - sample_s > at_s - made_s)

    def job(self, at_s: float, span_s: float) -> RollJob:
        clock = self._inclinometer.clock
        self._job_made = self._last_job = (at_s, clock.time_s)
        return RollJob(*self._inclinometer.history.latest(clock.now_s(at_s), span_s))

    def accept(self, at_s: float, estimate: PeriodEstimate, draught_m: float | None, stiffening_m: float) -> bool:
        """True if the estimate gave a new measurement."""
        if self.measurement and is_hasty_stiffening(estimate, self.measurement.estimate):
            estimate = replace(refused(Refusal.FORCED), encounter_period_s=estimate.encounter_period_s)
        self._job_made, self.estimate = None, estimate
        radius = self.radius(draught_m)
        gm = gm_from_period(estimate, radius)
        if gm is None:
            return False
        start_s, end_s = at_s + (estimate.start_s or 0.0), at_s + (estimate.end_s or 0.0)
        self.measurement = RollMeasurement(estimate, draught_m, radius, gm, stiffening_m, start_s, end_s)
        return True

    def fits_worth(self, at_s: float) -> float:
        """A log played fast brings, in one fit, the rolling of several."""
        before_s, self._head_start_s = self._head_start_s, self._inclinometer.clock.now_s(at_s) - at_s
        return 1 + max(self._head_start_s - before_s, 0.0) // _FIT_EVERY_S

    def watch_for_slowing(self, at_s: float) -> None:
        """The less GM is left, the longer a new fit takes; her slow rolling must not wait for one."""
        known, refusal = self.measurement, self.estimate.refusal if self.estimate else None
        period_s = self._inclinometer.period_s(at_s)
        if known is None or refusal is None or refusal is Refusal.STABILISERS:
            self.dismiss_slowing(at_s)
        elif period_s is None:
            self._brisk_s = at_s
        elif period_s < (_STILL_SLOWED if self._slowed_to_s else _SLOWED) * (known.estimate.period_s or period_s):
            self.dismiss_slowing(at_s)
        elif refusal is Refusal.FORCED or self._inclinometer.amplitude_deg(at_s) < _SLOWED_ROLL_DEG:
            self._brisk_s = at_s
        elif at_s - self._brisk_s >= _SLOWED_FOR_S and at_s - known.end_s < _SLOWED_FROM_AGE_S:
            self._slowed_to_s = round(period_s, 1)

    def dismiss_slowing(self, at_s: float) -> None:
        self._brisk_s, self._slowed_to_s = at_s, None

    def stop_for_stabilisers(self) -> None:
        self._inclinometer.history.clear()
        self.estimate = refused(Refusal.STABILISERS)

    def is_fresh(self, at_s: float) -> bool:
        measurement = self.measurement
        return (
            measurement is not None and measurement.estimate is self.estimate and at_s - measurement.end_s <= _FRESH_S
        )

    def radius(self, draught_m: float | None) -> RollRadius:
        placed = sorted((c for c in self.calibrations if c.draught_m is not None), key=lambda c: c.draught_m or 0.0)
        if placed:
            draughts_m, radii_m = [c.draught_m or 0.0 for c in placed], [c.radius_m for c in placed]
            radius = tabled_radius(draughts_m, radii_m, draught_m, max(c.relative_sigma for c in placed))
            return replace(radius, source=RadiusSource.CALIBRATION)
        if self.calibrations:
            latest = self.calibrations[-1]
            return RollRadius(latest.radius_m, latest.relative_sigma, RadiusSource.CALIBRATION)
        return ship_radius(self._ship, draught_m)

    def calibrate(self, radius: RollRadius | None, draught_m: float | None) -> None:
        """Calibrations at clearly different draughts are all kept; None forgets them all."""
        kept = [
            known
            for known in self.calibrations
            if radius and draught_m and known.draught_m and abs(known.draught_m / draught_m - 1) > _SAME_DRAUGHT_SHARE
        ]
        if radius:
            kept.append(
                Calibration(radius_m=radius.radius_m, relative_sigma=radius.relative_sigma, draught_m=draught_m)
            )
        self.calibrations = kept
        if self.measurement and (gm := gm_from_period(self.measurement.estimate, self.radius(draught_m))):
            self.measurement = replace(self.measurement, draught_m=draught_m, radius=self.radius(draught_m), gm=gm)

    def state(self, at_s: float, draught_m: float | None, sensor_fault: str | None) -> Roll:
        usable, measurement = self.is_fresh(at_s), self.measurement
        refusal = (self.estimate or refused(Refusal.TOO_SHORT)).reason
        reason = None if usable else sensor_fault or refusal or "no recent rolling has given a period"
        radius = measurement.radius if measurement else self.radius(draught_m)
        wave_period_s = self.estimate.encounter_period_s if self.estimate and not sensor_fault else None
        roll = Roll(
            usable=usable,
            reason=reason,
            wave_period_s=wave_period_s and round(wave_period_s, 1),
            radius_m=round(radius.radius_m, 3),
            calibrated=radius.calibrated,
            radius_source=radius.source.value,
            slowed_to_s=self._slowed_to_s,
        )
        if measurement is None:
            return roll
        estimate, gm = measurement.estimate, measurement.gm.upright(measurement.stiffening_m)
        figures = {
            "period_s": estimate.period_s,
            "period_low_s": estimate.period_low_s,
            "period_high_s": estimate.period_high_s,
            "damping_ratio": estimate.damping_ratio,
            "gm_m": gm.gm_m,
            "gm_low_m": gm.gm_low_m,
            "gm_high_m": gm.gm_high_m,
            "age_s": math.floor(max(at_s - measurement.end_s, 0.0)) + 0.0,
        }
        rounded = {name: value and round(value, 3) for name, value in figures.items()}
        return roll.model_copy(update={"method": estimate.method, **rounded})
