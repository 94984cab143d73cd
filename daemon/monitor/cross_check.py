"""Sets what the ship shows against what her loading sheet says, once a second."""

import math
from collections import deque

from daemon.alarms.settings import AlarmSettings
from daemon.messages.measurements import CrossCheck, Inclining, Listing
from daemon.monitor import inclining, listing, trend
from daemon.monitor.calculation import Calculation
from daemon.monitor.ledger import LoadLedger
from daemon.monitor.loss import SURE_SIGMAS, Comparison, LossHolder
from daemon.monitor.picture import Picture
from daemon.monitor.rolling import RollJob, RollWatch
from daemon.monitor.saved import SavedState
from daemon.monitor.suspicion import Residual
from daemon.monitor.unaccounted import UnaccountedWatch
from daemon.monitor.weighing import ledgers, ledgers_off_the_tables
from physics.crosscheck.heeling import Balance, stiffening_m
from physics.crosscheck.listing import Evidence
from physics.crosscheck.unaccounted import Uncertain
from physics.roll.radius import STIFFENING_DOUBT
from physics.roll.result import SIGMAS_90, PeriodEstimate
from physics.roll.track import HISTORY_S
from physics.ship import Ship
from sensors.health.smoothing import Smoother

_STEP_S = 10
_INCLINING_STANDS_S = 1800.0
# How far moments that nobody measures, such as gusts and mooring lines, may heel her between two rests.
_STRAY_HEEL_DEG = {"harbour": 0.015, "sea": 0.15}
_SAME_HEEL_DEG = 1.5
# Cargo worked during a transfer would pass for part of it.
_STRAY_MASS_SHARE = 0.003
# Rolling from when her calculated GM differed by this share belongs to another ship.
_ANOTHER_SHIP_SHARE = 0.2
_SHORTEST_FIT_S = 400.0


