"""A source on a serial port, TCP, UDP or SocketCAN."""

import asyncio
from collections.abc import Callable

from sensors.decoders.gateways import EbyteGateway, Gateway, HandshakingGateway, SocketCanGateway, TextGateway
from sensors.decoders.signal import Decoded, Unreadable
from sensors.sources.settings import SourceSettings
from sensors.transports.link import Link

SILENCE_S = 60.0


class StreamSource:
    """`gateway` is made afresh for each connection, so that no half line is joined to another."""

    def __init__(self, source: SourceSettings, hear: Callable[[list[Decoded]], None]) -> None:
        self._source, self._hear = source, hear
        self._is_tcp = source.address.scheme == "tcp"
        self.gateway = self._new_gateway()
        self._link = Link(
            source.address,
            self._on_data,
            lambda problem: hear([Unreadable(problem)]),
            on_open=self._on_open,
            silence_s=None if source.address.scheme == "udp" else SILENCE_S,
        )

    async def run(self) -> None:
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(self._link.run())
            while True:
                await asyncio.sleep(1)
                self._reply()

    def _new_gateway(self) -> Gateway:
        source = self._source
        if source.address.scheme == "can":
            return SocketCanGateway()
        if source.gateway == "text":
            return TextGateway(source.context)
        return EbyteGateway() if source.gateway == "ebyte" else HandshakingGateway(source.gateway)

    def _on_open(self) -> None:
        earlier, self.gateway = self.gateway, self._new_gateway()
        if isinstance(earlier, TextGateway) and isinstance(self.gateway, TextGateway):
            self.gateway.lines = earlier.lines  # Who sends checksums, and which vessel is ours, still holds.
        self._reply()

    def _on_data(self, data: bytes) -> None:
        self._hear(self.gateway.decode(data))
        self._reply()

    def _reply(self) -> None:
        gateway, protocol = self.gateway, self._source.protocol
        if self._is_tcp and isinstance(gateway, TextGateway) and "signalk" in (protocol, gateway.lines.protocol):
            gateway.subscribe()
        if reply := gateway.take_reply():
            self._link.write(reply)
