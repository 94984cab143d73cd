"""The daemon's connection to its broker, made again for as long as the daemon runs."""

import asyncio
import contextlib
import secrets
import time

import aiomqtt

from daemon.link.topics import Topics
from daemon.outputs.watch import Publication, Report
from daemon.service.commands import CommandDesk
from daemon.service.logs import log
from daemon.service.outbox import Outbox
from daemon.service.station import Station
from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.connection import stay_connected
from sensors.sources.running import NativeTopics

# A broker that restarts within this time raises no alert; the displays say so by themselves.
_GRACE_S = 10.0
_FAREWELL_S = 2.0
_ONLINE, _OFFLINE = b"online", b"offline"


class Connection:
    def __init__(
        self,
        broker: BrokerSettings,
        topics: Topics,
        station: Station,
        outbox: Outbox,
        sensors: NativeTopics,
        commands: CommandDesk,
    ) -> None:
        self._broker, self._topics, self._station = broker, topics, station
        self._outbox, self._sensors, self._commands = outbox, sensors, commands
        self._client: aiomqtt.Client | None = None
        self._lost_s = time.monotonic()
        self._leaving = False

    async def run(self, report: Report) -> None:
        async def session(client: aiomqtt.Client) -> None:
            await self._subscribe(client)
            log.info("connected", broker=self._broker.url)
            self._station.counts["connections"] += 1
            report(None)
            self._client = client
            try:
                self._say_online()
                async with asyncio.TaskGroup() as tasks:
                    tasks.create_task(self._outbox.deliver(client))
                    tasks.create_task(self._listen(client))
            finally:
                self._client, self._lost_s = None, time.monotonic()

        def on_problem(problem: str) -> None:
            self._station.complaints.warn(problem, "no broker; trying again", problem=problem)
            if time.monotonic() - self._lost_s > _GRACE_S:
                report(problem)

        # With the same name each time, a new connection replaces an old one that the broker thinks is alive.
        await stay_connected(
            self._broker,
            session,
            will=aiomqtt.Will(self._topics.status, _OFFLINE, qos=1, retain=True),
            identifier=f"keelwatch{secrets.token_hex(6)}",
            on_problem=on_problem,
        )

    async def say_farewell(self) -> None:
        """A clean disconnection withdraws the last will, so its words are said here."""
        self._leaving = True
        if client := self._client:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._outbox.emptied(), _FAREWELL_S)
            with contextlib.suppress(aiomqtt.MqttError):
                await client.publish(self._topics.status, _OFFLINE, qos=1, retain=True, timeout=_FAREWELL_S)

    async def _subscribe(self, client: aiomqtt.Client) -> None:
        wanted = [(self._topics.sensor("#"), 0), (self._topics.command("#"), 1), (self._topics.status, 0)]
        codes = await client.subscribe(wanted)
        for (topic, _), code in zip(wanted[:2], codes, strict=False):
            if getattr(code, "is_failure", False):
                raise aiomqtt.MqttError(f"the broker refuses a subscription to {topic}; check its ACL")

    async def _listen(self, client: aiomqtt.Client) -> None:
        sensor, command = self._topics.sensor(""), self._topics.command("")
        async for message in client.messages:
            topic, payload, retained = message.topic.value, message.payload, bool(message.retain)
            try:
                if topic.startswith(sensor):
                    self._station.take_all(self._sensors.read(topic.removeprefix(sensor), payload, retained))
                elif topic.startswith(command):
                    self._commands.receive(topic.removeprefix(command), payload, retained)
                elif topic == self._topics.status and payload != _ONLINE:
                    # The last will of an earlier run, which the broker may send long after this one has begun.
                    self._say_online()
            except Exception as error:
                self._station.stumble(error)

    def _say_online(self) -> None:
        if not self._leaving:
            self._outbox.put(Publication(self._topics.status, _ONLINE, qos=1))
