import re

from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from sensors.discovery import broker, ports
from sensors.discovery.suggestions import suggested_settings
from sensors.discovery.survey import Survey
from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.connection import connect
from sensors.sources.running import check_sources
from tests.mosquitto import Mosquitto, free_port
from tests.sensors.peers import Terminal, repeat_until, roll_sentence, settings_from, source_toml
from tests.sensors.waiting import running


def with_guesses(toml):
    return settings_from(re.sub(r"^# (?=\[\[|\w+ = )", "", toml, flags=re.MULTILINE))


async def surveyed(survey_for, names):
    """On a loaded machine a short listening may hear nothing, so it is lengthened until it hears these."""
    for seconds in (0.2, 1, 4, 16):
        survey: Survey = await survey_for(seconds)
        if {heard.latest.name for heard in survey.heard} >= set(names):
            break
    assert sorted(heard.latest.name for heard in survey.heard) == sorted(names)
    return survey


async def test_a_broker_with_every_kind_of_topic(tmp_path):
    messages = {
        "keelwatch/barge/sensor/attitude": '{"roll_deg": 1}',
        "keelwatch/barge/state": '{"gm_m": 1}',
        "vessels/self/tanks/fuel/0/currentLevel": "35",
        "tele/fw/SENSOR": '{"Time": "2024-03-01T00:00:00", "SR04": {"Distance": 42.5}}',
        'plc/"odd"\\': '{"level": 2, "x\\n[broker]": 1}',
        "N/c061/system/0/Serial": '{"value": "c061"}',
    }
    names = ["attitude/roll_deg", "tanks.fuel.0.currentLevel", "tele/fw/SENSOR:SR04.Distance", 'plc/"odd"\\:level']

    async def venus(client):
        async for _ in client.messages:
            await client.publish("N/c061/tank/20/Level", '{"value": 61}')

    with Mosquitto(tmp_path) as mosquitto:
        where = BrokerSettings(url=mosquitto.url)
        async with connect(where) as client, running(venus(client)):
            await client.subscribe("R/c061/keepalive")
            for topic, payload in messages.items():
                await client.publish(topic, payload, retain=True, qos=1)
            survey = await surveyed(lambda seconds: broker.survey_broker(where, seconds), [*names, "tank/20/Level"])

    assert [heard.latest.name for heard in survey.heard if heard.live] == ["tank/20/Level"]
    toml = suggested_settings(survey.heard)
    check_sources(settings_from(toml))
    assert [(s.signal, s.unit) for s in settings_from(toml).sensor] == [(names[1], "percent"), ("tank/20/Level", None)]
    guessed = with_guesses(toml)
    assert {(source.protocol, source.url) for source in guessed.source} == {
        (protocol, mosquitto.url) for protocol in ("json", "signalk", "tasmota", "victron")
    }
    assert [(s.quantity, s.topic, s.path) for s in guessed.sensor if s.topic] == [
        ("tank_level_m", 'plc/"odd"\\', "level"),
        ("tank_ullage_m", "tele/fw/SENSOR", "SR04.Distance"),
    ]


async def test_the_speed_of_a_serial_port_is_found(tmp_path, monkeypatch):
    with Terminal(tmp_path / "tty") as adapter:
        (source,) = settings_from(source_toml("nmea0183", adapter.path)).source

        def talk():
            adapter.write(roll_sentence(1) if adapter.is_at(38_400) else b"\xf8\x80\xfe\r\n")

        async def survey_for(seconds):
            monkeypatch.setattr(ports, "BAUD_TRIAL_S", 2 * seconds)
            return await ports.survey_port(source, 2 * seconds)

        async with running(repeat_until(talk, lambda: False)):
            survey = await surveyed(survey_for, ["ROLL"])
    (found,) = settings_from(suggested_settings(survey.heard)).source
    assert (found.protocol, found.url, found.baud) == ("nmea0183", str(adapter.path), 38_400)


async def test_modbus_registers_are_listed():
    port = free_port()
    server = ModbusTcpServer(
        SimDevice(1, [SimData(0, values=[12_000], datatype=DataType.REGISTERS)]), address=("127.0.0.1", port)
    )
    (source,) = settings_from(source_toml("modbus", f"tcp://127.0.0.1:{port}")).source
    await server.serve_forever(background=True)
    try:
        survey = await surveyed(lambda s: ports.survey_registers(source, range(2), s), ["1.holding.0", "1.input.0"])
    finally:
        await server.shutdown()
    assert survey.heard[0].latest.value == 12_000
    assert with_guesses(suggested_settings(survey.heard)).sensor[0].register_address == 0
