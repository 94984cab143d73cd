"""The `plan` command on the running service, with its real worker process."""

import asyncio
import os
import subprocess
import sys

import psutil
from pytest import approx

from daemon.planning import planner
from daemon.service.service import running_service
from daemon.settings import parse_settings
from daemon.simulation.scenario import EXAMPLE_VESSEL
from daemon.vessel.condition import load_condition
from daemon.vessel.load import load_vessel
from tests.daemon.service.aboard import observing
from tests.mosquitto import free_port
from tests.sensors.waiting import until


def workers():
    return [child for child in psutil.Process().children() if "planning" in " ".join(child.cmdline())]


async def test_the_monitor_keeps_watch_while_it_plans_and_records_the_departure_check(tmp_path, monkeypatch):
    # On a busy machine, a worker as humble as the real one would keep the suite waiting.
    monkeypatch.setattr(planner, "_NICENESS", 1)
    vessel = load_vessel(EXAMPLE_VESSEL)
    loading = load_condition(EXAMPLE_VESSEL / "conditions/departure.toml", vessel)
    settings = parse_settings(f"[broker]\nlisten = {free_port()}", "keelwatch.toml")
    async with (
        running_service(vessel, loading, settings, tmp_path) as service,
        observing(service.broker, "keelwatch/coaster/") as bridge,
    ):
        before = (await bridge.first("state"))["loading"]
        await bridge.first("status", "online".__eq__)
        asked = asyncio.create_task(bridge.command("plan", tool="departure", by="the mate"))
        await until(lambda: workers() and workers()[0].nice() == min(os.nice(0) + 1, 19))
        (worker,) = workers()
        worker.suspend()
        assert (await bridge.command("set-sounding", tank="db1", percent=100))["ok"]
        await bridge.next("state", lambda state: state["loading"]["displacement_t"] > before["displacement_t"] + 30)
        assert not asked.done()
        worker.resume()
        reply = await asked
        assert reply["data"]["figures"]["gm_m"] == approx(before["gm_m"], abs=0.001)
        event = await bridge.first("event", lambda event: event["id"] == "departure-check")
        assert (event["text"], event["data"]["verdict"], event["data"]["by"]) == (reply["text"], "in-doubt", "the mate")

        monkeypatch.setattr(planner, "LONGEST_S", 0.05)
        assert "was stopped" in (await bridge.command("plan", tool="advice"))["text"]
        assert not workers()


def test_the_resting_monitor_holds_none_of_the_tools():
    code = "import sys, daemon.planning.planner; print(*(m for m in sys.modules if '.planning.' in m))"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert sorted(loaded) == ["daemon.planning.planner", "daemon.planning.situation"]
