"""What earlier releases wrote must still open. The expected values follow from the voyage in store.py."""

import math
import shutil
import sqlite3
from contextlib import closing

import pytest

from daemon.record.formats.database import FORMAT
from tests.daemon.record.ship import NOON_S, Ship, record_files
from tests.daemon.record.store import STORED
from tests.printed import json_lines


@pytest.fixture(params=range(1, FORMAT + 1))
def stored(request, tmp_path):
    return shutil.copytree(STORED / f"format-{request.param}", tmp_path / "data")


def test_a_stored_record_is_verified_exported_reported_and_replayed(stored, keelwatch):
    statuses = [line["status"] for line in json_lines(keelwatch("log", "verify", stored, "--json"))]
    assert statuses == ["sealed", "sealed", "open"]
    lines = json_lines(keelwatch("log", "export", stored, "--json"))
    inputs = {"reading", "rejection", "command", "roll-fit", "clock-step", "fault", "note"}
    assert {line["type"] for line in lines} == inputs | {"header", "summary", "event"}
    rolls = [line["value"] for line in lines if line.get("quantity") == "roll_deg"]
    assert rolls == [round(2 * math.sin(math.pi * (n / 2 + 0.25) / 4), 2) for n in (*range(120), *range(80))]
    assert [line["sensor_time_s"] for line in lines if line.get("source") == "gps"] == [NOON_S + 1 / 3]
    (report,) = json_lines(keelwatch("log", "report", stored, "--to", "2026-03-14T12:01", "--json"))
    assert report["least_gm_m"] == pytest.approx(0.05, abs=0.002)
    # A later release may word or time an alert differently, but it must still raise it.
    replayed = json_lines(keelwatch("log", "replay", stored, "--json"))
    assert any(line["id"] == "low-gm" and line["replayed"] for line in replayed)


def test_a_daemon_carries_on_from_a_stored_state(stored, keelwatch):
    last_event = json_lines(keelwatch("log", "list", stored, "--json"))[-1]["last_event"]
    with Ship(stored, NOON_S + 170) as ship:
        state = ship.monitor.state()
        assert (state.tanks[0].basis, state.tanks[0].mass_t, state.roll.calibrated) == ("manual", 10, True)
        assert (state.gm_m < 0.15, state.roll.period_s, state.roll.usable) == (True, 30, False)
        assert ship.alarms["low-gm"].state == "acknowledged"
        ship.send("reset-peaks")
    assert ship.events[0].number == last_event + 1
    assert json_lines(keelwatch("log", "list", stored, "--json"))[-1]["voyage"] == "Rijeka to Bari"
    assert keelwatch("log", "verify", stored).returncode == 0


def test_a_file_of_a_later_format_is_named_and_left_alone(stored, keelwatch):
    path = record_files(stored)[-1]
    with closing(sqlite3.connect(path)) as connection:
        connection.execute(f"PRAGMA user_version = {FORMAT + 1}")
    later = path.read_bytes()
    with Ship(stored, NOON_S + 170):
        pass
    assert path.read_bytes() == later
    result = keelwatch("log", "list", stored)
    assert result.returncode == 2
    assert f"{path.name}: it has format {FORMAT + 1}" in result.stderr
