"""A ship's instruments on a real broker and the real daemon beside them, for the live benchmarks."""

import json
import math
import random
import shutil
import subprocess
import threading
import time
from collections import deque

import numpy as np
import paho.mqtt.client as mqtt
import psutil

from daemon.vessel.condition import load_condition
from daemon.vessel.load import load_vessel
from physics.roll.track import HISTORY_S
from physics.stability.assess import assess
from tests.folders import SHARED_DATA
from tui.cli.application import own_command

VESSELS = SHARED_DATA / "vessels"
SOFIA = (VESSELS / "sofia", VESSELS / "sofia/conditions/heavy-arrival.toml")
_STEP_PERCENT = 3.0
_CHANGES_PER_S = 2.0
_FREQUENCIES_RAD_S = np.linspace(0.1, 1.5, 900)


def shaped_ship(folder):
    """DTMB 5415's mesh with as many tanks and gauges as Sofia has, and the weather criterion as well."""
    folder.mkdir()
    shutil.copy(VESSELS / "dtmb5415/hull.stl", folder)
    vessel = (VESSELS / "dtmb5415/vessel.toml").read_text()
    condition = (VESSELS / "dtmb5415/conditions/light.toml").read_text()
    for number, (x_m, y_m) in enumerate([(10, -3), (10, 3), (71, -9), (71, 9), (135, 0)]):
        vessel += f'\n[[draught_gauge]]\nid = "{number}"\nx_m = {x_m}\ny_m = {y_m}\n'
    for number in range(52):
        x_m, y_m = 40 + 5 * (number // 4), 3 * (number % 4) - 6
        box = f"{{ x_m = [{x_m}, {x_m + 5}], y_m = [{y_m}, {y_m + 3}], z_m = [1, 4] }}"
        vessel += f'\n[[tank]]\nid = "t{number}"\nname = "Tank {number}"\ndensity_t_m3 = 1.0\nbox = {box}\n'
        condition += f"\n[tank.t{number}]\nmass_t = 30\n"
    (folder / "vessel.toml").write_text(vessel)
    (folder / "condition.toml").write_text(condition)
    return folder, folder / "condition.toml"


def connected_client(port, topics=(), on_message=None):
    """Reconnects by itself."""
    client = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2)
    ready = threading.Event()

    def on_connect(*_):
        for topic in topics:
            client.subscribe(topic, qos=1)
        ready.set()

    client.on_connect, client.on_message = on_connect, on_message and (lambda _client, _, message: on_message(message))
    client.reconnect_delay_set(0.1, 0.5)
    client.connect("127.0.0.1", port)
    client.loop_start()
    assert ready.wait(10)
    return client


