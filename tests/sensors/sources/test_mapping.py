import math

import pytest

from sensors.decoders.signal import Signal
from sensors.errors import InputError
from sensors.reading import Reading, Rejection, SensorPolicy
from sensors.sources.flood import BURST_MESSAGES, TopicLimits
from sensors.sources.mapping import Mapper
from sensors.sources.running import NativeTopics, check_sources
from sensors.sources.settings import InstrumentSettings, policies
from tests.sensors.peers import sensor_toml, settings_from, source_toml

NMEA = source_toml("nmea0183", "/dev/ttyUSB0")
MODBUS = source_toml("modbus", "/dev/ttyUSB0")


def read(sensors, *signals):
    return Mapper(settings_from(NMEA + sensors), "it").read(signals)


def roll(value, device="II"):
    return Signal(None, device, "ROLL", value, "deg", "roll_deg")


def gauge(value, unit=None):
    return Signal(None, "II", "G1", value, unit)


def test_a_roll_sensor_with_the_other_sign_in_radians_and_mounted_4_degrees_off():
    (reading,) = read(sensor_toml("roll_deg", 'unit = "rad"; sign = -1; offset = -4'), roll(-math.radians(10)))
    assert reading.value == pytest.approx(6)


def test_the_table_that_names_the_device_outranks_the_general_one():
    sensors = sensor_toml("roll_deg", "offset = 1") + sensor_toml("roll_deg", 'device = "AP"; offset = 2')
    sensors += sensor_toml("roll_deg", 'device = "XX"; ignore = true')
    assert [reading.value for reading in read(sensors, roll(0), roll(0, "AP"), roll(0, "XX"))] == [1, 2]


@pytest.mark.parametrize(
    ("current_ma", "level_m"), [(4, 0), (8, 1), (16, 3.5), (20, 5), (3.9, -0.025), (0, None), (22, None)]
)
def test_a_calibration_table_interpolates_and_a_broken_loop_is_no_empty_tank(current_ma, level_m):
    keys = 'id = "1"; signal = "g1"; calibration = [[20, 5], [4, 0], [12, 2]]'
    (result,) = read(sensor_toml("tank_level_m", keys), gauge(current_ma))
    assert getattr(result, "value", None) == pytest.approx(level_m)


def test_a_code_for_no_data_and_a_unit_that_cannot_be_the_quantity_are_refused():
    sensor = sensor_toml("draught_m", 'id = "fwd"; signal = "G1"; no_data = [-1]')
    assert [(type(r), r.sensor) for r in read(sensor, gauge(-1), gauge(0.5, "bar"))] == 2 * [(Rejection, "draught/fwd")]


def test_pressure_arrives_in_kilopascals():
    (reading,) = read(sensor_toml("tank_pressure_kpa", 'id = "1"; signal = "G1"'), gauge(0.5, "bar"))
    assert reading.value == 50


def test_a_sender_of_percent_is_not_read_as_nearly_full_when_its_tank_is_nearly_empty():
    levels = [Signal(None, "", "G1", value, "ratio", "tank_percent", "0") for value in (3, 2, 1.5, 0.9)]
    assert {type(r) for r in read(sensor_toml("tank_percent", 'id = "1"; signal = "G1"'), *levels)} == {Rejection}


def test_a_tank_that_the_settings_do_not_name_is_left_out():
    assert read("", Signal(None, "II", "FUEL#0", 50, "percent", "tank_percent", "FUEL.0")) == []


def test_time_out_range_and_priority_reach_the_monitor():
    keys = 'device = "AP"; timeout_s = 2; minimum = -40; maximum = 40; priority = 1'
    expected = SensorPolicy("attitude", "it/AP", 2, -40, 40, 1, "roll_deg")
    assert policies(settings_from(NMEA + sensor_toml("roll_deg", keys))) == [expected]


@pytest.mark.parametrize(
    ("toml", "words"),
    [
        (NMEA + sensor_toml("rol_deg"), "did you mean roll_deg"),
        (NMEA + sensor_toml("roll_deg", 'unit = "m"'), "takes deg, rad"),
        (NMEA + sensor_toml("tank_level_m"), "needs id"),
        (NMEA + sensor_toml("roll_deg", source="other"), "no source 'other'"),
        (NMEA + sensor_toml("roll_deg", "register = 1"), "does not apply"),
        (NMEA + sensor_toml("roll_deg", "calibration = [[0, 0], [1, 20], [2, 2]]"), "typing slip"),
        (NMEA + sensor_toml("roll_deg", "offset = nan"), "offset"),
        (NMEA + 2 * sensor_toml("roll_deg"), "repeats"),
        (NMEA + source_toml("modbus", "/dev/ttyUSB0", name="other"), "two sources use /dev/ttyUSB0"),
        (source_toml("nmea0183", "127.0.0.1:10110"), "tcp://HOST:PORT"),
        (source_toml("victron", None), "portal_id"),
        (MODBUS + sensor_toml("shaft_rpm"), "needs register"),
        (
            MODBUS + sensor_toml("shaft_rpm", "register = 1") + sensor_toml("depth_m", 'register = 1; type = "int32"'),
            "another type",
        ),
        (MODBUS, "reads nothing"),
    ],
)
def test_a_slip_in_the_settings_is_explained(toml, words):
    with pytest.raises(InputError, match=words):
        check_sources(settings_from(toml))


def test_native_topics_are_corrected_once():
    native = NativeTopics(settings_from('[[sensor]]\nquantity = "roll_deg"\nsign = -1'))
    assert native.read("attitude", b"3")[0].value == -3
    assert native.read("attitude", b'{"roll_deg": 3, "source": "corrected.log"}')[0].value == 3


def test_shaft_revolutions_and_power_on_the_native_topic():
    readings = NativeTopics(InstrumentSettings()).read("shaft", b'{"rpm": 120, "power_kw": 3500}')
    assert [reading[2:] for reading in readings] == [("shaft_rpm", None, 120), ("shaft_power_kw", None, 3500)]


def test_a_flooded_topic_costs_only_its_own_readings():
    native = NativeTopics(InstrumentSettings(), clock=lambda: 0.0)
    flood = [result for _ in range(BURST_MESSAGES + 500) for result in native.read("tank/1", b"1")]
    assert len(flood) == BURST_MESSAGES + 1
    assert (flood[-1].sensor, "limit" in flood[-1].reason) == ("tank/1", True)
    assert isinstance(native.read("attitude", b"1")[0], Reading)


def test_a_flood_is_thinned_while_it_lasts_and_read_in_full_once_it_is_over():
    now_s = 0.0
    limits = TopicLimits(lambda: now_s)

    def read_in_a_second(sent):
        nonlocal now_s
        read = 0
        for _ in range(sent):
            now_s += 1 / sent
            read += limits.allows("roll", 10)
        return read

    read_in_a_second(2 * BURST_MESSAGES)
    assert read_in_a_second(5000) == pytest.approx(100, abs=1)
    assert [read_in_a_second(sent) for sent in (10, 10, 900)] == [10, 10, 900]
