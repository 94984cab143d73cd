import pytest

from sensors.decoders.line import LineDecoder
from sensors.reading import Reading, Rejection
from sensors.sources.mapping import Mapper
from sensors.sources.settings import InstrumentSettings
from tests.sensors.peers import sentence


def results(*lines):
    decoder, mapper = LineDecoder(), Mapper(InstrumentSettings(), "it", unnamed_tanks=True)
    return [result for line in lines for result in mapper.read(decoder.decode(line))]


def values(*lines):
    return {result.quantity: result.value for result in results(*lines) if isinstance(result, Reading)}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("$IIXDR,A,-0.3,D,PTCH,A,-3.4,D,ROLL*58", {"pitch_deg": -0.3, "roll_deg": -3.4}),
        ("$PSXN,23,0.05,0.05,89.40,0.00*0D", {"roll_deg": 0.05, "pitch_deg": 0.05, "heading_deg": 89.4}),
        ("$PRDID,-10.37,2.34,230.34*62", {"pitch_deg": -10.37, "roll_deg": 2.34, "heading_deg": 230.34}),
        (
            "$PASHR,183944.821,74.52,T,-1.63,1.51,0.14,0.020,0.020,0.012,2,1*05",
            {"roll_deg": -1.63, "pitch_deg": 1.51, "heading_deg": 74.52},
        ),
        (":00FFCA -0003F-0325  0319", {"roll_deg": -3.25, "pitch_deg": 3.19}),
        (sentence("IIHRM,-4.5,12.0,6.1,5.2,A"), {"roll_deg": -4.5}),
        (
            sentence("GPRMC,123519,A,4807.038,S,01131.000,W,022.4,084.4,230394,003.1,W"),
            {"speed_kn": 22.4, "course_deg": 84.4, "latitude_deg": -48.1173, "longitude_deg": -11.516667},
        ),
        (sentence("GPVTG,054.7,T,034.4,M,,N,18.52,K"), {"speed_kn": 10, "course_deg": 54.7}),
        (sentence("VWVHW,,T,,M,6.6,N,12.2,K"), {"water_speed_kn": 6.6}),
        ("$GPHDT,218.83,T*05", {"heading_deg": 218.83}),
        (sentence("TIROT,-12.5,A"), {"rate_of_turn_deg_min": -12.5}),
        (sentence("WIMWV,270,R,10,M,A"), {"wind_angle_deg": 270, "wind_speed_kn": 36_000 / 1852}),
        (sentence("WIMWV,45,T,20,N,A"), {"true_wind_angle_deg": 45, "true_wind_speed_kn": 20}),
        (sentence("SDDPT,12.0,4.5"), {"depth_m": 16.5}),
        (sentence("ERRPM,S,1,-112.5,80,A"), {"shaft_rpm": -112.5}),
        (sentence("IIXDR,V,61.5,P,FUEL#0"), {"tank_percent": 61.5}),
    ],
)
def test_each_sentence_by_its_published_layout(line, expected):
    assert values(line) == pytest.approx(expected)


@pytest.mark.parametrize("name", ["HEEL", "Heel Angle", "Roll", "ROLL#1", "M5_HEEL"])
def test_names_of_roll(name):
    assert values(sentence(f"IIXDR,A,3.5,D,{name}")) == {"roll_deg": 3.5}


@pytest.mark.parametrize("name", ["PTCH", "PITCH", "TRIM"])
def test_names_of_pitch(name):
    assert values(sentence(f"IIXDR,A,3.5,D,{name}")) == {"pitch_deg": 3.5}


@pytest.mark.parametrize("name", ["RUDDER", "ROLL RATE", "MAX_ROLL", "PROP_PITCH", "TRIM#1", "PORT_TRIM", ""])
def test_other_angles_are_not_the_ships(name):
    assert values(sentence(f"IIXDR,A,3.5,D,{name}")) == {}


def test_two_numbered_roll_sensors_behind_one_talker_stay_apart():
    first, second = results(sentence("IIXDR,A,1,D,ROLL#1,A,8,D,ROLL#2"))
    assert first.source != second.source


def test_sound_groups_are_read_and_the_others_counted():
    line = "$IIXDR,C,C,10.7,C,AIRTEMP,A,0.5,D,HEEL,A,-1.-3,D,TRIM,P,1.026,B,BARO,A,A,-4.-3,D,RUDDER*18"
    assert values(line) == {"roll_deg": 0.5}
    assert any(result.sensor == "attitude" for result in results(line) if isinstance(result, Rejection))
    assert values(sentence("IIXDR,A,,D,ROLL,A,1.5,D,PTCH,A,2")) == {"pitch_deg": 1.5}


@pytest.mark.parametrize(
    "before",
    [
        "2014-08-01T00:00:01.000Z ",
        "2014-08-01 02:00:01+02:00\t",
        "[2014-08-01 00:00:01,000] ",
        "1406851201,",
        "1406851201000;N;",
        "\\" + sentence("s:mru,c:1406851201")[1:-2] + "\\",
    ],
)
def test_a_time_before_the_sentence_is_used(before):
    (reading,) = results(before + sentence("IIXDR,A,2.5,D,ROLL"))
    assert (reading.time, reading.value) == (1406851201, 2.5)


def test_a_lower_case_checksum_and_a_numeric_talker():
    assert values("$PSXN,23,0.05,0.05,89.40,0.00*0d")["roll_deg"] == 0.05
    assert values(sentence("24XDR,A,2.5,D,ROLL")) == {"roll_deg": 2.5}


def test_a_source_that_never_sends_a_checksum_is_read():
    assert values("$IIXDR,A,1.1,D,ROLL", "$IIXDR,A,8.8,D,ROLL") == {"roll_deg": 8.8}


@pytest.mark.parametrize("damaged", ["$IIXDR,A,8.8,D,ROLL+65", "$IIXDR,A,8.8,D,ROLL", "$IIXDR,A,8.8,D,ROLL*00"])
def test_a_source_that_does_send_them_is_held_to_it(damaged):
    good, bad = results(sentence("IIXDR,A,1.1,D,ROLL"), damaged)
    assert (good.value, type(bad)) == (1.1, Rejection)


@pytest.mark.parametrize(
    "lines",
    [
        [":00FFCA -0003f-0325  0319"],
        [sentence("IIHRM,-4.5,12.0,6.1,5.2,V")],
        [sentence("PSXN,20,0,0,0,2"), sentence("PSXN,23,1,1,89,0")],
        ["$PSXN,23,1"],
        [sentence("GPRMC,123519,V,4807.038,N,01131.000,E,022.4,084.4,230394,,")],
        [sentence("TIROT,0,V")],
        [sentence("WIMWV,270,R,10,M,V")],
        [sentence("ERRPM,S,1,0,0,V")],
        [sentence("IIXDR,A,nan,D,ROLL")],
        [sentence("IIXDR,A,1e999,D,ROLL")],
        [sentence("IIXDR,A,1,D,ROLL" + ",," * 600)],
    ],
)
def test_what_is_marked_invalid_or_damaged_is_counted_and_not_read(lines):
    assert {type(result) for result in results(*lines)} == {Rejection}


def test_an_engine_is_not_taken_for_the_shaft_nor_an_ashtech_message_for_attitude():
    assert results(sentence("ERRPM,E,1,750,,A"), sentence("PASHR,POS,0,6,214619.00,3722.38,N")) == []
