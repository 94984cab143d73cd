import asyncio
import json

import pytest

from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.connection import connect
from sensors.mqtt.native import decode_native
from tests.sensors.peers import sensor_toml, sentence, source_toml

LOG = "".join(
    f"{1_700_000_000 + second} " + sentence(f"IIXDR,A,{second},D,ROLL#1,A,7,D,ROLL#2,V,40,P,FUEL#0")
    for second in range(3)
)


@pytest.fixture
def feed(keelwatch, mosquitto, tmp_path):
    async def run(log, *options):
        (tmp_path / "log").write_text(log)
        async with connect(BrokerSettings(url=mosquitto.url)) as client:
            await client.subscribe("#")
            command = ("feed", tmp_path / "log", "--broker", mosquitto.url, "--speed", 100, "--json", *options)
            result = await asyncio.to_thread(keelwatch, *command)
            count = json.loads(result.stdout)["messages"] if result.returncode == 0 else 0
            messages = [await anext(client.messages) for _ in range(count)]
        assert all(message.topic.matches("keelwatch/+/sensor/#") for message in messages)
        return result, [r for m in messages for r in decode_native(m.topic.value.split("/", 3)[3], m.payload)]

    return run


async def test_two_roll_sensors_stay_apart_with_the_logs_times_and_a_foreign_tank_is_left_out(feed, shared):
    result, readings = await feed(LOG, "--vessel", shared / "vessels/barge")
    assert json.loads(result.stdout)["dropped"] == 3
    assert [(r.time - 1_700_000_000, r.value) for r in readings[::2]] == [(0, 0), (1, 1), (2, 2)]
    assert {r.source for r in readings[::2]}.isdisjoint(r.source for r in readings[1::2])


async def test_the_settings_name_the_tanks(feed, tmp_path):
    tank = sensor_toml("tank_percent", 'id = "DO1"; signal = "FUEL#0"')
    (tmp_path / "site.toml").write_text(source_toml("nmea0183", "/dev/ttyUSB0") + tank)
    _, readings = await feed(LOG, "--vessel", "trawler", "--config", tmp_path / "site.toml")
    assert [r.value for r in readings if r.id == "DO1"] == [40] * 3


async def test_the_rate_of_a_log_without_times_is_asked_for_and_never_guessed(feed):
    log = 3 * sentence("IIXDR,A,1,D,ROLL")
    refused, _ = await feed(log, "--vessel", "trawler")
    assert (refused.returncode, "--rate" in refused.stderr) == (2, True)
    _, readings = await feed(log, "--vessel", "trawler", "--rate", 4)
    assert [reading.time for reading in readings] == [0, 0.25, 0.5]


@pytest.mark.parametrize(("options", "words"), [(("--speed", "nan"), "--speed"), (("--vessel", "a+b"), "neither")])
async def test_bad_options(feed, options, words):
    result, _ = await feed(LOG, "--vessel", "trawler", *options)
    assert (result.returncode, words in result.stderr) == (2, True)
