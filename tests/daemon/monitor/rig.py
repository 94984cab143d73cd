"""A box barge with sensors that the test writes by hand, so that every answer has a closed form.

She is 40 × 10 m and displaces 820 t at 2 m, so KM is 1 + 10²/(12·2) = 5.167 m.
"""

import itertools
import math

from daemon.alarms.settings import AlarmSettings
from daemon.messages.commands import COMMANDS
from daemon.monitor.inputs import RollFitted
from daemon.monitor.monitor import Monitor
from daemon.monitor.saved import SavedState
from daemon.vessel.vessel import Vessel
from physics.hull.interface import Dimensions
from physics.hull.mesh import box_triangles
from physics.hull.shape import ShapeHull
from physics.loading import Contents, Loading, Weight
from physics.roll.result import PeriodEstimate
from physics.ship import DraughtGauge, Ship
from physics.stability.rules import Rules
from physics.stability.windage import WindageProfile
from physics.tanks.shape import BoxTank
from physics.tanks.tank import Tank, TankKind
from sensors.reading import Reading

UNIX_S = 1_800_000_000.0
DISPLACEMENT_T = 820.0
KM_M = 1 + 100 / 24
RADIUS_M = 4.0
SIZE = Dimensions(40.0, 10.0, 5.0)
GAUGES = {"aft": (2.0, 0.0), "forward": (38.0, 0.0), "port": (20.0, -5.0), "starboard": (20.0, 5.0)}
# Two wing tanks of 10 × 2 × 2 m, half full of fresh water, and an empty double bottom of 10 × 6 × 1 m.
WINGS_LOSS_M = 2 * 10 * 2**3 / 12 / DISPLACEMENT_T
BOTTOM_INERTIA_M4 = 10 * 6**3 / 12
_ids = itertools.count()


def barge(**changes):
    def tank(id, x, y, z, kind=TankKind.BALLAST):
        return id, Tank(id, f"{id} tank", 1.0, BoxTank(x, y, z), kind)

    parts = {
        "hull": ShapeHull(box_triangles((0, 40), (-5, 5), (0, 5)), SIZE),
        "lightship": Weight("lightship", 400, 20, 0, 3),
        "tanks": dict(
            [
                tank("port", (15, 25), (-5, -3), (0, 2)),
                tank("starboard", (15, 25), (3, 5), (0, 2)),
                tank("bottom", (15, 25), (-3, 3), (0, 1)),
                tank("peak", (36, 40), (-2, 2), (0, 4)),
                tank("void", (0, 2), (-1, 1), (0, 2), TankKind.VOID),
            ]
        ),
        "draught_gauges": {id: DraughtGauge(id, x, y, sigma_m=0.005) for id, (x, y) in GAUGES.items()},
        "windage": WindageProfile(((0, 0), (40, 0), (40, 8), (0, 8))),
        "summer_draught_m": 2.3,
        "rules": Rules(min_gm_m=0.3),
        "roll_radius_m": RADIUS_M,
    }
    return Vessel(id="barge", name="Barge", ship=Ship(SIZE, **parts | changes), notes=(), files={}, folder=None)


def boat(**changes):
    """Only main dimensions, a GM limit and a roll sensor."""
    return barge(hull=None, lightship=None, tanks={}, draught_gauges={}, windage=None, **changes)


def loaded_to(gm_m, tcg_m=0.0):
    kg_m = KM_M - WINGS_LOSS_M - gm_m
    cargo = Weight("cargo", 380, 20, tcg_m * DISPLACEMENT_T / 380, (kg_m * DISPLACEMENT_T - 400 * 3 - 40 * 0.5) / 380)
    return Loading("test", (cargo,), {"port": Contents(20, 1.0), "starboard": Contents(20, 1.0)})


def waterline(draught_m, trim_m=0.0, heel_deg=0.0):
    slope = math.tan(math.radians(heel_deg))
    return {("draught_m", id): draught_m + trim_m * (x - 20) / 40 + y * slope for id, (x, y) in GAUGES.items()}


class Rig:
    """`sensors` maps a quantity, or (quantity, id), to a value or to a function of time. Each reports at 2 Hz."""

    def __init__(self, gm_m=1.0, *, vessel=None, loading=..., saved=None, unix_s=UNIX_S, policies=(), **alarms):
        self.vessel = vessel or barge()
        self.loading = loaded_to(gm_m) if loading is ... else loading
        settings = AlarmSettings(**alarms)
        self.monitor = Monitor(
            self.vessel, self.loading, unix_s=unix_s, alarms=settings, saved=saved, policies=policies
        )
        self.now, self.sensors, self.events = 0.0, {}, []

    def run(self, seconds, sensors=None):
        self.sensors |= sensors or {}
        for _ in range(round(seconds * 2)):
            self.now += 0.5
            for key, value in self.sensors.items():
                if value is not None:
                    self.read(key, value(self.now) if callable(value) else value)
            self.monitor.advance(self.now)
        self.events += self.monitor.take_events()
        return self.monitor.state()

    def read(self, key, value, source="test"):
        quantity, id = key if isinstance(key, tuple) else (key, None)
        self.monitor.apply(self.now, Reading(None, source, quantity, id, value))

    def send(self, command, **arguments):
        reply = self.monitor.apply(self.now, COMMANDS[command](**{"id": str(next(_ids))} | arguments))
        self.events += self.monitor.take_events()
        return reply

    def rolls_as(self, gm_m, sigma=0.015, fits=6, heel_deg=0.0, start_s=-20.0, sides=None, **more):
        """Hands the monitor fits of the period that goes with this GM. `sides` is a shorter and a longer `sigma`."""
        shorter, longer = sides or (sigma, sigma)
        period_s = 2 * math.pi * RADIUS_M / math.sqrt(9.81 * gm_m)
        interval = {
            "period_low_s": period_s * math.exp(-1.645 * shorter),
            "period_high_s": period_s * math.exp(1.645 * longer),
        }
        estimate = PeriodEstimate(
            True,
            period_s=period_s,
            log_sigma=max(shorter, longer),
            start_s=start_s,
            end_s=0.0,
            mean_heel_deg=heel_deg,
            **interval | more,
        )
        for _ in range(fits):
            self.run(20)
            self.monitor.apply(self.now, RollFitted(estimate))
        return self.run(5)

    def restarted(self, after_s=10.0, **changes):
        saved = SavedState.model_validate_json(self.monitor.saved().model_dump_json())
        return Rig(
            **{"vessel": self.vessel, "loading": self.loading, "unix_s": saved.unix_s + after_s} | changes, saved=saved
        )

    @property
    def alarms(self):
        return {alarm.id: alarm for alarm in self.monitor.alarms().alarms if alarm.state != "rectified"}

    def tank(self, id):
        return next(tank for tank in self.monitor.state().tanks if tank.id == id)

    def sensor(self, id):
        return next(sensor for sensor in self.monitor.state().sensors if sensor.id == id and sensor.in_use)
