"""The embedded broker: its logins, its roles and its limits."""

import asyncio
import socket
from contextlib import closing, suppress

import aiomqtt
import pytest

from daemon.service.embedded import LARGEST_PACKET_BYTES
from sensors.errors import InputError
from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.connection import connect
from tests.daemon.service.aboard import PREFIX, daemon, finished, observing
from tests.mosquitto import free_port
from tests.sensors.waiting import until


def with_users(folder, port):
    settings = f"[broker]\nlisten = {port}\n"
    for role in ("sensor", "bridge", "reader"):
        (folder / role).write_text(f"secret of {role}\n")
        settings += f'[[broker.user]]\nname = "{role}"\nrole = "{role}"\npassword_file = "{role}"\n'
    return settings


async def test_standard_clients_get_retained_state_and_move_a_tank(tmp_path):
    port = free_port()
    async with (
        daemon(tmp_path, None, f"[broker]\nlisten = {port}") as service,
        observing(service.broker.url) as observer,
    ):
        await observer.first("state")
        await finished("mosquitto_pub", "-h", "127.0.0.1", "-p", port, "-t", PREFIX + "sensor/tank/port", "-m", "0.5")
        await observer.first("state", lambda state: state["tanks"][0]["mass_t"] == 10)
        status = await finished("mosquitto_sub", "-h", "127.0.0.1", "-p", port, "-t", PREFIX + "status", "-C", 1)
        assert (await observer.command("reset-peaks"))["ok"]
    assert status == (0, "online\n")


async def test_each_role_may_do_its_own_part_and_no_more(tmp_path):
    def login(name, password_of=None):
        return BrokerSettings(url=f"127.0.0.1:{port}", username=name, password_file=tmp_path / (password_of or name))

    port = free_port()
    async with daemon(tmp_path, None, with_users(tmp_path, port)), observing(login("bridge")) as bridge:
        await bridge.first("status")
        for stranger in (BrokerSettings(url=f"127.0.0.1:{port}"), login("bridge", "reader"), login("nobody", "reader")):
            with pytest.raises(aiomqtt.MqttError, match="authorized"):
                async with connect(stranger):
                    pass
        for role in ("reader", "sensor", "bridge"):
            async with connect(login(role)) as client:
                granted = await client.subscribe(PREFIX + "state")
                assert granted[0].is_failure == (role == "sensor")
                for topic in ("sensor/water", "command/reset-peaks", "alarms"):
                    await client.publish(PREFIX + topic, role, qos=1)
        await bridge.command("reset-peaks")
    passed = {
        (heard.payload, heard.topic) for heard in bridge.heard if heard.payload in (b"reader", b"sensor", b"bridge")
    }
    assert passed == {(b"sensor", "sensor/water"), (b"bridge", "command/reset-peaks")}


async def test_a_client_that_sends_rubbish_or_too_much_is_dropped_alone(tmp_path):
    port = free_port()
    async with (
        daemon(tmp_path, None, f"[broker]\nlisten = {port}") as service,
        observing(service.broker.url) as observer,
    ):
        await observer.first("status")
        for rubbish in (b"GET / HTTP/1.1\r\n\r\n" * 9, b"\x10\x03abc", b"\x10\xff\xff\xff\x7f"):
            reader, writer = await asyncio.open_connection("127.0.0.1", port)
            with closing(writer), suppress(ConnectionError):
                writer.write(rubbish)
                assert await asyncio.wait_for(reader.read(), 20) == b""
        with pytest.raises(aiomqtt.MqttError):  # noqa: PT012
            async with connect(service.broker) as client:
                await client.publish("big", bytes(LARGEST_PACKET_BYTES + 1), timeout=0.5)
                await anext(client.messages)
        assert (await observer.command("reset-peaks"))["ok"]
        assert service.station.counts["connections"] == 1


async def test_a_burst_from_a_client_that_leaves_at_once_is_not_lost(tmp_path):
    async with daemon(tmp_path, None, f"[broker]\nlisten = {free_port()}") as service:
        await until(lambda: service.station.counts["connections"])
        async with connect(service.broker) as client:
            for _ in range(200):
                await client.publish(PREFIX + "sensor/attitude", "1.5")
        await until(lambda: service.station.counts["readings"] == 200)


async def test_a_taken_port_is_explained(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other, pytest.raises(InputError, match=r"is taken.*--broker"):
        async with daemon(tmp_path, None, f"[broker]\nlisten = {other.getsockname()[1]}"):
            pass
