import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from daemon.assessment import describe_assessment
from physics.hull.interface import Dimensions, Outcome, Waterline
from physics.hull.tables.grid import ByDraught, Grid
from physics.loading import Loading, SideArea, Weight
from physics.ship import Opening, Propeller, Ship
from physics.stability.assess import assess
from physics.stability.initial import initial_stability
from physics.stability.levers import Levers
from physics.stability.results import Bound, Side
from physics.stability.rules import Icing, Rules
from physics.stability.windage import WindageProfile, WindageTable
from tests.physics.boxes import BARGE, box_ship, box_tables, verdicts, wall_sided_area_m_rad, wall_sided_gz_m

EMPTY = Loading()
GENERAL = ["is2008-general"]
# Hull and a deckhouse 20 m long and 10 m high.
PROFILE = WindageProfile(((0, 0), (100, 0), (100, 10), (20, 10), (20, 20), (0, 20)))


def test_the_curve_and_its_area_follow_the_wall_sided_formula():
    curve = assess(box_ship(1.0), EMPTY).gz
    assert curve.heel_deg.tolist() == list(range(0, 91, 5))
    assert curve.gz_m[:6] == approx(wall_sided_gz_m(1.0, 20 / 3, curve.heel_deg[:6]), abs=1e-4)
    assert curve.dynamic_m_rad[:6] == approx(wall_sided_area_m_rad(1.0, 20 / 3, curve.heel_deg[:6]), abs=2e-4)


@given(st.floats(0.01, 0.5))
def test_the_side_of_the_list_governs_and_either_side_is_the_same(tcg_m):
    port, starboard = (assess(box_ship(tcg_m=sign * tcg_m, criteria=GENERAL), EMPTY) for sign in (-1, 1))
    assert (port.gz.side, starboard.gz.side) == (Side.PORT, Side.STARBOARD)
    assert port.waterline.heel_deg == approx(-starboard.waterline.heel_deg, abs=1e-3)
    assert port.gz.gz_m == approx(starboard.gz.gz_m, abs=1e-4)
    assert (port.gz.gz_m[0], port.gz_other_side.gz_m[0]) == approx((-tcg_m, tcg_m))
    assert port.gm_required_m == approx(starboard.gm_required_m, abs=1e-3)


def test_a_virtual_rise_of_g_is_the_same_as_a_real_one():
    risen = assess(box_ship(1.0, tcg_m=0.05, criteria=GENERAL), EMPTY, kg_rise_m=0.6)
    real = assess(box_ship(0.4, tcg_m=0.05, criteria=GENERAL), EMPTY)
    assert (risen.gm_m, risen.waterline.heel_deg) == approx((0.4, real.waterline.heel_deg))
    assert [verdict.value for verdict in risen.criteria] == approx([verdict.value for verdict in real.criteria])


def test_a_start_changes_no_answer():
    warm = assess(box_ship(0.5), EMPTY, start=assess(box_ship(2.0, draught_m=3.0), EMPTY))
    assert warm.gz.gz_m == approx(assess(box_ship(0.5), EMPTY).gz.gz_m, abs=1e-4)


def test_a_ship_that_sinks_has_no_reassuring_figure():
    found = assess(box_ship(criteria=GENERAL), Loading(weights=(Weight("Ore", 11000, 50, 0, 3),)))
    assert (found.outcome, found.burden.displacement_t) == (Outcome.SINKS, 21250)
    assert (found.gm_m, found.waterline, found.gz, found.passed) == (None, None, None, False)
    assert {verdict.passed for verdict in found.criteria} == {None}
    assert found.required.bound is Bound.AT_LEAST


def test_a_ship_that_capsizes_still_has_her_gm_and_curve():
    found = assess(box_ship(-3.0, criteria=GENERAL), EMPTY)
    assert (found.outcome, found.waterline, found.loll, found.passed) == (Outcome.CAPSIZES, None, False, False)
    assert (found.gm_m, found.range_deg, found.capsizing_lever_m) == approx((-3.0, 0, 0))
    assert found.gz.gz_m.max() < 1e-6


