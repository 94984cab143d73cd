import json

import pytest

from tests.printed import json_lines

AREAS = ("area_0_30", "area_0_40", "area_30_40")


def assessed(keelwatch, folder, *names):
    done = keelwatch("assess", folder, *(folder / "conditions" / f"{name}.toml" for name in names), "--json")
    assert (done.returncode, done.stderr) == (0, "")
    return json_lines(done)


def levers_m(state):
    return {f"{angle:g}": lever for angle, lever in zip(state["gz"]["heel_deg"], state["gz"]["gz_m"], strict=True)}


def condition(tmp_path, mass_t, x_m, y_m, z_m):
    path = tmp_path / "load.toml"
    weight = f'name = "[b]Load"\nmass_t = {mass_t}\nx_m = {x_m}\ny_m = {y_m}\nz_m = {z_m}\n'
    path.write_text(f'format = 1\nname = "[red]Trial"\n[[weight]]\n{weight}')
    return path


def test_sofia_matches_her_published_results(keelwatch, shared):
    folder = shared / "vessels" / "sofia"
    published = json.loads((folder / "published.json").read_text())
    for state, book in zip(assessed(keelwatch, folder, *published), published.values(), strict=True):
        for key in ("draught_fwd_m", "draught_aft_m", "gm_solid_m", "gm_m"):
            assert state[key] == pytest.approx(book[key], abs=0.01)
        assert state["free_surface_correction_m"] == pytest.approx(book["free_surface_correction_m"], abs=0.002)
        assert {angle: levers_m(state)[angle] for angle in book["gz_m"]} == pytest.approx(book["gz_m"], abs=0.02)
        values = {criterion["id"]: criterion["value"] for criterion in state["criteria"]}
        assert [values[name] for name in AREAS] == pytest.approx([book[f"{name}_m_rad"] for name in AREAS], abs=0.002)
        assert state["flooding_angle_deg"] == pytest.approx(book["flooding_angle_deg"], abs=1)
        assert values["wind_heel"] == pytest.approx(book["wind_heel_deg"], abs=1)
        assert (state["passed"], state["gm_required_by"], state["gz"]["heel_deg"][-1]) == (True, "min_gm", 60)


@pytest.mark.parametrize("vessel", ["barge", "dtmb5415"])
def test_shape_hulls_match_their_exact_levers(keelwatch, shared, vessel):
    folder = shared / "vessels" / vessel
    reference = json.loads((folder / "reference.json").read_text())
    for state, exact in zip(assessed(keelwatch, folder, *reference), reference.values(), strict=True):
        assert {angle: levers_m(state)[angle] for angle in exact["gz_m"]} == pytest.approx(exact["gz_m"], abs=0.001)


def test_dtmb_heels_under_an_offset_weight(keelwatch, shared, tmp_path):
    load = condition(tmp_path, 4635, (8635 * 71.67 - 280000) / 4635, 8635 * 0.2 / 4635, (8635 * 7.555 - 32000) / 4635)
    state = json.loads(keelwatch("assess", shared / "vessels" / "dtmb5415", load, "--json").stdout)
    assert state["heel_deg"] == pytest.approx(6.08, abs=0.005)


def test_the_report_has_the_figures_the_curve_and_the_criteria(keelwatch, shared):
    folder = shared / "vessels" / "sofia"
    report = keelwatch("assess", folder, folder / "conditions" / "homogeneous-departure.toml").stdout
    for words in ("Meets every criterion", "14194.5 t", "by the stern", "heel to port", "│ flooding", "Initial GM"):
        assert words in report
    assert sum("⠁" <= character <= "⣿" for character in report) > 60
    assert max(map(len, report.splitlines())) <= 80


@pytest.mark.parametrize(
    ("load", "words"),
    [
        ((8250, 50, 0, 10.1), "FAILS"),
        ((8250, 50, 0, 10.3), "lolls"),
        ((8250, 50, 0, 20), "CAPSIZES"),
        ((19000, 50, 0, 5), "SINKS"),
    ],
)
def test_a_failure_is_a_result_unless_strict(keelwatch, shared, tmp_path, load, words):
    arguments = ("assess", shared / "vessels" / "barge", condition(tmp_path, *load))
    done = keelwatch(*arguments)
    assert (done.returncode, keelwatch(*arguments, "--strict").returncode) == (0, 1)
    assert words in done.stdout
    assert "[red]Trial" in done.stdout


def test_icing_puts_sofias_load_line_under(keelwatch, shared):
    folder = shared / "vessels" / "sofia"
    arguments = ("assess", folder, folder / "conditions" / "homogeneous-departure.toml", "--json", "--strict")
    iced = keelwatch(*arguments, "--icing")
    assert (keelwatch(*arguments).returncode, iced.returncode) == (0, 1)
    assert json.loads(iced.stdout)["ice_t"] == pytest.approx(0.03 * 130.5 * 15.87 + 0.01575 * 796, abs=0.1)
    assert "OVERLOADED" in keelwatch(*arguments[:3], "--icing").stdout


def test_one_bad_condition_leaves_no_half_report(keelwatch, shared, tmp_path):
    folder = shared / "vessels" / "barge"
    done = keelwatch("assess", folder, folder / "conditions" / "half.toml", tmp_path / "absent.toml", "--json")
    assert (done.returncode, done.stdout) == (2, "")
    assert "absent.toml" in done.stderr
