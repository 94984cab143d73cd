import math
import struct

import pytest

from sensors.decoders.frames import Frame
from sensors.decoders.line import LineDecoder
from sensors.decoders.nmea2000 import decode_frame
from sensors.decoders.signal import Signal, Unreadable
from sensors.sources.mapping import Mapper
from sensors.sources.settings import InstrumentSettings
from tests.sensors.peers import ATTITUDE, PITCH_DEG, ROLL_DEG, sensor_toml, sentence, settings_from, source_toml

KNOT_M_S = 1852 / 3600


def values(decoded, settings=None):
    return {r.quantity: r.value for r in Mapper(settings or InstrumentSettings(), "it").read(decoded)}


def fluid_level(fluid, instance, level, capacity=2000, address=5):
    (item,) = decode_frame(Frame(127505, address, struct.pack("<BhIB", fluid << 4 | instance, level, capacity, 255)), 0)
    return item


@pytest.mark.parametrize(
    "line",
    [
        "00:29:58.627 R 0DF11913 00 FF 7F 33 00 BE FF FF",
        "2016-02-28T19:57:02.364Z,3,127257,19,255,8,00,ff,7f,33,00,be,ff,ff",
        "2016-02-28-19:57:02.364,3,127257,19,255,8,00,ff,7f,33,00,be,ff,ff",
        "A173321.107 13FF3 1F119 00FF7F3300BEFFFF",
        "(1502979132.106111) can0 0DF11913#00FF7F3300BEFFFF",
        "  can0  0DF11913   [8]  00 FF 7F 33 00 BE FF FF",
        "<0x0df11913> [8] 00 ff 7f 33 00 be ff ff",
        "!PDGY,127257,3,19,255,12.345,AP9/MwC+//8=",
        sentence("PCDIN,01F119,00000000,13,00FF7F3300BEFFFF"),
        sentence("MXPGN,01F119,3813,FFFFBE00337FFF00"),
    ],
)
def test_one_attitude_frame_as_each_gateway_writes_it(line):
    decoded = LineDecoder().decode(line)
    assert values(decoded) == pytest.approx({"roll_deg": ROLL_DEG, "pitch_deg": PITCH_DEG}, abs=1e-5)
    assert {item.device for item in decoded} == {"19"}


@pytest.mark.parametrize(
    ("pgn", "data", "expected"),
    [
        (127250, struct.pack("<BHhhB", 0, 10_000, 0x7FFF, 0x7FFF, 0xFC), {"heading_deg": math.degrees(1)}),
        (127250, struct.pack("<BHhhB", 0, 10_000, 0x7FFF, -1000, 0xFD), {"heading_deg": math.degrees(0.9)}),
        (127251, struct.pack("<Bi", 0, -320_000), {"rate_of_turn_deg_min": -60 * math.degrees(0.01)}),
        (128259, struct.pack("<BH", 0, 500), {"water_speed_kn": 5 / KNOT_M_S}),
        (129026, struct.pack("<BBHH", 0, 0xFC, 10_000, 500), {"speed_kn": 5 / KNOT_M_S, "course_deg": math.degrees(1)}),
        (
            130306,
            struct.pack("<BHHB", 0, 1000, 10_000, 0xFA),
            {"wind_speed_kn": 10 / KNOT_M_S, "wind_angle_deg": math.degrees(1)},
        ),
        (130306, struct.pack("<BHHB", 0, 1000, 10_000, 0xF8), {}),  # From north, not from the bow.
        (127257, struct.pack("<Bhhh", 0, 0x7FFF, 0x7FFE, 0x7FFF), {}),
    ],
)
def test_each_message_by_its_published_coding(pgn, data, expected):
    assert values(decode_frame(Frame(pgn, 1, data), None)) == pytest.approx(expected)


def test_a_cut_off_frame_is_not_an_upright_ship():
    assert [type(item) for item in decode_frame(Frame(127257, 1, ATTITUDE[:5]), None)] == [Unreadable]


def test_25000_is_a_full_tank():
    assert fluid_level(0, 1, 25_000).value == 100
    assert fluid_level(0, 1, 10_000, capacity=0xFFFF_FFFF).value == 40


@pytest.mark.parametrize("arguments", [(0, 0, 0x7FFF), (0, 0, 0x7FFE), (0, 0, 5000, 0), (14, 0, 5000), (15, 0, 5000)])
def test_no_data_and_no_capacity_are_no_reading(arguments):
    assert isinstance(fluid_level(*arguments), Unreadable)


def test_a_tank_is_its_sender_fluid_and_instance():
    tanks = [fluid_level(0, 0, 1), fluid_level(1, 0, 1), fluid_level(5, 0, 1), fluid_level(0, 0, 1, address=6)]
    assert all(isinstance(tank, Signal) for tank in tanks)
    assert [tank.id for tank in tanks] == ["5.fuel.0", "5.water.0", "5.black.0", "6.fuel.0"]


def test_engine_speed_is_shaft_speed_through_a_gear_ratio():
    decoded = decode_frame(Frame(127488, 9, struct.pack("<BH", 0, 4 * 1800)), None)
    geared = source_toml("nmea2000", "can://can0") + sensor_toml("shaft_rpm", 'signal = "9.engine.0"; scale = 0.25')
    assert values(decoded) == {}
    assert values(decoded, settings_from(geared)) == pytest.approx({"shaft_rpm": 450})
