import json
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pytest import approx

from physics.hull.interface import Burden, NoAnswer, Outcome, Waterline
from physics.hull.mesh import MeshError, cone_volumes_m3
from physics.hull.shape import ShapeHull
from physics.tanks.shape import BoxTank
from tests.physics.hull.shapes import DTMB, barge, liquid, stl

ANGLES = np.arange(0, 81, 5.0)
BM_M = 20**2 / (12 * 5)


def half_laden(kg=7.0, tcg=0.0, lcg=50.0, liquids=()):
    """The barge at 5 m in fresh water, where KM is 2.5 + BM_M."""
    return Burden(10_000, lcg, tcg, kg, 1.0, tuple(liquids))


@pytest.fixture(scope="module")
def dtmb(shared):
    return ShapeHull(stl(shared / "vessels/dtmb5415/hull.stl"), DTMB)


def test_dtmb_hydrostatics_match_the_reference(shared, dtmb):
    for draught, *expected in np.loadtxt(
        shared / "vessels/dtmb5415/reference-hydrostatics.csv", delimiter=",", skiprows=1
    ):
        h = dtmb.hydrostatics(Waterline(draught))
        found = [h.volume_m3, h.lcb_m, h.kb_m, h.waterplane_area_m2, h.lcf_m, h.bmt_m, h.bml_m, h.wetted_area_m2]
        assert found == approx(expected, rel=1e-4)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("name", ["barge", "dtmb5415"])
def test_gz_matches_the_reference_within_a_millimetre(shared, dtmb, name, side):
    hull = barge() if name == "barge" else dtmb
    for case in json.loads((shared / "vessels" / name / "reference.json").read_text()).values():
        burden = Burden(case["displacement_t"], case["lcg_m"], 0, case["kg_m"], 1.025)
        gz_m = hull.righting_curve(burden, np.sort(side * ANGLES)).gz_m[::side]
        assert side * gz_m == approx(list(case["gz_m"].values()), abs=1e-3)


def test_dtmb_heels_as_published_under_an_off_centre_weight(dtmb):
    assert dtmb.equilibrium(Burden(8635, 71.67, 0.2, 7.555, 1.025)).heel_deg == approx(6.08, abs=0.01)


@given(st.floats(1500, 17_000), st.floats(64, 76), st.floats(-0.3, 0.3))
def test_a_warm_start_from_any_loading_gives_the_cold_answer(dtmb, displacement_t, lcg_m, tcg_m):
    start = dtmb.righting_curve(Burden(8635, 71.67, 0, 7.555, 1.025), np.arange(-90, 91, 30.0))
    burden, angles = Burden(displacement_t, lcg_m, tcg_m, 7, 1.025), np.arange(-90, 91, 22.5)
    cold = dtmb.righting_curve(burden, angles)
    assert len(cold.gz_m) == len(angles)
    assert dtmb.righting_curve(burden, angles, start).gz_m == approx(cold.gz_m, abs=3e-4)


@given(st.floats(0.01, 0.97), st.floats(-1, 1), st.floats(-0.1, 0.1))
def test_at_rest_buoyancy_equals_weight_and_stands_under_it(share, lead, tcg_m):
    hull = barge()
    burden = Burden(20_000 * share, 50 + 25 * (1 - share) * lead, tcg_m, 3.0, 1.0)
    water = hull.equilibrium(burden)
    body = hull.hydrostatics(water)
    rise_m = burden.kg_m - body.kb_m
    assert body.volume_m3 == approx(burden.displacement_t, rel=1e-6)
    assert body.lcb_m - burden.lcg_m == approx(rise_m * water.trim_m / 100, abs=1e-4)
    assert body.tcb_m - tcg_m == approx(rise_m * math.tan(math.radians(water.heel_deg)), abs=1e-4)


@pytest.mark.parametrize("gm_m", [-0.0005, -0.02, -0.5])
def test_negative_gm_lolls_to_the_wall_sided_angle(gm_m):
    heel_deg = barge().equilibrium(half_laden(2.5 + BM_M - gm_m)).heel_deg
    assert heel_deg == approx(math.degrees(math.atan(math.sqrt(-2 * gm_m / BM_M))), abs=1e-3)


def test_she_lolls_to_the_side_of_the_least_list():
    assert barge().equilibrium(half_laden(2.6 + BM_M, tcg=-1e-4)).heel_deg < -9


@pytest.mark.parametrize(
    ("burden", "outcome", "words"),
    [
        (Burden(20_001, 50, 0, 5, 1.0), Outcome.SINKS, "20,000 t"),
        (Burden(18_000, 60, 0, 6, 1.0), Outcome.SINKS, "by the head"),
        (half_laden(12), Outcome.CAPSIZES, "capsizes"),
        (half_laden(tcg=-3), Outcome.CAPSIZES, "to port"),
        (half_laden(math.nan), Outcome.NO_CONVERGENCE, "known centre"),
    ],
)
def test_a_lost_ship_has_a_name_and_no_number(burden, outcome, words):
    with pytest.raises(NoAnswer, match=words) as refusal:
        barge().equilibrium(burden)
    assert refusal.value.outcome is outcome