class CrossChecker:
    def __init__(
        self,
        ship: Ship,
        ledger: LoadLedger,
        rolling: RollWatch,
        settings: AlarmSettings,
        saved: SavedState,
        stopped_s: float,
    ) -> None:
        self._dimensions = ship.dimensions
        self._ledger = ledger
        self._rolling = rolling
        self.loss = LossHolder(saved.loss, saved.low_fits, stopped_s)
        self.inclining = inclining.IncliningWatch()
        self.listing = listing.ListingWatch()
        self.trend = trend.TrendWatch(ship, saved.drift, stopped_s)
        least_share = settings.unaccounted_percent / 100
        self.unaccounted = UnaccountedWatch(ship.dimensions, least_share, saved.unaccounted, stopped_s)
        self._calculated: deque[tuple[float, float, float]] = deque(maxlen=round(HISTORY_S / _STEP_S) + 1)
        self._turn_tm = Smoother(0.0, 0.0, resolution=math.inf, largest_scatter=math.inf)
        self._wind_tm = Smoother(0.0, 0.0, resolution=math.inf, largest_scatter=math.inf)
        self._loss_revision = ledger.revision
        self._inclining_setting: object = None
        self._inclining_residual_t: float | None = None

    def tick(self, second: int, picture: Picture, mode: str) -> None:
        # Through the same filter as the heel, so that cause and effect arrive together.
        self._turn_tm.update(second, picture.turn_tm)
        self._wind_tm.update(second, picture.wind_tm or 0.0)
        calculation, heel_deg = picture.calculation, picture.measured_heel_deg
        if second % listing.STEP_S == 0 and heel_deg is not None and calculation and picture.wind_tm is not None:
            self.listing.watch_for_flop(second, self._evidence(picture, heel_deg, calculation.assessment.gm_m))
        if second % trend.STEP_S == 0:
            self._rolling.watch_for_slowing(second)
            rolled = self._rolling.measurement if self._rolling.is_fresh(second) else None
            bookkeeping = (self._ledger.revision, [tank.basis for tank in self._ledger.tanks.values()])
            self.trend.observe(calculation.gm_m if calculation else None, bookkeeping, rolled)
        if calculation is None or calculation.gm_m is None or calculation.displacement_t is None:
            return
        if second % _STEP_S == 0 or not self._calculated:
            self._calculated.append((second, calculation.gm_m, stiffening_m(calculation.bm_m, heel_deg or 0.0)))
        if second % 2 == 0:
            self._weigh_her(picture, calculation)
        if second % inclining.STEP_S == 0:
            self._incline(picture, calculation, mode)
        if second % 5 == 0 and calculation.assessment.gm_required_m is not None:
            margin_m = calculation.gm_m - self.loss.loss_m - calculation.assessment.gm_required_m
            density_t_m3 = picture.water.density_t_m3
            self.trend.look_ahead(
                second,
                self._ledger.tanks.values(),
                lambda: self._ledger.loading(density_t_m3),
                calculation.displacement_t,
                margin_m,
            )

    def take_roll_job(self, at_s: float) -> RollJob | None:
        if not self._rolling.is_due(at_s, self.loss.is_deciding):
            return None
        now_m = self._calculated[-1][1] if self._calculated else 0.0
        apart_m = _ANOTHER_SHIP_SHARE * max(now_m, 0.2)
        changed_s = max((time_s for time_s, gm_m, _ in self._calculated if abs(gm_m - now_m) > apart_m), default=None)
        return self._rolling.job(at_s, HISTORY_S if changed_s is None else max(at_s - changed_s, _SHORTEST_FIT_S))

    def take_roll(self, at_s: float, estimate: PeriodEstimate, picture: Picture) -> None:
        start_s = at_s + (estimate.start_s or 0.0) - _STEP_S
        meanwhile = [(gm_m, stiffer_m) for time_s, gm_m, stiffer_m in self._calculated if time_s >= start_s]
        stiffer_m = self.stiffening_m(picture, estimate.mean_heel_deg or 0.0)
        if meanwhile:
            stiffer_m = sum(stiffer_m for _, stiffer_m in meanwhile) / len(meanwhile)
        is_new = self._rolling.accept(at_s, estimate, picture.draught_m, stiffer_m)
        rolled, calculation = self._rolling.measurement, picture.calculation
        if not (is_new and rolled and calculation and calculation.gm_m is not None):
            return
        calculated_m = [calculation.gm_m, *(gm_m for gm_m, _ in meanwhile)]
        gm, doubt_m = rolled.gm, STIFFENING_DOUBT * stiffer_m / SIGMAS_90
        # `log_sigma` is of the wider side. That she may be tenderer still is no reason to doubt a loss.
        sides = (math.log(gm.gm_high_m / gm.gm_m) / SIGMAS_90, -gm.log_sigma)
        up_m, down_m = (math.hypot(gm.gm_m * math.expm1(SURE_SIGMAS * side) / SURE_SIGMAS, doubt_m) for side in sides)
        least_m, most_m, fits = min(calculated_m), max(calculated_m), self._rolling.fits_worth(at_s)
        self._weigh_loss(at_s, Comparison("roll", rolled.gm_m, up_m, down_m, least_m, most_m, fits))

    def stiffening_m(self, picture: Picture, heel_deg: float) -> float:
        """A vessel with no hull is taken as a box that floats at three quarters of her depth."""
        size = self._dimensions
        bm_m = picture.calculation.bm_m if picture.calculation else size.breadth_m**2 / (12 * 0.75 * size.depth_m)
        return stiffening_m(bm_m, heel_deg)

    def forget_the_bare_ship(self) -> None:
        """A loss against her lightship alone says nothing of the first condition that she is given."""
        self.loss.dismiss()
        self._calculated.clear()

    def _weigh_loss(self, at_s: float, seen: Comparison) -> None:
        before = self.loss.held
        self.loss.weigh(at_s, seen)
        if self.loss.held is not before:
            self._loss_revision = self._ledger.revision

    def residual(self, picture: Picture, calculation: Calculation) -> Residual:
        burden, survey, heel_deg = calculation.assessment.burden, picture.survey.shown, picture.measured_heel_deg
        mass_t = x_tm = y_tm = None
        if burden and survey.reliable and survey.displacement_t is not None:
            mass_t = survey.displacement_t - burden.displacement_t
            if survey.lcg_m is not None:
                x_tm = survey.displacement_t * survey.lcg_m - burden.displacement_t * burden.lcg_m
        if burden and heel_deg is not None and calculation.assessment.gm_m is not None:
            righting_m = calculation.assessment.gm_m * math.tan(math.radians(heel_deg))
            y_tm = burden.displacement_t * (righting_m - burden.tcg_m) - self._wind_tm.value - self._turn_tm.value
        return Residual(picture.at_s, mass_t, x_tm, y_tm)

    def state(self, at_s: float) -> CrossCheck:
        return CrossCheck(
            gm_loss_m=self.loss.loss_m,
            loss_source=self.loss.held.source if self.loss.held else None,
            loss_age_s=self.loss.age_s(at_s),
            gm_excess_m=self.loss.excess_m,
            unaccounted=self.unaccounted.state(at_s),
        )

    def inclining_state(self, at_s: float) -> Inclining | None:
        found = self.inclining.latest
        if found is None:
            return None
        return Inclining(
            source=found.source,
            gm_m=round(found.gm_m, 3),
            gm_low_m=round(found.gm_m - SIGMAS_90 * found.sigma_m, 3),
            gm_high_m=round(found.gm_m + SIGMAS_90 * found.sigma_m, 3),
            moment_tm=round(found.moment_tm, 1),
            heel_change_deg=round(found.heel_change_deg, 2),
            age_s=float(round(at_s - found.at_s)),
        )

    def listing_state(self, picture: Picture, gm_m: float | None) -> Listing:
        heel = picture.heel
        if heel is None:
            return Listing(text="Her heel is not known.")
        if gm_m is not None and self._loss_revision != self._ledger.revision:
            # The entry may have declared the very loss that is held. Counted twice, it must not make a loll.
            gm_m = max(gm_m, min(gm_m + self.loss.loss_m, 0.0))
        evidence = self._evidence(picture, heel[0], gm_m)
        return self.listing.state(picture.at_s, evidence, heel[1], picture.wind_tm is not None)

    def _evidence(self, picture: Picture, heel_deg: float, gm_m: float | None) -> Evidence:
        calculation = picture.calculation
        burden = calculation.assessment.burden if calculation else None
        if calculation is None or burden is None:
            return Evidence(heel_deg, gm_m)
        rolled = self._rolling.measurement if self._rolling.is_fresh(picture.at_s) else None
        # Rolling from before she took this heel says nothing of why she took it.
        is_positive = (
            rolled is not None
            and abs((rolled.estimate.mean_heel_deg or 0.0) - heel_deg) < _SAME_HEEL_DEG
            and rolled.gm.gm_low_m > (1 + STIFFENING_DOUBT) * stiffening_m(calculation.bm_m, heel_deg)
        )
        wind_m, turn_m = (moment.value / burden.displacement_t for moment in (self._wind_tm, self._turn_tm))
        return Evidence(heel_deg, gm_m, calculation.bm_m, burden.tcg_m, wind_m, turn_m, is_positive)

    def _sharpest_gm(self, at_s: float, calculated_m: float) -> Uncertain | None:
        found: list[Uncertain] = []
        if (inclined := self.inclining.latest) and at_s - inclined.at_s < _INCLINING_STANDS_S:
            found.append(Uncertain(inclined.gm_m + calculated_m - inclined.calculated_gm_m, inclined.sigma_m))
        if (rolled := self._rolling.measurement) and self._rolling.is_fresh(at_s):
            found.append(Uncertain(rolled.gm_m, rolled.gm.gm_m * rolled.gm.log_sigma))
        return min(found, key=lambda gm: gm.sigma, default=None)

    def _weigh_her(self, picture: Picture, calculation: Calculation) -> None:
        if self._ledger.declared is None or calculation.gm_m is None or not picture.survey.shown.reliable:
            self.unaccounted.lose_sight()
            return
        gm = self._sharpest_gm(picture.at_s, calculation.gm_m)
        both = ledgers(picture.survey, calculation, picture.water, picture.measured_heel_deg, self._wind_tm.value, gm)
        both = both or ledgers_off_the_tables(picture.survey, calculation, self._dimensions.length_pp_m)
        if both and calculation.shown.kg_m is not None:
            setting = (self._ledger.revision, tuple(picture.survey.draughts_m), round(picture.water.density_t_m3, 3))
            self.unaccounted.update(picture.at_s, *both, setting, calculation.shown.kg_m)

    def _incline(self, picture: Picture, calculation: Calculation, mode: str) -> None:
        ledger, heel, at_s = self._ledger, picture.heel, picture.at_s
        displacement_t, gm_m = calculation.displacement_t or 0.0, calculation.gm_m or 0.0
        # Any entry by hand but a shifted weight, and any tank changing its source, is a moment at an unknown time.
        setting = (ledger.declared, heel and heel[1], [t.basis == "live" or t.contents for t in ledger.tanks.values()])
        residual_t = self.residual(picture, calculation).mass_t
        has_strayed = (
            abs((residual_t or 0.0) - (self._inclining_residual_t or 0.0)) > _STRAY_MASS_SHARE * displacement_t
        )
        if setting != self._inclining_setting or has_strayed or picture.roll_sensor_doubted:
            self.inclining.interrupt()
            self._inclining_setting, self._inclining_residual_t = setting, residual_t
        if heel is None or heel[1] == "calculated" or ledger.declared is None:
            return
        if (unaccounted := self.unaccounted.state(at_s)) and unaccounted.significant:
            displacement_t += unaccounted.mass_t
        burden = calculation.assessment.burden
        fixed_tm = burden.tcg_m * burden.displacement_t - calculation.totals.y_tm if burden else 0.0
        balance = Balance(
            displacement_t,
            gm_m,
            calculation.bm_m,
            heel[0],
            _STRAY_HEEL_DEG[mode] * (1 if heel[1] == "attitude" else 3),
            fixed_tm + ledger.totals().y_tm,
            turn_tm=self._turn_tm.value,
            wind_tm=self._wind_tm.value,
        )
        if found := self.inclining.observe(at_s, balance):
            self._weigh_loss(at_s, Comparison(found.source, found.gm_m, found.sigma_up_m, found.sigma_m, gm_m, gm_m))
