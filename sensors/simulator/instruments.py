"""What a simulated ship's instruments make of her motion: noise, fixed errors, waves, sloshing and faults."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import repeat
from operator import itemgetter

import numpy as np

from physics.constants import GRAVITY_M_S2, KNOT_M_S
from physics.hull.interface import Floats
from physics.ship import DraughtGauge, Ship
from physics.tanks.interface import TankGeometry
from physics.tanks.shape import BoxTank, MeshTank
from sensors.reading import Reading, sensor_name
from sensors.simulator.script import Script
from sensors.simulator.sea import Excitation

SOURCE = "simulator"
# For each quantity, the standard deviation of its noise and the decimals it is given to.
_PRECISION = {
    "roll_deg": (0.02, 3),
    "pitch_deg": (0.02, 3),
    "draught_m": (0.004, 3),
    "tank_level_m": (0.002, 3),
    "speed_kn": (0.04, 2),
    "heading_deg": (0.1, 1),
    "rate_of_turn_deg_min": (0.5, 1),
    "latitude_deg": (1e-5, 6),
    "longitude_deg": (1e-5, 6),
    "wind_speed_kn": (0.3, 1),
    "wind_angle_deg": (2.0, 0),
    "shaft_rpm": (0.5, 1),
    "shaft_power_kw": (0.0, 1),
}
_ROLL_OFFSET_SIGMA_DEG = 0.05
_TANK_GAIN_SIGMA = 0.003
_TORQUE_GAIN_SIGMA, _TORQUE_NOISE_SHARE = 0.005, 0.02
# She rises with the waves, so the gauges see only this share of them.
_WAVE_SHARE = 0.4
# Pressure coefficients along the hull, from aft to forward: the flow sucks amidships and piles up at the bow.
_FLOW_PRESSURE = ((0.0, 0.5, 0.8, 1.0), (-0.04, -0.12, -0.05, 0.2))

_Series = tuple[str, str | None, Floats]


@dataclass(frozen=True)
class Motion:
    """The truth at each step of a stretch. Each tank's volume is given at its start and at its end."""

    first_step: int
    roll_deg: Floats
    steady_heel_deg: float
    draught_m: Floats
    trim_m: Floats
    sea: Excitation
    speed_kn: Floats
    heading_deg: Floats
    rate_of_turn_deg_min: Floats
    latitude_deg: Floats
    longitude_deg: Floats
    wind_kn: Floats
    wind_angle_deg: Floats
    volumes_m3: Mapping[str, tuple[float, float]]
    shaft_rpm_and_kw: tuple[Floats, Floats] | None = None


