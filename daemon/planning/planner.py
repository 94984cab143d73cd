"""Answers the `plan` command. The work is done in a process of low priority, which is gone again afterwards.

So the monitor's loop only copies the situation and passes on the answer, and holds none of the tools in memory. Even
the ship is built again in the worker, since her files are much quicker to copy than her tables.
"""

import asyncio
import contextlib
import json
import os
import pickle
import sys
from typing import Any

from daemon.alarms.settings import AlarmSettings
from daemon.messages.commands import Plan, Reply
from daemon.monitor.inputs import Note
from daemon.planning.situation import live_situation
from daemon.service.station import Station
from daemon.vessel.vessel import Vessel
from sensors.errors import InputError

LONGEST_S = 100.0
_NICENESS = 10
_WORKER = (sys.executable, "-P", "-m", "daemon.planning.worker")


class Planner:
    def __init__(self, vessel: Vessel, station: Station, settings: AlarmSettings) -> None:
        self._vessel, self._station, self._settings = vessel, station, settings
        self._turn = asyncio.Lock()

    async def __call__(self, command: Plan) -> Reply:
        try:
            async with asyncio.timeout(LONGEST_S), self._turn:
                station = self._station
                situation = live_situation(station.monitor, station.recent_state(), self._settings)
                result = await _work(pickle.dumps((self._vessel.files, situation, command.tool, command.arguments)))
        except TimeoutError:
            raise InputError(f"the calculation was stopped after {LONGEST_S:g} s. Ask for less at once.") from None
        if "refusal" in result:
            raise InputError(result["refusal"])
        answer = result["answer"]
        if record := answer["record"]:
            station.apply(Note(record, answer["text"], {**answer["figures"], "by": command.by}))
        return Reply(id=command.id, command=command.command, ok=True, text=answer["text"], data=answer)


async def _work(question: bytes) -> Any:
    pipe = asyncio.subprocess.PIPE
    worker = await asyncio.create_subprocess_exec(
        *_WORKER, stdin=pipe, stdout=pipe, stderr=pipe, env={**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    )
    try:
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, worker.pid, os.getpriority(os.PRIO_PROCESS, 0) + _NICENESS)
        answer, complaint = await worker.communicate(question)
    finally:
        if worker.returncode is None:
            with contextlib.suppress(ProcessLookupError):
                worker.kill()
            await worker.wait()
    if worker.returncode:
        raise RuntimeError(f"the planning process ended with {worker.returncode}: {complaint.decode(errors='replace')}")
    return json.loads(answer)
