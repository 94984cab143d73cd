"""Instruments' ends of a connection, on loopback or a pseudo-terminal, and Keelwatch's end listening to them."""

import asyncio
import os
import socket
import struct
import termios
import tty
from contextlib import asynccontextmanager, suppress
from functools import reduce

from sensors.mqtt.broker import BrokerSettings
from sensors.reading import Reading
from sensors.sources.running import check_sources, run_sources
from sensors.sources.settings import InstrumentSettings
from sensors.text.toml import parse_toml
from tests.sensors.waiting import running

# From the Yacht Devices log. canboat reads it as roll -0.4° and pitch 0.3°: -66 and 51 steps of 0.0001 rad.
ATTITUDE_ID, ATTITUDE = 0x0DF11913, bytes.fromhex("00ff7f3300beffff")
ROLL_DEG, PITCH_DEG = -0.37815, 0.29221


def sentence(body):
    return f"${body}*{reduce(lambda total, byte: total ^ byte, body.encode(), 0):02X}\r\n"


def roll_sentence(roll_deg):
    return sentence(f"IIXDR,A,{roll_deg},D,ROLL").encode()


def settings_from(toml):
    return parse_toml(toml, "keelwatch.toml", InstrumentSettings)


def source_toml(protocol, url, more="", name="it"):
    return f'[[source]]\nname = "{name}"\nprotocol = "{protocol}"\n' + (f'url = "{url}"\n' if url else "") + more + "\n"


def sensor_toml(quantity, more="", source="it"):
    return f'[[sensor]]\nquantity = "{quantity}"\nsource = "{source}"\n' + more.replace("; ", "\n") + "\n"


class Heard(list):
    def values(self, quantity, id=None):
        return [item.value for item in self if isinstance(item, Reading) and item[2:4] == (quantity, id)]

    def said(self, words):
        return any(words in item.reason for item in self if not isinstance(item, Reading))


@asynccontextmanager
async def listening(toml, own_broker=None):
    settings, heard = settings_from(toml), Heard()
    check_sources(settings)
    async with running(run_sources(settings, own_broker and BrokerSettings(url=own_broker.url), heard.append)):
        yield heard
    assert not heard.said("unexpected error")


async def repeat_until(action, condition):
    """For what is lost if it is sent before the other end listens."""
    async with asyncio.timeout(20):
        while not condition():
            if asyncio.iscoroutine(result := action()):
                await result
            await asyncio.sleep(0.02)


@asynccontextmanager
async def tcp_peer(talk, port=0):
    """Runs `talk(reader, writer)` for each connection, hangs up after it, and gives the URL."""
    tasks = []

    async def serve(reader, writer):
        tasks.append(asyncio.current_task())
        with suppress(ConnectionError, asyncio.CancelledError, asyncio.IncompleteReadError):
            await talk(reader, writer)
        writer.close()

    async with await asyncio.start_server(serve, "127.0.0.1", port) as server:
        try:
            yield f"tcp://127.0.0.1:{server.sockets[0].getsockname()[1]}"
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks)


def saying(data):
    """A `talk` that says this, and then keeps the line open."""

    async def talk(reader, writer):
        writer.write(data)
        await reader.read()

    return talk


def free_udp_port():
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Terminal:
    """A serial adapter that is plugged in, at `path`, inside `with`."""

    def __init__(self, path):
        self.path = path
        self._received = b""

    def __enter__(self):
        self.far_end, self._port = os.openpty()
        tty.setraw(self._port)
        os.set_blocking(self.far_end, False)
        self.path.symlink_to(os.ttyname(self._port))
        return self

    def __exit__(self, *error):
        self.path.unlink()
        os.close(self.far_end)
        os.close(self._port)

    def write(self, data):
        with suppress(BlockingIOError):
            os.write(self.far_end, data)

    def received(self):
        with suppress(BlockingIOError):
            self._received += os.read(self.far_end, 4096)
        return self._received

    def is_at(self, baud):
        return termios.tcgetattr(self._port)[4] == getattr(termios, f"B{baud}")


def socketcan_frame(identifier, data, flags=0x8000_0000):
    """`struct can_frame` of linux/can.h."""
    return struct.pack("=IB3x8s", identifier | flags, len(data), data)
