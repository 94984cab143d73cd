"""Polling registers over Modbus TCP or RTU. Nothing is ever written to a device."""

import asyncio
import logging
import math
import struct
import termios
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from pymodbus import FramerType, ModbusException
from pymodbus.client import AsyncModbusSerialClient, AsyncModbusTcpClient, ModbusBaseClient

from sensors.decoders.signal import Decoded, Signal, Unreadable
from sensors.sources.settings import SensorSettings, SourceSettings, signal_of, unit_id_of
from sensors.transports.backoff import Backoff

ANSWER_TIMEOUT_S = 1.0
# A unit that does not answer holds up the whole line while it is waited for, so it is asked less often.
SILENT_UNIT_REST_S = 5.0

_FORMATS = {"uint16": ">H", "int16": ">h", "uint32": ">I", "int32": ">i", "float32": ">f"}
_MOST_REGISTERS_A_READ = 64
_LONGEST_EXCHANGE_BITS = 11 * (8 + 5 + 2 * _MOST_REGISTERS_A_READ)
# What a TCP gateway answers on behalf of a silent unit behind it.
_GATEWAY_EXCEPTIONS = (10, 11)
_EXCEPTIONS = {
    1: "it has no such table; try the other of holding and input",
    2: "it has no such address; addresses count from 0, so 40001 in a manual is holding register 0",
    4: "it reports a failure",
    6: "it is busy",
}


class _Point(NamedTuple):
    unit_id: int
    table: str
    address: int
    type: str
    word_order: str
    name: str

    @property
    def end(self) -> int:
        return self.address + struct.calcsize(_FORMATS[self.type]) // 2


async def poll_registers(
    source: SourceSettings, sensors: Sequence[SensorSettings], hear: Callable[[list[Decoded]], None]
) -> None:
    # pymodbus logs every failed try with a dump of frames; the failures are reported here, once.
    logging.getLogger("pymodbus").setLevel(logging.CRITICAL)
    blocks, backoff = _blocks(source, sensors), Backoff()
    resting_until: dict[int, float] = {}
    while blocks:
        client = _client(source)
        try:
            if not await client.connect():
                raise ConnectionError("it cannot be opened; check the address, and that nothing else is using it")
            while client.connected:
                started = time.monotonic()
                await _poll(client, blocks, resting_until, hear)
                await _pause(started + source.poll_s - time.monotonic())
            raise ConnectionError("it was closed, or has stopped answering")
        except (OSError, termios.error) as error:
            hear([Unreadable(f"no connection to {source.address}: {error}")])
        finally:
            client.close()
        await _pause(0)
        await backoff.wait()


async def _pause(seconds: float) -> None:
    # pymodbus waits with wait_for, which in Python 3.11 can swallow a cancellation.
    if (task := asyncio.current_task()) and task.cancelling():
        raise asyncio.CancelledError
    await asyncio.sleep(max(seconds, 0))


def _client(source: SourceSettings) -> ModbusBaseClient:
    address = source.address
    if address.scheme == "tcp":
        framer = FramerType.RTU if source.rtu_over_tcp else FramerType.SOCKET
        return AsyncModbusTcpClient(
            address.place, port=address.port, framer=framer, timeout=ANSWER_TIMEOUT_S, retries=0, reconnect_delay=0
        )
    bits, parity, stop = tuple(address.framing)
    return AsyncModbusSerialClient(
        address.place,
        baudrate=address.baud,
        bytesize=int(bits),
        parity=parity,
        stopbits=int(stop),
        timeout=ANSWER_TIMEOUT_S + _LONGEST_EXCHANGE_BITS / address.baud,
        retries=0,
        reconnect_delay=0,
    )


def _blocks(source: SourceSettings, sensors: Sequence[SensorSettings]) -> list[list[_Point]]:
    """Neighbouring registers are read together. A gap is never read across, as many devices refuse that."""
    points = {
        _Point(
            unit_id_of(s, source), s.table, s.register_address or 0, s.type, s.word_order, signal_of(s, source) or ""
        )
        for s in sensors
    }
    blocks: list[list[_Point]] = []
    for point in sorted(points):
        block = blocks[-1] if blocks else None
        adjoins = block and (block[-1].unit_id, block[-1].table, block[-1].end) == point[:3]
        if block and adjoins and point.end - block[0].address <= _MOST_REGISTERS_A_READ:
            block.append(point)
        else:
            blocks.append([point])
    return blocks


async def _poll(
    client: ModbusBaseClient,
    blocks: list[list[_Point]],
    resting_until: dict[int, float],
    hear: Callable[[list[Decoded]], None],
) -> None:
    for block in blocks:
        unit_id = block[0].unit_id
        if not client.connected or time.monotonic() < resting_until.get(unit_id, 0):
            continue
        try:
            hear(await _read(client, block))
        except ModbusException:
            hear([_failure(point, f"unit {unit_id} does not answer") for point in block])
            if client.connected and any(other[0].unit_id != unit_id for other in blocks):
                resting_until[unit_id] = time.monotonic() + SILENT_UNIT_REST_S
            # An RTU answer does not say which registers it holds, so a late one must not meet the next question.
            await _pause(ANSWER_TIMEOUT_S)


async def _read(client: ModbusBaseClient, block: list[_Point]) -> list[Decoded]:
    first, count = block[0], block[-1].end - block[0].address
    if first.address + count > 65_536:
        return [_failure(point, "it runs past the last register") for point in block]
    request = client.read_holding_registers if first.table == "holding" else client.read_input_registers
    answer = await request(first.address, count=count, device_id=first.unit_id)
    if not answer.isError() and len(answer.registers) == count:
        return [_value(point, answer.registers[point.address - first.address :]) for point in block]
    if answer.exception_code in _GATEWAY_EXCEPTIONS:
        raise ModbusException("no answer behind the gateway")
    if len(block) > 1:  # One wrong address should not cost its neighbours.
        return [item for point in block for item in await _read(client, [point])]
    cause = _EXCEPTIONS.get(answer.exception_code, "its answer is not the register asked for")
    return [_failure(first, f"unit {first.unit_id} gives exception {answer.exception_code}: {cause}")]


def _value(point: _Point, registers: Sequence[int]) -> Decoded:
    words = registers[: point.end - point.address][:: 1 if point.word_order == "big" else -1]
    (value,) = struct.unpack(_FORMATS[point.type], struct.pack(f">{len(words)}H", *words))
    if not math.isfinite(value):
        return _failure(point, f"{value} is not a finite number")
    return Signal(None, point.name, point.name, float(f"{value:.7g}" if point.type == "float32" else value))


def _failure(point: _Point, reason: str) -> Unreadable:
    return Unreadable(f"{point.table} register {point.address}: {reason}", point.name, point.name)
