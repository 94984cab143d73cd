import shutil

import pytest

from daemon.record.reading.verify import verify
from sensors.errors import InputError
from sensors.reading import Reading
from tests.daemon.record.ship import NOON_S, Ship, record_files, recorded


def weights(ship):
    return {weight.name: weight.mass_t for weight in ship.monitor.state().weights}


def enter_weight(ship, name):
    ship.send("set-weight", name=name, mass_t=5, x_m=20, z_m=2)
    assert ship.recorder.flush()


def test_after_a_power_cut_she_has_her_entries_alerts_and_roll_history(tmp_path):
    with Ship(tmp_path / "live") as ship:
        ship.raise_g(0.95)
        ship.send("set-sounding", tank="centre", level_m=0.5)
        ship.sail(60)
        ship.send("acknowledge", alarm="low-gm")
        ship.send("calibrate", gm_m=1.0, period_s=8.0)
        enter_weight(ship, "stores")
        disk, before = ship.cut_power(tmp_path / "cut"), list(ship.events)
    with Ship(disk, NOON_S + 80) as again:
        state = again.monitor.state()
        assert weights(again) == {"cargo": 400, "stores": 5}
        assert (state.tanks[0].basis, state.tanks[0].mass_t) == ("manual", 10)
        assert (state.roll.calibrated, state.roll.radius_m) == (True, pytest.approx(8 * 9.81**0.5 / 6.2832, rel=0.02))
        assert again.alarms["low-gm"].state == "acknowledged"
        again.sail(1)
        assert max(angle or 0 for angle in again.monitor.motion_trace().roll_deg[:-100]) == pytest.approx(2, abs=0.15)
        again.send("reset-peaks")
    assert recorded(disk, "events") == before + again.events
    assert again.events[0].number == before[-1].number + 1
    assert recorded(disk, "inputs", Reading) == ship.readings + again.readings
    assert [finding.status for finding in verify(disk).findings] == ["sealed", "sealed"]


def test_a_cut_between_the_state_and_the_record_leaves_no_gap_in_the_events(tmp_path):
    with Ship(tmp_path / "live") as ship:
        enter_weight(ship, "stores")
        disk = ship.cut_power(tmp_path / "cut")
        enter_weight(ship, "spares")
        shutil.copy(ship.data_dir / "state.json", disk)
    with Ship(disk, NOON_S + 10) as again:
        assert recorded(disk, "events") == again.recorder.events_between(1)
        assert "spares" in weights(again)
        again.send("reset-peaks")
    events = recorded(disk, "events")
    assert [event.number for event in events] == list(range(1, len(events) + 1))
    assert "spares" in events[1].text


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: bytes(len(data)),
        lambda data: data.replace(b'"mass_t":400.0', b'"mass_t":100.0'),
        lambda data: b"[" * 100_000,
    ],
    ids=["empty", "cut off", "zeros", "one digit", "nested"],
)
def test_a_bad_state_file_gives_way_to_the_last_good_one_and_says_so(tmp_path, spoil):
    with Ship(tmp_path) as ship:
        enter_weight(ship, "stores")
    spoilt = spoil((tmp_path / "state.json").read_bytes())
    (tmp_path / "state.json").write_bytes(spoilt)
    with Ship(tmp_path, NOON_S + 10) as again:
        again.sail(2)
        assert weights(again) == {"cargo": 400, "stores": 5}
        assert "last good state" in again.alarms["system-fault"].text
    assert again.events[0].id == "state-recovered"
    assert (tmp_path / "damaged/state.json").read_bytes() == spoilt


def test_with_no_good_state_she_starts_from_the_condition_and_goes_on_numbering(tmp_path):
    with Ship(tmp_path) as ship:
        enter_weight(ship, "stores")
    for path in tmp_path.glob("state*.json"):
        path.write_bytes(b"")
    with Ship(tmp_path, NOON_S + 10) as again:
        again.sail(2)
        assert weights(again) == {"cargo": 400}
        assert "Enter weights" in again.alarms["system-fault"].text
        again.send("acknowledge", alarm="system-fault")
        again.sail(15)
        assert "system-fault" not in again.alarms
    assert (again.events[0].id, again.events[0].number) == ("state-lost", ship.events[-1].number + 1)


def test_a_cut_between_the_two_renames_of_the_state_loses_nothing(tmp_path):
    with Ship(tmp_path) as ship:
        ship.recorder.flush()
        enter_weight(ship, "stores")
    (tmp_path / "state.json").rename(tmp_path / "state.new.json")
    with Ship(tmp_path, NOON_S + 10) as again:
        assert "stores" in weights(again)
    assert "state-recovered" not in {event.id for event in again.events}


def test_a_state_from_a_later_release_stops_the_start_and_is_left_alone(tmp_path):
    with Ship(tmp_path):
        pass
    later = (tmp_path / "state.json").read_bytes().replace(b'{"format": 1', b'{"format": 2', 1)
    (tmp_path / "state.json").write_bytes(later)
    with pytest.raises(InputError, match=r"state\.json: it has format 2.*Upgrade"):
        Ship(tmp_path)
    assert (tmp_path / "state.json").read_bytes() == later
    assert len(record_files(tmp_path)) == 1
