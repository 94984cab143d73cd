"""Commands over the broker: validated, carried out once, and refused when old."""

import time

from tests.daemon.service.aboard import watched

SHIFT = {"id": "shift-1", "mass_t": 2, "distance_m": 5}


async def test_a_command_is_carried_out_once_however_often_it_comes_and_across_a_restart(tmp_path, mosquitto):
    replies = []
    for _ in range(2):
        async with watched(tmp_path, mosquitto.url) as (service, observer):
            replies += [await observer.command("shift-weight", **SHIFT) for _ in range(2)]
            other = await observer.command("shift-weight", **SHIFT | {"mass_t": 3})
            moment_tm = service.station.monitor.state().shifted_moment_tm
    assert replies[0]["ok"]
    assert replies == replies[:1] * 4
    assert not other["ok"]
    assert moment_tm == 10


async def test_an_old_or_faulty_command_is_refused_with_its_reason_and_changes_nothing(tmp_path, mosquitto):
    weight = {"name": "ice", "mass_t": 10, "x_m": 20, "z_m": 8}
    refusals = [
        ("set-weight", weight | {"time": time.time() - 120}, "behind the monitor's clock"),
        ("set-weight", weight | {"time": "2999-01-01T00:00:00Z"}, "ahead of the monitor's clock"),
        ("resend-events", {"first": 1, "time": time.time() - 120}, "from the monitor's clock"),
        ("set-weight", weight | {"mass_t": True}, "mass_t should be a number"),
        ("set-weight", weight | {"mass_t": float("nan")}, "mass_t"),
        ("set-weight", weight | {"ym": 3}, "is it y_m?"),
        ("set-weight", {"name": "ice"}, "mass_t is missing"),
        ("set-sounding", {"tank": "none", "percent": 5}, "none"),
        ("scuttle", {}, "no command 'scuttle'"),
    ]
    async with watched(tmp_path, mosquitto.url) as (service, observer):
        for name, fields, reason in refusals:
            reply = await observer.command(name, **fields)
            assert not reply["ok"]
            assert reason in reply["text"]
        for payload in (b"{", b"[1]", b"[" * 100_000, b" " * 600_000, b"{}"):
            reply = observer.next("reply")
            await observer.publish("command/acknowledge", payload)
            assert ((await reply)["id"], service.station.monitor.state().faults) == (None, {})
    assert observer.all("event") == []


async def test_the_events_of_a_command_are_published_before_its_reply(tmp_path, mosquitto):
    async with watched(tmp_path, mosquitto.url, gm_m=0.1) as (_, observer):
        await observer.command("acknowledge", alarm="low-gm", by="Second mate")
        events = observer.all("event")
    assert [event["data"]["by"] for event in events if event["id"] == "acknowledge"] == ["Second mate"]
    assert [event["state"] for event in events if event["id"] == "low-gm"] == ["unacknowledged", "acknowledged"]


async def test_events_can_be_asked_for_again(tmp_path, mosquitto):
    async with watched(tmp_path, mosquitto.url) as (_, observer):
        for _ in range(3):
            await observer.command("reset-peaks")
        originals = observer.all("event")
    async with watched(tmp_path, mosquitto.url) as (_, observer):
        reply = await observer.command("resend-events", id="again", first=2, last=3)
        assert await observer.command("resend-events", id="again", first=2, last=3) == reply
        assert not (await observer.command("resend-events", first=99))["ok"]
    assert reply["data"] == {"first": 2, "last": 3, "count": 2}
    assert [event for event in observer.all("event") if event["number"] <= 3] == originals[1:]
