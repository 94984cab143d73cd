import json

import pytest

from tests.daemon.vessel.box import HEAD, TABLES, TANK, hydrostatics, soundings

LIGHTSHIP = '[lightship]\nmass_t = 500\nx_m = 20\nz_m = 3\n[limits]\ncriteria = ["is2008-weather"]\n'


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "conditions").mkdir()
    texts = {"vessel.toml": HEAD + TABLES + LIGHTSHIP + TANK, "h.csv": hydrostatics(), "t.csv": soundings()}
    for name, text in {**texts, "conditions/a.toml": "[tank.t]\npercent = 50\n"}.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def spoil(path, old, new):
    path.write_text(path.read_text().replace(old, new))


def test_a_real_booklet_has_no_faults(keelwatch, shared):
    done = keelwatch("check", shared / "vessels" / "sofia")
    assert (done.returncode, done.stderr) == (0, "")
    assert "52, holding" in done.stdout


def test_what_she_cannot_be_told_is_a_note(keelwatch, folder):
    done = keelwatch("check", folder)
    assert (done.returncode, "not assessed: the vessel file gives no windage" in done.stdout) == (0, True)


def test_faults_in_every_file_come_in_one_run(keelwatch, folder):
    spoil(folder / "vessel.toml", "criteria", "critera")
    spoil(folder / "h.csv", "1025", "102.5")
    spoil(folder / "t.csv", "19.2", "192")
    spoil(folder / "conditions/a.toml", "50", "50 %")
    (folder / "keelwatch.toml").write_text("[alarm]\n")
    done = keelwatch("check", folder, "--json")
    places = {(fault["file"].rsplit("/")[-1], fault["line"]) for fault in json.loads(done.stdout)["faults"]}
    assert places >= {("vessel.toml", 13), ("h.csv", 5), ("t.csv", 4), ("a.toml", 2), ("keelwatch.toml", 1)}
    assert (done.returncode, "Did you mean criteria?" in done.stderr) == (2, True)


def test_a_sensor_must_belong_to_one_of_her_tanks(keelwatch, folder):
    (folder / "keelwatch.toml").write_text('[[sensor]]\nquantity = "tank_level_m"\nid = "T"\n')
    assert "keelwatch.toml line 3: she has no tank 'T'. Did you mean t?" in keelwatch("check", folder).stderr


def test_a_folder_without_a_vessel_points_to_init(keelwatch, tmp_path):
    for path in (tmp_path, tmp_path / "absent"):
        done = keelwatch("check", path)
        assert (done.returncode, "keelwatch init" in done.stderr) == (2, True)
