"""The `plan` command on the running service, with its real worker process."""

import asyncio
import os
import subprocess
import sys

import psutil
from pytest import approx

from daemon.planning import planner
from tests.daemon.service.aboard import daemon, observing
from tests.mosquitto import free_port
from tests.sensors.waiting import until


def workers():
    return [child for child in psutil.Process().children() if "planning" in " ".join(child.cmdline())]


async def test_the_monitor_keeps_watch_while_a_plan_is_worked_out_and_records_the_departure_check(
    tmp_path, monkeypatch
):
    async with (
        daemon(tmp_path, None, f"[broker]\nlisten = {free_port()}") as service,
        observing(service.broker) as bridge,
    ):
        await bridge.first("status", "online".__eq__)
        asked = asyncio.create_task(bridge.command("plan", tool="departure", by="the mate"))
        await until(lambda: workers() and workers()[0].nice() == min(os.nice(0) + 10, 19))
        (worker,) = workers()
        worker.suspend()
        assert (await bridge.command("set-sounding", tank="peak", percent=50))["ok"]
        await bridge.next("state", lambda state: state["loading"]["displacement_t"] > 850)
        assert not asked.done()
        worker.resume()
        reply = await asked
        assert reply["data"]["figures"]["gm_m"] == approx(1.0, abs=0.001)
        event = await bridge.first("event", lambda event: event["id"] == "departure-check")
        assert (event["text"], event["data"]["verdict"], event["data"]["by"]) == (reply["text"], "in-doubt", "the mate")

        monkeypatch.setattr(planner, "LONGEST_S", 0.05)
        assert "was stopped" in (await bridge.command("plan", tool="advice"))["text"]
        assert not workers()


def test_the_resting_monitor_holds_none_of_the_tools():
    code = "import sys, daemon.planning.planner; print(*(m for m in sys.modules if '.planning.' in m))"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert sorted(loaded) == ["daemon.planning.planner", "daemon.planning.situation"]
