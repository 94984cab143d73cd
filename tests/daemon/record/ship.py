"""A box barge under a Recorder, at full speed.

She is 40 × 10 m and displaces 820 t at 2 m, so KM is 1 + 10²/(12·2) m and, as loaded here, GM is 1 m.
"""

import itertools
import json
import math
import shutil
import time

from daemon.messages.commands import COMMANDS
from daemon.record.formats import layout
from daemon.record.reading.catalogue import open_catalogue
from daemon.record.reading.rows import rows
from daemon.record.recorder import Recorder
from daemon.record.settings import RecordSettings
from daemon.vessel.load import vessel_from_files
from physics.loading import Contents, Loading, Weight
from sensors.reading import Reading

NOON_S = 1_773_489_600.0  # 2026-03-14 12:00 UTC
MIDNIGHT_S = NOON_S + 43_200

_VESSEL = """format = 1
id = "barge"
name = {name}
length_pp_m = 40.0
breadth_m = 10.0
depth_m = 5.0
[hull]
box = true
[lightship]
mass_t = 400.0
x_m = 20.0
y_m = 0.0
z_m = 3.0
[limits]
criteria = ["is2008-general"]
[[draught_gauge]]
id = "aft"
x_m = 2.0
y_m = 0.0
[[draught_gauge]]
id = "forward"
x_m = 38.0
y_m = 0.0
[[tank]]
id = "centre"
name = "Centre tank"
density_t_m3 = 1.0
table = "tanks/centre.csv"
"""
_TANK = """level_m,volume_m3,x_m,y_m,z_m,transverse_inertia_m4,longitudinal_inertia_m4
0,0,20,0,0,6.6667,166.67
1,20,20,0,0.5,6.6667,166.67
2,40,20,0,1,6.6667,166.67
"""
_KG_M = 1 + 100 / 24 - 6.6667 / 820 - 1.0
CARGO = {"name": "cargo", "mass_t": 400, "x_m": 20, "y_m": 0, "z_m": (_KG_M * 820 - 400 * 3 - 20 * 0.5) / 400}
LOADING = Loading("Departure", (Weight(**CARGO),), {"centre": Contents(20, 1.0)})
_ids = itertools.count()


def barge_files(name="Barge"):
    return {"vessel.toml": _VESSEL.format(name=json.dumps(name)).encode(), "tanks/centre.csv": _TANK.encode()}


class Ship:
    """Each second brings two roll angles, two draughts and a tank level."""

    def __init__(self, data_dir, unix_s=NOON_S, name="Barge", settings=None, **options):
        self.data_dir, self.now, self.events, self.readings = data_dir, 0, [], []
        vessel, settings = vessel_from_files(barge_files(name)), RecordSettings(**settings or {})
        self.recorder = Recorder(data_dir, vessel, LOADING, unix_s=unix_s, settings=settings, **options)
        self.monitor = self.recorder.monitor

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.recorder.close()
        self.events += self.recorder.take_events()

    def sail(self, seconds):
        for _ in range(seconds):
            for at_s in (self.now + 0.25, self.now + 0.75):
                self.read(at_s, "roll_deg", None, round(2 * math.sin(2 * math.pi * at_s / 8), 2))
            self.now += 1
            self.read(self.now, "draught_m", "aft", 2.0)
            self.read(self.now, "draught_m", "forward", 2.0)
            self.read(self.now, "tank_level_m", "centre", 1.0)
            self.recorder.advance(self.now)
        self.events += self.recorder.take_events()

    def read(self, at_s, quantity, id, value):
        self.readings.append(Reading(None, "mqtt", quantity, id, value))
        self.recorder.apply(at_s, self.readings[-1])

    def apply(self, item):
        reply = self.recorder.apply(self.now, item)
        self.events += self.recorder.take_events()
        return reply

    def send(self, command, **arguments):
        reply = self.apply(COMMANDS[command](id=f"test-{next(_ids)}", **arguments))
        assert reply.ok, reply.text

    def raise_g(self, by_m):
        self.send("set-weight", **CARGO | {"z_m": CARGO["z_m"] + by_m * 820 / 400})

    def eventful_minute(self):
        """GM falls to 0.05 m for 40 s, and the alarm is acknowledged."""
        self.sail(10)
        self.raise_g(0.95)
        self.sail(40)
        self.send("acknowledge", alarm="low-gm")
        self.raise_g(0)
        self.sail(10)

    def cut_power(self, copy):
        """The disk as a power cut would leave it now."""
        assert self.recorder.flush()
        shutil.copytree(self.data_dir, copy, ignore=shutil.ignore_patterns("*-shm"))
        return copy

    @property
    def alarms(self):
        return {alarm.id: alarm for alarm in self.monitor.alarms().alarms if alarm.state != "rectified"}


def recorded(data_dir, kind, of_type=object):
    catalogue = open_catalogue(data_dir)
    found = [content for *_, content in rows(catalogue, [kind], lambda _: None) if isinstance(content, of_type)]
    assert not catalogue.faults
    return found


def record_files(data_dir):
    return sorted((data_dir / layout.RECORD).glob("*.sqlite"))


def change_byte(path, offset):
    data = bytearray(path.read_bytes())
    data[offset] ^= 1
    path.write_bytes(data)


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)
