import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sensors.mqtt.native import decode_native, encode_native
from sensors.reading import QUANTITIES, Reading, Rejection


@pytest.mark.parametrize(
    "payload", [b"1.25", b"1,25", b'"1,25"', b'{"level_m": "1,25"}', b" +1.25\r\n", b'\xef\xbb\xbf{"level_m":125e-2}\0']
)
def test_a_level_however_it_is_written(payload):
    assert decode_native("tank/305", payload) == [Reading(None, "mqtt", "tank_level_m", "305", 1.25)]


@pytest.mark.parametrize(
    "payload",
    [
        *(b"", b"null", b"true", b"nan", b"1e999", b"1_0", b"1,2,3", b"[1]", b"{}", b"\xff", b'{"level": 1}'),
        *(b'{"level_m": %s}' % value for value in (b"nan", b"NaN", b"null", b"true", b'""', b"-Infinity", b"9" * 400)),
        b'{"level_m": 1, "time": "noon"}',
        b'{"level_m": 1',
    ],
)
def test_what_is_no_number_is_no_reading_and_never_zero(payload):
    [result] = decode_native("tank/305", payload)
    assert isinstance(result, Rejection)
    assert result.sensor == "tank/305"


@pytest.mark.parametrize("payload", [b"[" * 1000, b'{"level_m": 1, "note": "%s"}' % (b"x" * 5000)])
def test_size_and_nesting_are_limited(payload):
    assert "limit" in decode_native("tank/305", payload)[0].reason


def test_a_retained_message_is_never_live():
    [result] = decode_native("attitude", b"3.0", retained=True)
    assert "retained" in result.reason


def test_a_failed_value_does_not_cost_its_neighbour():
    roll, pitch = decode_native("attitude", b'{"roll_deg": 2, "pitch_deg": nan}')
    assert (roll.value, type(pitch)) == (2, Rejection)


@pytest.mark.parametrize(
    "time", ["2001-09-09T01:46:40Z", "2001-09-09T03:46:40+02:00", "2001-09-09 01:46:40", 1e9, "1000000000", 1e12]
)
def test_time_is_iso_or_unix(time):
    assert decode_native("attitude", json.dumps({"roll_deg": 1, "time": time}).encode())[0].time == 1e9


def test_redundant_instruments_are_told_apart():
    assert decode_native("attitude/aft", b"1") == [Reading(None, "mqtt/aft", "roll_deg", None, 1)]
    assert decode_native("tank/7", b'{"percent": 5, "source": "radar"}')[0].source == "mqtt/radar"


def test_stabilisers_are_a_switch():
    assert [decode_native("stabilisers", word)[0].value for word in (b"true", b"OFF", b'{"on": 1}')] == [1, 0, 1]


@pytest.mark.parametrize("name", ["tank", "tank/", "rudder", ""])
def test_a_wrong_topic_lists_the_right_ones(name):
    assert "draught/<id>" in decode_native(name, b"1")[0].reason


def test_every_quantity_survives_the_round_trip():
    readings = [
        Reading(12.5, "mqtt/spare", name, "7" if quantity.kind in ("tank", "draught") else None, 1.0)
        for name, quantity in QUANTITIES.items()
    ]
    assert [reading for message in encode_native(readings) for reading in decode_native(*message)] == readings


JSON = st.recursive(st.none() | st.booleans() | st.floats() | st.integers() | st.text(), st.lists, max_leaves=3)
OBJECTS = st.dictionaries(st.sampled_from(["roll_deg", "level_m", "on", "time", "source"]), JSON)


@given(
    st.sampled_from(["attitude", "tank/1", "stabilisers"]) | st.text(),
    st.binary() | OBJECTS.map(lambda fields: json.dumps(fields).encode()),
)
def test_no_payload_raises_or_gives_a_value_that_is_not_finite(name, payload):
    for result in decode_native(name, payload):
        assert isinstance(result, Rejection) or math.isfinite(result.value + (result.time or 0))
