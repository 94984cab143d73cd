"""A Linux CAN interface, read frame by frame. Nothing is sent on the bus."""

import asyncio
import socket

_FRAME_BYTES = 16
_FRAMES_A_TURN = 64


class CanTransport(asyncio.BaseTransport):
    """asyncio's datagram transport refuses a raw socket before Python 3.11.8, and Raspberry Pi OS has 3.11.2."""

    def __init__(self, interface: str, protocol: asyncio.Protocol) -> None:
        super().__init__()
        self._bus, self._protocol = open_bus(interface), protocol
        self._bus.setblocking(False)
        self._loop = asyncio.get_running_loop()
        self._loop.add_reader(self._bus, self._read)

    def is_closing(self) -> bool:
        return self._bus.fileno() < 0

    def abort(self) -> None:
        self._loop.remove_reader(self._bus)
        self._bus.close()

    def _read(self) -> None:
        try:
            for _ in range(_FRAMES_A_TURN):
                if not (frame := self._bus.recv(_FRAME_BYTES)):
                    raise ConnectionError("the interface has closed")
                self._protocol.data_received(frame)
        except BlockingIOError:
            return
        except OSError as error:
            self.abort()
            self._protocol.connection_lost(error)


def open_bus(interface: str) -> socket.socket:
    if not hasattr(socket, "AF_CAN"):
        raise OSError("SocketCAN needs Linux")
    bus = socket.socket(socket.AF_CAN, socket.SOCK_RAW, socket.CAN_RAW)
    try:
        bus.bind((interface,))
    except OSError:
        bus.close()
        raise
    return bus
