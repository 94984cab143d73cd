"""A conversation carried over TCP, UDP or a serial line."""

import asyncio
import contextlib
import time
from collections.abc import Callable, Iterable
from typing import cast

from daemon.outputs.nmea.conversation import Conversation
from daemon.outputs.settings import NmeaOutputSettings
from daemon.outputs.watch import Report, Watch
from sensors.transports.address import Address, parse_address
from sensors.transports.lines import LineSplitter
from sensors.transports.link import MAX_UNSENT_BYTES, Link
from sensors.transports.rate import RateLimit

# A little over 5 Hz, so that a late tick still leaves five in every second.
_TICK_S = 0.19
_MOST_CLIENTS = 32
_MOST_COMMANDS_PER_S = 20


class _Port:
    """One conversation, and everyone who listens to it."""

    def __init__(self, conversation: Conversation) -> None:
        self.conversation = conversation
        self.listeners: set[Callable[[bytes], object]] = set()
        self._commands = RateLimit(_MOST_COMMANDS_PER_S, 2 * _MOST_COMMANDS_PER_S)

    async def talk(self) -> None:
        next_s = time.monotonic()
        while True:
            self._say(self.conversation.alerts(time.monotonic()) + self.conversation.heel())
            next_s = max(next_s + _TICK_S, time.monotonic())
            await asyncio.sleep(next_s - time.monotonic())

    def new_ear(self) -> Callable[[bytes], None]:
        """Each sender needs its own, or their lines would be spliced."""
        splitter = LineSplitter()

        def hear(data: bytes) -> None:
            for line in splitter.feed(data):
                if ("ACN," in line or "ACK," in line) and self._commands.allows(1):
                    self._say(self.conversation.hear(line))

        return hear

    def _say(self, sentences: Iterable[bytes]) -> None:
        for sentence in sentences:
            for write in list(self.listeners):
                write(sentence)


class _TcpClient(asyncio.Protocol):
    def __init__(self, port: _Port, clients: set[asyncio.Transport]) -> None:
        self._port, self._clients = port, clients
        self._hear = port.new_ear()

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        if len(self._clients) >= _MOST_CLIENTS:
            self._transport.abort()
            return
        self._clients.add(self._transport)
        self._port.listeners.add(self._write)
        self._port.conversation.start_again()

    def connection_lost(self, exc: Exception | None) -> None:
        self._clients.discard(self._transport)
        self._port.listeners.discard(self._write)

    def data_received(self, data: bytes) -> None:
        self._hear(data)

    def eof_received(self) -> bool:
        """A client with nothing to say, such as `nc` in a script, closes its half and goes on listening."""
        return True

    def _write(self, sentence: bytes) -> None:
        if self._transport.get_write_buffer_size() > MAX_UNSENT_BYTES:
            self._transport.abort()
        elif not self._transport.is_closing():
            self._transport.write(sentence)


async def serve_nmea(settings: NmeaOutputSettings, watch: Watch, report: Report) -> None:
    port = _Port(Conversation(settings, watch))
    problems: dict[Address, str | None] = {}

    def note(address: Address, problem: str | None) -> None:
        problems[address] = problem
        report(next(filter(None, problems.values()), None))

    def linked(address: Address, sending: bool) -> Link:
        def opened() -> None:
            note(address, None)
            port.conversation.start_again()

        return Link(address, port.new_ear(), lambda problem: note(address, problem), sending=sending, on_open=opened)

    async with asyncio.TaskGroup() as tasks:
        if settings.address.scheme == "tcp":
            tasks.create_task(_serve_tcp(settings.address, port, lambda problem: note(settings.address, problem)))
        else:
            link = linked(settings.address, sending=True)
            port.listeners.add(link.write)
            tasks.create_task(link.run())
        if settings.commands_url:
            tasks.create_task(linked(parse_address(settings.commands_url), sending=False).run())
        tasks.create_task(port.talk())


async def _serve_tcp(address: Address, port: _Port, report: Report) -> None:
    clients: set[asyncio.Transport] = set()
    server = await asyncio.get_running_loop().create_server(
        lambda: _TcpClient(port, clients), address.place, address.port
    )
    try:
        with contextlib.closing(server):
            report(None)
            await asyncio.Future()
    finally:
        for client in list(clients):
            client.abort()
