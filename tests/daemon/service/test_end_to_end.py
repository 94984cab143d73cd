"""`keelwatch run` as a process of its own, on Sofia's booklet, behind a real Mosquitto that wants a password."""

import asyncio
import json
import re
import subprocess
import sys

import pytest

from sensors.mqtt.broker import BrokerSettings
from tests.daemon.service.aboard import finished, observing
from tests.folders import DOCS
from tests.mosquitto import Mosquitto
from tests.sensors.waiting import until
from tui.cli.application import own_command
from tui.dashboard.app import Dashboard
from tui.dashboard.mqtt_feed import MqttFeed

PREFIX = "keelwatch/sofia/"
PASSWORD = "Zq7-never-shown-8xK"
MANUAL = DOCS / "mqtt.md"


class Sofia:
    def __init__(self, shared, folder):
        self.folder, self.data_dir, self.log = shared / "vessels/sofia", folder / "data", folder / "daemon.log"
        (folder / "passwords").write_text(f"monitor:{PASSWORD}\n")
        (folder / "secret").write_text(PASSWORD)
        (folder / "keelwatch.toml").write_text('[broker]\nusername = "monitor"\npassword_file = "secret"')
        self.broker = Mosquitto(folder, f"password_file {folder}/passwords")
        subprocess.run(["mosquitto_passwd", "-U", folder / "passwords"], check=True, capture_output=True)
        self.options = ["--broker", self.broker.url, "--config", folder / "keelwatch.toml"]
        self.client_options = ["-h", "127.0.0.1", "-p", self.broker.port]

    def __enter__(self):
        """The daemon starts before its broker."""
        condition = self.folder / "conditions/heavy-arrival.toml"
        arguments = ["run", self.folder, "--condition", condition, "--data-dir", self.data_dir, *self.options]
        with self.log.open("w") as log:
            self.process = subprocess.Popen(own_command(*map(str, arguments)), stdout=log, stderr=log)
        return self

    def __exit__(self, *error):
        self.process.kill()
        self.process.wait()
        self.broker.kill()


@pytest.fixture
async def sofia(shared, tmp_path):
    with Sofia(shared, tmp_path) as ship:
        await until(lambda: "no broker" in ship.log.read_text() or ship.process.poll(), 60)
        ship.broker.start()
        await until(lambda: '"connected"' in ship.log.read_text())
        yield ship


async def gm_in_mosquitto_sub(sofia, differing_from=None):
    async with asyncio.timeout(30):
        while True:
            _, state = await finished("mosquitto_sub", *sofia.client_options, "-t", PREFIX + "state", "-C", 1, "-R")
            if (gm_m := json.loads(state)["gm_m"]) != differing_from:
                return gm_m


async def test_a_tank_level_moves_gm_also_after_the_broker_is_killed_and_sigterm_stops_her_cleanly(sofia, keelwatch):
    level = ["mosquitto_pub", *sofia.client_options, "-q", 1, "-t", PREFIX + "sensor/tank/205", "-m"]
    published_m = json.loads((sofia.folder / "published.json").read_text())["heavy-arrival"]["gm_m"]
    assert (before_m := await gm_in_mosquitto_sub(sofia)) == pytest.approx(published_m, abs=0.01)
    await finished(*level, '{"level_m": 0.5}')
    assert (slack_m := await gm_in_mosquitto_sub(sofia, before_m)) < before_m - 0.01

    sofia.broker.restart()
    await until(lambda: sofia.log.read_text().count('"connected"') == 2)
    await finished(*level, '{"percent": 0}')
    assert await gm_in_mosquitto_sub(sofia, slack_m) == pytest.approx(before_m, abs=0.01)

    sofia.process.terminate()
    assert sofia.process.wait(30) == 0
    assert await finished("mosquitto_sub", *sofia.client_options, "-t", PREFIX + "status", "-C", 1) == (0, "offline\n")
    assert [json.loads(line)["event"] for line in sofia.log.read_text().splitlines()][-1] == "stopped"

    exported = keelwatch("log", "export", sofia.data_dir, "--json").stdout
    report = sofia.data_dir / "report.html"
    assert keelwatch("log", "report", sofia.data_dir, "--output", report).returncode == 0
    assert '"tank_level_m"' in exported
    assert "monitor" in sofia.broker.log.read_text()
    written = [path.read_bytes() for path in (sofia.log, *sofia.data_dir.rglob("*")) if path.is_file()]
    assert not any(PASSWORD.encode() in content for content in (*written, exported.encode()))


async def test_a_real_log_shows_its_roll_and_a_period_near_13_s_on_the_display(sofia, shared, keelwatch):
    def screen():
        return "\n".join("".join(row) for row in display.canvas.glyphs)

    def is_of_the_whole_log(state):
        """Fits of its first minutes come while it plays, and may still stand when `feed` ends."""
        return state["roll"]["period_s"] == pytest.approx(whole["period_s"], rel=0.01)

    log = shared / "logs/palmer-seapath-a.log"
    whole = json.loads((await asyncio.to_thread(keelwatch, "roll", log, "--json")).stdout)
    async with observing(sofia.broker.url, PREFIX) as observer:
        assert (await finished(*own_command("feed", log, "--vessel", "sofia", "--speed", 1000, *sofia.options)))[0] == 0
        state = await observer.next("state", is_of_the_whole_log)
        trace = [angle for angle in (await observer.next("motion"))["roll_deg"] if angle is not None]
    assert state["roll"]["period_s"] == pytest.approx(13, abs=1)
    assert 0.5 < max(trace) - min(trace) < 15
    display = Dashboard(MqttFeed(BrokerSettings(url=sofia.broker.url)))
    async with display.run_test(size=(100, 30)) as pilot:
        await until(lambda: "Motion" in screen() and "GM" in screen())
        # The overview drops the period once the sensor is silent; the motion page keeps it.
        await pilot.press("4")
        await until(lambda: re.search(r"Natural roll.*\n.*Period +1[23]\.\d s", screen()))


async def test_the_manuals_subscriber_prints_an_alarm_that_the_command_line_causes_and_acknowledges(sofia, keelwatch):
    (script,) = re.findall(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    assert len(script.splitlines()) <= 10
    script = script.replace("1883", str(sofia.broker.port))
    subscriber = await asyncio.create_subprocess_exec(sys.executable, "-u", "-c", script, stdout=subprocess.PIPE)

    async def send(*words):
        return await asyncio.to_thread(keelwatch, *words, *sofia.options)

    async def printed(text):
        async with asyncio.timeout(30):
            while text not in (line := (await subscriber.stdout.readline()).decode()):
                assert line

    try:
        await until(lambda: sofia.broker.log.read_text().count("New client connected") == 2)
        sent = await send("send", "set-weight", "name=[red]Ice, aloft", "mass_t=900,5", "x_m=65", "z_m=35", "--json")
        assert json.loads(sent.stdout)["ok"]
        await printed("low-gm unacknowledged")
        assert (await send("send", "acknowledge", "alarm=low-gm")).returncode == 0
        await printed("low-gm acknowledged")
    finally:
        subscriber.kill()
        await subscriber.wait()
    assert (await send("calibrate", "--gm", "1.9")).returncode == 1
    condition = sofia.folder / "conditions/ballast-arrival.toml"
    assert (await send("send", "condition", condition, "--vessel", sofia.folder)).returncode == 0
    assert (await send("calibrate", "--gm", "1.9", "--period", "9.5")).returncode == 0
    assert (await send("calibrate", "--clear")).returncode == 0