class Instruments:
    def __init__(self, ship: Ship, script: Script, random: np.random.Generator, step_s: float, unix_s: float) -> None:
        self._ship, self._script, self._random, self._step_s, self._unix_s = ship, script, random, step_s, unix_s
        self._roll_offset_deg = random.normal(0, _ROLL_OFFSET_SIGMA_DEG)
        self._draught_offsets_m = {id: random.normal(0, gauge.sigma_m) for id, gauge in ship.draught_gauges.items()}
        self._tanks = {id: _Gauge(t.geometry, random.normal(1, _TANK_GAIN_SIGMA)) for id, t in ship.tanks.items()}
        # The shaft has a stream of its own, so that the rest of a voyage is the same with or without one.
        [self._shaft_random] = random.spawn(1)
        self._torque_gain = self._shaft_random.normal(1, _TORQUE_GAIN_SIGMA)
        self._last_values: dict[tuple[str, str | None], float] = {}

    def read(self, motion: Motion) -> list[tuple[float, Reading]]:
        """Each reading with its seconds from the start, in order."""
        rates, readings = self._script.rates, []
        for rate_hz, instruments in (
            (rates.attitude_hz, self._attitude),
            (rates.draught_hz, self._draughts),
            (rates.tank_hz, self._levels),
            (rates.navigation_hz, self._navigation),
            (rates.wind_hz, self._wind),
            (rates.shaft_hz, self._shaft),
        ):
            if not rate_hz:
                continue
            every = max(1, round(1 / (rate_hz * self._step_s)))
            taken = slice(-motion.first_step % every, None, every)
            steps = motion.first_step + np.arange(len(motion.roll_deg), dtype=np.float64)
            at_s = (steps[taken] * self._step_s).round(3)
            if len(at_s):
                for quantity, id, values in instruments(motion, taken):
                    readings += self._report(at_s, quantity, id, values)
        readings.sort(key=itemgetter(0))
        return readings

    def _report(self, at_s: Floats, quantity: str, id: str | None, true: Floats) -> list[tuple[float, Reading]]:
        sigma, decimals = _PRECISION[quantity]
        random = self._shaft_random if quantity.startswith("shaft") else self._random
        values = random.normal(0, sigma, len(at_s)) + true
        if quantity in ("heading_deg", "wind_angle_deg"):
            values %= 360
        elif quantity in ("speed_kn", "wind_speed_kn"):
            values = np.abs(values)
        values = values.round(decimals) + 0.0
        for fault in self._script.faults:
            if fault.sensor != sensor_name(quantity, id):
                continue
            if not (failed := (fault.start_s <= at_s) & (at_s < fault.end_s)).any():
                continue
            if fault.frozen:
                first = failed.argmax()
                values[failed] = values[first - 1] if first else self._last_values.get((quantity, id), values[0])
            else:
                at_s, values = at_s[~failed], values[~failed]
        if len(values):
            self._last_values[quantity, id] = values[-1]
        times = (at_s + self._unix_s).tolist()
        readings = map(Reading._make, zip(times, repeat(SOURCE), repeat(quantity), repeat(id), values.tolist()))
        return list(zip(at_s.tolist(), readings, strict=True))

    def _attitude(self, motion: Motion, taken: slice) -> Iterator[_Series]:
        yield "roll_deg", None, motion.roll_deg[taken] + self._roll_offset_deg
        bow_up_deg = -np.degrees(np.arctan(motion.trim_m[taken] / self._ship.dimensions.length_pp_m))
        yield "pitch_deg", None, bow_up_deg + motion.sea.pitch_deg[taken]

    def _draughts(self, motion: Motion, taken: slice) -> Iterator[_Series]:
        across = np.tan(np.clip(np.radians(motion.roll_deg[taken]) - motion.sea.slope_rad[taken], -1, 1))
        along = motion.trim_m[taken] / self._ship.dimensions.length_pp_m
        along = along - _WAVE_SHARE * np.radians(motion.sea.pitch_deg[taken])
        middle_m = motion.draught_m[taken] + _WAVE_SHARE * motion.sea.elevation_m[taken]
        head_m = (motion.speed_kn[taken] * KNOT_M_S) ** 2 / (2 * GRAVITY_M_S2)
        for id, gauge in self._ship.draught_gauges.items():
            ahead_m, pressure = self._place(gauge)
            water_m = middle_m + along * ahead_m + across * gauge.y_m + pressure * head_m
            yield "draught_m", id, np.maximum(water_m, gauge.z_m) + self._draught_offsets_m[id]

    def _place(self, gauge: DraughtGauge) -> tuple[float, float]:
        length_m = self._ship.dimensions.length_pp_m
        return gauge.x_m - length_m / 2, float(np.interp(gauge.x_m / length_m, *_FLOW_PRESSURE))

    def _levels(self, motion: Motion, taken: slice) -> Iterator[_Series]:
        trim_slope = float(motion.trim_m[-1]) / self._ship.dimensions.length_pp_m
        heel_slope = math.tan(math.radians(min(max(motion.steady_heel_deg, -60), 60)))
        along = motion.trim_m[taken] / self._ship.dimensions.length_pp_m - trim_slope
        along = along - np.radians(motion.sea.pitch_deg[taken])
        across = np.tan(np.radians(np.clip(motion.roll_deg[taken], -60, 60))) - heel_slope
        shares = np.arange(1, len(motion.roll_deg) + 1)[taken] / len(motion.roll_deg)
        for id, gauge in self._tanks.items():
            first_m, last_m = (gauge.level_m(volume, trim_slope, heel_slope) for volume in motion.volumes_m3[id])
            yield "tank_level_m", id, gauge.sloshing_m(first_m + (last_m - first_m) * shares, along, across)

    def _navigation(self, motion: Motion, taken: slice) -> Iterator[_Series]:
        for quantity in ("speed_kn", "heading_deg", "rate_of_turn_deg_min", "latitude_deg", "longitude_deg"):
            yield quantity, None, getattr(motion, quantity)[taken]

    def _wind(self, motion: Motion, taken: slice) -> Iterator[_Series]:
        yield "wind_speed_kn", None, motion.wind_kn[taken]
        yield "wind_angle_deg", None, motion.wind_angle_deg[taken]

    def _shaft(self, motion: Motion, taken: slice) -> Iterator[_Series]:
        if motion.shaft_rpm_and_kw is not None:
            rpm, power_kw = (values[taken] for values in motion.shaft_rpm_and_kw)
            power_kw = power_kw * self._shaft_random.normal(self._torque_gain, _TORQUE_NOISE_SHARE, len(power_kw))
            for quantity, values in (("shaft_rpm", rpm), ("shaft_power_kw", power_kw)):
                if not np.isnan(values).any():
                    yield quantity, None, values


class _Gauge:
    """One tank's level gauge."""

    def __init__(self, geometry: TankGeometry, gain: float) -> None:
        self._geometry, self._gain = geometry, gain
        self._known: tuple[tuple[float, float, float], float] | None = None
        self._arms_m = (0.0, 0.0)
        if isinstance(geometry, BoxTank | MeshTank):
            half = geometry.fill(geometry.capacity_m3 / 2)
            self._arms_m = (geometry.gauge[0] - half.x_m, geometry.gauge[1] - half.y_m)

    def level_m(self, volume_m3: float, trim_slope: float, heel_slope: float) -> float:
        """The level that the tank's own correction would turn into this volume."""
        geometry, key = self._geometry, (round(volume_m3, 4), round(trim_slope, 4), round(heel_slope, 3))
        if not 1e-6 < volume_m3 / geometry.capacity_m3 < 0.999:
            return geometry.height_m if volume_m3 > geometry.capacity_m3 / 2 else 0.0
        if self._known is None or self._known[0] != key:
            low_m, high_m, low_m3, high_m3 = 0.0, geometry.height_m, 0.0, geometry.capacity_m3
            for _ in range(7):
                middle_m = (low_m + high_m) / 2
                if (middle_m3 := geometry.volume_m3(middle_m, trim_slope, heel_slope)) < volume_m3:
                    low_m, low_m3 = middle_m, middle_m3
                else:
                    high_m, high_m3 = middle_m, middle_m3
            self._known = key, low_m + (high_m - low_m) * (volume_m3 - low_m3) / (high_m3 - low_m3)
        return self._known[1]

    def sloshing_m(self, levels_m: Floats, along: Floats, across: Floats) -> Floats:
        """The surface stays level as she moves, until it nears the bottom or the top."""
        height_m = self._geometry.height_m
        if levels_m[0] == levels_m[-1] and levels_m[0] in (0, height_m):
            return levels_m
        room_m = np.minimum(levels_m, height_m - levels_m) + 1e-9
        swing_m = room_m * np.tanh((self._arms_m[0] * along + self._arms_m[1] * across) / room_m)
        return np.asarray(np.minimum((levels_m + swing_m) * self._gain, height_m))
