import asyncio
import json

import pytest

from daemon.settings import load_settings
from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.connection import connect
from tests.sensors.peers import repeat_until, roll_sentence, saying, source_toml, tcp_peer
from tests.sensors.waiting import running


@pytest.fixture
def zero(keelwatch, shared, mosquitto, tmp_path):
    async def run(*options):
        """On a loaded machine a short listening may hear too little, so it is lengthened."""
        command = ("zero", shared / "vessels/barge", "--config", tmp_path / "site.toml", "--broker", mosquitto.url)
        for seconds in (0.4, 2, 10):
            result = await asyncio.to_thread(keelwatch, *command, "--duration", seconds, *options)
            if "No roll sensor" not in result.stderr and "too few" not in result.stdout:
                break
        return result

    return run


async def test_the_offset_is_saved_with_the_rest_untouched_and_a_second_zeroing_changes_nothing(zero, tmp_path):
    async with tcp_peer(saying(20 * roll_sentence(-4.25))) as url:
        before = source_toml("nmea0183", url) + '[[sensor]]  # on the bridge\nquantity = "roll_deg"\nsign = -1\n'
        (tmp_path / "site.toml").write_text(before)
        for _ in range(2):
            assert (await zero("--heel", 0.25, "--write")).returncode == 0
            assert (tmp_path / "site.toml").read_text() == before.replace("sign", "offset = -4.0\nsign")


async def test_a_sensor_on_the_native_topic(zero, mosquitto, tmp_path):
    (tmp_path / "site.toml").write_text("format = 1\n")
    async with connect(BrokerSettings(url=mosquitto.url)) as client:
        async with running(repeat_until(lambda: client.publish("keelwatch/barge/sensor/attitude", 2), lambda: False)):
            result = await zero("--write", "--json")
        assert json.loads(result.stdout)["offset_deg"] == -2
    assert [(s.source, s.offset) for s in load_settings(tmp_path / "site.toml").sensor] == [("mqtt", -2)]


async def test_nothing_is_saved_while_she_rolls(zero, tmp_path):
    async with tcp_peer(saying(10 * (roll_sentence(5) + roll_sentence(-3)))) as url:
        (tmp_path / "site.toml").write_text(source_toml("nmea0183", url))
        result = await zero("--write")
    assert (result.returncode, load_settings(tmp_path / "site.toml").sensor) == (1, ())
    assert "rolling through 8.0°" in result.stdout
