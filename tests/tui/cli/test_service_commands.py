"""`demo`, and what `run`, `send` and `calibrate` say to bad input."""

import json
import os
import pty
import select
import socket
import subprocess

import pytest

from daemon.listening import Listen
from daemon.service.demonstration import Pace, demonstration
from daemon.settings import SiteBroker
from daemon.simulation.scenario import EXAMPLE_VESSEL, load_scenario
from tests.daemon.service.aboard import observing
from tests.mosquitto import free_port
from tui.cli.application import own_command


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["demo", "--scenario", "kraken"], "icing"),
        (["demo", "--duration", "nan"], "--duration"),
        (["demo", "--speed", "0"], "--speed"),
        (["send", "set-weight", "name=x", "mass_t=heavy"], "mass_t"),
        (["send", "acknowledge", "low-gm"], "KEY=VALUE"),
        (["send", "scuttle"], "no command 'scuttle'"),
        (["calibrate", "--gm", "-1"], "gm_m"),
        (["calibrate"], "--gm"),
    ],
)
def test_bad_input_is_named_before_any_broker_is_tried(keelwatch, arguments, cause):
    result = keelwatch(*arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr


def test_a_broker_that_is_not_there_is_a_message(keelwatch):
    result = keelwatch("send", "silence", "--broker", f"mqtt://127.0.0.1:{free_port()}")
    assert result.returncode == 2
    assert "No connection" in result.stderr


def test_run_names_the_line_of_a_faulty_setting(keelwatch, tmp_path):
    (tmp_path / "site.toml").write_text("[horn]\n\ntopic = 'a/#'\n")
    result = keelwatch("run", EXAMPLE_VESSEL, "--config", tmp_path / "site.toml")
    assert result.returncode == 2
    assert "site.toml line 3" in result.stderr


def test_run_loads_no_display_and_no_library_that_its_settings_do_not_use():
    script = "import sys, tui.cli.run; print(*{name.partition('.')[0] for name in sys.modules})"
    loaded = set(subprocess.check_output([own_command()[0], "-c", script], text=True).split())
    assert not loaded & {"textual", "amqtt", "aiohttp", "pymodbus", "nmea2000", "serial", "openpyxl"}


async def test_the_demo_finds_another_port_runs_fast_and_then_sends_her_readings_by_the_broker(tmp_path, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as usual:
        taken = Listen(*usual.getsockname())
        monkeypatch.setattr("daemon.service.demonstration.SiteBroker", lambda: SiteBroker(listen=str(taken)))
        async with (
            demonstration(load_scenario("passage"), Pace(200, 60, 1.8e9), tmp_path) as service,
            observing(service.broker.url, "keelwatch/coaster/") as observer,
        ):
            await observer.first("sensor/attitude")
            assert (await observer.command("reset-peaks", time=observer.all("state")[-1]["time"]))["ok"]
            state = await observer.next("state")
    assert service.broker.port != taken.port
    assert state["uptime_s"] >= 60
    assert (state["gm_basis"], state["faults"]) == ("live", {})
    assert all(sensor["in_use"] and sensor["health"] == "good" for sensor in state["sensors"])


def test_the_headless_demo_stops_by_itself_and_leaves_a_record_if_asked(keelwatch, tmp_path):
    options = ["--scenario", "icing", "--headless", "--duration", "0.5", "--port", "0", "--data-dir", str(tmp_path)]
    result = subprocess.run(own_command("demo", *options), capture_output=True, text=True, check=True)
    assert json.loads(result.stderr.splitlines()[-1])["event"] == "stopped"
    assert keelwatch("log", "verify", tmp_path).returncode == 0


def test_the_demo_opens_the_display_and_gives_the_terminal_back_when_stopped():
    near, far = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100", "LINES": "30"}
    demo = subprocess.Popen(own_command("demo", "--port", "0"), stdin=far, stdout=far, stderr=far, env=environment)
    drawn = b""

    def read_until(text):
        nonlocal drawn
        while text not in drawn:
            assert select.select([near], [], [], 60)[0], drawn[-2000:]
            drawn += os.read(near, 65536)

    try:
        read_until(b"oaster")
        demo.terminate()
        read_until(b"\x1b[?1049l")
        assert demo.wait(30) == 0
    finally:
        demo.kill()
        os.close(near)
        os.close(far)
    assert b"Traceback" not in drawn