def test_a_lolling_ship_never_passes():
    found = assess(box_ship(-0.1, rules=Rules(owner={"max_heel_deg": 15})), EMPTY)
    assert found.waterline.heel_deg == approx(math.degrees(math.atan(math.sqrt(0.2 / (20 / 3)))), abs=0.01)
    assert (found.loll, found.passed) == (True, False)


def test_the_smallest_vessel_has_her_limit_and_nothing_else():
    found = assess(Ship(Dimensions(12, 4, 2), rules=Rules(min_gm_m=0.45)), EMPTY)
    assert (found.outcome, found.gm_m, found.gm_required_m) == (Outcome.NO_DATA, None, approx(0.45))
    assert found.criteria[0].passed is None


def test_trim_beyond_the_tables_is_said():
    ship = box_ship(hull=box_tables(trims_m=(-1.0, 0.0)))
    assert not any("Trim" in note for note in assess(ship, Loading(weights=(Weight("", 100, 10, 0, 5),))).notes)
    assert "Trim +0.24 m is outside" in assess(ship, Loading(weights=(Weight("", 100, 90, 0, 5),))).notes[0]


@pytest.mark.parametrize("tcg_m", [-0.05, 0.0, 0.05])
def test_the_first_opening_on_either_side_sets_the_flooding_angle(tcg_m):
    openings = (Opening("Door", 30, 8, 8.5), Opening("Vent", 70, -9, 8))
    found = assess(box_ship(tcg_m=tcg_m, openings=openings), EMPTY)
    assert (found.flooding_angle_deg, found.flooding_opening) == (
        approx(math.degrees(math.atan(3 / 9)), abs=0.02),
        "Vent",
    )


def test_an_opening_under_water_floods_at_once():
    found = assess(box_ship(openings=(Opening("Port light", 50, 10, 4.9),), criteria=GENERAL), EMPTY)
    assert (found.flooding_angle_deg, found.passed, found.capsizing_lever_m) == (0, False, 0)
    assert any("beyond her flooding angle" in note for note in found.notes)


@pytest.mark.parametrize(
    "particulars",
    [{"openings": (Opening("Vent", 50, 9, 8),)}, {"flooding_angles": Grid([(0, 2, 60), (0, 4, 50)])}],
)
def test_an_unknown_flooding_angle_is_not_taken_as_none(particulars):
    found = assess(box_ship(hull=box_tables(angles_deg=(10, 20, 30, 40)), criteria=GENERAL, **particulars), EMPTY)
    assert [verdicts(found)[name].passed for name in ("area_0_30", "area_0_40", "gz_30")] == [True, None, None]
    assert (found.capsizing_lever_m, found.passed) == (None, False)


@pytest.mark.parametrize("hull", [None, box_tables()])
def test_deck_edge_and_freeboard(hull):
    heel = math.radians(4)
    found = assess(box_ship(draught_m=6.0, tcg_m=wall_sided_gz_m(1, 50 / 9, 4) / math.cos(heel), hull=hull), EMPTY)
    assert found.deck_edge_angle_deg == approx(math.degrees(math.atan(0.4)), abs=0.05)
    assert found.freeboard_m == approx(4 * math.cos(heel) - 10 * math.sin(heel), abs=0.001)


def test_the_load_line_allows_for_fresh_water():
    ship = box_ship(summer_draught_m=5.2)
    fresh = assess(ship, Loading(water_density_t_m3=1.0))
    assert fresh.waterline.draught_m == approx(5.125)
    assert (assess(ship, EMPTY).load_line_margin_m, fresh.load_line_margin_m) == approx((0.2, 0.2))


def test_propeller_immersion():
    assert assess(box_ship(propeller=Propeller(2, 4, 4)), EMPTY).propeller_immersion_percent == approx(75)


