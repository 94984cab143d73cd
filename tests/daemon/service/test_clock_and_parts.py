"""A calendar that jumps, parts that fail, and what systemd is told."""

import asyncio
import json
import os
import socket

import pytest

from daemon.service.logs import Complaints, log, logging_to
from tests.daemon.service.aboard import SkippingClock, daemon, observing, watched
from tests.sensors.waiting import until

DAY_S = 86_400


@pytest.mark.parametrize(("start_s", "step_s"), [(0, 1.8e9), (1.8e9, DAY_S), (1.8e9, -DAY_S)])
async def test_a_step_of_the_calendar_is_recorded_and_ages_no_sensor(tmp_path, mosquitto, start_s, step_s):
    clock = SkippingClock(start_s)
    async with observing(mosquitto.url) as observer, daemon(tmp_path, mosquitto.url, clock=clock) as service:
        await observer.first("status")
        await observer.publish("sensor/tank/port", {"percent": 50})
        await observer.first("state", lambda state: state["sensors"])
        clock.start_s += step_s
        clock.skip(1)
        service.station.news.set()
        event = await observer.first("event", lambda event: event["id"] == "clock-step")
        reply = await observer.command("reset-peaks", time=clock.start_s + clock.now_s())
        state = await observer.next("state")
    assert event["data"]["step_s"] == pytest.approx(step_s, abs=1)
    assert reply["ok"]
    assert [sensor["health"] for sensor in state["sensors"]] == ["good"]
    assert not any(alarms["alarms"] for alarms in observer.all("alarms"))


async def test_a_clock_that_repeats_after_a_reboot_overwrites_no_event(tmp_path, mosquitto):
    for name in ("first", "second"):
        async with observing(mosquitto.url) as observer, daemon(tmp_path, mosquitto.url, clock=SkippingClock(0)) as up:
            await observer.first("status", "online".__eq__)
            await observer.command("set-weight", name=name, mass_t=1, x_m=20, z_m=1)
    events = up.station.recorder.events_between(1)
    assert [event.number for event in events] == list(range(1, len(events) + 1))
    assert [event.data["name"] for event in events if event.id == "set-weight"] == ["first", "second"]


async def test_a_silent_sensor_raises_sensor_lost_and_its_tank_keeps_its_contents(tmp_path, mosquitto):
    async with watched(tmp_path, mosquitto.url) as (service, observer):
        await observer.publish("sensor/tank/port", {"percent": 75})
        await observer.first("state", lambda state: state["sensors"])
        service.station.clock.skip(40)
        await observer.alarm("sensor-lost", "unacknowledged")
    port = observer.all("state")[-1]["tanks"][0]
    assert (port["basis"], port["mass_t"]) == ("stale", 30)


async def test_a_part_that_cannot_start_is_an_alert_until_it_can(tmp_path, mosquitto):
    with socket.create_server(("127.0.0.1", 0)) as squatter:
        settings = f"[metrics]\nlisten = {squatter.getsockname()[1]}"
        async with watched(tmp_path, mosquitto.url, settings) as (service, observer):
            state = await observer.first("state", lambda state: state["faults"])
            service.station.clock.skip(2)
            await observer.alarm("system-fault", "unacknowledged")
            squatter.close()
            await observer.next("state", lambda state: not state["faults"])
    assert state["faults"] == {"metrics": "Address already in use"}


async def test_an_unwritable_data_directory_is_an_alert_and_monitoring_goes_on(tmp_path, mosquitto):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/record").write_text("in the way")
    async with watched(tmp_path, mosquitto.url, gm_m=0.1) as (_, observer):
        await observer.first("state", lambda state: "record" in state["faults"])
        assert (await observer.command("acknowledge", alarm="low-gm"))["ok"]
        assert await observer.first("event", lambda event: event["state"] == "acknowledged")


async def test_the_watchdog_is_fed_only_while_states_are_made(tmp_path, mosquitto, monkeypatch):
    def said():
        try:
            return [systemd.recv(100), *said()]
        except BlockingIOError:
            return []

    def fail(at_s):
        attempts.append(at_s)
        raise ZeroDivisionError

    attempts = []
    monkeypatch.setattr("daemon.service.publishing._MOTION_EVERY_S", 0.01)
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK) as systemd:
        systemd.bind(str(tmp_path / "notify"))
        monkeypatch.setenv("NOTIFY_SOCKET", str(tmp_path / "notify"))
        async with watched(tmp_path, mosquitto.url) as (service, _):
            assert said()[:2] == [b"READY=1", b"WATCHDOG=1"]
            monkeypatch.setattr(service.station.recorder, "advance", fail)
            await until(lambda: len(attempts) >= 2)
            assert said() == []
        assert said() == [b"STOPPING=1"]


async def test_no_task_outlives_the_daemon(tmp_path, mosquitto):
    before = asyncio.all_tasks()
    async with watched(tmp_path, mosquitto.url):
        pass
    await until(lambda: asyncio.all_tasks() == before)


def test_a_flood_of_complaints_is_a_few_json_lines(tmp_path):
    complaints = Complaints()
    with (tmp_path / "log").open("w") as file, logging_to(file.fileno()):
        for number in range(1000):
            complaints.warn(number % 3, "input ignored", reason="line\nbreak")
    assert [json.loads(line)["reason"] for line in (tmp_path / "log").read_text().splitlines()] == ["line\nbreak"] * 3


def test_a_log_that_nobody_reads_holds_nothing_up():
    unread, written = os.pipe()
    with logging_to(written):
        for _ in range(50):
            log.info("x" * 10_000)
        assert os.read(unread, 100).startswith(b'{"event": "xxx')
        os.close(unread)
    os.close(written)
