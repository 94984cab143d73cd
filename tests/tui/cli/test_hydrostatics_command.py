import csv
import shutil

import pytest

from tests.daemon.vessel.box import HEAD
from tests.printed import answers


def test_a_box_has_its_closed_forms(keelwatch, shared):
    (row,) = answers(keelwatch("hydrostatics", shared / "vessels" / "barge", "--draught", 5, "--bonjean", "--json"))
    expected = {"volume_m3": 10000, "lcb_m": 50, "kb_m": 2.5, "waterplane_area_m2": 2000, "lcf_m": 50}
    expected |= {"bmt_m": 20 / 3, "bml_m": 500 / 3, "tpc_t_cm": 20.5, "mct_t_m_cm": 10250 / 60}
    assert {key: row[key] for key in expected} == pytest.approx(expected)
    assert (row["kn"]["heel_deg"][-1], row["kn"]["kn_m"][-1]) == pytest.approx((90, 5))
    assert row["sections"]["area_m2"] == pytest.approx([100] * 21)
    assert row["gm_required_m"] + row["kg_max_m"] == pytest.approx(55 / 6)


def test_dtmb_matches_its_exact_hydrostatics(keelwatch, shared):
    folder = shared / "vessels" / "dtmb5415"
    lines = (folder / "reference-hydrostatics.csv").read_text().splitlines()
    lines[0] = lines[0].replace("draft", "draught").replace("awp", "waterplane_area").replace("wetted", "wetted_area")
    exact = [{key: float(value) for key, value in row.items()} for row in csv.DictReader(lines)]
    draughts = [word for row in exact for word in ("--draught", row["draught_m"])]
    for row, reference in zip(answers(keelwatch("hydrostatics", folder, *draughts, "--json")), exact, strict=True):
        assert {key: row[key] for key in reference} == pytest.approx(reference, rel=1e-4)


def test_a_booklet_is_given_back_as_it_was_printed(keelwatch, shared):
    (row,) = answers(keelwatch("hydrostatics", shared / "vessels" / "sofia", "--draught", 7.9, "--trim", -2, "--json"))
    assert (row["displacement_t"], row["kmt_m"], row["kn"]["kn_m"][6]) == pytest.approx((14040.01, 6.909, 3.578))


def test_exported_tables_load_again_and_give_the_same_ship(keelwatch, shared, tmp_path):
    shape = shared / "vessels" / "dtmb5415"
    tables = tmp_path / "tables"
    draughts = [word for step in range(20, 28) for word in ("--draught", step / 4)]
    done = keelwatch("hydrostatics", shape, *draughts, "--trim", 0, "--trim", 0.5, "--trim", 1, "--export", tables)
    section = done.stdout[done.stdout.index("[hull]") :]
    vessel = (shape / "vessel.toml").read_text().replace('[hull]\nmesh = "hull.stl"\n', section)
    (tables / "vessel.toml").write_text(vessel + 'min_gm = "min-gm.csv"\n')
    design = shape / "conditions" / "design.toml"
    (exact,), (tabled,) = (answers(keelwatch("assess", folder, design, "--json")) for folder in (shape, tables))
    for key in ("draught_fwd_m", "draught_aft_m", "gm_m"):
        assert tabled[key] == pytest.approx(exact[key], abs=0.01)
    assert tabled["gz"]["gz_m"] == pytest.approx(exact["gz"]["gz_m"], abs=0.01)
    assert tabled["gm_required_m"] == pytest.approx(exact["gm_required_m"], abs=0.05)


def test_an_export_does_not_overwrite_a_booklet_unasked(keelwatch, shared, tmp_path):
    folder = shutil.copytree(shared / "vessels" / "sofia", tmp_path / "sofia", copy_function=shutil.copyfile)
    folder.chmod(0o755)
    before = (folder / "hydrostatics.csv").read_bytes()
    refused = keelwatch("hydrostatics", folder, "--export", folder)
    assert (refused.returncode, "--force" in refused.stderr) == (2, True)
    assert (folder / "hydrostatics.csv").read_bytes() == before
    assert keelwatch("hydrostatics", folder, "--export", folder, "--force").returncode == 0
    (row,) = answers(keelwatch("hydrostatics", folder, "--draught", 7.5, "--json"))
    assert row["flooding_angle_deg"] == pytest.approx(51.9546)


def test_an_export_follows_the_vessels_own_conventions(keelwatch, tmp_path):
    head = HEAD + '[conventions]\nx_origin = "midships"\nx_positive = "aft"\ntrim_positive = "stern"\n'
    (tmp_path / "vessel.toml").write_text(head + "[hull]\nbox = true")
    places = ("--draught", 2, "--draught", 3, "--trim", -1)
    printed = keelwatch("hydrostatics", tmp_path, *places, "--export", tmp_path).stdout
    (tmp_path / "vessel.toml").write_text(head + printed[printed.index("[hull]") :])
    assert answers(keelwatch("hydrostatics", tmp_path, *places, "--json"))[0]["lcb_m"] == pytest.approx(20 - 40 / 24)


def test_the_printed_booklet_has_all_four_tables(keelwatch, shared):
    text = keelwatch("hydrostatics", shared / "vessels" / "barge", "--draught", 5, "--bonjean").stdout
    for words in ("Hydrostatics, level trim", "10250.0", "Cross curves", "Limit curve", "Bonjean"):
        assert words in text


@pytest.mark.parametrize(
    ("vessel", "arguments", "words"),
    [
        ("sofia", ["--draught", 9], "from 1.5 to 8.5 m"),
        ("sofia", ["--trim", 4], "trims from -2 to 0 m"),
        ("sofia", ["--bonjean"], "shape"),
        ("barge", ["--draught", 11], "under water"),
        ("barge", ["--draught", "nan"], "numbers"),
        ("barge", ["--density", 1025], "t/m³"),
    ],
)
def test_what_cannot_be_answered_is_refused(keelwatch, shared, vessel, arguments, words):
    done = keelwatch("hydrostatics", shared / "vessels" / vessel, *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr
