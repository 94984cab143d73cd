"""The daemon running in the test's own process, and a client that hears all that it says."""

import asyncio
import itertools
import json
import time
from contextlib import asynccontextmanager
from typing import NamedTuple

from daemon.service.service import running_service
from daemon.settings import parse_settings
from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.connection import stay_connected
from tests.daemon.monitor.rig import barge, loaded_to
from tests.sensors.waiting import running, until

PREFIX = "keelwatch/barge/"
_ids = itertools.count()


class SkippingClock:
    """Real time, but `skip` spares the wait for a delay and `start_s` sets the calendar."""

    speed = 1.0

    def __init__(self, start_s=None):
        self.start_s = time.time() if start_s is None else start_s
        self._origin_s = time.monotonic()

    def skip(self, seconds):
        self._origin_s -= seconds

    def now_s(self):
        return time.monotonic() - self._origin_s

    def start_unix_s(self):
        return self.start_s


def daemon(folder, url, settings="", gm_m=1.0, clock=None):
    """The barge, whose limit is 0.3 m. With no `url` the broker is the embedded one."""
    settings = parse_settings(settings, str(folder / "keelwatch.toml"))
    return running_service(barge(), loaded_to(gm_m), settings, folder / "data", url, clock or SkippingClock())


class Heard(NamedTuple):
    topic: str
    payload: bytes
    retained: bool

    @property
    def content(self):
        return json.loads(self.payload) if self.payload[:1] in b"{n" and self.payload else self.payload.decode()


class Observer:
    """Topics are given without the vessel's prefix."""

    def __init__(self, prefix):
        self.heard, self.client, self._prefix = [], None, prefix

    async def session(self, client):
        await client.subscribe("#", qos=1)
        self.client = client
        async for message in client.messages:
            self.heard.append(Heard(message.topic.value.removeprefix(self._prefix), message.payload, message.retain))

    def all(self, topic):
        return [heard.content for heard in self.heard if heard.topic == topic]

    async def first(self, topic, wanted=lambda content: True, since=0):
        """The first such message, whether it has come already or is still to come."""
        async with asyncio.timeout(30):
            while True:
                await until(lambda index=since: len(self.heard) > index)
                if self.heard[since].topic == topic and wanted(content := self.heard[since].content):
                    return content
                since += 1

    def next(self, topic, wanted=lambda content: True):
        return self.first(topic, wanted, len(self.heard))

    async def alarm(self, id, state):
        def stands(alarms):
            return any((alarm["id"], alarm["state"]) == (id, state) for alarm in alarms["alarms"])

        return await self.first("alarms", stands)

    async def publish(self, topic, content, retain=False):
        payload = content if isinstance(content, bytes | str) else json.dumps(content)
        await self.client.publish(self._prefix + topic, payload, qos=1, retain=retain)

    async def command(self, name, /, **fields):
        fields = {"id": f"test-{next(_ids)}"} | fields
        reply = self.next("reply", lambda reply: reply["id"] == fields["id"])
        await self.publish(f"command/{name}", fields)
        return await reply


@asynccontextmanager
async def observing(broker, prefix=PREFIX):
    observer = Observer(prefix)
    settings = BrokerSettings(url=broker) if isinstance(broker, str) else broker
    async with running(stay_connected(settings, observer.session)):
        await until(lambda: observer.client)
        yield observer


@asynccontextmanager
async def watched(folder, url, settings="", gm_m=1.0):
    """A daemon that is online and an observer that has missed nothing. Below her limit, the alarm is sounding."""
    async with observing(url) as observer, daemon(folder, url, settings, gm_m) as service:
        await observer.first("status", "online".__eq__)
        if gm_m < 0.3:
            service.station.clock.skip(5)
            service.station.news.set()
            await observer.alarm("low-gm", "unacknowledged")
        yield service, observer


async def finished(*command, **options):
    """Runs a program to its end; returns its status and all that it printed."""
    pipes = {"stdout": asyncio.subprocess.PIPE, "stderr": asyncio.subprocess.STDOUT}
    process = await asyncio.create_subprocess_exec(*map(str, command), **pipes, **options)
    try:
        output, _ = await asyncio.wait_for(process.communicate(), 60)
    finally:
        if process.returncode is None:
            process.kill()
    return process.returncode, output.decode()
