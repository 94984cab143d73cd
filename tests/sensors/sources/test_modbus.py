"""Modbus sources against pymodbus's own servers."""

import asyncio
import os
import struct
from contextlib import asynccontextmanager

import pytest
from pymodbus import FramerType
from pymodbus.server import ModbusSerialServer, ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from sensors.sources import modbus
from tests.mosquitto import free_port
from tests.sensors.peers import Terminal, listening, sensor_toml, source_toml, tcp_peer
from tests.sensors.waiting import until

FAST = "poll_s = 0.02"
LEVEL = sensor_toml("tank_level_m", 'id = "1"; register = 0; calibration = [[4000, 0], [20000, 5]]')
# 12 mA, −150, 3500.0 as an IEEE float high word first and then low word first, 100,000, and a NaN.
HOLDING = [12_000, 0xFF6A, 0x455A, 0xC000, 0xC000, 0x455A, 0x0001, 0x86A0, 0x7FC0, 0]


def gauging_system():
    bits = [SimData(0, values=False, datatype=DataType.BITS)]
    holding, inputs = ([SimData(0, values=words, datatype=DataType.REGISTERS)] for words in (HOLDING, [4321]))
    return SimDevice(1, (bits, list(bits), holding, inputs))


@asynccontextmanager
async def serving(server):
    await server.serve_forever(background=True)
    try:
        yield
    finally:
        await server.shutdown()


def tcp_server(port, **options):
    return serving(ModbusTcpServer(gauging_system(), address=("127.0.0.1", port), **options))


async def test_every_type_of_register_and_a_wrong_address_costs_only_itself():
    port = free_port()
    toml = source_toml("modbus", f"tcp://127.0.0.1:{port}", FAST) + LEVEL
    toml += sensor_toml("shaft_rpm", 'register = 1; type = "int16"; scale = 0.1')
    toml += sensor_toml("shaft_power_kw", 'register = 2; type = "float32"')
    toml += sensor_toml("depth_m", 'register = 4; type = "float32"; word_order = "little"')
    toml += sensor_toml("tank_volume_m3", 'id = "2"; register = 6; type = "uint32"; unit = "l"')
    toml += sensor_toml("roll_deg", 'register = 8; type = "float32"') + sensor_toml("pitch_deg", "register = 10")
    toml += sensor_toml("draught_m", 'id = "aft"; register = 0; table = "input"; unit = "mm"')
    async with tcp_server(port), listening(toml) as heard:
        await until(lambda: heard.values("draught_m", "aft"))
    assert {item.quantity: item.value for item in heard if hasattr(item, "value")} == pytest.approx(
        {"tank_level_m": 2.5, "shaft_rpm": -15, "shaft_power_kw": 3500, "depth_m": 3500}
        | {"tank_volume_m3": 100, "draught_m": 4.321}
    )
    assert heard.said("nan is not a finite number")
    assert heard.said("holding register 10: unit 1 gives exception 2")


@pytest.mark.parametrize("framer", [FramerType.SOCKET, FramerType.RTU])
async def test_a_server_that_starts_late_and_restarts(framer):
    port, keys = free_port(), f"{FAST}\nrtu_over_tcp = {str(framer == FramerType.RTU).lower()}"
    async with listening(source_toml("modbus", f"tcp://127.0.0.1:{port}", keys) + LEVEL) as heard:
        for _ in range(2):
            heard.clear()
            await until(lambda: heard.said("no connection"))
            heard.clear()
            async with tcp_server(port, framer=framer):
                await until(lambda: 2.5 in heard.values("tank_level_m", "1"))


@asynccontextmanager
async def rs485_line(folder):
    """Two pseudo-terminals, joined: the gauging system is on one, and `folder/ours` is the other."""
    loop = asyncio.get_running_loop()
    with Terminal(folder / "ours") as ours, Terminal(folder / "theirs") as theirs:
        for one, other in ((ours, theirs), (theirs, ours)):
            loop.add_reader(one.far_end, lambda one=one, other=other: other.write(os.read(one.far_end, 256)))
        try:
            async with serving(
                ModbusSerialServer(gauging_system(), port=str(theirs.path), ignore_missing_devices=True)
            ):
                yield ours
        finally:
            loop.remove_reader(ours.far_end)
            loop.remove_reader(theirs.far_end)


async def test_rtu_with_a_dead_unit_on_the_line_and_the_adapter_plugged_in_again(tmp_path, monkeypatch):
    monkeypatch.setattr(modbus, "ANSWER_TIMEOUT_S", 0.1)
    toml = source_toml("modbus", tmp_path / "ours", f"{FAST}\nbaud = 19200") + LEVEL
    async with listening(toml + sensor_toml("depth_m", "register = 0; unit_id = 9")) as heard:
        async with rs485_line(tmp_path) as line:
            await until(lambda: heard.said("unit 9") and len(heard.values("tank_level_m", "1")) > 3)
            assert line.is_at(19_200)
        await until(lambda: heard.said("cannot be opened"))
        heard.clear()
        async with rs485_line(tmp_path):
            await until(lambda: 2.5 in heard.values("tank_level_m", "1"))
    assert heard.values("depth_m") == []


async def test_a_late_answer_is_never_taken_for_another_register(monkeypatch):
    monkeypatch.setattr(modbus, "ANSWER_TIMEOUT_S", 0.05)

    async def one_behind(reader, writer):
        """Holds back register 0 until the next question has come."""
        held = b""
        while True:
            transaction, _, _, unit, function, address, _ = struct.unpack(">HHHBBHH", await reader.readexactly(12))
            answer = struct.pack(">HHHBBBH", transaction, 0, 5, unit, function, 2, 100 + address)
            writer.write(held + answer if address else b"")
            held = b"" if address else answer

    sensors = sensor_toml("shaft_rpm", "register = 0") + sensor_toml("depth_m", "register = 7")
    async with tcp_peer(one_behind) as url, listening(source_toml("modbus", url, FAST) + sensors) as heard:
        await until(lambda: len(heard) >= 6)
    assert heard.values("shaft_rpm") == []
    assert set(heard.values("depth_m")) <= {107}
    assert heard.said("does not answer")
