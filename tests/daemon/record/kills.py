"""The real daemon under load, killed at random moments, with a witness of all that it published."""

import itertools
import json
import random
import subprocess
import threading
import time

from paho.mqtt.client import CallbackAPIVersion, Client

from daemon.messages.alarms import Event
from daemon.record.reading.catalogue import open_catalogue
from daemon.record.reading.verify import verify
from tests.daemon.record.ship import recorded, until
from tui.cli.application import own_command


class Witness:
    """Each tenth of a second it sends the sensor messages that `load(tenth)` gives, and a new mass for one weight."""

    def __init__(self, port, vessel_id, load):
        self.events, self.confirmed_t = [], 0
        self._root, self._load = f"keelwatch/{vessel_id}", load
        self._stop = threading.Event()
        self._client = Client(CallbackAPIVersion.VERSION2)
        self._client.on_message = self._hear
        self._client.connect("127.0.0.1", port)
        self._client.subscribe([(f"{self._root}/{topic}", 1) for topic in ("event", "reply")])
        self._sender = threading.Thread(target=self._send)

    def __enter__(self):
        self._client.loop_start()
        self._sender.start()
        return self

    def __exit__(self, *error):
        self._stop.set()
        self._sender.join()
        self._client.disconnect()
        self._client.loop_stop()

    def _send(self):
        for tenth in itertools.count(1):
            for topic, payload in self._load(tenth):
                self._client.publish(f"{self._root}/sensor/{topic}", json.dumps(payload | {"time": time.time()}))
            weight = {"id": str(tenth), "name": "stores", "mass_t": tenth / 1000, "x_m": 20, "z_m": 2}
            self._client.publish(f"{self._root}/command/set-weight", json.dumps(weight))
            if self._stop.wait(0.1):
                return

    def _hear(self, client, userdata, message):
        topic, payload = message.topic.rpartition("/")[2], json.loads(message.payload)
        if topic == "event":
            self.events.append(Event.model_validate(payload))
        elif payload["ok"]:
            self.confirmed_t = int(payload["id"]) / 1000


class Kills:
    def __init__(self, vessel, condition, broker_url, data_dir, witness, seed):
        options = ["--condition", condition, "--broker", broker_url, "--data-dir", data_dir]
        self._command = own_command("run", vessel, *options)
        self._data_dir, self._witness, self._random = data_dir, witness, random.Random(seed)
        self._log = data_dir.with_suffix(".log")

    def kill_at_work(self, within_s):
        """Returns the seconds of readings that were lost."""
        confirmed_t = self._witness.confirmed_t
        with self._log.open("ab") as log, subprocess.Popen(self._command, stderr=log) as daemon:
            try:
                started_s = time.time()
                until(lambda: daemon.poll() is not None or self._confirmed_since(started_s))
                assert daemon.poll() is None, self._log.read_text()
                time.sleep(self._random.uniform(0, within_s))
            finally:
                killed_s = time.time()
                daemon.kill()
        self._check_the_record()
        with open_catalogue(self._data_dir).parts[-1].open() as file:
            resumed = json.loads(file.snapshots()[0].state or "null")
            sent_s = [getattr(item, "time", None) for block in file.blocks() for _, item in block.entries]
        if confirmed_t:
            assert resumed["condition"]["weights"][-1]["mass_t"] >= confirmed_t, "a confirmed entry was forgotten"
        return killed_s - max(filter(None, sent_s), default=killed_s)

    def kill_while_recovering(self):
        """Just as it has made its new file and is sealing the old one."""
        folder = self._data_dir / "record"
        before = set(folder.glob("*.open.sqlite"))
        with self._log.open("ab") as log, subprocess.Popen(self._command, stderr=log) as daemon:
            try:
                until(lambda: daemon.poll() is not None or set(folder.glob("*.open.sqlite")) - before)
                assert daemon.poll() is None, self._log.read_text()
                time.sleep(self._random.uniform(0, 0.03))
            finally:
                daemon.kill()
        self._check_the_record()

    def _confirmed_since(self, unix_s):
        return any(event.id == "set-weight" and event.time.timestamp() > unix_s for event in self._witness.events[-20:])

    def _check_the_record(self):
        verdict = verify(self._data_dir)
        assert verdict.ok, [finding for finding in verdict.findings if not finding.ok]
        events = recorded(self._data_dir, "events")
        assert [event.number for event in events] == list(range(1, len(events) + 1))
        assert all(event.id not in ("state-recovered", "state-lost") for event in events)
        missing = [event for event in self._witness.events if events[event.number - 1 : event.number] != [event]]
        assert not missing, (missing, events[-3:])
