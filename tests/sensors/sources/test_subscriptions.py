"""MQTT sources against real Mosquitto."""

import asyncio
import json
from contextlib import asynccontextmanager

import pytest

from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.connection import connect
from sensors.sources import flood, subscription
from tests.mosquitto import Mosquitto
from tests.sensors.peers import listening, repeat_until, sensor_toml, source_toml, tcp_peer
from tests.sensors.waiting import running, until

LEVEL = sensor_toml("tank_level_m", 'id = "1"; topic = "plc/tanks"; path = "$.tanks[1].level"; unit = "cm"')


def client_of(mosquitto):
    return connect(BrokerSettings(url=mosquitto.url))


def levels(second):
    return json.dumps({"tanks": [{"level": 999}, {"level": second}]})


async def publish_until(mosquitto, messages, condition):
    async with client_of(mosquitto) as client:

        async def publish():
            for topic, payload in messages.items():
                await client.publish(topic, payload)

        await repeat_until(publish, condition)


async def test_a_path_into_any_json_on_a_second_broker_which_restarts(mosquitto, tmp_path):
    with Mosquitto(tmp_path) as other:
        async with listening(source_toml("json", other.url) + LEVEL, mosquitto) as heard:
            await publish_until(other, {"plc/tanks": levels(125)}, lambda: heard.values("tank_level_m", "1"))
            other.restart()
            await publish_until(other, {"plc/tanks": levels("250,0")}, lambda: 2.5 in heard.values("tank_level_m", "1"))
    assert set(heard.values("tank_level_m", "1")) == {1.25, 2.5}
    assert heard.said("no connection")


async def test_retained_and_bad_payloads_are_counted_against_their_sensor_and_never_read(mosquitto):
    async with client_of(mosquitto) as client:
        await client.publish("plc/tanks", levels(100), retain=True, qos=1)
        async with listening(source_toml("json", None) + LEVEL, mosquitto) as heard:
            await until(lambda: heard.said("retained"))
            bad = [levels(None), levels(True), levels(float("nan")), "", "{}", "{", levels("9" * 70_000)]
            for payload in (*bad, levels(50)):
                await client.publish("plc/tanks", payload)
            await until(lambda: heard.values("tank_level_m", "1"))
    assert [item.sensor for item in heard[:-1]] == ["tank/1"] * (len(bad) + 1)
    assert heard[-1].value == 0.5


async def test_signal_k_values_and_deltas(mosquitto):
    tank = sensor_toml("tank_percent", 'id = "1"; signal = "tanks.ballast.0.currentLevel"')
    power = sensor_toml("shaft_rpm", 'signal = "propulsion.main.revolutions"')
    delta = {"updates": [{"values": [{"path": "navigation.speedOverGround", "value": 1852 / 360}]}]}
    messages = {
        "vessels/self/navigation/attitude": '{"roll": -0.1, "pitch": 0, "yaw": null}',
        "vessels/self/tanks/ballast/0/currentLevel": "0.35",
        "vessels/self/propulsion/main/revolutions": "2",
        "signalk/delta": json.dumps(delta),
    }
    expected = {"roll_deg": -5.729578, "pitch_deg": 0, "tank_percent": 35, "shaft_rpm": 120, "speed_kn": 10}
    async with listening(source_toml("signalk", None) + tank + power, mosquitto) as heard:
        await publish_until(mosquitto, messages, lambda: len({reading.quantity for reading in heard}) == len(expected))
    assert {reading.quantity: reading.value for reading in heard} == pytest.approx(expected)


async def test_tasmota_distance_is_in_centimetres(mosquitto):
    ullage = sensor_toml("tank_ullage_m", 'id = "1"; topic = "fw"; path = "SR04#Distance"')
    messages = {"tele/fw/SENSOR": '{"Time": "2024-03-01T00:00:00", "SR04": {"Distance": 42.5}}'}
    async with listening(source_toml("tasmota", None) + ullage, mosquitto) as heard:
        await publish_until(mosquitto, messages, lambda: heard)
    assert heard[0].value == 0.425


async def test_shaft_power_from_a_meter_with_a_bare_value(mosquitto):
    power = sensor_toml("shaft_power_kw", 'topic = "meter/power"; unit = "MW"')
    async with listening(source_toml("json", None) + power, mosquitto) as heard:
        await publish_until(mosquitto, {"meter/power": "3.5"}, lambda: heard)
    assert heard[0][2:] == ("shaft_power_kw", None, 3500)


@asynccontextmanager
async def venus(mosquitto, tank):
    """Says nothing until it has had a keep-alive, and then only what it is asked for, as the tank is still."""
    keep_alives = []

    async def answer(client):
        async for message in client.messages:
            leaf = message.topic.value.rpartition("/")[2]
            if leaf == "keepalive":
                keep_alives.append(message.payload)
            elif keep_alives:
                await client.publish(f"N/c061/tank/20/{leaf}", json.dumps({"value": tank[leaf]}))

    async with client_of(mosquitto) as client:
        await client.subscribe("R/c061/#")
        async with running(answer(client)):
            yield keep_alives


async def test_victron_is_kept_awake_a_still_tank_stays_live_and_an_open_circuit_is_no_level(mosquitto, monkeypatch):
    monkeypatch.setattr(subscription, "VICTRON_REQUEST_S", 0.02)
    tank = {"Level": 61.0, "Status": 0}
    toml = source_toml("victron", mosquitto.url, 'portal_id = "c061"')
    toml += sensor_toml("tank_percent", 'id = "1"; signal = "tank/20/Level"')
    async with venus(mosquitto, tank) as keep_alives, listening(toml) as heard:
        await until(lambda: len(heard.values("tank_percent", "1")) > 2)
        tank["Status"] = 1
        await until(lambda: heard.said("open circuit"))
    assert set(heard.values("tank_percent", "1")) == {61}
    assert keep_alives[0] == b""
    assert json.loads(keep_alives[1]) == {"keepalive-options": ["suppress-republish"]}


async def test_a_flooded_topic_does_not_cost_its_neighbour_a_reading(mosquitto, monkeypatch):
    monkeypatch.setattr(flood, "MESSAGES_PER_S", 1)
    monkeypatch.setattr(flood, "BURST_MESSAGES", 100)
    toml = (
        source_toml("json", None) + sensor_toml("roll_deg", 'topic = "roll"') + sensor_toml("depth_m", 'topic = "loud"')
    )
    async with listening(toml, mosquitto) as heard, client_of(mosquitto) as client:
        await repeat_until(lambda: client.publish("loud", "1"), lambda: heard)
        for roll_deg in range(20):
            await asyncio.gather(*(client.publish("loud", "1") for _ in range(10)))
            await client.publish("roll", roll_deg)
        await until(lambda: heard.values("roll_deg") == list(range(20)))
    assert heard.said("loud: messages dropped")


async def test_a_refused_subscription_is_reported():
    """Mosquitto grants a forbidden subscription and sends nothing. Other brokers answer with the code 0x80."""

    async def refusing(reader, writer):
        await reader.read(1024)
        writer.write(b"\x20\x02\x00\x00")
        writer.write(b"\x90\x03" + (await reader.read(1024))[2:4] + b"\x80")
        await reader.read(1024)

    async with tcp_peer(refusing) as url, listening(source_toml("json", url.replace("tcp", "mqtt")) + LEVEL) as heard:
        await until(lambda: heard.said("does not let this login read plc/tanks"))
