"""The parts of the monitor, and the order in which they work each second to make the state."""

from collections import deque
from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

from daemon.alarms.settings import AlarmSettings
from daemon.messages.alarms import Alarm
from daemon.messages.state import State, VesselSummary
from daemon.monitor import suspicion
from daemon.monitor.calculation import Calculation, Calculator
from daemon.monitor.condition import loading_from
from daemon.monitor.cross_check import CrossChecker
from daemon.monitor.draughts import Circumstances, Survey
from daemon.monitor.inclinometer import Inclinometer, Swing
from daemon.monitor.journal import Journal
from daemon.monitor.ledger import LoadLedger
from daemon.monitor.picture import Picture
from daemon.monitor.resonance import resonance
from daemon.monitor.rolling import RollWatch
from daemon.monitor.saved import SavedState
from daemon.monitor.senses import Senses
from daemon.monitor.surroundings import Surroundings
from daemon.monitor.tank import RATE_STEP_S
from daemon.monitor.verdict import governing_gm, verdict
from daemon.vessel.vessel import Vessel
from physics.constants import SEA_WATER_T_M3
from physics.stability.criteria.limit import stated_gm_limit_m
from sensors.reading import SensorPolicy

if TYPE_CHECKING:
    from daemon.powering.watch import PowerWatch

# While her steady heel changes this fast, the gauges' correction for it lags, and liquid seems to come and go.
_SWINGING_DEG, _SWINGING_S = 3.0, 90


