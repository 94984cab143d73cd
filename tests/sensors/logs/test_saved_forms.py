import gzip
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sensors.errors import InputError
from sensors.logs.attitude import attitude_series
from sensors.logs.log import Log
from sensors.logs.playback import playback
from sensors.reading import Reading
from tests.sensors.peers import sentence

LOG = "".join(f"2024-03-01T00:00:0{second}Z " + sentence(f"IIXDR,A,{second}.5,D,ROLL") for second in range(3))
MARCH_2024_S = 1709251200


@pytest.fixture
def series(tmp_path):
    def read(content, **options):
        (tmp_path / "log").write_bytes(content if isinstance(content, bytes) else content.encode())
        return attitude_series(tmp_path / "log", **options)[0]

    return read


@pytest.mark.parametrize(
    "content",
    [
        LOG.encode("utf-8-sig"),
        LOG.encode("utf-16"),
        LOG.encode("utf-16-be"),
        gzip.compress(LOG.encode()),
        gzip.compress(LOG.encode())[:-6],
        LOG.replace("\r\n", "\r"),
        "Bridge log\n\n" + LOG + "\0" * 50,
        "x" * 200_000 + "\n" + LOG,
        "".join(f'"{line}"\n' for line in LOG.splitlines()),
        "time;roll\n2024-03-01 00:00:00;0,5\n2024-03-01 00:00:01;1,5\n2024-03-01 00:00:02;2,5\n",
        f"roll_deg,timestamp\n0.5,{MARCH_2024_S}000\n1.5,{MARCH_2024_S + 1}000\n2.5,{MARCH_2024_S + 2}000\n",
    ],
    ids=range(11),
)
def test_a_record_reads_the_same_however_it_was_saved(series, content):
    found = series(content)
    assert (found.time_s - MARCH_2024_S).tolist() == [0, 1, 2]
    assert found.roll_deg.tolist() == [0.5, 1.5, 2.5]


def test_samples_are_spread_between_the_ticks_of_zda(series):
    seconds = (sentence(f"GPZDA,00000{s}.00,01,03,2024,,") + 5 * sentence("IIXDR,A,1,D,ROLL") for s in range(4))
    assert series("".join(seconds)).time_s - MARCH_2024_S == pytest.approx(np.arange(20) / 5, abs=1e-3)


def test_a_time_of_day_runs_on_through_midnight(series):
    lines = (f"{clock} {sentence('IIXDR,A,1,D,ROLL')}" for clock in ("23:59:59.5", "00:00:00.0", "00:00:00.5"))
    assert np.diff(series("".join(lines)).time_s).tolist() == [0.5, 0.5]


def test_no_time_is_made_up_for_a_log_without_any(series):
    log = 3 * sentence("IIXDR,A,1,D,ROLL")
    assert series(log).time_s is None
    assert series(log, rate_hz=4).time_s.tolist() == [0, 0.25, 0.5]


@pytest.mark.parametrize(
    ("content", "words"), [("Dear captain,\nall is well.\n", "not an NMEA"), (sentence("HEHDT,1,T"), "no roll")]
)
def test_another_kind_of_file_is_named_as_such(series, content, words):
    with pytest.raises(InputError, match=words):
        series(content)


@given(st.lists(st.binary(max_size=20) | st.sampled_from([LOG.encode(), b"\x1f\x8b", b"time,roll\n", b"1,2\n"])))
def test_any_file_is_read_or_refused_with_a_message(tmp_path, parts):
    (tmp_path / "log").write_bytes(b"".join(parts))
    try:
        readings = [result for result in Log(tmp_path / "log").readings() if isinstance(result, Reading)]
    except InputError as error:
        assert str(tmp_path / "log") in str(error)  # noqa: PT017
    else:
        assert np.isfinite([reading.value for reading in readings]).all()


def due_times(*samples):
    return [due.at_s for due in playback(Reading(time, source, "roll_deg", None, 1.0) for source, time in samples)]


def test_playback_keeps_the_pace_of_each_clock_and_does_not_sit_out_a_long_gap():
    assert due_times(("a", 1e9), ("b", 5), ("a", 1e9 + 1), ("b", 6), ("a", 1e9 + 2)) == [0, 0, 1, 1, 2]
    assert due_times(("a", 0), ("a", 86_400), ("a", 100), ("a", 101)) == [0, 60, 60, 61]


def test_playback_loses_no_sample_that_shares_its_time_and_sends_no_negative_time():
    readings = [Reading(time, "a", "roll_deg", None, roll) for time, roll in ((-2, 1), (-2, 2), (-1, 3))]
    sent = [json.loads(due.payload) for due in playback(readings)]
    assert [(payload["time"], payload["roll_deg"]) for payload in sent] == [(0, 1), (0, 2), (1, 3)]
