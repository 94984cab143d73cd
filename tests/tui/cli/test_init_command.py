import json

import pytest

from daemon.monitor.monitor import Monitor
from daemon.settings import find_settings
from daemon.vessel.load import load_vessel

BOAT = ("--roll-only", "--length", 14.5, "--breadth", 4.8, "--depth", 2.3, "--min-gm", 0.4)


@pytest.mark.parametrize("size", [(), ("--length", 8), ("--length", 300, "--breadth", 48, "--depth", 25)])
def test_a_new_ship_floats_at_once_and_is_marked_as_an_example(keelwatch, tmp_path, size):
    folder = tmp_path / "Szent István"
    assert keelwatch("init", folder, *size).returncode == 0
    assert "(example figures) (szent-istvan): no faults" in keelwatch("check", folder).stdout
    state = json.loads(keelwatch("assess", folder, folder / "conditions/departure.toml", "--json").stdout)
    assert state["draught_m"] == pytest.approx(load_vessel(folder).ship.dimensions.depth_m / 2, rel=0.02)
    assert "examples" in state["notes"][0]


def test_a_boat_with_her_own_figures_needs_nothing_more(keelwatch, tmp_path):
    assert keelwatch("init", tmp_path, "--name", 'Ann "$id" \\', *BOAT).returncode == 0
    boat = load_vessel(tmp_path)
    assert (boat.name, boat.notes, boat.ship.hull, boat.ship.dimensions.breadth_m) == ('Ann "$id" \\', (), None, 4.8)
    state = Monitor(boat, None, unix_s=1.8e9, alarms=find_settings(None, tmp_path).alarms).state()
    assert (state.gm_required_m, state.gm_m) == (0.4, None)


def test_the_commented_settings_hold_when_they_are_switched_on(keelwatch, tmp_path):
    keelwatch("init", tmp_path, *BOAT)
    for path in tmp_path.glob("*.toml"):
        lines = path.read_text().splitlines()
        is_setting = [
            line.startswith("# [") or (line.startswith("# ") and line.split()[2:3] == ["="]) for line in lines
        ]
        path.write_text("\n".join(line[2 * setting :] for line, setting in zip(lines, is_setting, strict=True)))
    assert load_vessel(tmp_path).ship.roll_radius_m == 1.92
    assert find_settings(None, tmp_path).source[0].baud == 4800


def test_nothing_is_overwritten_unasked(keelwatch, tmp_path):
    (tmp_path / "vessel.toml").write_text("mine")
    assert keelwatch("init", tmp_path, *BOAT).returncode == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    assert keelwatch("init", tmp_path, *BOAT, "--force").returncode == 0


@pytest.mark.parametrize("size", [("--length", "nan"), ("--depth", 0), ("--length", 5, "--breadth", 20)])
def test_impossible_dimensions_write_nothing(keelwatch, tmp_path, size):
    assert (keelwatch("init", tmp_path, *size).returncode, list(tmp_path.iterdir())) == (2, [])
