import asyncio
import sqlite3
from contextlib import closing, suppress

import pytest

from daemon.messages.commands import ResetPeaks
from daemon.monitor.inputs import ClockStep, RollFitted
from daemon.monitor.monitor import Monitor
from daemon.record.reading.catalogue import open_catalogue
from daemon.record.reading.playback import Playback
from daemon.record.reading.replay import replay
from physics.roll.result import PeriodEstimate
from sensors.reading import Reading
from tests.daemon.record.ship import MIDNIGHT_S, NOON_S, Ship, record_files
from tests.printed import json_lines
from tests.sensors.waiting import running

TENDER = PeriodEstimate(
    True, period_s=30.0, period_low_s=29.5, period_high_s=30.5, log_sigma=0.01, start_s=-20.0, end_s=0.0
)


@pytest.fixture(scope="module")
def voyage(tmp_path_factory):
    """Two runs. The first has an alarm across midnight, roll fits, a step of the clock and lost sensors."""
    folder = tmp_path_factory.mktemp("voyage")
    with Ship(folder, MIDNIGHT_S - 30.4) as ship:
        ship.eventful_minute()
        ship.apply(ClockStep(MIDNIGHT_S + 1000))
        for _ in range(3):
            ship.sail(20)
            ship.monitor.state()
            ship.apply(RollFitted(TENDER))
        ship.recorder.advance(ship.now + 60)
    with Ship(folder, MIDNIGHT_S + 2000) as again:
        again.sail(20)
    return folder, ship.events + again.events


def test_replay_gives_the_very_same_events(voyage, keelwatch):
    folder, events = voyage
    assert {"low-gm", "sensor-lost", "clock-step"} <= {event.id for event in events}
    result = keelwatch("log", "replay", folder, "--json")
    assert result.returncode == 0
    assert json_lines(result) == [
        each.model_dump(mode="json") | {"recorded": True, "replayed": True} for each in events
    ]


def test_a_time_range_is_replayed_from_the_start_of_its_run_and_so_agrees(voyage, keelwatch):
    folder, events = voyage
    result = keelwatch("log", "replay", folder, "--from", "2026-03-15", "--to", "2026-03-15T00:01", "--json")
    wanted = [event.number for event in events if 0 <= event.time.timestamp() - MIDNIGHT_S <= 60]
    assert (result.returncode, [line["number"] for line in json_lines(result)]) == (0, wanted)


def test_one_file_taken_from_the_middle_of_a_run_replays_by_itself(voyage):
    (comparison,) = replay(open_catalogue(record_files(voyage[0])[1]))
    assert not comparison.exact
    assert {each.event.id for each in comparison.outcomes if each.recorded and each.replayed} >= {
        "acknowledge",
        "sensor-lost",
    }


def test_replay_works_the_alarms_out_again_and_so_shows_one_struck_from_the_record(tmp_path, keelwatch):
    with Ship(tmp_path) as ship:
        ship.eventful_minute()
    with closing(sqlite3.connect(record_files(tmp_path)[0])) as connection, connection:
        connection.execute("DELETE FROM events WHERE json_extract(json, '$.id') = 'low-gm'")
    result = keelwatch("log", "replay", tmp_path)
    assert result.returncode == 1
    assert "ONLY REPLAYED  low-gm alarm unacknowledged" in result.stdout


def test_an_input_that_the_live_monitor_failed_on_does_not_end_the_replay(tmp_path, keelwatch, monkeypatch):
    apply = Monitor.apply

    def stumbling(monitor, at_s, item):
        return 1 / 0 if isinstance(item, Reading) and item.value == 666 else apply(monitor, at_s, item)

    monkeypatch.setattr(Monitor, "apply", stumbling)
    with Ship(tmp_path) as ship:
        with suppress(ZeroDivisionError):
            ship.read(0, "depth_m", None, 666)
        ship.eventful_minute()
    result = keelwatch("log", "replay", tmp_path)
    assert result.returncode == 0
    assert "failed on 1 inputs (ZeroDivisionError" in result.stdout


class Screen:
    def __init__(self):
        self.latest, self.news = {}, asyncio.Event()

    def link(self, problem):
        assert problem is None

    def receive(self, vessel_id, topic, payload, retained=False):
        self.latest[topic] = payload
        self.news.set()

    async def next_state(self):
        self.news.clear()
        await asyncio.wait_for(self.news.wait(), 60)
        return self.latest["state"]


async def test_playback_pauses_seeks_both_ways_and_stops_at_the_end(tmp_path):
    with Ship(tmp_path) as ship:
        ship.eventful_minute()
    playback, screen = Playback(open_catalogue(tmp_path), speed=300), Screen()
    playback.paused = True
    playing = asyncio.create_task(playback.run(screen))
    assert (playback.start_s, playback.end_s) == (NOON_S, NOON_S + 60)
    for second, gm_m in ((45, 0.05), (5, 1.0)):
        playback.seek(NOON_S + second)
        state = await screen.next_state()
        assert (state.time.timestamp(), state.gm_m) == (NOON_S + second, pytest.approx(gm_m, abs=0.002))
        assert ("low-gm" in {alarm.id for alarm in screen.latest["alarms"].alarms}) == (gm_m < 0.15)
    playback.paused = False
    while not playback.paused:
        state = await screen.next_state()
    assert state.time.timestamp() == playback.position_s == NOON_S + 60
    with pytest.raises(ConnectionError, match="replay"):
        await playback.send("barge", ResetPeaks(id="1"))
    playing.cancel()


async def test_playback_jumps_the_time_in_which_the_monitor_was_stopped(voyage):
    playback, screen = Playback(open_catalogue(voyage[0])), Screen()
    playback.seek(MIDNIGHT_S + 1900)
    playing = asyncio.create_task(playback.run(screen))
    assert (await screen.next_state()).time.timestamp() == playback.position_s == MIDNIGHT_S + 2000
    playing.cancel()


async def test_playback_that_is_stopped_midway_closes_its_file(tmp_path, monkeypatch):
    def connect(*arguments, **options):
        opened.append(usual(*arguments, **options))
        return opened[-1]

    with Ship(tmp_path) as ship:
        ship.sail(10)
    playback, screen = Playback(open_catalogue(tmp_path)), Screen()
    opened, usual = [], sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", connect)
    async with running(playback.run(screen)):
        await screen.next_state()
        opened[-1].execute("SELECT 1")
    with pytest.raises(sqlite3.ProgrammingError, match="closed"):
        opened[-1].execute("SELECT 1")


async def test_the_display_shows_the_replay_and_its_keys_pause_and_seek(tmp_path):
    from tui.dashboard.app import Dashboard

    with Ship(tmp_path) as ship:
        ship.sail(10)
        ship.raise_g(0.95)
        ship.sail(90)
    playback = Playback(open_catalogue(tmp_path))
    app = Dashboard(playback, playback=playback)

    async def shows(*words):
        while not all(word in text() for word in words):
            await pilot.pause(0.05)

    def text():
        sheet = app.query_one("_Sheet")
        return "\n".join(sheet.render_line(y).text for y in range(30))

    async with app.run_test(size=(100, 30)) as pilot, asyncio.timeout(60):
        await shows("REPLAY, NOT LIVE", "Barge")
        await pilot.press("space", "greater_than_sign")
        await shows("12:01:40", "LOW GM")
        await pilot.press("less_than_sign")
        await shows("12:00:00", "PAUSED")
        while "LOW GM" in text():
            await pilot.pause(0.05)
