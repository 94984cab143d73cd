"""A vessel's folder stands for her id, her broker and her record."""

import pytest

from tests.mosquitto import free_port


@pytest.fixture
def ship(keelwatch, tmp_path):
    keelwatch("init", tmp_path / "anna")
    return tmp_path / "anna"


@pytest.mark.parametrize("command", [["send", "silence"], ["calibrate", "--gm", "0.5"], ["plan", "departure"]])
def test_the_broker_is_that_of_her_settings_unless_another_is_named(keelwatch, ship, command):
    hers, other = (f"mqtt://127.0.0.1:{free_port()}" for _ in range(2))
    (ship / "keelwatch.toml").write_text(f"[broker]\nurl = '{hers}'\n")
    assert hers in keelwatch(*command, "--vessel", ship).stderr
    assert other in keelwatch(*command, "--vessel", ship, "--broker", other).stderr


def test_her_record_is_found_where_run_keeps_it(keelwatch, ship, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    keelwatch("demo", "--headless", "--duration", 0.1, "--port", 0, "--data-dir", tmp_path / "state/keelwatch/anna")
    assert "000001-" in keelwatch("log", "list", ship).stdout
    assert "agrees with its chain" in keelwatch("log", "verify", ship).stdout


def test_assess_takes_her_conditions_folder_unless_files_are_named(keelwatch, ship):
    departure = ship / "conditions/departure.toml"
    assert keelwatch("assess", ship).stdout == keelwatch("assess", ship, departure).stdout != ""
    assert "Name the vessel's folder first" in keelwatch("assess", departure, ship).stderr
    departure.unlink()
    assert "Name a loading condition" in keelwatch("assess", ship).stderr
