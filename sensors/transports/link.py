"""A two-way byte link over a serial port, TCP, UDP or SocketCAN, which comes back by itself."""

import asyncio
import errno
import socket
from collections.abc import Callable
from typing import Any

from sensors.extras import require_extra
from sensors.transports.address import Address
from sensors.transports.backoff import Backoff
from sensors.transports.rate import RateLimit
from sensors.transports.socketcan import CanTransport

CONNECT_TIMEOUT_S = 5.0
# Over twice what a full NMEA 2000 bus makes as text.
MAX_BYTES_PER_S = 250_000
MAX_UNSENT_BYTES = 16_384
# The most that is decoded before other tasks have their turn.
_CHUNK_BYTES = 4096
_SERIAL_HINTS = {
    errno.ENOENT: "there is no such port; look in /dev/serial/by-id",
    errno.EACCES: "permission is denied; add this user to the group dialout",
    errno.EAGAIN: "another program, such as `keelwatch run`, is using the port",
}


class Link:
    """Over UDP it listens on the address, or with `sending` it sends there and hears the replies.

    `on_open` is called at each new connection, before any of its data. With `silence_s`, a link that hears nothing
    for that long is opened afresh: some gateways stop sending and keep the connection.
    """

    def __init__(
        self,
        address: Address,
        on_data: Callable[[bytes], None],
        on_problem: Callable[[str], None],
        *,
        sending: bool = False,
        on_open: Callable[[], None] | None = None,
        silence_s: float | None = None,
    ) -> None:
        if address.scheme == "serial":
            require_extra("serial", f"The serial port {address}")
        self._address, self._sending, self._silence_s = address, sending, silence_s
        self._on_data, self._on_problem, self._on_open = on_data, on_problem, on_open
        self._transport: Any = None

    async def run(self) -> None:
        backoff = Backoff()
        while True:
            receiver = _Receiver()
            try:
                async with asyncio.timeout(CONNECT_TIMEOUT_S):
                    self._transport = await self._open(receiver)
                if self._on_open:
                    self._on_open()
                await self._relay(receiver)
            except OSError as error:
                self._on_problem(f"no connection to {self._address}: {_cause(error)}")
            finally:
                if self._transport is not None and not self._transport.is_closing():
                    self._transport.abort()
                self._transport = None
            await backoff.wait()

    def write(self, data: bytes) -> bool:
        """False if the data was dropped, because the link is down or the peer is not reading."""
        transport = None if self._address.scheme == "can" else self._transport
        if transport is None or transport.is_closing() or transport.get_write_buffer_size() > MAX_UNSENT_BYTES:
            return False
        if self._address.scheme != "udp":
            transport.write(data)
        elif self._sending:
            transport.sendto(data)
        else:
            return False
        return True

    async def _relay(self, receiver: "_Receiver") -> None:
        limit = RateLimit(MAX_BYTES_PER_S, MAX_BYTES_PER_S)
        sends_line_ends = False
        while True:
            async with asyncio.timeout(self._silence_s):
                data = await receiver.next()
            sends_line_ends = sends_line_ends or b"\n" in data or b"\r" in data
            for start in range(0, len(data), _CHUNK_BYTES):
                chunk = data[start : start + _CHUNK_BYTES]
                if not limit.allows(len(chunk)):
                    # Starting afresh loses the backlog, which would otherwise arrive late and pass for live.
                    raise ConnectionError(f"it sends more than the limit of {MAX_BYTES_PER_S} bytes a second")
                self._on_data(chunk)
                await asyncio.sleep(0)
            # Some senders put one sentence in a datagram, with no line end. Serial converters cut lines anywhere.
            is_whole = data[:1] in b"$!:\\{" and (not sends_line_ends or data[-3:-2] == b"*")
            if self._address.scheme == "udp" and is_whole:
                self._on_data(b"\n")

    async def _open(self, receiver: "_Receiver") -> Any:
        loop, address = asyncio.get_running_loop(), self._address
        if address.scheme == "serial":
            return await _open_serial(address, receiver)
        if address.scheme == "tcp":
            stream, _ = await loop.create_connection(lambda: receiver, address.place, address.port)
            _keep_alive(stream.get_extra_info("socket"))
            return stream
        if address.scheme == "can":
            return CanTransport(address.place, receiver)
        where: dict[str, Any] = {"remote_addr" if self._sending else "local_addr": (address.place, address.port)}
        datagrams, _ = await loop.create_datagram_endpoint(lambda: receiver, allow_broadcast=True, **where)
        return datagrams


class _Receiver(asyncio.Protocol, asyncio.DatagramProtocol):
    def __init__(self) -> None:
        self._queue: asyncio.Queue[bytes | OSError] = asyncio.Queue()
        self._waiting_bytes = 0

    async def next(self) -> bytes:
        data = await self._queue.get()
        if isinstance(data, OSError):
            raise data
        self._waiting_bytes -= len(data)
        return data

    def data_received(self, data: bytes) -> None:
        # Four seconds' worth in hand is sure to trip the rate limit, so no line is ever joined across the gap.
        if data and self._waiting_bytes < 4 * MAX_BYTES_PER_S:
            self._waiting_bytes += len(data)
            self._queue.put_nowait(data)

    def datagram_received(self, data: bytes, addr: Any) -> None:
        self.data_received(data)

    def connection_lost(self, exc: Exception | None) -> None:
        self._queue.put_nowait(ConnectionError(str(exc or "closed by the other end")))


async def _open_serial(address: Address, receiver: _Receiver) -> Any:
    import termios

    from serial_asyncio_fast import create_serial_connection

    bits, parity, stop = tuple(address.framing)
    try:
        transport, _ = await create_serial_connection(
            asyncio.get_running_loop(),
            lambda: receiver,
            address.place,
            baudrate=address.baud,
            bytesize=int(bits),
            parity=parity,
            stopbits=int(stop),
            exclusive=True,  # Two readers of one port would each get part of every line.
        )
    except (ValueError, termios.error) as error:
        raise OSError(f"the port refuses {address.baud} baud {address.framing}: {error}") from None
    except OSError as error:
        raise OSError(_SERIAL_HINTS.get(error.errno or 0, str(error))) from None
    return transport


def _keep_alive(connection: socket.socket) -> None:
    """Finds a pulled cable in about 20 s, where TCP alone would wait for ever."""
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    for name, value in (("TCP_KEEPIDLE", 10), ("TCP_KEEPINTVL", 3), ("TCP_KEEPCNT", 3), ("TCP_USER_TIMEOUT", 20_000)):
        if hasattr(socket, name):
            connection.setsockopt(socket.IPPROTO_TCP, getattr(socket, name), value)


def _cause(error: OSError) -> str:
    if isinstance(error, ConnectionRefusedError):
        return "nothing listens there; check the port, and that the sender is running"
    return str(error) or "no answer"