def test_a_capsizing_ship_still_has_a_curve():
    assert (barge().righting_curve(half_laden(12), ANGLES).gz_m[1:] < 0).all()


@pytest.mark.parametrize("draught_m", [0, -1, 10.5])
def test_no_hydrostatics_without_a_waterplane(draught_m):
    with pytest.raises(NoAnswer):
        barge().hydrostatics(Waterline(draught_m))


@pytest.mark.parametrize("shifts", [True, False])
def test_slack_liquid_costs_what_the_textbook_says(shifts):
    tank, angles = BoxTank((40, 60), (-4, 4), (0, 8)), np.array([-20.0, 5, 20])
    slack = barge().righting_curve(half_laden(liquids=[liquid(tank, 0.5, 0.9, shifts)]), angles)
    form = 1 + shifts * np.tan(np.radians(angles)) ** 2 / 2
    loss_m = form * np.sin(np.radians(angles)) * 0.9 * 20 * 8**3 / 12 / 10_000
    assert barge().righting_curve(half_laden(), angles).gz_m - slack.gz_m == approx(loss_m, abs=1e-6)


def test_on_her_side_the_liquid_lies_against_the_tank_wall():
    tanks = [liquid(BoxTank((40, 60), (y, y + 8), (0, 2)), 0.25) for y in (-8, 0)]
    loss_m = np.subtract(*(barge().righting_curve(half_laden(liquids=t), np.array([90.0])).gz_m for t in ([], tanks)))
    assert loss_m == approx(2 * 80 * (1 - 0.25) / 10_000, abs=1e-6)


@pytest.mark.parametrize("shifts", [True, False])
def test_a_long_slack_tank_adds_to_the_trim(shifts):
    burden = half_laden(lcg=50.2, liquids=[liquid(BoxTank((10, 90), (-4, 4), (0, 8)), 0.5, shifts=shifts)])
    gml_m = 2.5 + 100**2 / 60 - 7 - 8 * 80**3 / 12 / 10_000
    assert barge().upright(burden).waterline.trim_m == approx(100 * 0.2 / gml_m, rel=1e-4)


def test_kn_and_the_height_of_the_deck_edge():
    hull, angles = barge(), np.array([0, 15, math.degrees(math.atan(0.5))])
    curve, heel = hull.righting_curve(half_laden(tcg=0.3), angles), np.radians(angles)
    assert curve.kn_m == approx((2.5 + BM_M * (1 + np.tan(heel) ** 2 / 2)) * np.sin(heel), abs=1e-5)
    assert curve.heights_m(hull.deck_edge).min(axis=1) == approx(5 * np.cos(heel) - 10 * np.sin(heel), abs=1e-4)


def test_sections_and_waterline_of_a_box():
    hull = barge()
    areas_m2 = hull.section_areas_m2([-1, 0, 37, 100], [0, 2, 12])
    assert areas_m2 == approx(np.array([[0, 0, 0]] + [[0, 40, 200]] * 3))
    assert hull.hydrostatics(Waterline(3, trim_m=2)).waterline_length_m == approx(math.hypot(100, 2))


def test_section_areas_add_up_to_the_volume(dtmb):
    x_m = np.linspace(-2, 152, 300)
    assert np.trapezoid(dtmb.section_areas_m2(x_m, [6.15])[:, 0], x_m) == approx(8386.465, rel=1e-3)


def test_flooding_amidships_matches_lost_buoyancy_in_closed_form():
    hull = barge()
    damaged = hull.flooded([(hull.inside((40, 60), (-11, 11), (-1, 11)), 0.85)])
    upright, draught_m = damaged.upright(half_laden()), 10_000 / (20 * (100 - 17))
    assert upright.waterline.draught_m == approx(draught_m)
    assert upright.kmt_m == approx(draught_m / 2 + 83 * 20**3 / 12 / 10_000)
    with pytest.raises(NoAnswer, match="sinks"):
        hull.flooded([(hull.triangles, 1.0)])


def test_a_flooded_wing_heels_her_towards_it():
    hull = barge()
    damaged = hull.flooded([(hull.inside((45, 55), (-10, -7), (0, 10)), 1.0)])
    assert damaged.equilibrium(replace(half_laden(), kg_m=5)).heel_deg < -1


@settings(max_examples=6)
@example(139.5, 0.0, 2.0)
@given(st.floats(5, 140), st.floats(-5, 5), st.floats(0.5, 9))
def test_boxes_that_tile_space_share_out_the_whole_hull(dtmb, x_m, y_m, z_m):
    total_m3 = 0.0
    for spans in (
        ((-9, x_m), (-20, 20), (-9, 30)),
        ((x_m, 160), (-20, 20), (z_m, 30)),
        ((x_m, 160), (y_m, 20), (-9, z_m)),
        ((x_m, 160), (-20, y_m), (-9, z_m)),
    ):
        try:
            total_m3 += cone_volumes_m3(dtmb.inside(*spans)).sum()
        except MeshError:
            continue
    assert total_m3 == approx(dtmb.volume_m3, rel=1e-7)


def test_a_box_outside_the_hull_is_refused():
    with pytest.raises(MeshError, match="outside the hull"):
        barge().inside((10, 20), (10, 12), (0, 2))
