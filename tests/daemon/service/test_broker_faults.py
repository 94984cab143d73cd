"""Brokers that are absent, restart or never answer, and what they keep from the past."""

import asyncio

from tests.daemon.service.aboard import daemon, observing, watched
from tests.mosquitto import Mosquitto, free_port
from tests.sensors.waiting import until

RETAINED = {"status", "state", "alarms", "history", "motion", "trends", "summary", "horn"}


def tank(state, id="port"):
    return next(tank for tank in state["tanks"] if tank["id"] == id)


async def test_after_a_broker_restart_it_subscribes_again_and_restores_every_retained_topic(tmp_path, mosquitto):
    async with daemon(tmp_path, mosquitto.url) as service:
        async with observing(mosquitto.url) as observer:
            await until(lambda: {heard.topic for heard in observer.heard} >= RETAINED)
        mosquitto.restart()
        await until(lambda: service.station.counts["connections"] == 2)
        async with observing(mosquitto.url) as observer:
            await until(lambda: {heard.topic for heard in observer.heard} >= RETAINED)
            await observer.publish("sensor/tank/port", {"percent": 25})
            state = await observer.first("state", lambda state: tank(state)["basis"] == "live")
    assert tank(state)["mass_t"] == 10


async def test_with_no_broker_it_keeps_watch_raises_an_alert_and_publishes_the_events_later(tmp_path, monkeypatch):
    monkeypatch.setattr("daemon.service.connection._GRACE_S", 0)
    port = free_port()
    async with daemon(tmp_path, f"mqtt://127.0.0.1:{port}", gm_m=0.1) as service:
        await until(lambda: "broker" in service.station.monitor.state().faults)
        service.station.clock.skip(5)
        await until(lambda: {"low-gm", "system-fault"} <= {alarm.id for alarm in service.station.alarms.alarms})
        raised = service.station.last_event
    # Neither the outage nor the restart of the daemon loses one.
    with Mosquitto(tmp_path, port=port) as broker:
        async with watched(tmp_path, broker.url) as (_, observer):
            await observer.first("event", lambda event: event["number"] == raised)
    assert [event["number"] for event in observer.all("event")][:raised] == list(range(1, raised + 1))


async def test_a_broker_that_accepts_and_never_answers_is_left_for_one_that_does(tmp_path, monkeypatch):
    monkeypatch.setattr("sensors.mqtt.connection.ANSWER_TIMEOUT_S", 0.1)
    given_up = []

    async def say_nothing(reader, writer):
        given_up.append(await reader.read())
        writer.close()

    mute = await asyncio.start_server(say_nothing, "127.0.0.1", 0)
    port = mute.sockets[0].getsockname()[1]
    async with daemon(tmp_path, f"mqtt://127.0.0.1:{port}"):
        await until(lambda: len(given_up) >= 2)
        monkeypatch.undo()
        mute.close()
        with Mosquitto(tmp_path, port=port) as broker:
            async with observing(broker.url) as observer:
                assert await observer.first("status", "online".__eq__)


async def test_retained_readings_are_not_live_and_retained_commands_are_not_carried_out(tmp_path, mosquitto):
    async with observing(mosquitto.url) as observer:
        await observer.publish("sensor/tank/port", {"percent": 99}, retain=True)
        await observer.publish("command/remove-weight", {"id": "old", "name": "cargo"}, retain=True)
        async with daemon(tmp_path, mosquitto.url):
            reply = await observer.first("reply")
            state = await observer.first("state", lambda state: state["rejected"] == 1)
    assert (reply["id"], reply["ok"]) == ("old", False)
    assert "retained" in reply["text"]
    assert (tank(state)["basis"], tank(state)["mass_t"]) == ("assumed", 20)
    assert [weight["name"] for weight in observer.all("state")[-1]["weights"]] == ["cargo"]


async def test_bad_payloads_are_counted_and_none_becomes_zero(tmp_path, mosquitto):
    bad = [b'{"level_m": nan}', b"null", b"", b"true", b"\xff\xfe", b"[" * 4000, b"9" * 100_000]
    async with watched(tmp_path, mosquitto.url) as (_, observer):
        for payload in bad:
            await observer.publish("sensor/tank/port", payload)
        before = await observer.first("state", lambda state: state["rejected"] == len(bad))
        await observer.publish("sensor/tank/port", b'"1,25"')
        after = await observer.first("state", lambda state: tank(state)["basis"] == "live")
    assert (tank(before)["mass_t"], tank(after)["level_m"], after["faults"]) == (20, 1.25, {})


async def test_the_last_will_of_an_earlier_run_is_put_right_and_a_stop_says_offline(tmp_path, mosquitto):
    async with watched(tmp_path, mosquitto.url) as (_, observer):
        await observer.publish("status", "offline", retain=True)
        await until(lambda: observer.all("status")[-2:] == ["offline", "online"])
    async with observing(mosquitto.url) as later:
        assert await later.first("status") == "offline"
