"""Commands from the broker. Each is checked, carried out at most once, and answered.

The monitor carries out most. One that needs the disk or a long calculation has a handler instead: an async function
from the command to its Reply, entered in the table that `Service` passes in. A handler may raise InputError to refuse.
"""

import asyncio
from collections.abc import Awaitable, Callable, Mapping
from datetime import datetime
from typing import Any

from pydantic_core import from_json

from daemon.link.validation import build_command
from daemon.messages.base import unix_seconds, utc
from daemon.messages.commands import Command, Reply
from daemon.monitor.monitor import OLDEST_COMMAND_S
from daemon.service.station import Station
from sensors.errors import InputError
from sensors.transports.rate import RateLimit

LARGEST_COMMAND_BYTES = 512 * 1024
MOST_COMMANDS_PER_S = 50
_BURST = 500
_MOST_AT_ONCE = 8
_MOST_REMEMBERED = 50
_LONGEST_NAME = 200

Handlers = Mapping[type[Command], Callable[[Any], Awaitable[Reply]]]


class CommandDesk:
    def __init__(self, station: Station, handlers: Handlers, send_reply: Callable[[Reply], None]) -> None:
        self._station, self._handlers, self._send_reply = station, handlers, send_reply
        self._rate = RateLimit(MOST_COMMANDS_PER_S, _BURST)
        self._running: dict[tuple[str, str], asyncio.Task[None]] = {}
        self._answered: dict[tuple[str, str], Reply] = {}

    def receive(self, name: str, payload: bytes, retained: bool) -> None:
        fields: dict[str, Any] = {}
        try:
            fields = _fields(payload)
            if retained:
                raise InputError("a retained command is never carried out. Publish it without the retain flag.")
            if not self._rate.allows(1):
                raise InputError(f"more than {MOST_COMMANDS_PER_S} commands a second are coming; this one is refused.")
            self._dispatch(self._in_real_time(build_command(name, fields)))
        except InputError as error:
            self._station.complaints.warn(name[:_LONGEST_NAME], "command refused", reason=str(error))
            self._send_reply(
                Reply(id=_readable_id(fields), command=name[:_LONGEST_NAME], ok=False, text=f"Refused: {error}")
            )

    def close(self) -> None:
        for task in self._running.values():
            task.cancel()

    def _dispatch(self, command: Command) -> None:
        key = (command.command, command.id)
        if type(command) not in self._handlers:
            self._send_reply(self._station.carry_out(command))
        elif key in self._answered:
            self._send_reply(self._answered[key])
        elif key not in self._running:
            if command.time and abs(age_s := self._age_s(command.time)) > OLDEST_COMMAND_S:
                raise InputError(
                    f"its time is {abs(age_s):.0f} s from the monitor's clock; the limit is {OLDEST_COMMAND_S:g} s."
                )
            if len(self._running) >= _MOST_AT_ONCE:
                raise InputError("the monitor is busy with other requests. Try again in a moment.")
            self._running[key] = asyncio.create_task(self._handle(key, command))

    async def _handle(self, key: tuple[str, str], command: Command) -> None:
        self._station.counts["commands"] += 1
        try:
            reply = await self._handlers[type(command)](command)
            self._station.report(command.command, None)
        except InputError as error:
            reply = Reply(id=command.id, command=command.command, ok=False, text=f"Refused: {error}")
        except Exception as error:
            self._station.complaints.warn(command.command, "internal error", exc_info=error)
            self._station.report(command.command, f"internal error ({type(error).__name__})")
            reply = Reply(id=command.id, command=command.command, ok=False, text="It failed; see the monitor's log.")
        finally:
            del self._running[key]
        self._answered[key] = reply
        if len(self._answered) > _MOST_REMEMBERED:
            del self._answered[next(iter(self._answered))]
        self._send_reply(reply)

    def _age_s(self, time: datetime) -> float:
        self._station.follow_the_calendar()
        return self._station.unix_s - unix_seconds(time)

    def _in_real_time(self, command: Command) -> Command:
        """On a simulation's fast clock, a command would be too old by the time that it arrived."""
        speed = self._station.clock.speed
        if (
            speed <= 1
            or command.time is None
            or not 0 < (age_s := self._age_s(command.time)) < OLDEST_COMMAND_S * speed
        ):
            return command
        return command.model_copy(update={"time": utc(self._station.unix_s - age_s / speed)})


def _fields(payload: bytes) -> dict[str, Any]:
    if len(payload) > LARGEST_COMMAND_BYTES:
        raise InputError(f"a command may be at most {LARGEST_COMMAND_BYTES // 1024} kB.")
    example = 'a command is a JSON object, such as {"id": "1", "alarm": "low-gm"}'
    try:
        fields = from_json(payload.removeprefix(b"\xef\xbb\xbf"))
    except ValueError as error:
        raise InputError(f"{example}; this is not JSON: {error}.") from None
    if not isinstance(fields, dict):
        raise InputError(f"{example}.")
    return fields


def _readable_id(fields: Mapping[str, Any]) -> str | None:
    id = fields.get("id")
    return str(id)[:_LONGEST_NAME] if type(id) in (str, int) else None
