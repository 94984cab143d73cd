import json

import pytest
from pytest import approx

from daemon.simulation.scenario import EXAMPLE_VESSEL
from tests.daemon.powering.powered_barge import POWER_KW, POWERING, RESISTANCE_N, SHIP, SPEED_KN

CONDITION = 'name = "Laden"\n[[weight]]\nname = "cargo"\nmass_t = 420\nx_m = 20\nz_m = 2\n'


@pytest.fixture
def barge(tmp_path):
    def write(powering=POWERING, condition=CONDITION):
        (tmp_path / "vessel.toml").write_text(SHIP + powering)
        (tmp_path / "laden.toml").write_text(condition)
        return tmp_path, tmp_path / "laden.toml"

    return write


def example(name):
    return EXAMPLE_VESSEL.parent / name, EXAMPLE_VESSEL.parent / name / "conditions/departure.toml"


def test_json_has_the_parts_and_says_what_is_out_of_range(keelwatch, barge):
    curve = json.loads(keelwatch("power", *barge(), "--speed", 20, "--speed", SPEED_KN, "--json").stdout)
    inside, outside = curve["points"]
    assert (curve["wetted_area_m2"], curve["draught_m"]) == approx((600, 2))
    assert (inside["parts_n"]["friction"], inside["delivered_power_kw"]) == approx((RESISTANCE_N, POWER_KW), rel=0.003)
    assert (inside["in_range"], outside["in_range"]) == (True, False)
    assert outside["outside"] == ["the model was not towed at this speed"]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("coaster", ["Froude's method", "Residuary", "Shaft, rpm"]),
        ("fast-craft", ["made up", "Anosov", "estimated"]),
        ("hydrofoil", ["made up", "The foils carry her from", "Induced", "*1 Out of range: below take-off"]),
    ],
)
def test_each_example_has_a_table_and_a_plot(keelwatch, name, words):
    text = keelwatch("power", *example(name)).stdout
    assert [word for word in [*words, "⠒⠒⠒ total", "⠒⠒⠒ delivered"] if word not in text] == []
    assert ("Out of range" in text) == (name == "hydrofoil")


@pytest.mark.parametrize(
    ("files", "options", "words"),
    [
        ({"powering": ""}, [], "no [powering] section"),
        ({"condition": CONDITION.replace("420", "4200")}, [], "no waterline"),
        ({}, ["--speed", "0"], "--speed must be"),
        ({}, ["--head-wind", "nan"], "--head-wind must be"),
        ({}, ["--temperature", "60"], "--temperature must be"),
    ],
)
def test_bad_input_exits_2_with_its_cause(keelwatch, barge, files, options, words):
    done = keelwatch("power", *barge(**files), *options)
    assert (done.returncode, done.stdout, words in done.stderr) == (2, "", True)


def test_check_reports_a_fault_that_assess_passes_over(keelwatch, barge):
    folder, condition = barge(POWERING.replace("0.5", "50 %"))
    checked = keelwatch("check", folder)
    assert (checked.returncode, f"{folder / 'vessel.toml'} line 16" in checked.stderr) == (2, True)
    assert keelwatch("assess", folder, condition).returncode == 0
