"""Serial, TCP, UDP and CAN sources against peers."""

import asyncio
import json
import socket
import struct
from itertools import count

import pytest

from sensors.sources import stream
from sensors.transports import socketcan
from tests.mosquitto import free_port
from tests.sensors.peers import (
    ATTITUDE,
    ATTITUDE_ID,
    ROLL_DEG,
    Terminal,
    free_udp_port,
    listening,
    repeat_until,
    roll_sentence,
    saying,
    sensor_toml,
    sentence,
    socketcan_frame,
    source_toml,
    tcp_peer,
)
from tests.sensors.waiting import until


async def first_roll(heard):
    await until(lambda: heard.values("roll_deg"))
    return heard.values("roll_deg")[0]


async def test_a_serial_adapter_plugged_in_late_pulled_out_and_plugged_in_again(tmp_path):
    async with listening(source_toml("nmea0183", tmp_path / "tty", "baud = 38400")) as heard:
        await until(lambda: heard.said("no such port"))
        with Terminal(tmp_path / "tty") as adapter:
            await repeat_until(lambda: adapter.write(roll_sentence(1)), lambda: heard.values("roll_deg"))
            assert adapter.is_at(38_400)
        with Terminal(tmp_path / "tty") as adapter:
            tss1 = b":00FFCA -0003F-0325  0319\r\n"
            await repeat_until(lambda: adapter.write(tss1), lambda: -3.25 in heard.values("roll_deg"))


async def test_a_second_reader_of_a_serial_port_is_turned_away(tmp_path):
    toml = source_toml("nmea0183", tmp_path / "tty")
    with Terminal(tmp_path / "tty") as adapter:
        async with listening(toml) as first:
            await repeat_until(lambda: adapter.write(roll_sentence(1)), lambda: first.values("roll_deg"))
            async with listening(toml) as second:
                await until(lambda: second.said("another program"))


async def test_a_tcp_server_that_starts_late_and_hangs_up_in_mid_line():
    port, sessions = free_port(), iter([b"$PRDID,0,1,0\r\n$PRDID,0,5", b"0,0\r\n$PRDID,0,2,0\r\n"])

    async def talk(reader, writer):
        writer.write(next(sessions, b""))

    async with listening(source_toml("nmea0183", f"tcp://127.0.0.1:{port}")) as heard:
        await until(lambda: heard.said("no connection"))
        async with tcp_peer(talk, port):
            await until(lambda: 2 in heard.values("roll_deg"))
    assert heard.values("roll_deg") == [1, 2]


async def test_a_server_that_falls_silent_is_called_again(monkeypatch):
    monkeypatch.setattr(stream, "SILENCE_S", 0.05)
    async with tcp_peer(saying(roll_sentence(1))) as url, listening(source_toml("nmea0183", url)) as heard:
        await until(lambda: len(heard.values("roll_deg")) > 1)
    assert heard.said("no answer")


async def test_udp_with_no_line_ends_and_with_lines_cut_across_datagrams():
    port = free_udp_port()
    with socket.socket(type=socket.SOCK_DGRAM) as sender:

        def send(data):
            sender.sendto(data, ("127.0.0.1", port))

        async with listening(source_toml("nmea0183", f"udp://127.0.0.1:{port}")) as heard:
            await repeat_until(lambda: send(b"$PRDID,0,1,0"), lambda: heard.values("roll_deg"))
            for data in (b"$PRDID,0,2,0\r\n", b"$PRDID,0,3,1", b"80\r\n", roll_sentence(4).strip()):
                send(data)
            await until(lambda: 4 in heard.values("roll_deg"))
    assert heard.values("roll_deg")[-3:] == [2, 3, 4]
    assert heard.values("heading_deg")[-1] == 180


async def test_an_endless_line_is_refused_and_the_next_is_read():
    talk = saying(b"$" + b"9" * 100_000 + b"\r\n" + roll_sentence(1))
    async with tcp_peer(talk) as url, listening(source_toml("nmea0183", url)) as heard:
        assert await first_roll(heard) == 1
    assert heard.said("over the limit")


async def test_a_flooding_source_is_cut_short_and_another_loses_nothing():
    rolls, flooded = count(), asyncio.Event()

    async def flood(reader, writer):
        while True:
            writer.write(sentence("HEHDT,1,T").encode() * 2000)
            await writer.drain()
            await asyncio.sleep(0)

    async def steady(reader, writer):
        while not flooded.is_set():
            writer.write(roll_sentence(next(rolls)))
            await asyncio.sleep(0.005)
        await reader.read()

    async with tcp_peer(flood) as loud, tcp_peer(steady) as quiet:
        toml = source_toml("nmea0183", loud, name="loud") + source_toml("nmea0183", quiet)
        async with listening(toml) as heard:
            await until(lambda: heard.said("limit of") and len(heard.values("roll_deg")) > 20)
            flooded.set()
            sent = list(range(next(rolls)))
            await until(lambda: heard.values("roll_deg") == sent)