class Watch:
    """`tick` alone changes what later judgements rest on; `state` only looks."""

    def __init__(
        self,
        vessel: Vessel,
        settings: AlarmSettings,
        policies: Iterable[SensorPolicy],
        journal: Journal,
        saved: SavedState,
    ) -> None:
        ship = self.ship = vessel.ship
        stopped_s = journal.unix_s(0.0) - saved.unix_s
        self._settings = settings
        self._journal = journal
        self._vessel = VesselSummary(
            id=vessel.id,
            name=vessel.name,
            length_pp_m=ship.dimensions.length_pp_m,
            breadth_m=ship.dimensions.breadth_m,
            depth_m=ship.dimensions.depth_m,
            summer_draught_m=ship.summer_draught_m,
            calculates=ship.hull is not None and ship.lightship is not None,
        )
        declared = loading_from(saved.condition) if saved.condition else None
        self.ledger = LoadLedger(ship, declared, saved.shifted_moment_tm, saved.tanks)
        for id, left_s in saved.transfers_expected_for_s.items():
            if id in self.ledger.tanks:
                self.ledger.tanks[id].expected_until_s = left_s - max(stopped_s, 0.0)
        self.inclinometer = Inclinometer(journal.unix_s(0.0), saved.rolling, stopped_s)
        self.surroundings = Surroundings(settings.under_way_kn, saved)
        self.senses = Senses(ship, self.ledger, self.inclinometer, self.surroundings, policies, saved, stopped_s)
        self.rolling = RollWatch(ship, self.inclinometer, saved, stopped_s)
        self.cross_check = CrossChecker(ship, self.ledger, self.rolling, settings, saved, stopped_s)
        self.suspicion = suspicion.Suspicion(ship.dimensions, saved.frozen)
        self.gravest_alert: Alarm | None = None
        self.faults: dict[str, str] = {}
        self._calculator = Calculator(ship, self.ledger)
        self._resonance: Literal["synchronous", "parametric"] | None = None
        self._weighed_swing: Swing | None = None
        self._survey: Survey | None = None
        self._shown_survey: Survey | None = None
        self._heels_deg: deque[float] = deque(maxlen=_SWINGING_S // RATE_STEP_S)
        self._powering: PowerWatch | None = None
        if vessel.has_powering:
            from daemon.powering import watch

            self._powering = watch.PowerWatch(vessel, self.surroundings)
        self.picture = self._look(0.0, judging=True)
        self.judged = self._compose(self.picture)

    def tick(self, second: int) -> State:
        self.senses.tick(second)
        amplitude_deg = self.judged.motion.amplitude_deg or 0.0
        self.surroundings.tick(second, amplitude_deg)
        if self.surroundings.stabilisers_on(second):
            self.rolling.stop_for_stabilisers()
        if second % RATE_STEP_S == 0:
            self._heels_deg.append(self.picture.measured_heel_deg or 0.0)
            is_swinging = max(self._heels_deg) - min(self._heels_deg) > _SWINGING_DEG
            for tank in self.ledger.tanks.values():
                tank.update_rate(is_swinging)
        picture = self.picture = self._look(second, judging=True)
        self._survey = picture.survey
        self.senses.correct_for(
            picture.heel[0] if picture.heel else 0.0, picture.trim_m or 0.0, picture.water.density_t_m3
        )
        self.cross_check.tick(second, picture, self.surroundings.mode)
        if second % suspicion.STEP_S == 0:
            self._doubt_sensors(picture, amplitude_deg)
        roll, swing = self.judged.roll, self.inclinometer.swings[-1] if self.inclinometer.swings else None
        if picture.roll_sensor_fault is not None:
            self._resonance = None
        elif swing is not self._weighed_swing or second % 10 == 0:
            self._weighed_swing = swing
            self._resonance = resonance(second, self.inclinometer, roll, roll.period_s, self._settings)
        if self._powering:
            self._powering.tick(second, picture, self.ledger.declared is not None)
        self.judged = self._compose(picture)
        self.inclinometer.tick(second)
        return self.judged

    def state(self, at_s: float) -> State:
        return self._compose(self._look(at_s, judging=False))

    def _look(self, at_s: float, judging: bool) -> Picture:
        declared = self.ledger.declared
        water = self.surroundings.water(at_s, declared.water_density_t_m3 if declared else SEA_WATER_T_M3)
        calculation: Calculation | None = None
        if self._vessel.calculates:
            calculate = self._calculator.for_judging if judging else self._calculator.for_showing
            calculation = calculate(at_s, water.density_t_m3, self.cross_check.loss.loss_m)
        fault = self.senses.roll_sensor_fault(at_s)
        heel_deg = None if fault else self.inclinometer.steady_heel_deg
        shown = calculation.shown if calculation and declared else None
        misleading = self.surroundings.why_draughts_mislead(at_s)
        trim_m, kg_m = (shown.trim_m, shown.kg_m) if shown else (None, None)
        given = Circumstances(water.density_t_m3, misleading, heel_deg, trim_m, kg_m)
        # What was only shown may save work for the next showing, but must not sway what is judged.
        survey = self.senses.draughts.survey(at_s, given, self._survey if judging else self._shown_survey)
        self._shown_survey = survey
        channel = self.senses.bank.in_use("attitude")
        doubted = channel is not None and channel.doubt is not None
        return Picture(at_s, calculation, survey, water, self.surroundings.navigation(at_s), heel_deg, fault, doubted)

    def _doubt_sensors(self, picture: Picture, amplitude_deg: float) -> None:
        at_s, senses, calculation = picture.at_s, self.senses, picture.calculation
        if senses.bank.is_live("attitude", at_s):
            evidence = (picture.navigation.speed_kn, senses.draughts.across_swing_m(), picture.gauged_heel_deg)
            senses.doubt("attitude", self.suspicion.of_roll_sensor(at_s, self.inclinometer, *evidence))
        stillness = senses.draughts.stillness
        some_move = any(still.was_restless and at_s - still.since_s < suspicion.STEP_S for still in stillness.values())
        for id, still in stillness.items():
            senses.doubt(f"draught/{id}", self.suspicion.of_draught_gauge(at_s, f"draught/{id}", still, some_move))
        residual = (
            self.cross_check.residual(picture, calculation)
            if calculation
            else suspicion.Residual(at_s, None, None, None)
        )
        displacement_t = (calculation and calculation.displacement_t) or 10 * self.ledger.totals().mass_t
        tanks = self.ledger.tanks.values()
        doubts = self.suspicion.of_tanks(residual, tanks, displacement_t, self.judged.gm_m or 0.0, amplitude_deg)
        for tank in tanks:
            senses.doubt(tank.sensor, doubts.get(tank.sensor))

    def _compose(self, picture: Picture) -> State:
        at_s, calculation, settings, mode = picture.at_s, picture.calculation, self._settings, self.surroundings.mode
        loading = calculation.shown if calculation else None
        displacement_t = calculation.displacement_t if calculation else None
        # To three figures, so that a tank's state is not made anew whenever another tank changes.
        displacement_t = displacement_t and float(f"{displacement_t:.3g}")
        tanks = [tank.state(at_s, displacement_t) for tank in self.ledger.tanks.values()]
        roll = self.rolling.state(at_s, picture.draught_m, picture.roll_sensor_fault)
        check = self.cross_check.state(at_s)
        governing = governing_gm(loading, self.ledger.has_condition, tanks, roll, check, picture.roll_sensor_fault)
        required_m = loading.gm_required_m if loading else None
        if required_m is None:
            required_m = stated_gm_limit_m(self.ship, picture.draught_m)
        listing = self.cross_check.listing_state(picture, governing.gm_m)
        margin_m = None if governing.gm_m is None or required_m is None else governing.gm_m - required_m
        trend = self.cross_check.trend.state(margin_m)
        minutes = trend.minutes_to_limit if trend else None
        is_soon = trend is not None and minutes is not None and minutes <= settings.notice_minutes(trend)
        word, text = verdict(
            governing,
            required_m,
            loading,
            roll,
            check,
            listing,
            margin_m=settings.gm_margin_m,
            list_deg=settings.limits(mode).list_deg,
            minutes_left=minutes if is_soon else None,
            loss_glimpsed=self.cross_check.loss.is_deciding,
            alert=self.gravest_alert,
        )
        motion = self.inclinometer.motion(at_s, picture.roll_sensor_fault is None)
        stabilisers_on = self.surroundings.stabilisers_on(at_s)
        if self._resonance or stabilisers_on:
            motion = motion.model_copy(update={"resonance": self._resonance, "stabilisers_on": stabilisers_on})
        return State(
            time=self._journal.time(at_s),
            uptime_s=at_s,
            vessel=self._vessel,
            mode=mode,
            verdict=word,
            verdict_text=text,
            gm_m=governing.gm_m,
            gm_source=governing.source,
            gm_basis=governing.basis,
            gm_reason=governing.reason,
            gm_required_m=required_m,
            loading=loading,
            measured=picture.survey.shown,
            roll=roll,
            inclining=self.cross_check.inclining_state(at_s),
            cross_check=check,
            listing=listing,
            trend=trend,
            motion=motion,
            navigation=picture.navigation,
            water=picture.water,
            power=self._powering.power if self._powering else None,
            weights=self.ledger.weights,
            shifted_moment_tm=self.ledger.shifted_moment_tm,
            tanks=tanks,
            sensors=self.senses.states(at_s, self._journal.time),
            rejected=self.senses.rejected,
            faults=self.faults,
        )
