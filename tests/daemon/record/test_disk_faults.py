import asyncio
import errno
import os
import shutil
import sqlite3
import threading
from contextlib import closing

import pytest

from daemon.record import recorder
from daemon.record.reading.catalogue import open_catalogue
from daemon.record.reading.replay import replay
from daemon.record.reading.verify import verify
from daemon.record.writing.open_file import OpenFile
from sensors.reading import Reading
from tests.daemon.record.ship import NOON_S, Ship, change_byte, record_files, recorded


class Disk:
    """Refuses the commits of the record with SQLite's own errors, or holds them up."""

    def __init__(self, monkeypatch):
        self.pragma = None
        self.answers = threading.Event()
        self.answers.set()
        write = OpenFile.write

        def faulty_write(file, *arguments):
            self.answers.wait()
            if not (pragma := self.pragma):
                return write(file, *arguments)
            with closing(file):
                file._connected().executescript(pragma)
                return write(file, *arguments)

        monkeypatch.setattr(OpenFile, "write", faulty_write)


FULL = "PRAGMA max_page_count = 1; CREATE TABLE ballast AS SELECT zeroblob(1000000)"
READ_ONLY = "PRAGMA query_only = ON"


@pytest.fixture
def disk(monkeypatch):
    disk = Disk(monkeypatch)
    yield disk
    disk.answers.set()


def sail_and_try_the_disk(ship, seconds):
    ship.sail(1)
    ship.recorder.flush()
    ship.sail(seconds)


@pytest.mark.parametrize(("pragma", "words"), [(FULL, "is full"), (READ_ONLY, "is read-only")], ids=["full", "locked"])
async def test_a_bad_disk_raises_an_alert_while_monitoring_goes_on_and_nothing_is_lost(tmp_path, disk, pragma, words):
    with Ship(tmp_path) as ship:
        sail_and_try_the_disk(ship, 2)
        disk.pragma = pragma
        sail_and_try_the_disk(ship, 2)
        assert words in ship.alarms["system-fault"].text
        ship.raise_g(0.95)
        ship.sail(40)
        assert "low-gm" in ship.alarms
        assert not await ship.recorder.on_disk()
        assert ship.recorder.events_between(1) == ship.events
        disk.pragma = None
        ship.recorder.flush()
        sail_and_try_the_disk(ship, 15)
        assert "system-fault" not in ship.alarms
    assert recorded(tmp_path, "inputs", Reading) == ship.readings
    assert recorded(tmp_path, "events") == ship.events
    assert [comparison.differences for comparison in replay(open_catalogue(tmp_path))] == [0]


def test_a_long_outage_loses_readings_but_no_event_and_the_gap_is_recorded(tmp_path, disk, keelwatch):
    with Ship(tmp_path) as ship:
        sail_and_try_the_disk(ship, 2)
        disk.pragma = FULL
        for _ in range(31_000):
            ship.read(ship.now, "heading_deg", None, 90.0)
        ship.eventful_minute()
        disk.pragma = None
        ship.recorder.flush()
        sail_and_try_the_disk(ship, 15)
    assert recorded(tmp_path, "events") == ship.events
    (gap,) = (event for event in ship.events if event.id == "record-gap")
    assert 1000 < len(ship.readings) - len(recorded(tmp_path, "inputs", Reading)) <= gap.data["inputs"]
    before, after = replay(open_catalogue(tmp_path))
    assert (before.exact, before.differences, after.exact) == (True, 0, False)
    assert gap.text in keelwatch("log", "report", tmp_path).stdout


def test_a_disk_that_is_read_only_from_the_start_does_not_stop_the_monitor(tmp_path, monkeypatch):
    def refuse(*arguments, **options):
        raise OSError(errno.EROFS, os.strerror(errno.EROFS))

    monkeypatch.setattr(os, "mkdir", refuse)
    with Ship(tmp_path / "data") as ship:
        sail_and_try_the_disk(ship, 2)
        assert "read-only" in ship.alarms["system-fault"].text
        assert ship.monitor.state().gm_m == pytest.approx(1, abs=0.002)
        monkeypatch.undo()
    assert recorded(tmp_path / "data", "inputs", Reading) == ship.readings


