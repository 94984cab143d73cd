import asyncio
import shutil
import subprocess

import aiomqtt
import pytest

from sensors.errors import InputError
from sensors.mqtt import connection
from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.connection import connect, connect_or_explain, stay_connected
from tests.mosquitto import Mosquitto, free_port
from tests.sensors.waiting import running, until


async def echo(settings):
    async with connect_or_explain(settings) as client:
        await client.subscribe("echo")
        await client.publish("echo", "hello")
        return (await anext(client.messages)).payload


async def test_comes_back_with_a_fresh_client_after_a_late_start_and_a_restart(tmp_path):
    broker, clients, problems = Mosquitto(tmp_path), [], []

    async def session(client):
        await client.subscribe("echo")
        await client.publish("echo", "hello")
        async with asyncio.TaskGroup():
            async for _ in client.messages:
                clients.append(client)

    async with running(stay_connected(BrokerSettings(url=broker.url), session, on_problem=problems.append)):
        await until(lambda: problems)
        with broker:
            await until(lambda: len(clients) == 1)
            broker.restart()
            await until(lambda: len(clients) == 2)
    assert clients[0] is not clients[1]
    assert broker.url in problems[0]


@pytest.fixture
async def mute_broker():
    opened, closed = [], []

    async def listen(reader, writer):
        opened.append(writer)
        await reader.read()
        closed.append(writer)
        writer.close()

    async with await asyncio.start_server(listen, "127.0.0.1", 0) as server:
        yield BrokerSettings(url=f"mqtt://127.0.0.1:{server.sockets[0].getsockname()[1]}"), opened, closed


async def test_a_broker_that_never_answers_is_tried_again_and_no_socket_is_left_open(mute_broker, monkeypatch):
    monkeypatch.setattr(connection, "ANSWER_TIMEOUT_S", 0.05)
    settings, opened, closed = mute_broker
    problems = []
    async with running(stay_connected(settings, None, on_problem=problems.append)):
        await until(lambda: len(opened) >= 3)
    await until(lambda: len(closed) == len(opened), seconds=5)
    assert "does not answer" in problems[0]


@pytest.mark.parametrize("turns", [1, 3, 50])
async def test_cancelling_a_connect_leaves_no_socket_open(mute_broker, turns):
    settings, opened, closed = mute_broker
    async with running(connect(settings).__aenter__()):
        for _ in range(turns):
            await asyncio.sleep(0.001 * (turns > 3))
    await asyncio.sleep(0.05)
    await until(lambda: len(closed) == len(opened), seconds=5)
    assert len(opened) <= 1


async def test_a_full_queue_keeps_the_newest_messages(tmp_path, monkeypatch):
    monkeypatch.setattr(connection, "MAX_QUEUED_MESSAGES", 3)
    with Mosquitto(tmp_path) as broker:
        async with connect(BrokerSettings(url=broker.url)) as client:
            await client.subscribe("count")
            for count in range(10):
                await client.publish("count", count, qos=1)
            await client.subscribe("flush")
            assert [(await anext(client.messages)).payload for _ in range(3)] == [b"7", b"8", b"9"]


async def test_a_message_sent_just_as_the_broker_dies_troubles_nobody(tmp_path):
    troubles = []
    asyncio.get_running_loop().set_exception_handler(lambda _, context: troubles.append(context))
    with Mosquitto(tmp_path) as broker:
        async with connect(BrokerSettings(url=broker.url)) as client:
            broker.kill()
            # Within one turn of the loop, a message is queued and the end of the stream is read.
            client._client.publish("echo", "hello")
            client._client.loop_read()
            assert client._client.socket() is None
            await asyncio.sleep(0)
            with pytest.raises(aiomqtt.MqttError):
                await anext(client.messages)
    assert troubles == []


async def test_a_missing_broker_is_explained():
    with pytest.raises(InputError, match=r"No connection to the broker at mqtt://127\.0\.0\.1"):
        await echo(BrokerSettings.from_url(f"127.0.0.1:{free_port()}"))


@pytest.fixture
def guarded_broker(tmp_path):
    if not (shutil.which("openssl") and shutil.which("mosquitto_passwd")):
        pytest.skip("openssl or mosquitto_passwd is not installed")
    for command in (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem -out cert.pem "
        "-subj /CN=ship -addext subjectAltName=IP:127.0.0.1",
        "mosquitto_passwd -b -c passwords mate sesame",
    ):
        subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    files = {"cafile": "cert.pem", "certfile": "cert.pem", "keyfile": "key.pem", "password_file": "passwords"}
    config = "".join(f"{key} {tmp_path / name}\n" for key, name in files.items()) + "require_certificate true"
    with Mosquitto(tmp_path, config, anonymous=False) as broker:
        yield broker.url.replace("mqtt:", "mqtts:")


async def test_login_and_certificates_come_from_the_environment(guarded_broker, tmp_path, monkeypatch):
    files = {"CA_FILE": "cert.pem", "CERTIFICATE_FILE": "cert.pem", "KEY_FILE": "key.pem"}
    for name, file in files.items():
        monkeypatch.setenv(f"KEELWATCH_MQTT_{name}", str(tmp_path / file))
    monkeypatch.setenv("KEELWATCH_MQTT_USERNAME", "mate")
    monkeypatch.setenv("KEELWATCH_MQTT_PASSWORD", "sesame")
    settings = BrokerSettings.from_url(guarded_broker)
    assert await echo(settings) == b"hello"
    assert "sesame" not in repr(settings) + settings.model_dump_json()

    monkeypatch.setenv("KEELWATCH_MQTT_PASSWORD", "barley")
    with pytest.raises(InputError, match="Not authorized"):
        await echo(settings)
    monkeypatch.delenv("KEELWATCH_MQTT_CA_FILE")
    with pytest.raises(InputError, match="certificate verify failed"):
        await echo(BrokerSettings.from_url(guarded_broker))