async def test_shaft_revolutions_from_the_shaft_and_from_a_geared_engine():
    talk = saying((sentence("ERRPM,S,1,110,,A") + sentence("ERRPM,E,1,750,,A")).encode())
    geared = sensor_toml("shaft_rpm", 'signal = "RPM.E1"; scale = 0.2')
    async with tcp_peer(talk) as url, listening(source_toml("nmea0183", url, geared)) as heard:
        await until(lambda: heard.values("shaft_rpm") == [110, 150])


async def test_a_signal_k_server_is_asked_for_our_own_vessel():
    async def talk(reader, writer):
        writer.write(b'{"name": "signalk-server", "self": "vessels.us"}\r\n')
        assert json.loads(await reader.readline())["context"] == "vessels.self"
        update = {"values": [{"path": "navigation.attitude", "value": {"roll": 0.1}}]}
        await saying(json.dumps({"context": "vessels.us", "updates": [update]}).encode() + b"\r\n")(reader, writer)

    async with tcp_peer(talk) as url, listening(source_toml("signalk", url)) as heard:
        assert await first_roll(heard) == pytest.approx(5.729578)


@pytest.mark.parametrize(
    ("gateway", "data"),
    [
        ("text", b"00:29:58.627 R 0DF11913 00 FF 7F 33 00 BE FF FF\r\n"),
        ("text", b"A173321.107 13FF3 1F119 00FF7F3300BEFFFF\r\n"),
        ("ebyte", b"\x01\x02" + struct.pack(">BI", 0x88, ATTITUDE_ID) + ATTITUDE),
    ],
)
async def test_nmea_2000_gateways_on_tcp(gateway, data):
    async with (
        tcp_peer(saying(data)) as url,
        listening(source_toml("nmea2000", url, f'gateway = "{gateway}"')) as heard,
    ):
        assert await first_roll(heard) == pytest.approx(ROLL_DEG, abs=1e-5)
    assert heard[0][:2] == (None, "it/19")


async def test_an_actisense_ngt1_is_started_and_read(tmp_path):
    message = bytes([0x93, 19, 3, *(127257).to_bytes(3, "little"), 255, 19, 0, 0, 0, 0, 8]) + ATTITUDE
    with Terminal(tmp_path / "tty") as ngt1:
        async with listening(source_toml("nmea2000", ngt1.path, 'gateway = "ngt1"')) as heard:
            await until(lambda: b"\x10\x02\xa1\x03\x11\x02\x00" in ngt1.received())
            ngt1.write(b"\x10\x02" + message + bytes([-sum(message) & 0xFF]) + b"\x10\x03")
            assert await first_roll(heard) == pytest.approx(ROLL_DEG, abs=1e-5)
            assert ngt1.is_at(115_200)


async def test_an_ikonvert_is_taken_through_its_start_and_read(tmp_path):
    dialogue = {
        b"N2NET_OFFLINE": b"$PDGY,TEXT,Digital_Yacht_iKonvert_v2",
        b"N2NET_RESET": b"$PDGY,ACK,N2NET_RESET",
        b"127257": b"$PDGY,ACK,RX_LIST",
        b"N2NET_INIT": b"$PDGY,ACK,N2NET_INIT\r\n!PDGY,127257,3,19,255,12.345,AP9/MwC+//8=",
    }
    with Terminal(tmp_path / "tty") as ikonvert:
        async with listening(source_toml("nmea2000", ikonvert.path, 'gateway = "ikonvert"')) as heard:
            for request, answer in dialogue.items():
                await until(lambda request=request: request in ikonvert.received())
                ikonvert.write(answer + b"\r\n")
            assert await first_roll(heard) == pytest.approx(ROLL_DEG, abs=1e-5)
            assert ikonvert.is_at(230_400)


async def test_a_can_interface_that_goes_down_and_comes_back(monkeypatch):
    """A socket pair stands in for the kernel's. Like that, it keeps frames apart and is no datagram socket."""
    buses = []

    def open_bus(interface):
        ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        with theirs:
            theirs.send(socketcan_frame(ATTITUDE_ID, bytes(8), flags=0xC000_0000))  # A remote request has no data.
            theirs.send(socketcan_frame(ATTITUDE_ID, ATTITUDE))
        buses.append(ours)
        return ours

    monkeypatch.setattr(socketcan, "open_bus", open_bus)
    async with listening(source_toml("nmea2000", "can://can0")) as heard:
        await until(lambda: len(heard.values("roll_deg")) > 1)
    assert heard.values("roll_deg")[:2] == pytest.approx([ROLL_DEG] * 2, abs=1e-5)
    assert all(bus.fileno() == -1 for bus in buses)
