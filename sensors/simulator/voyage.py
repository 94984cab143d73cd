"""A simulated ship that obeys her true loading in an irregular sea, and what her instruments report."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import astuple, dataclass, replace

import numpy as np

from physics.constants import GRAVITY_M_S2, KNOT_M_S
from physics.hull.interface import Floats, NoAnswer
from physics.loading import Loading
from physics.roll.radius import natural_period_s, rough_radius
from physics.ship import Ship
from sensors.reading import Reading
from sensors.simulator.instruments import Instruments, Motion
from sensors.simulator.rolling import Roller, RollingShip
from sensors.simulator.script import Leg, Script, turn_deg
from sensors.simulator.sea import Excitation, Passage, SeaState, Seaway
from sensors.simulator.true_ship import HEEL_DEG, Floating, TrueShip

_LONGEST_STEP_S = 0.25
_STRETCH_S, _BUSY_STRETCH_S = 30.0, 10.0
_BUSY_SHARE_PER_HOUR = 0.02
_RUN_IN_S = 120.0
# Her true roll radius is not quite the one in the vessel file.
_RADIUS_SIGMA = 0.02
_WIND_T_S2_M4 = 0.5 * 1.225e-3 * 1.1 / GRAVITY_M_S2
_START_DEG = (58.0, 2.0)

# As sensors.simulator.shaft.Shaft, which only a ship with [powering] imports.
ShaftModel = Callable[[Floating, float, float, float, float], tuple[float, float]]


@dataclass(frozen=True)
class Truth:
    """The ship at the end of a stretch. `heel_deg` is steady; `largest_roll_deg` is from upright, within the stretch.

    `lost` says why, once she has capsized or sunk; the voyage ends there.
    """

    at_s: float
    displacement_t: float
    hidden_t: float
    hidden_x_m: float | None
    gm_m: float
    draught_m: float
    trim_m: float
    heel_deg: float
    roll_period_s: float | None
    largest_roll_deg: float = 0.0
    lost: str | None = None


@dataclass(frozen=True)
class Stretch:
    """Up to half a minute: each reading with its seconds from the start, and the truth that lay behind them."""

    readings: list[tuple[float, Reading]]
    truth: Truth


class Voyage:
    """The same seed gives the same voyage. Raises NoAnswer if she does not float at the start."""

    def __init__(
        self, ship: Ship, declared: Loading, script: Script, seed: int, unix_s: float, shaft: ShaftModel | None = None
    ) -> None:
        random = np.random.default_rng([seed, 1])
        self._ship, self._script, self._shaft = ship, script, shaft
        self._step_s = 1 / max(1 / _LONGEST_STEP_S, *astuple(script.rates))
        self._true = TrueShip(ship, declared, script)
        self._radius_error = random.normal(1, _RADIUS_SIGMA)
        self._instruments = Instruments(ship, script, random, self._step_s, unix_s)
        self._turning_points_s = sorted({*script.turning_points_s(), script.duration_s, math.inf})
        self._seaway = Seaway(seed)
        self._position_deg = _START_DEG
        self._step = 0
        self._rolling: tuple[Floating, RollingShip] | None = None

        floating, leg = self._true.floating, script.leg_at(0)
        steps = round(_RUN_IN_S / self._step_s)
        sea = self._sea(leg, floating, steps)
        lever_m = _wind_lever_m(floating, *_apparent_wind_kn(leg, leg, np.ones(steps), sea))
        self._heel_deg = floating.heel_deg(float(lever_m.mean()))
        self._roller = Roller(self._heel_deg)
        self._roll(floating, sea, lever_m + floating.off_centre_m)
        self.truth = self._truth(0.0)

    def readings(self) -> Iterator[tuple[float, Reading]]:
        for stretch in self.stretches():
            yield from stretch.readings

    def stretches(self) -> Iterator[Stretch]:
        while self.truth.at_s < self._script.duration_s - 1e-6 and not self.truth.lost:
            try:
                stretch = self._sail(self._steps_ahead())
            except NoAnswer as end:
                stretch = Stretch([], replace(self.truth, lost=end.reason))
            self.truth = stretch.truth
            yield stretch

    def _steps_ahead(self) -> int:
        at_s, script = self.truth.at_s, self._script
        is_busy = self._true.flow_t_h() > _BUSY_SHARE_PER_HOUR * self.truth.displacement_t
        is_busy |= script.leg_at(at_s).heading_deg != script.leg_at(at_s + _BUSY_STRETCH_S).heading_deg
        turning_s = self._turning_points_s[bisect_right(self._turning_points_s, at_s + 1e-6)]
        return max(
            1, math.ceil(min(_BUSY_STRETCH_S if is_busy else _STRETCH_S, turning_s - at_s) / self._step_s - 1e-6)
        )

    def _sail(self, steps: int) -> Stretch:
        true, start_s, end_s = self._true, self._step * self._step_s, (self._step + steps) * self._step_s
        before, volumes_m3 = true.floating, {id: true.volume_m3(id) for id in self._ship.tanks}
        true.advance(end_s)
        after, shares = true.floating, np.arange(1, steps + 1) / steps
        first, last = self._script.leg_at(start_s), self._script.leg_at(end_s)
        sea = self._sea(self._script.leg_at((start_s + end_s) / 2), after, steps)

        speed_kn = _ramp(first.speed_kn, last.speed_kn, shares)
        heading_deg = first.heading_deg + turn_deg(first.heading_deg, last.heading_deg) * shares
        turning_deg_s = _ramp(self._turning_deg_s(start_s), self._turning_deg_s(end_s), shares)
        ahead_kn, abeam_kn = _apparent_wind_kn(first, last, shares, sea)
        turning_arm_m = after.virtual_kg_m - after.waterline.draught_m / 2
        lever_m = _wind_lever_m(after, ahead_kn, abeam_kn)
        lever_m -= speed_kn * KNOT_M_S * np.radians(turning_deg_s) / GRAVITY_M_S2 * turning_arm_m
        roll_deg = self._roll(after, sea, lever_m + _ramp(before.off_centre_m, after.off_centre_m, shares))
        self._heel_deg = after.heel_deg(float(lever_m.mean()), float(roll_deg.mean()))

        draught_m = _ramp(before.waterline.draught_m, after.waterline.draught_m, shares)
        motion = Motion(
            self._step + 1,
            roll_deg,
            self._heel_deg,
            draught_m + np.interp(np.abs(roll_deg), HEEL_DEG, after.rise_m),
            _ramp(before.waterline.trim_m, after.waterline.trim_m, shares),
            sea,
            speed_kn,
            heading_deg,
            turning_deg_s * 60,
            *self._track_deg(speed_kn, heading_deg),
            np.hypot(ahead_kn, abeam_kn),
            np.degrees(np.arctan2(abeam_kn, ahead_kn)),
            {id: (volume_m3, true.volume_m3(id)) for id, volume_m3 in volumes_m3.items()},
            self._turn_shaft(after, (first, last), float((ahead_kn - speed_kn).mean()), shares),
        )
        self._step += steps
        return Stretch(self._instruments.read(motion), self._truth(float(np.abs(roll_deg).max())))

    def _turn_shaft(
        self, floating: Floating, legs: tuple[Leg, Leg], head_wind_kn: float, shares: Floats
    ) -> tuple[Floats, Floats] | None:
        """Revolutions and power, for the stretch's mean wind."""
        if self._shaft is None:
            return None
        gain_kn_s = (legs[1].speed_kn - legs[0].speed_kn) / (len(shares) * self._step_s)
        first, last = (
            self._shaft(floating, leg.speed_kn, head_wind_kn, gain_kn_s, leg.added_resistance_percent) for leg in legs
        )
        return _ramp(first[0], last[0], shares), _ramp(first[1], last[1], shares)

    def _truth(self, largest_roll_deg: float) -> Truth:
        floating = self._true.floating
        return Truth(
            round(self._step * self._step_s, 6),
            floating.displacement_t,
            *self._true.hidden(),
            floating.gm_m,
            floating.waterline.draught_m,
            floating.waterline.trim_m,
            self._heel_deg,
            natural_period_s(floating.gm_m, self._roll_radius_m(floating)),
            largest_roll_deg,
            "She capsizes." if self._roller.capsized else None,
        )

    def _sea(self, leg: Leg, floating: Floating, steps: int) -> Excitation:
        # The waves' responses are worked out anew at every change, so a centimetre of draught is none.
        draught_m = max(round(floating.waterline.draught_m, 1), 0.1)
        passage = Passage(leg.speed_kn, leg.heading_deg, self._ship.dimensions.length_pp_m, draught_m)
        return self._seaway.advance(SeaState(leg.waves), passage, steps, self._step_s)

    def _roll(self, floating: Floating, sea: Excitation, lever_m: Floats) -> Floats:
        if self._rolling is None or self._rolling[0] is not floating:
            script, radius_m = self._script, self._roll_radius_m(floating)
            ship = RollingShip(
                HEEL_DEG,
                floating.gz_m,
                radius_m,
                script.damping_ratio,
                wind_lever_m=1,
                gm_per_crest=script.gm_per_crest,
            )
            self._rolling = floating, ship
        # Every heeling lever goes in as a gust on a lever of one metre, so that each can change from step to step.
        return self._roller.advance(self._rolling[1], sea._replace(wind_pressure_ratio=lever_m), self._step_s)

    def _roll_radius_m(self, floating: Floating) -> float:
        stated, size, draught_m = self._ship.roll_radius_m, self._ship.dimensions, floating.waterline.draught_m
        radius_m = stated if stated is None or isinstance(stated, int | float) else stated.at(draught_m)
        radius_m = radius_m or rough_radius(size.length_pp_m, size.breadth_m, size.depth_m, draught_m).radius_m
        return float(radius_m * self._radius_error)

    def _turning_deg_s(self, at_s: float) -> float:
        return turn_deg(self._script.leg_at(at_s - 0.5).heading_deg, self._script.leg_at(at_s + 0.5).heading_deg)

    def _track_deg(self, speed_kn: Floats, heading_deg: Floats) -> tuple[Floats, Floats]:
        run_deg, heading = speed_kn * self._step_s / 3600 / 60, np.radians(heading_deg)
        north_deg, east_deg = self._position_deg
        latitude_deg = np.clip(north_deg + (run_deg * np.cos(heading)).cumsum(), -85, 85)
        longitude_deg = east_deg + (run_deg * np.sin(heading)).cumsum() / math.cos(math.radians(north_deg))
        self._position_deg = float(latitude_deg[-1]), float(longitude_deg[-1])
        return latitude_deg, np.clip((longitude_deg + 180) % 360 - 180, -179.999, 179.999)


def _ramp(first: float, last: float, shares: Floats) -> Floats:
    return first + (last - first) * shares


def _apparent_wind_kn(first: Leg, last: Leg, shares: Floats, sea: Excitation) -> tuple[Floats, Floats]:
    """Its parts from ahead and from starboard."""
    off_bow_deg = first.wind_from_deg - first.heading_deg
    off_bow = np.radians(off_bow_deg + turn_deg(off_bow_deg, last.wind_from_deg - last.heading_deg) * shares)
    wind_kn = _ramp(first.wind_kn, last.wind_kn, shares) * np.sqrt(sea.wind_pressure_ratio)
    return wind_kn * np.cos(off_bow) + _ramp(first.speed_kn, last.speed_kn, shares), wind_kn * np.sin(off_bow)


def _wind_lever_m(floating: Floating, ahead_kn: Floats, abeam_kn: Floats) -> Floats:
    """The side force goes as the apparent wind's square times the sine of its angle, as wind-tunnel tests find."""
    pressure_t_m2 = _WIND_T_S2_M4 * np.hypot(ahead_kn, abeam_kn) * abeam_kn * KNOT_M_S**2
    return np.asarray(-pressure_t_m2 * floating.wind_area_arm_m3 / floating.displacement_t)
