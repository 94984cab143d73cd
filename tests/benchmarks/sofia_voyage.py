"""Sofia's load through the Recorder at full speed: 52 tanks at 1 Hz, 5 gauges at 2 Hz, roll and pitch at 10 Hz.

She rolls in a simulated sea. Every value has noise, every reading has its own time and arrives a little late.
Each hour one ballast tank is pumped for ten minutes, and a gauge falls silent for two, so there are alarms.
"""

import math

import numpy as np

from daemon.messages.commands import Acknowledge
from daemon.record.recorder import Recorder
from daemon.record.settings import RecordSettings
from daemon.vessel.condition import load_condition
from daemon.vessel.load import load_vessel
from physics.stability.assess import assess
from sensors.reading import Reading
from sensors.simulator.rolling import Roller
from sensors.simulator.sea import Passage, SeaState, Seaway, WaveSystem
from tests.benchmarks.live_ship import SOFIA, percent_full
from tests.physics.roll.records import Hull, ship_of_period

MIDNIGHT_S = 1_773_446_400.0
_HULL = Hull(130.5, 7.0, 6.0, 3.0, (10, 19), 12)


class SofiaVoyage:
    """With `fit_every` above 1, most roll jobs are answered with the fit before, which saves most of the time."""

    def __init__(self, data_dir, fit_every=1, **settings):
        vessel = load_vessel(SOFIA[0])
        loading = load_condition(SOFIA[1], vessel)
        self.recorder = Recorder(data_dir, vessel, loading, unix_s=MIDNIGHT_S, settings=RecordSettings(**settings))
        self.at_s = self.readings = self.alarm_events = self._jobs = 0
        self._ship, self._waterline = vessel.ship, assess(vessel.ship, loading).waterline
        self.percent_full = {id: percent_full(tank, loading.tanks.get(id)) for id, tank in vessel.ship.tanks.items()}
        period_s = 2 * math.pi * _HULL.radius_m / math.sqrt(9.81 * self.recorder.monitor.judged.gm_m)
        self._rolling = ship_of_period(_HULL, period_s, wind_lever_m=0.005)
        self._seaway, self._roller, self._noise = Seaway(1), Roller(), np.random.default_rng(1)
        self._fit_every, self._fit = fit_every, None

    def sail(self, minutes):
        recorder = self.recorder
        for _ in range(minutes):
            second = self.at_s
            for at_s, reading in self._minute():
                if at_s >= second + 1:
                    second += 1
                    self._keep_watch(second)
                recorder.apply(at_s, reading)
                self.readings += 1
            self.at_s += 60
            self._keep_watch(self.at_s)
            assert recorder.flush()

    def _keep_watch(self, second):
        recorder = self.recorder
        recorder.advance(second)
        if job := recorder.monitor.take_roll_job():
            self._fit = self._fit if self._jobs % self._fit_every else job()
            self._jobs += 1
            recorder.apply(second, self._fit)
        for event in recorder.take_events():
            self.alarm_events += event.kind == "alarm"
            if event.state == "unacknowledged":
                recorder.apply(second, Acknowledge(id=str(event.number), alarm=event.id))

    def _minute(self):
        sea = SeaState((WaveSystem(2.5 + math.sin(self.at_s / 9000), 10.0, 100.0),))
        excitation = self._seaway.advance(sea, Passage(12, 0, _HULL.length_m, _HULL.draught_m), 600, 0.1)
        roll_deg = self._roller.advance(self._rolling, excitation, 0.1)
        series = [("roll_deg", None, roll_deg, 0.03), ("pitch_deg", None, excitation.pitch_deg, 0.03)]
        for gauge in self._ship.draught_gauges.values():
            still_m = self._waterline.draught_aft_m + self._waterline.trim_m * gauge.x_m / _HULL.length_m
            series.append(("draught_m", gauge.id, still_m + gauge.y_m * np.tan(np.radians(roll_deg[::5])), 0.05))
        hour_s = self.at_s % 3600 + np.arange(60)
        pumped = np.clip(hour_s - 600, 0, 600) / 600
        pumped = 1 - pumped if self.at_s // 3600 % 2 else pumped
        for index, (id, percent) in enumerate(self.percent_full.items()):
            moved = math.copysign(30, 50 - percent) * pumped * (index == 2)
            if not (index == 5 and 2400 <= hour_s[0] < 2520):
                series.append(("tank_percent", id, percent + moved, 0.1))
        found = []
        for index, (quantity, id, values, sigma) in enumerate(series):
            count = len(values)
            sent_s = self.at_s + (np.arange(count) + 0.8 * index / len(series)) * 60 / count
            arrived_s = sent_s + self._noise.uniform(0, 0.015, count)
            columns = (arrived_s, (MIDNIGHT_S + sent_s).round(3), self._noise.normal(values, sigma).round(3))
            rows = zip(*(column.tolist() for column in columns), strict=True)
            found += [(at_s, Reading(time, "mqtt", quantity, id, value)) for at_s, time, value in rows]
        return sorted(found, key=lambda entry: entry[0])
