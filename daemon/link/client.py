"""A client for a command that a person is waiting on: find the vessel, see that she is live, tell her something."""

import asyncio
import contextlib
import time
import uuid
from collections.abc import AsyncIterator, Callable, Mapping
from datetime import datetime
from typing import Any, NamedTuple

import aiomqtt
from pydantic import BaseModel, ValidationError

from daemon.link.topics import Topics, split_topic
from daemon.link.validation import build_command
from daemon.messages.commands import Reply, ResendEvents
from sensors.errors import InputError
from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.connection import connect_or_explain

_LIVE_WITHIN_S = 5.0
_FIRST_VESSEL_WITHIN_S = 3.0
_OTHER_VESSELS_WITHIN_S = 0.2


class LinkError(InputError):
    """The monitor cannot be found or does not answer."""


class _Received(NamedTuple):
    vessel: str
    topic: str
    payload: bytes
    retained: bool


class _Timed(BaseModel):
    time: datetime


@contextlib.asynccontextmanager
async def open_link(broker: BrokerSettings) -> AsyncIterator["Link"]:
    async with connect_or_explain(broker) as client:
        yield Link(client, broker.url)


class Link:
    """One question at a time."""

    def __init__(self, client: aiomqtt.Client, url: str) -> None:
        self._client = client
        self._url = url

    async def vessels(self) -> dict[str, bool]:
        """Whether each vessel's monitor says that it is online."""
        found: dict[str, bool] = {}
        async with self._subscribed(Topics("+").status):
            wait_s = _FIRST_VESSEL_WITHIN_S
            until_s = time.monotonic() + 2 * wait_s
            while time.monotonic() < until_s and (status := await self._next(lambda m: m.topic == "status", wait_s)):
                found[status.vessel] = status.payload == b"online"
                wait_s = _OTHER_VESSELS_WITHIN_S
        return found

    async def choose_vessel(self, vessel_id: str | None) -> str:
        """The one that was named, or else the only one, or else the only one online."""
        if vessel_id is not None:
            if not vessel_id.isprintable() or not vessel_id or set(vessel_id) & set("/+#"):
                raise LinkError(f"{vessel_id!r} is not a vessel's id; it is the `id` in her vessel.toml.")
            return vessel_id
        vessels = await self.vessels()
        candidates = sorted(id for id, online in vessels.items() if online) or sorted(vessels)
        if not candidates:
            raise LinkError(f"No monitor has been on the broker at {self._url}. Start one with `keelwatch run`.")
        if len(candidates) > 1:
            raise LinkError(f"There are several vessels at {self._url}: {', '.join(candidates)}. Name one by --vessel.")
        return candidates[0]

    async def send(
        self, vessel_id: str, name: str, arguments: Mapping[str, Any], by: str | None = None, timeout_s: float = 5.0
    ) -> Reply:
        """The command is stamped by the monitor's own clock, so that it is refused if it arrives late."""
        command = build_command(name, {"id": uuid.uuid4().hex, "by": by, **arguments})
        # Shore sees no state to take the time from, and a late request for old events does no harm.
        if command.time is None and not isinstance(command, ResendEvents):
            command = command.model_copy(update={"time": await self._monitor_time(vessel_id)})
        topics = Topics(vessel_id)
        async with self._subscribed(topics.reply):
            await self._client.publish(topics.command(name), command.model_dump_json(), qos=1)
            answer = await self._next(lambda m: m.topic == "reply" and _replied_id(m) == command.id, timeout_s)
        if answer is None:
            raise LinkError(
                f"No reply to {name} from {vessel_id} in {timeout_s:g} s, so it may or may not have been carried out. "
                "Check that the monitor is running, and that this login may send commands."
            )
        return Reply.model_validate_json(answer.payload)

    async def _monitor_time(self, vessel_id: str) -> datetime:
        """Never from a retained state, which may be days old."""
        async with self._subscribed(Topics(vessel_id).state):
            state = await self._next(lambda m: m[:2] == (vessel_id, "state") and not m.retained, _LIVE_WITHIN_S)
        if state is None:
            raise LinkError(
                f"No live state from {vessel_id} at {self._url} in {_LIVE_WITHIN_S:g} s. "
                "Check that `keelwatch run` is running, the vessel's id, and that this login may read her state."
            )
        try:
            return _Timed.model_validate_json(state.payload).time
        except ValidationError:
            raise LinkError(f"The state of {vessel_id} has no time that this version can read.") from None

    @contextlib.asynccontextmanager
    async def _subscribed(self, topic: str) -> AsyncIterator[None]:
        while len(self._client.messages):
            await anext(self._client.messages)  # Left from an earlier question, and no longer live.
        await self._client.subscribe(topic, qos=1)
        yield
        await self._client.unsubscribe(topic)

    async def _next(self, wanted: Callable[[_Received], bool], timeout_s: float) -> _Received | None:
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(timeout_s):
                async for message in self._client.messages:
                    place = split_topic(message.topic.value)
                    if place and wanted(received := _Received(*place, message.payload, bool(message.retain))):
                        return received
        return None


def _replied_id(message: _Received) -> str | None:
    try:
        return None if message.retained else Reply.model_validate_json(message.payload).id
    except ValidationError:
        return None
