"""The shipped ACLs and TLS settings against real Mosquitto."""

import aiomqtt
import pytest

from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.connection import connect
from tests.daemon.service.aboard import PREFIX, daemon, observing
from tests.deploy.shipped import USERS, broker_from, by_certificate, by_password, make_certificates

TOPICS = [PREFIX + name for name in ("sensor/attitude", "command/silence", "command/resend-events", "state", "horn")]
SENSOR, COMMAND, RESEND, STATE, HORN = TOPICS


@pytest.fixture
def ship(tmp_path, certificates):
    with broker_from(tmp_path / "ship", certificates, "ship.acl", "ship.conf", "ship-network.conf") as broker:
        yield broker


async def what_gets_through(writer, reader, topics, marker_writer, marker):
    """Mosquitto drops what an ACL forbids without a word, so a permitted message marks the end."""
    async with connect(reader) as listening, connect(writer) as writing, connect(marker_writer) as marking:
        await listening.subscribe("#", qos=1)
        for topic in topics:
            await writing.publish(topic, "tried", qos=1)
        await marking.publish(marker, "end", qos=1)
        heard = []
        while (message := await anext(listening.messages)).payload != b"end":
            heard.append(message.topic.value)
        return heard


async def test_aboard_sensors_write_only_readings_the_bridge_commands_and_shore_only_reads(tmp_path, ship):
    logins = {user: by_password(tmp_path / "ship", user, ship.url) for user in USERS}
    monitor = logins["monitor"]
    writes = {user: await what_gets_through(logins[user], monitor, TOPICS, monitor, HORN) for user in USERS}
    reads = {
        user: await what_gets_through(monitor, logins[user], TOPICS, monitor, HORN)
        for user in ("bridge", "shore", "horn")
    }
    assert writes == {"monitor": TOPICS, "sensor": [SENSOR], "bridge": [COMMAND, RESEND], "shore": [], "horn": []}
    assert reads == {"bridge": TOPICS, "shore": TOPICS, "horn": [HORN]}


async def test_ashore_a_ship_speaks_only_for_herself_and_shore_may_only_ask_for_events(tmp_path, certificates):
    tried = [*TOPICS, "keelwatch/other/state"]
    with broker_from(tmp_path / "shore", certificates, "shore.acl", "shore.conf") as shore:
        logins = {name: by_certificate(certificates, name, shore.port) for name in ("barge", "shore", "shore-recovery")}
        writes = {
            name: await what_gets_through(login, logins["shore"], tried, logins["barge"], STATE)
            for name, login in logins.items()
        }
    assert writes == {"barge": TOPICS, "shore": [], "shore-recovery": [RESEND]}


async def test_whoever_cannot_prove_who_they_are_is_refused(tmp_path, ship, certificates, monkeypatch):
    monkeypatch.setattr("sensors.mqtt.connection.ANSWER_TIMEOUT_S", 0.5)
    make_certificates(foreign := tmp_path / "foreign", "bridge")
    good = by_certificate(certificates, "bridge", ship.second_port)
    refused = [
        BrokerSettings(url=ship.url),
        by_password(tmp_path / "ship", "shore", ship.url).model_copy(update={"username": "bridge"}),
        good.model_copy(update={"certificate_file": None, "key_file": None}),
        good.model_copy(update={"certificate_file": foreign / "bridge.crt", "key_file": foreign / "bridge.key"}),
        good.model_copy(update={"ca_file": foreign / "ca.crt"}),
        by_password(tmp_path / "ship", "bridge", f"mqtt://127.0.0.1:{ship.second_port}"),
    ]
    for login in refused:
        with pytest.raises(aiomqtt.MqttError):
            async with connect(login):
                pass
    monkeypatch.undo()
    async with connect(good):
        assert ship.log.read_text().count("New client connected") == 1


async def test_the_daemon_and_the_bridge_work_over_tls_with_client_certificates(tmp_path, ship, certificates):
    settings = f"""[broker]
        url = "mqtts://127.0.0.1:{ship.second_port}"
        ca_file = "{certificates}/ca.crt"
        certificate_file = "{certificates}/monitor.crt"
        key_file = "{certificates}/monitor.key"
    """
    async with (
        daemon(tmp_path, None, settings),
        observing(by_certificate(certificates, "bridge", ship.second_port)) as bridge,
    ):
        state = await bridge.first("state")
        assert (await bridge.command("reset-peaks"))["ok"]
    assert state["gm_m"] == pytest.approx(1.0, abs=1e-3)