def test_no_room_for_the_state_leaves_the_old_one_whole(tmp_path):
    with Ship(tmp_path) as ship:
        ship.send("reset-peaks")
        ship.recorder.flush()
        before = (tmp_path / "state.json").read_bytes()
        (tmp_path / "state.new.json").symlink_to("/dev/full")
        ship.send("reset-peaks")
        sail_and_try_the_disk(ship, 2)
        assert "the disk is full" in ship.alarms["system-fault"].text
    assert (tmp_path / "state.json").read_bytes() == before


async def test_an_event_is_held_back_until_a_slow_disk_has_it(tmp_path, disk, monkeypatch):
    monkeypatch.setattr(recorder, "_HUNG_S", 100)
    with Ship(tmp_path) as ship:
        ship.recorder.flush()
        disk.answers.clear()
        ship.send("reset-peaks")
        waiting = asyncio.create_task(ship.recorder.on_disk())
        assert not (await asyncio.wait([waiting], timeout=0.05))[0]
        disk.answers.set()
        assert await waiting
        assert recorded(tmp_path, "events") == ship.events


async def test_a_disk_that_never_answers_holds_up_nothing_and_raises_an_alert(tmp_path, disk, monkeypatch):
    monkeypatch.setattr(recorder, "_HUNG_S", 0.05)
    with Ship(tmp_path) as ship:
        disk.answers.clear()
        ship.send("reset-peaks")
        assert not await ship.recorder.on_disk()
        ship.sail(2)
        assert "does not answer" in ship.alarms["system-fault"].text
        disk.answers.set()


def test_recording_goes_on_in_a_new_file_when_the_folder_is_removed_under_it(tmp_path):
    with Ship(tmp_path) as ship:
        ship.sail(2)
        ship.recorder.flush()
        shutil.rmtree(tmp_path / "record")
        sail_and_try_the_disk(ship, 12)
        ship.send("reset-peaks")
    assert recorded(tmp_path, "inputs", Reading) == ship.readings[10:]
    assert recorded(tmp_path, "events") == ship.events
    assert len(list(replay(open_catalogue(tmp_path)))) == 2


def spoil_a_block(path):
    with closing(sqlite3.connect(path)) as connection:
        (block,) = connection.execute("SELECT data FROM blocks").fetchone()
    change_byte(path, path.read_bytes().index(block[:40]) + 30)


@pytest.mark.parametrize(
    "spoil",
    [lambda path: path.write_bytes(b""), lambda path: path.write_bytes(b"rubbish" * 999), spoil_a_block],
    ids=["empty", "rubbish", "one bit in a block"],
)
def test_a_damaged_file_is_set_aside_whole_and_recording_goes_on(tmp_path, spoil):
    with Ship(tmp_path / "live") as ship:
        ship.sail(3)
        ship.send("reset-peaks")
        disk = ship.cut_power(tmp_path / "cut")
    (path,) = record_files(disk)
    spoil(path)
    path.with_name(f"{path.name}-wal").unlink(missing_ok=True)
    spoilt = path.read_bytes()
    with Ship(disk, NOON_S + 60) as again:
        while "record-damaged" not in {event.id for event in again.events}:
            sail_and_try_the_disk(again, 0)
    assert (disk / "damaged" / path.name).read_bytes() == spoilt
    assert recorded(disk, "inputs", Reading) == again.readings
    assert again.events[0].number == ship.events[-1].number + 1
    assert [finding.status for finding in verify(disk).findings] == ["damaged", "sealed"]
    shutil.rmtree(disk / "damaged")
    assert verify(disk).ok
