import csv
import io
import sqlite3
from collections import Counter
from contextlib import closing

import pytest

from daemon.monitor.inputs import ClockStep, Note
from tests.daemon.record.ship import NOON_S, Ship, barge_files, record_files
from tests.printed import json_lines

TEXTS = ['=HYPERLINK("x")', "+1+1", "-2+3", "@SUM(A1)", " =1", "\t=1", "0305", "1/2", "3e5", "TRUE", "Mar-1", "2 Jan"]
PLAIN = ['Tartály "A", aft;\nsecond line', "Цистерна 5", "Marine diesel"]


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    with Ship(tmp_path_factory.mktemp("record")) as ship:
        ship.eventful_minute()
        ship.send("start-voyage", name="Rijeka to Bari")
        for text in TEXTS + PLAIN:
            ship.apply(Note("remark", text, {}))
        ship.sail(10)
    return ship


def table(text, delimiter=","):
    assert text.startswith("\ufeff")
    return list(csv.DictReader(io.StringIO(text[1:], newline=""), delimiter=delimiter))


def test_json_lines_hold_every_reading_summary_and_event_in_order(ship, keelwatch):
    lines = json_lines(keelwatch("log", "export", ship.data_dir, "--json"))
    readings = [(line["quantity"], line["id"], line["value"]) for line in lines if line["type"] == "reading"]
    assert readings == [reading[2:] for reading in ship.readings]
    counts = Counter(line["type"] for line in lines)
    assert (counts["event"], counts["summary"], counts["command"], counts["header"]) == (len(ship.events), 9, 4, 2)
    times = [line["time"] for line in lines]
    assert times == sorted(times)
    assert times[1] == "2026-03-14T12:00:00.250Z"


def test_the_default_is_a_table_of_summaries_with_unknown_values_left_empty(ship, keelwatch, tmp_path):
    assert keelwatch("log", "export", ship.data_dir, "-o", tmp_path / "out.csv").stdout == ""
    data = (tmp_path / "out.csv").read_bytes()
    assert data.count(b"\r\n") == data.count(b"\n") == 10
    row = table(data.decode())[4]
    assert (row["time_utc"], row["verdict"], row["roll_period_s"]) == ("2026-03-14 12:00:30", "unsafe", "")
    assert (float(row["gm_m"]), float(row["displacement_t"])) == pytest.approx((0.05, 820), abs=0.002)


def test_users_text_stays_text_in_a_spreadsheet(ship, keelwatch):
    rows = table(keelwatch("log", "export", ship.data_dir, "--only", "events").stdout)
    assert [row["text"] for row in rows if row["id"] == "remark"] == [f"'{text}" for text in TEXTS] + PLAIN


def test_a_time_range_of_readings_with_decimal_commas(ship, keelwatch):
    span = ("--from", "2026-03-14T13:00:05+01:00", "--to", NOON_S + 5.5)
    result = keelwatch("log", "export", ship.data_dir, "--only", "readings", "--decimal-comma", *span)
    assert [(row["time_utc"][11:], row["sensor"], row["value"]) for row in table(result.stdout, ";")] == [
        ("12:00:05,000", "draught/aft", "2,0"),
        ("12:00:05,000", "draught/forward", "2,0"),
        ("12:00:05,000", "tank/centre", "1,0"),
        ("12:00:05,250", "attitude", "-1,66"),
    ]


def test_a_voyage_is_chosen_by_name(ship, keelwatch):
    (line,) = json_lines(keelwatch("log", "list", ship.data_dir, "--voyage", "Rijeka to Bari", "--json"))
    assert (line["file"], line["start"], line["status"]) == (
        "000002-2026-03-14.sqlite",
        "2026-03-14T12:01:00Z",
        "closed",
    )


def test_the_vessel_files_come_out_as_they_went_in_and_overwrite_nothing(ship, keelwatch, tmp_path):
    assert keelwatch("log", "export", ship.data_dir, "--vessel-to", tmp_path).returncode == 0
    assert {name: (tmp_path / name).read_bytes() for name in barge_files()} == barge_files()
    assert keelwatch("log", "export", ship.data_dir, "--vessel-to", tmp_path).returncode == 2


def test_a_terminal_gets_a_progress_bar_that_stays_out_of_the_data(ship, keelwatch, monkeypatch):
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    monkeypatch.setenv("TERM", "xterm")
    result = keelwatch("log", "export", ship.data_dir)
    assert "Exporting" in result.stderr
    assert len(table(result.stdout)) == 9


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--from", "14/03/2026"], "is not a time. Write 2026-03-14"),
        (["--from", "2026-03-15", "--to", "2026-03-14T01:00"], "is before"),
        (["--from", "2027-01-01"], "The record runs from 2026-03-14 12:00:00 to 2026-03-14 12:01:10"),
        (["--voyage", "' OR 1=1 --"], "The voyages are 'Rijeka to Bari'"),
        (["-o", "/dev/full"], "/dev/full: it cannot be written"),
        (["-o", "chain.jsonl"], "a part of the record"),
    ],
)
def test_a_bad_request_says_what_to_do(ship, keelwatch, arguments, words):
    result = keelwatch("log", "export", ship.data_dir, *arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert words in result.stderr


@pytest.mark.parametrize("command", ["list", "export", "report", "replay", "verify"])
def test_each_command_works_while_the_record_is_written_and_names_a_wrong_folder(tmp_path, keelwatch, command):
    assert "there is no record here" in keelwatch("log", command, tmp_path).stderr
    with Ship(tmp_path) as ship:
        ship.sail(12)
        ship.send("reset-peaks")
        ship.recorder.flush()
        result = keelwatch("log", command, tmp_path, "--json")
        assert (result.returncode, bool(json_lines(result))) == (0, True)
        ship.sail(1)
        assert ship.recorder.flush()


def test_a_damaged_file_is_named_and_the_sound_ones_are_still_exported(tmp_path, keelwatch):
    for run in range(2):
        with Ship(tmp_path, NOON_S + 60 * run) as ship:
            ship.sail(2)
    first = record_files(tmp_path)[0]
    first.write_bytes(first.read_bytes()[:9000])
    result = keelwatch("log", "export", tmp_path, "--only", "readings")
    assert (result.returncode, len(table(result.stdout))) == (2, len(ship.readings))
    assert f"{first}: the file is damaged" in result.stderr


def test_one_damaged_block_hides_no_other_block_and_no_event(tmp_path, keelwatch):
    with Ship(tmp_path) as ship:
        ship.sail(2)
        ship.apply(ClockStep(NOON_S + 100))
        ship.sail(3)
        ship.send("reset-peaks")
    with closing(sqlite3.connect(record_files(tmp_path)[0])) as connection, connection:
        connection.execute("UPDATE blocks SET data = substr(data, 1, 50) WHERE first_input = 0")
    result = keelwatch("log", "export", tmp_path, "--json")
    counts = Counter(line["type"] for line in json_lines(result))
    assert (result.returncode, counts["reading"], counts["event"]) == (2, 15, 2)
