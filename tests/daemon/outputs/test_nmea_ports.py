"""The running daemon, as a central alert system meets it."""

import asyncio
import os
import socket
import tty
from contextlib import asynccontextmanager, closing

from sensors.decoders.sentence import build_sentence
from tests.daemon.service.aboard import watched
from tests.mosquitto import free_port
from tests.sensors.waiting import until

ACKNOWLEDGE = b"$CAACN,120005.00,XXX,10001,1,A,C*3D\r\n"


async def sentence(reader, name, wanted=lambda fields: True):
    async with asyncio.timeout(20):
        while True:
            fields = (await reader.readuntil(b"\r\n")).decode().partition("*")[0].split(",")
            if fields[0] == f"$II{name}" and wanted(fields):
                return fields


def alert_in(state):
    return lambda fields: (fields[7], fields[9]) == (state, "10001")


def acn(alert_id, letter):
    return build_sentence("CAACN", ["120005.00", "XXX" if alert_id else "", str(alert_id), "0", letter, "C"])


@asynccontextmanager
async def over_tcp(folder, url, settings=""):
    port = free_port()
    settings = f'[[nmea_output]]\nurl = "tcp://127.0.0.1:{port}"\n{settings}'
    async with watched(folder, url, settings, gm_m=0.1) as (service, observer):
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        with closing(writer):
            yield service, observer, reader, writer


async def test_a_new_listener_gets_the_whole_picture_and_by_default_may_not_acknowledge(tmp_path, mosquitto):
    async with over_tcp(tmp_path, mosquitto.url) as (service, observer, reader, writer):
        assert (await sentence(reader, "ALF", alert_in("V")))[5:7] == ["A", "A"]
        assert (await sentence(reader, "ALR"))[2:5] == ["001", "A", "V"]
        assert (await sentence(reader, "HBT"))[1:3] == ["30", "A"]
        assert "10001" in await sentence(reader, "ALC")
        assert (await sentence(reader, "HRM"))[5] == "V"
        await observer.publish("sensor/attitude", {"roll_deg": -2.5})
        assert (await sentence(reader, "HRM", lambda fields: fields[5] == "A"))[1] == "-2.5"
        writer.write(b"$IIACK,001*54\r\n" + ACKNOWLEDGE)
        assert (await sentence(reader, "ARC"))[2:] == ["XXX", "10001", "1", "A"]
        assert service.station.alarms.alarms[0].state == "unacknowledged"


async def test_when_allowed_it_can_be_silenced_asked_again_and_acknowledged_on_record(tmp_path, mosquitto):
    async with over_tcp(tmp_path, mosquitto.url, "accept_commands = true") as (service, observer, reader, writer):
        assert (await sentence(reader, "ALF", alert_in("V")))[5] == "B"
        writer.write(acn(0, "A"))
        await sentence(reader, "ARC")
        writer.write(acn(0, "S"))
        silenced = await sentence(reader, "ALF", alert_in("S"))
        writer.write(acn(10001, "Q"))
        assert (await sentence(reader, "ALF", alert_in("S")))[4:] == silenced[4:]
        writer.write(ACKNOWLEDGE)
        assert int((await sentence(reader, "ALF", alert_in("A")))[11]) == int(silenced[11]) + 1
        event = await observer.first("event", lambda event: event["id"] == "acknowledge")
        await observer.command("set-weight", name="cargo", mass_t=380, x_m=20, z_m=2)
        service.station.clock.skip(60)
        await sentence(reader, "ALF", alert_in("N"))
    assert event["data"]["by"].startswith("NMEA output tcp://")


async def test_udp_carries_one_sentence_a_datagram_and_hears_a_legacy_acknowledgement(tmp_path, mosquitto):
    loop = asyncio.get_running_loop()
    with socket.socket(type=socket.SOCK_DGRAM | socket.SOCK_NONBLOCK) as recorder:
        recorder.bind(("127.0.0.1", 0))
        url = f"udp://127.0.0.1:{recorder.getsockname()[1]}"
        settings = f'[[nmea_output]]\nurl = "{url}"\nsentences = ["ALR"]\naccept_commands = true'
        async with watched(tmp_path, mosquitto.url, settings, gm_m=0.1) as (_, observer):
            data, sender = await asyncio.wait_for(loop.sock_recvfrom(recorder, 1000), 20)
            recorder.sendto(b"$IIACK,001*54\r\n", sender)
            await observer.alarm("low-gm", "acknowledged")
    assert data.startswith(b"$IIALR,")
    assert data.count(b"\r\n") == 1


async def test_a_serial_port_talks_and_listens(tmp_path, mosquitto):
    near, far = os.openpty()
    tty.setraw(far)
    said = bytearray()
    asyncio.get_running_loop().add_reader(near, lambda: said.extend(os.read(near, 1000)))
    settings = f'[[nmea_output]]\nurl = "{os.ttyname(far)}"\naccept_commands = true'
    try:
        async with watched(tmp_path, mosquitto.url, settings, gm_m=0.1) as (_, observer):
            await until(lambda: b",B,A,V,XXX,10001," in said)
            os.write(near, ACKNOWLEDGE)
            assert await observer.alarm("low-gm", "acknowledged")
    finally:
        asyncio.get_running_loop().remove_reader(near)
        os.close(near)
        os.close(far)
