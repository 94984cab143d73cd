import sqlite3
from contextlib import closing

import pytest

from daemon.alarms.settings import AlarmSettings
from daemon.messages.commands import SetWeight
from daemon.monitor.inputs import ClockStep
from daemon.record.reading.catalogue import open_catalogue
from daemon.record.reading.verify import verify
from sensors.errors import InputError
from sensors.reading import Reading, Rejection
from tests.daemon.record.ship import (
    LOADING,
    MIDNIGHT_S,
    NOON_S,
    Ship,
    barge_files,
    record_files,
    recorded,
    until,
)


def test_every_reading_command_summary_and_event_is_kept(tmp_path):
    with Ship(tmp_path) as ship:
        ship.eventful_minute()
    assert recorded(tmp_path, "inputs", Reading) == ship.readings
    assert len(recorded(tmp_path, "inputs", SetWeight)) == 2
    assert recorded(tmp_path, "events") == ship.events
    assert "low-gm" in {event.id for event in ship.events}
    assert [each.gm_m for each in recorded(tmp_path, "summaries")] == pytest.approx([1, 1, *[0.05] * 5, 1], abs=0.002)


def test_each_file_stands_alone_and_holds_no_password(tmp_path):
    site = {"broker": {"url": "mqtt://mate:hunter2@ship:1883", "password": "hunter2"}, "source": [{"token": "hunter2"}]}
    with Ship(tmp_path, MIDNIGHT_S - 15, site=site, alarms=AlarmSettings(gm_margin_m=0.4)) as ship:
        ship.sail(30)
    assert len(record_files(tmp_path)) == 2
    for path in record_files(tmp_path):
        with open_catalogue(path).parts[0].open() as file:
            assert file.vessel_files() == barge_files()
            assert (file.header.condition, file.header.alarms["gm_margin_m"]) == (LOADING, 0.4)
            assert file.header.settings["broker"] == {"url": "mqtt://ship:1883"}
        assert b"hunter2" not in path.read_bytes()


def test_readings_reach_the_write_ahead_log_without_being_asked(tmp_path):
    with Ship(tmp_path) as ship:
        ship.recorder.flush()
        ship.sail(2)
        until(lambda: recorded(tmp_path, "inputs") == ship.readings)
        with closing(sqlite3.connect(record_files(tmp_path)[0])) as connection:
            assert connection.execute("PRAGMA journal_mode").fetchone() == ("wal",)


def test_a_reader_sees_each_reading_once_while_small_blocks_are_folded_under_it(tmp_path):
    with Ship(tmp_path) as ship:
        for _ in range(3):
            ship.sail(1)
            ship.recorder.flush()
        with open_catalogue(tmp_path).parts[0].open() as file:
            blocks = file.blocks()
            seen = next(blocks).entries
            for index in range(13_000):
                ship.read(3, "heading_deg", None, index % 360)
            ship.recorder.flush()
            seen += [entry for block in blocks for entry in block.entries]
            assert len(next(file.blocks()).entries) >= 12_000
    assert [item for _, item in seen] == ship.readings


def test_a_new_file_begins_at_midnight_and_with_each_voyage(tmp_path):
    with Ship(tmp_path, MIDNIGHT_S - 20) as ship:
        ship.sail(30)
        ship.send("start-voyage", name="../Rijeka to Bari")
        ship.sail(5)
    with Ship(tmp_path, MIDNIGHT_S + 100) as again:
        again.sail(2)
    parts = open_catalogue(tmp_path).parts
    assert [(part.path.name, part.header.voyage) for part in parts] == [
        ("000001-2026-03-14.sqlite", None),
        ("000002-2026-03-15.sqlite", None),
        ("000003-2026-03-15.sqlite", "../Rijeka to Bari"),
        ("000004-2026-03-15.sqlite", "../Rijeka to Bari"),
    ]
    assert parts[1].extent.first_s == MIDNIGHT_S
    assert recorded(tmp_path, "inputs", Reading) == ship.readings + again.readings
    assert verify(tmp_path).ok


def test_a_clock_that_starts_in_1970_at_every_boot_overwrites_nothing(tmp_path):
    readings = []
    for seconds in (3, 2, 4):
        with Ship(tmp_path, unix_s=0.0) as ship:
            ship.sail(seconds)
            ship.send("reset-peaks")
        readings += ship.readings
    assert [path.name for path in record_files(tmp_path)] == [f"00000{n}-1970-01-01.sqlite" for n in (1, 2, 3)]
    assert recorded(tmp_path, "inputs", Reading) == readings
    numbers = [event.number for event in recorded(tmp_path, "events")]
    assert numbers == list(range(1, ship.events[-1].number + 1))


@pytest.mark.parametrize("step_s", [86_400, -86_400, -5])
def test_a_step_of_the_clock_is_recorded_and_moves_no_alarm(tmp_path, step_s):
    def seconds_to_alarm(folder, step_s):
        with Ship(folder) as ship:
            ship.sail(12)
            ship.raise_g(0.95)
            ship.sail(1)
            if step_s:
                ship.apply(ClockStep(NOON_S + ship.now + step_s))
            while "low-gm" not in ship.alarms:
                ship.sail(1)
        assert recorded(folder, "inputs", Reading) == ship.readings
        return ship.now

    assert seconds_to_alarm(tmp_path / "stepped", step_s) == seconds_to_alarm(tmp_path / "steady", 0)
    steps = [event.data for event in recorded(tmp_path / "stepped", "events") if event.id == "clock-step"]
    assert steps == [{"step_s": step_s}]
    assert verify(tmp_path / "stepped").ok


def test_two_daemons_cannot_share_a_data_directory(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "data")
    with Ship(tmp_path / "data"), pytest.raises(InputError, match="another Keelwatch is using this data directory"):
        Ship(tmp_path / "link")
    with Ship(tmp_path / "link"):
        pass
    assert len(record_files(tmp_path / "data")) == 2


def test_a_file_named_as_the_data_directory_is_refused(tmp_path):
    (tmp_path / "notes").write_text("keep me")
    with pytest.raises(InputError, match="is a file"):
        Ship(tmp_path / "notes")


def test_a_flood_of_rubbish_is_counted_but_takes_little_room(tmp_path):
    with Ship(tmp_path) as ship:
        for index in range(5000):
            ship.recorder.apply(0, Rejection("mqtt", None, f"cannot read {hash(str(index))} {'x' * 5000}"))
        assert ship.monitor.state().rejected == 5000
    rejections = recorded(tmp_path, "inputs", Rejection)
    assert (len(rejections), len(set(rejections))) == (5000, 101)
    assert record_files(tmp_path)[0].stat().st_size < 60_000


def test_events_of_earlier_runs_can_be_asked_for_again(tmp_path):
    events = []
    for run in range(3):
        with Ship(tmp_path, NOON_S + run) as ship:
            for _ in range(4):
                ship.send("reset-peaks")
            events += ship.events
            assert ship.recorder.events_between(1) == events
            assert ship.recorder.events_between(2, 99, limit=5) == events[1:6]
            assert ship.recorder.events_between(3, 3) == events[2:3]
            assert ship.recorder.events_between(99) == []
        events += ship.events[len(ship.events) - (ship.recorder.last_event - len(events)) :]
