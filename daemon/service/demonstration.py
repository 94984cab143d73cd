"""The whole daemon on a simulated ship, whose clock may run fast."""

import asyncio
import contextlib
import math
import time
from collections import deque
from collections.abc import AsyncIterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import aiomqtt

from daemon.link.topics import Topics
from daemon.listening import LOOPBACK, Listen
from daemon.service.clock import DrivenClock
from daemon.service.embedded import PortTakenError
from daemon.service.logs import log
from daemon.service.parts import supervise, unreporting
from daemon.service.service import Service, running_service
from daemon.settings import Settings, SiteBroker
from daemon.simulation.scenario import Scenario
from sensors.mqtt.connection import stay_connected
from sensors.mqtt.native import NATIVE_SOURCE, encode_native
from sensors.reading import Reading
from sensors.simulator.voyage import Voyage

_STEP_S = 0.04
# A computer that cannot keep the pace makes up no more than this at a time.
_LONGEST_STEP_S = 0.1
# The voyage waits for a slow roll fit, so that the alerts come as they would at sea.
_MOST_AHEAD_OF_FIT_S = 40.0


class Pace(NamedTuple):
    """The first `fast_s` of the voyage go by at `speed` times real time, and the rest in real time."""

    speed: float
    fast_s: float
    start_unix_s: float


@contextlib.asynccontextmanager
async def demonstration(
    scenario: Scenario, pace: Pace, data_dir: Path, port: int | None = None, seed: int = 0
) -> AsyncIterator[Service]:
    """With no port named, the broker takes MQTT's usual one if it is free and any other if not."""
    clock = DrivenClock(pace.start_unix_s, pace.speed)
    voyage = scenario.voyage(seed, pace.start_unix_s, math.inf)
    async with contextlib.AsyncExitStack() as stack:

        async def start_on(port: int) -> Service:
            settings = Settings(broker=SiteBroker().model_copy(update={"listen": Listen(LOOPBACK, port)}))
            daemon = running_service(scenario.vessel, scenario.loading, settings, data_dir, clock=clock)
            return await stack.enter_async_context(daemon)

        try:
            service = await start_on(SiteBroker().listen.port if port is None else port)
        except PortTakenError:
            if port is not None:
                raise PortTakenError(f"Port {port} is taken. Choose another, or --port 0 for any.") from None
            service = await start_on(0)
        player = _Player(voyage, pace, clock, service, Topics(scenario.vessel.id))
        sail = unreporting(partial(stay_connected, service.broker, player.sail))
        sailing = asyncio.create_task(supervise("simulator", sail, service.station))
        try:
            yield service
        finally:
            sailing.cancel()
            await asyncio.wait([sailing])


class _Player:
    """In real time her readings go through the broker, as a ship's do. Faster, they would swamp it and go direct."""

    def __init__(self, voyage: Voyage, pace: Pace, clock: DrivenClock, service: Service, topics: Topics) -> None:
        self._pace, self._clock, self._station, self._topics = pace, clock, service.station, topics
        self._stretches = voyage.stretches()
        self._ahead: deque[tuple[float, Reading]] = deque()
        self._known_s = 0.0

    async def sail(self, client: aiomqtt.Client) -> None:
        clock, before_s = self._clock, time.monotonic()
        while True:
            await asyncio.sleep(max(before_s + _STEP_S - time.monotonic(), 0.005))
            step_s, before_s = min(time.monotonic() - before_s, _LONGEST_STEP_S), time.monotonic()
            clock.speed = self._pace.speed if clock.now_s() < self._pace.fast_s else 1.0
            until_s = min(clock.now_s() + step_s * clock.speed, self._station.fitting_since_s + _MOST_AHEAD_OF_FIT_S)
            due = await self._readings_until(until_s)
            if clock.speed > 1:
                for at_s, reading in due:
                    clock.move_to(at_s)
                    self._station.take(reading)
            else:
                for name, payload in encode_native(reading for _, reading in due):
                    await client.publish(self._topics.sensor(name), payload)
            clock.move_to(until_s)

    async def _readings_until(self, until_s: float) -> list[tuple[float, Reading]]:
        while self._known_s < until_s:
            stretch = await asyncio.to_thread(next, self._stretches)
            # Under one name by either way in, or the monitor would take them for two instruments.
            self._ahead += [(at_s, r._replace(source=f"{NATIVE_SOURCE}/{r.source}")) for at_s, r in stretch.readings]
            self._known_s = math.inf if stretch.truth.lost else stretch.truth.at_s
            if stretch.truth.lost:
                log.warning("the simulated ship is lost", how=stretch.truth.lost)
        due = []
        while self._ahead and self._ahead[0][0] <= until_s:
            due.append(self._ahead.popleft())
        return due
