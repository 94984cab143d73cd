"""No bytes make a decoder raise, or yield a value that is not finite."""

import json
import math
import struct

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sensors.decoders.frames import Frame
from sensors.decoders.gateways import EbyteGateway, HandshakingGateway, SocketCanGateway, TextGateway
from sensors.decoders.nmea2000 import PGNS, decode_frame
from sensors.decoders.signal import Signal
from sensors.decoders.signalk import SignalK
from sensors.decoders.topics import JsonTopics, Victron
from sensors.reading import Reading
from sensors.sources.mapping import Mapper
from sensors.sources.settings import InstrumentSettings
from tests.sensors.peers import sentence

AWKWARD = ["", "1", "-0.5", "20", "23", "1e308", "-1e308", "1e999", "nan", "inf", "9" * 400, "²", "٣", "1_0", " ", "."]
LETTERS = ["A", "V", "D", "R", "T", "N", "S", "E", "W", "M", "P", "ROLL", "FUEL#0", "235960.5", "010180", "99999"]
KINDS = "IIXDR IIHRM PSXN PASHR PRDID GPRMC GPVTG IIVHW HEHDT TIROT WIMWV SDDPT GPZDA ERRPM IIMTW PCDIN MXPGN"
SOUND_LINES = [
    b"2014-08-01T00:00:00.931000Z $PSXN,23,0.05,0.05,89.40,0.00",
    b"\\s:mru,c:1406851201\\$IIXDR,A,-0.3,D,PTCH,A,-3.4,D,ROLL",
    b":00FFCA -0003F-0325  0319",
    b"00:29:58.627 R 0DF11913 00 FF 7F 33 00 BE FF FF",
    b"2016-02-28T19:57:02.364Z,6,127505,114,255,8,50,ff,1f,be,11,00,00,ff",
    b"A173321.107 13FF3 1F119 00FF7F3300BEFFFF",
    b"(1502979132.106111) can0 0DF11913#00FF7F3300BEFFFF",
    b"!PDGY,127257,3,19,255,12.345,AP9/MwC+//8=",
    b'{"time": 1.5, "source": "a", "quantity": "tank_percent", "id": "1", "value": 5}',
]
KEYS = ["updates", "values", "value", "roll", "source", "$source", "timestamp", "context", "self", "src", "id", "time"]
PATHS = ["navigation.attitude", "navigation.headingMagnetic", "navigation.rateOfTurn", "tanks.fuel.0.currentLevel"]

scalars = st.none() | st.booleans() | st.floats() | st.sampled_from([*AWKWARD, "0001-01-01T00:00+23:00", "\ud800"])
documents = st.recursive(
    scalars, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS), inner), max_leaves=6
)
deltas = st.builds(
    lambda path, value, other, key: {"updates": [{key: other, "values": [{"path": path, "value": value}]}]},
    st.sampled_from(PATHS),
    documents,
    documents,
    st.sampled_from(KEYS),
)
payloads = st.binary(max_size=40) | (documents | deltas).map(lambda content: json.dumps(content).encode())


def assert_finite(decoded):
    readings = Mapper(InstrumentSettings(), "it", unnamed_tanks=True).read(decoded)
    for item in (*decoded, *readings):
        if isinstance(item, Signal | Reading):
            assert math.isfinite(item.value)
            assert item.time is None or math.isfinite(item.time)


@given(st.lists(st.sampled_from(AWKWARD + LETTERS), max_size=14))
@settings(max_examples=200)
def test_sentences_with_any_fields(fields):
    lines = "".join(sentence(",".join([kind, *fields])) for kind in KINDS.split())
    assert_finite(TextGateway().decode(lines.encode()))


@given(st.integers(0, 70), st.integers(0, 4), st.binary(max_size=4) | st.sampled_from(AWKWARD).map(str.encode))
@settings(max_examples=200)
def test_sound_lines_with_any_damage(start, length, damage):
    lines = (line[:start] + damage + line[start + length :] + b"\n" for line in SOUND_LINES)
    assert_finite(TextGateway().decode(b"".join(lines)))


@given(st.binary(max_size=10) | st.binary(min_size=8, max_size=8))
@settings(max_examples=200)
def test_frames_with_any_data(data):
    assert_finite([item for pgn in PGNS for item in decode_frame(Frame(pgn, 1, data), None)])


@pytest.mark.parametrize(
    "gateway",
    [
        TextGateway,
        EbyteGateway,
        SocketCanGateway,
        lambda: HandshakingGateway("ngt1"),
        lambda: HandshakingGateway("ikonvert"),
    ],
)
@given(
    chunks=st.lists(
        st.binary() | st.sampled_from([b"\x10\x02\x93", b"\x10\x03", b"!PDGY,", b"\r\n", b"\x88\x0d\xf1\x19"])
    )
)
def test_any_stream(gateway, chunks):
    decoder = gateway()
    for chunk in [*chunks, struct.pack("=I", 0x8DF11913) + b"".join(chunks)[:12]]:
        assert_finite(decoder.decode(chunk))
        assert isinstance(decoder.take_reply(), bytes)


@given(payloads)
@settings(max_examples=150)
def test_any_payload(payload):
    victron = Victron("id")
    assert_finite(
        [
            *SignalK().decode_message("signalk/delta", payload),
            *SignalK().decode_message("vessels/self/navigation/attitude", payload),
            *victron.decode_message("N/id/tank/1/Status", payload),
            *victron.decode_message("N/id/tank/1/Level", payload),
            *JsonTopics({"a": ["", "value", "0.roll"]}, tasmota=True).decode_message("a", payload),
            *TextGateway().decode(payload + b"\n"),
        ]
    )


@pytest.mark.parametrize("opening", [b"[", b'{"a":'])
def test_deep_nesting_is_refused(opening):
    (refusal,) = SignalK().decode_message("signalk/delta", opening * 10_000)
    assert "nested deeper than the limit" in refusal.reason
