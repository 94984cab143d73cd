"""The expected sentences are written out from the field layouts of IEC 61162-1."""

from datetime import UTC, datetime
from functools import reduce
from operator import xor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from daemon.messages.alarms import Alarm
from daemon.messages.measurements import Motion
from daemon.outputs.nmea.sentences import AlertCommand, LegacyAcknowledgement, Talker, parse_command

NOON = datetime(2025, 12, 21, 12, tzinfo=UTC)
TALKER = Talker()


def alarm(**changes):
    fields = {"id": "low-gm", "number": 1, "priority": "alarm", "state": "unacknowledged", "title": "LOW GM"}
    return Alarm(**fields | {"text": "", "advice": "", "raised": NOON, "changed": NOON} | changes)


def test_each_sentence_matches_its_vector():
    peaks = {"peak_port_deg": 11, "peak_starboard_deg": 9.5, "peaks_since": NOON.timestamp() - 3.5 * 3600}
    motion = Motion(heel_deg=-2.5, period_s=14.2, amplitude_port_deg=6.1, amplitude_starboard_deg=4.8, **peaks)
    assert TALKER.alf(alarm(), 0, "B") == [b"$IIALF,1,1,0,120000.00,B,A,V,XXX,10001,1,1,0,LOW GM*09\r\n"]
    assert TALKER.alc([alarm()], 0) == [b"$IIALC,01,01,00,1,XXX,10001,1,1*17\r\n"]
    assert TALKER.alc([], 1) == [b"$IIALC,01,01,01,0*7F\r\n"]
    refused = AlertCommand("XXX", 10001, 1, "O")
    assert TALKER.arc(NOON.replace(second=5), refused) == b"$IIARC,120005.00,XXX,10001,1,O*42\r\n"
    assert TALKER.hbt(True, 0) == b"$IIHBT,30,A,0*00\r\n"
    assert TALKER.alr(alarm()) == b"$IIALR,120000.00,001,A,V,LOW GM*06\r\n"
    assert TALKER.hrm(motion) == b"$IIHRM,-2.5,14.2,6.1,4.8,A,11.0,9.5,083000,21,12*37\r\n"


def test_an_unknown_heel_is_empty_and_invalid_not_zero():
    assert TALKER.hrm(Motion()).startswith(b"$IIHRM,,,,,V,,,,,*")


@given(st.text(), st.text(), st.integers(1, 1000), st.integers(0, 100))
def test_any_text_stays_one_field_of_a_sound_sentence(title, text, revision, escalations):
    for sentence in TALKER.alf(alarm(title=title, text=text, revision=revision, escalations=escalations), 12, "A"):
        body, checksum = sentence.removeprefix(b"$").removesuffix(b"\r\n").split(b"*")
        fields = body.decode("ascii").split(",")
        assert len(sentence) <= 82
        assert reduce(xor, body) == int(checksum, 16)
        assert not set(body) & set(b"$!\\~\r\n")
        assert len(fields) == 14
        assert 1 <= int(fields[11]) <= 99
        assert 0 <= int(fields[12]) <= 9


@pytest.mark.parametrize("padding", range(30, 46))
def test_a_long_text_is_never_cut_inside_a_number(padding):
    _, second = TALKER.alf(alarm(text=f"{'x' * padding} 0.35 m"), 0, "A")
    assert b"0.35" in second or b" 0" not in second


def test_a_long_list_is_split_between_entries():
    sentences = TALKER.alc([alarm(number=number, revision=99) for number in range(1, 10)], 0)
    assert [s.split(b",")[1:5] for s in sentences] == [
        [b"03", b"%02d" % n, b"00", b"%d" % k] for n, k in ((1, 4), (2, 4), (3, 1))
    ]
    assert max(map(len, sentences)) <= 82


def test_a_command_is_read_only_with_a_sound_checksum():
    assert parse_command("$CAACN,120005.00,XXX,10001,1,A,C*3D") == AlertCommand("XXX", 10001, 1, "A")
    assert parse_command("$IIACK,001*54") == LegacyAcknowledgement(1)
    assert parse_command("$IIACK,001") is None
    assert parse_command("$IIACK,002*54") is None


@given(st.text("$CAN,K*0123456789.XQ\\\xff", max_size=40))
def test_noise_is_no_command(line):
    assert parse_command(line) is None
