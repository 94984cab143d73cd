"""Byte streams to signals: lines of text, and the NMEA 2000 gateways that speak in binary."""

import struct
from typing import Any

from sensors.decoders.frames import Frame, can_frame
from sensors.decoders.line import DAY_S, MAX_LINE_BYTES, LineDecoder
from sensors.decoders.nmea2000 import PGNS, decode_frame, library
from sensors.decoders.signal import Decoded, Signal, Unreadable
from sensors.errors import InputError
from sensors.transports.lines import LineSplitter
from sensors.transports.rate import RateLimit

# A full NMEA 2000 bus carries about 1,900 frames a second.
MAX_LINES_PER_S = 2500

_SIGNALK_SUBSCRIPTION = b'{"context":"vessels.self","subscribe":[{"path":"*","policy":"instant"}]}\r\n'
_SOCKETCAN_FRAME = struct.Struct("=IB3x8s")
_EBYTE_FRAME = struct.Struct(">BI8s")
_EXTENDED_DATA_FRAME = 0b100


class Gateway:
    """One connection's decoder. `take_reply` gives what should be written back, and is asked at least every second."""

    def decode(self, data: bytes) -> list[Decoded]:
        raise NotImplementedError

    def take_reply(self) -> bytes:
        return b""


class TextGateway(Gateway):
    def __init__(
        self,
        context: str | None = None,
    ) -> None:
        self.lines = LineDecoder(context)
        self._splitter = LineSplitter(MAX_LINE_BYTES)
        self._limit = RateLimit(MAX_LINES_PER_S, MAX_LINES_PER_S)
        self._reply = b""
        self._subscribed = False

    def subscribe(self) -> None:
        """For a Signal K server, which sends nothing over TCP but its greeting until it is asked."""
        if not self._subscribed:
            self._reply, self._subscribed = _SIGNALK_SUBSCRIPTION, True

    def decode(self, data: bytes) -> list[Decoded]:
        results: list[Decoded] = []
        for line in self._splitter.feed(data):
            if not self._limit.allows():
                results.append(Unreadable(f"lines dropped: more than the limit of {MAX_LINES_PER_S} a second"))
                break
            try:
                results += map(_without_undated_time, self.lines.decode(line))
            except InputError as error:
                results.append(Unreadable(str(error)))
        return results

    def take_reply(self) -> bytes:
        reply, self._reply = self._reply, b""
        return reply


def _without_undated_time(item: Decoded) -> Decoded:
    undated = isinstance(item, Signal) and item.time is not None and item.time < 365 * DAY_S
    return item._replace(time=None) if isinstance(item, Signal) and undated else item


class SocketCanGateway(Gateway):
    """Each read of the socket is one whole frame."""

    def decode(self, data: bytes) -> list[Decoded]:
        if len(data) != _SOCKETCAN_FRAME.size:
            return [Unreadable(f"a CAN frame of {len(data)} bytes")]
        identifier, length, content = _SOCKETCAN_FRAME.unpack(data)
        if identifier >> 29 != _EXTENDED_DATA_FRAME:
            return []
        return decode_frame(can_frame(identifier, content[:length]), None)


class EbyteGateway(Gateway):
    """The 13-byte frames of Ebyte's CAN-to-Ethernet converters: flags and length, identifier, data."""

    def __init__(self) -> None:
        self._rest = b""

    def decode(self, data: bytes) -> list[Decoded]:
        data, start, skipped = self._rest + data, 0, 0
        results: list[Decoded] = []
        while start + _EBYTE_FRAME.size <= len(data):
            flags, identifier, content = _EBYTE_FRAME.unpack_from(data, start)
            if 0x80 <= flags <= 0x88 and identifier >> 29 == 0:
                results += decode_frame(can_frame(identifier, content[: flags & 0x0F]), None)
                start += _EBYTE_FRAME.size
            else:
                start, skipped = start + 1, skipped + 1
        self._rest = data[start:]
        return [*results, Unreadable(f"{skipped} bytes are in no extended CAN frame")] if skipped else results


class HandshakingGateway(Gateway):
    """The Actisense NGT-1 and the Digital Yacht iKonvert, which must be started and kept awake."""

    def __init__(self, kind: str) -> None:
        self._codec = library().canboat.GatewayCodec(kind, rx_pgns=PGNS)
        self._reply: bytes = self._codec.open()
        self._keep_alive = self._codec.keepalive()
        if self._keep_alive:
            self._keep_alive_due = RateLimit(1 / self._keep_alive[0], 1)
            self._keep_alive_due.allows()

    def decode(self, data: bytes) -> list[Decoded]:
        return self._handle(self._codec.receive(data))

    def take_reply(self) -> bytes:
        self._handle(self._codec.tick())
        if self._keep_alive and self._keep_alive_due.allows():
            self._reply += self._keep_alive[1]
        reply, self._reply = self._reply, b""
        return reply

    def _handle(self, events: list[tuple[str, Any]]) -> list[Decoded]:
        results: list[Decoded] = []
        for kind, content in events:
            if kind == "frame":
                _, pgn, address, _, data = content
                results += decode_frame(Frame(pgn, address, data), None)
            elif kind == "send":
                self._reply += content
            else:
                results.append(Unreadable(f"gateway: {content}"))
        return results
