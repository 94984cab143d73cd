import json
import subprocess

import pytest

from tests.mosquitto import Mosquitto, free_port

SILENT_TANK = 'duration_min = 1.5\n[[fault]]\nsensor = "tank/db1"\nkind = "silent"\nstart_min = 0.25\n'


@pytest.fixture
def own(tmp_path):
    (path := tmp_path / "own.toml").write_text(SILENT_TANK)
    return path


def test_json_is_each_alarm_event_and_nothing_else(keelwatch, own):
    done = keelwatch("simulate", own, "--json")
    (event,) = map(json.loads, done.stdout.splitlines())
    assert (event["id"], event["priority"], event["state"]) == ("sensor-lost", "warning", "unacknowledged")
    assert "2025-01-01T00:00:44" < event["time"] < "2025-01-01T00:00:50"


def test_a_quiet_run_says_so_and_ends_with_the_truth(keelwatch):
    done = keelwatch("simulate", "passage", "--duration", 20, "--seed", 3)
    assert "No alert was raised.\n 0:00:20  The end. In truth: GM 0.69 m" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["squall"], "no scenario"), (["nowhere.toml"], "nowhere.toml"), (["loll", "--speed", "nan"], "--speed")],
)
def test_bad_input_exits_2(keelwatch, arguments, words):
    done = keelwatch("simulate", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr


def test_a_broker_that_is_not_there_is_named(keelwatch, own):
    done = keelwatch("simulate", own, "--broker", f"mqtt://127.0.0.1:{(port := free_port())}")
    assert done.returncode == 2
    assert str(port) in done.stderr


def test_a_subscriber_gets_her_readings_on_the_sensor_topics(keelwatch, own, tmp_path):
    with Mosquitto(tmp_path) as broker:
        subscribe = ["mosquitto_sub", "-h", "127.0.0.1", "-p", str(broker.port), "-t", "keelwatch/coaster/sensor/#"]
        with subprocess.Popen(["stdbuf", "-oL", *subscribe, "-d", "-v"], stdout=subprocess.PIPE, text=True) as listener:
            try:
                next(line for line in listener.stdout if line.startswith("Subscribed"))
                done = keelwatch("simulate", own, "--broker", broker.url, "--duration", 4, "--speed", 1000, "--json")
                lines = (line.split(" ", 1) for line in listener.stdout if line.startswith("keelwatch/"))
                heard = dict(next(lines) for _ in range(json.loads(done.stdout)["messages"]))
            finally:
                listener.kill()
    assert json.loads(heard["keelwatch/coaster/sensor/attitude"]).keys() == {"roll_deg", "pitch_deg", "time"}
    assert json.loads(heard["keelwatch/coaster/sensor/tank/wing-port"])["level_m"] == pytest.approx(0.4 * 2.8, abs=0.02)