class Instruments:
    """Every tank at 1 Hz, every draught gauge at 2 Hz and attitude at 10 Hz, times `rate`, all with noise.

    Twice a second a tank jumps by 3 %. `latencies_s` has the time from each such reading to a state that shows it.
    """

    def __init__(self, folder, condition, port, rate=1):
        vessel = load_vessel(folder)
        loading = load_condition(condition, vessel)
        self.vessel_id, self.prefix = vessel.id, f"keelwatch/{vessel.id}/"
        self.readings = self.messages = 0
        self.latencies_s, self.state, self.state_s = [], None, 0.0
        self.awaited = {}
        self._ship, self._waterline = vessel.ship, assess(vessel.ship, loading).waterline
        self._random, self._rate = random.Random(0), rate
        # A resonance at 10 s with 5 % damping, in a broad sea: 2° rms.
        swell = np.exp(2j * np.pi * np.random.default_rng(0).random(len(_FREQUENCIES_RAD_S)))
        swell *= np.exp(-((0.35 / _FREQUENCIES_RAD_S) ** 4))
        swell /= 0.63**2 - _FREQUENCIES_RAD_S**2 + 0.063j * _FREQUENCIES_RAD_S
        self._swell = swell * 2 * math.sqrt(2) / np.linalg.norm(swell)
        self._resting = {id: percent_full(tank, loading.tanks.get(id)) for id, tank in vessel.ship.tanks.items()}
        self._percent, self._turns = dict(self._resting), deque(self._resting)
        self.client = connected_client(port)
        self._listener = connected_client(port, [self.prefix + "state"], self._hear)

    def send_past_rolling(self):
        """So that the roll fit has its full record, and costs what it would at sea, from the start."""
        for ago_s in np.arange(HISTORY_S, 0, -0.5).tolist():
            self._attitude(None, ago_s, time=time.time() - ago_s)
            time.sleep(0.001)

    def play(self, seconds, changing=True):
        """Each kind of sensor reports evenly, and the jumps come at random."""
        ship, rate, started_s = self._ship, self._rate, time.monotonic()
        kinds = [(self._attitude, 10 * rate), (self._draught, 2 * len(ship.draught_gauges) * rate)]
        kinds.append((self._tank, len(ship.tanks) * rate))
        plan = [(n / hz, send, n) for send, hz in kinds for n in range(round(seconds * hz))]
        changes = round(seconds * _CHANGES_PER_S) * changing
        plan += [(self._random.uniform(0, seconds), self._jump, n) for n in range(changes)]
        for at_s, send, number in sorted(plan, key=lambda step: step[0]):
            if (wait_s := started_s + at_s - time.monotonic()) > 0:
                time.sleep(wait_s)
            send(number)

    def close(self):
        for client in (self.client, self._listener):
            client.disconnect()
            client.loop_stop()

    def _roll_deg(self, ago_s=0.0):
        return float(np.sum(self._swell * np.exp(1j * _FREQUENCIES_RAD_S * (time.monotonic() - ago_s))).real)

    def _attitude(self, _, ago_s=0.0, **stamp):
        roll_deg = self._roll_deg(ago_s) + self._random.gauss(0, 0.03)
        self._send("attitude", roll_deg=roll_deg, pitch_deg=math.sin((time.monotonic() - ago_s) * 0.85), **stamp)

    def _draught(self, number):
        gauges = list(self._ship.draught_gauges.values())
        gauge, length_m = gauges[number % len(gauges)], self._ship.dimensions.length_pp_m
        draught_m = self._waterline.draught_aft_m + self._waterline.trim_m * gauge.x_m / length_m
        draught_m += gauge.y_m * math.tan(math.radians(self._roll_deg())) + self._random.gauss(0, 0.02)
        self._send(f"draught/{gauge.id}", draught_m=draught_m)

    def _tank(self, number):
        id = list(self._percent)[number % len(self._percent)]
        self._send(f"tank/{id}", percent=self._percent[id] + self._random.gauss(0, 0.02))

    def _jump(self, _):
        self._turns.rotate()
        id = self._turns[0]
        resting = self._resting[id]
        moved = resting + math.copysign(_STEP_PERCENT, 50 - resting)
        self._percent[id] = moved if self._percent[id] == resting else resting
        self.awaited[id] = (self._percent[id], time.monotonic())
        self._send(f"tank/{id}", percent=self._percent[id])

    def _send(self, name, **values):
        payload = json.dumps({key: round(value, 3) for key, value in values.items()})
        if self.client.publish(f"{self.prefix}sensor/{name}", payload).rc == mqtt.MQTT_ERR_SUCCESS:
            self.messages += 1
            self.readings += len(values.keys() - {"time"})

    def _hear(self, message):
        now_s = time.monotonic()
        if not message.retain:
            self.state, self.state_s = json.loads(message.payload), now_s
            for tank in self.state["tanks"]:
                awaited = self.awaited.get(tank["id"])
                if awaited and abs(tank["percent"] - awaited[0]) < _STEP_PERCENT / 4:
                    self.latencies_s.append(now_s - awaited[1])
                    self.awaited.pop(tank["id"], None)


def percent_full(tank, contents):
    return min(100.0, 100 * contents.mass_t / contents.density_t_m3 / tank.geometry.capacity_m3) if contents else 0.0


class Daemon(psutil.Popen):
    """`keelwatch run`, with its log and data in `scratch`."""

    def __init__(self, folder, condition, url, scratch, command=None):
        self.data_dir, self._log = scratch / "data", scratch / "daemon.log"
        arguments = ["run", folder, "--condition", condition, "--broker", url, "--data-dir", self.data_dir]
        with self._log.open("wb") as log:
            super().__init__([*(command or own_command()), *arguments], stderr=log, stdin=subprocess.DEVNULL)

    def log(self):
        lines = self._log.read_text().splitlines()
        return [json.loads(line) if line.startswith("{") else {"event": "not JSON", "line": line} for line in lines]

    def await_state(self, instruments):
        while instruments.state is None:
            if self.poll() is not None:
                raise SystemExit(f"The daemon did not start:\n{self._log.read_text()}")
            time.sleep(0.05)

    def stop(self):
        self.terminate()
        return self.wait(30)


def cpu_s(process):
    times = process.cpu_times()
    return times.user + times.system


def percentile(values, share):
    return sorted(values)[math.ceil(share * len(values)) - 1] if values else math.nan