@pytest.mark.parametrize("corners", [PROFILE.corners_m, PROFILE.corners_m[::-1]])
def test_windage_is_the_profile_above_the_water(corners):
    side = WindageProfile(corners).at(Waterline(5.0), 100)
    assert (side.area_m2, side.centre_z_m, side.underwater_centre_z_m) == approx((700, 6750 / 700, 2.5))


def test_windage_that_does_not_reach_the_waterline_is_unknown():
    table = WindageTable(ByDraught((2, 4), (800, 600)), ByDraught((2, 4), (6, 7)))
    assert table.at(Waterline(3.0), 100).arm_m == approx(5.0)
    assert table.at(Waterline(5.0), 100) is None
    assert WindageProfile(((0, 10), (20, 10), (20, 20), (0, 20))).at(Waterline(5.0), 100) is None


def test_deck_cargo_adds_to_the_wind_lever():
    found = assess(box_ship(windage=PROFILE), Loading(side_areas=(SideArea(300, 12.5),)))
    assert found.wind_lever_m == approx(504 * (6750 + 3750 - 1000 * 2.5) / (9810 * 10250))


def test_ice_gathers_on_the_deck_and_both_sides():
    ship = box_ship(windage=PROFILE, rules=Rules(icing=Icing(1500, 55, 11)))
    found = initial_stability(ship, Loading(icing=2.0))
    assert found.ice.mass_t == approx(2 * (45 + 0.015 * 700 * 1.05))
    assert found.ice.mass_t * found.ice.z_m == approx(2 * (45 * 11 + 0.015 * 6750 * 1.10))
    assert found.burden.displacement_t == approx(10250 + found.ice.mass_t)


def test_icing_without_windage_gives_no_ice_free_answer():
    found = assess(box_ship(), Loading(icing=1.0))
    assert (found.outcome, found.gm_m) == (Outcome.NO_DATA, None)


def test_range_peak_and_crossings_of_a_sine():
    heel_deg = np.arange(-90.0, 91, 5)
    levers = Levers.through(heel_deg, np.sin(np.radians(heel_deg * 2.4))).less(0.5)
    assert (levers.rest_deg[0], levers.vanishing_deg[0]) == approx((12.5, 62.5), abs=0.01)
    assert np.ravel(levers.peak(0.0, 90.0)) == approx([37.5, 0.5], abs=0.001)


def test_the_capsizing_lever_does_as_much_work_as_gz_up_to_flooding():
    found = assess(box_ship(openings=(Opening("Vent", 50, 10, 5 + 10 * math.tan(math.radians(20))),)), EMPTY)
    assert found.capsizing_lever_m == approx(wall_sided_area_m_rad(1, 20 / 3, 20) / math.radians(20), abs=0.001)


def test_a_square_barge_has_a_range_to_her_beam_ends():
    """With G at half the depth, B is under it again at exactly 90°."""
    found = assess(box_ship(55 / 6 - 5), EMPTY)
    assert found.range_deg == approx(90, abs=0.01)


@pytest.mark.parametrize("hull", [None, box_tables(angles_deg=(10, 20, 30, 45))])
@given(st.floats(-11000, 12000), st.floats(-50, 150), st.floats(-30, 30), st.floats(-10, 60))
def test_any_load_gives_a_result_that_is_finite_or_absent(hull, mass_t, x_m, y_m, z_m):
    sets = ["is2008-general", "is2008-weather", "is2008-timber", "is2008-wide-shallow"]
    ship = box_ship(hull=hull, criteria=sets, windage=PROFILE, size=BARGE)
    ship = replace(ship, openings=() if hull else (Opening("Vent", 20, 6, 11),))
    state = describe_assessment(assess(ship, Loading(weights=(Weight("", mass_t, x_m, y_m, z_m),))))
    assert not any(word in repr(state.model_dump()) for word in (": nan", ": inf", ": -inf", "nan,"))
    assert (state.outcome == "floating") == (state.heel_deg is not None) == (state.reason is None)
