import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from physics.loading import Loading
from physics.planning import heeling
from physics.planning.heeling import Lever, worst_heel
from physics.planning.refusal import CannotPlan, floating
from physics.ship import Opening
from physics.stability.assess import assess
from physics.stability.results import Side
from physics.stability.windage import Windage
from tests.physics.boxes import box_ship, box_tables, wall_sided_area_m_rad, wall_sided_gz_m

SHIP, BM_M = box_ship(1.0), 400 / 60
FOUND = assess(SHIP, Loading())
HER = floating(SHIP, FOUND)


def test_dynamic_heel_under_a_small_lever_is_twice_the_steady_heel():
    heel = worst_heel(FOUND, Lever(0.01))
    assert heel.steady_deg == approx(math.degrees(0.01), rel=0.005)
    assert heel.dynamic_deg == approx(2 * heel.steady_deg, rel=0.005)


@settings(max_examples=15)
@given(lever_m=st.floats(0.01, 0.25))
def test_the_work_of_the_lever_equals_the_area_under_gz(lever_m):
    heel = worst_heel(FOUND, Lever(lever_m))
    assert wall_sided_gz_m(1, BM_M, heel.steady_deg) == approx(lever_m, rel=0.01)
    assert wall_sided_area_m_rad(1, BM_M, heel.dynamic_deg) == approx(
        lever_m * math.radians(heel.dynamic_deg), rel=0.01
    )


def test_the_margin_is_to_the_first_opening_and_on_the_side_of_the_list():
    ship = box_ship(1.0, tcg_m=-0.05, openings=(Opening("vent", 50, -10, 9),))
    heel = worst_heel(assess(ship, Loading()), Lever(0.05))
    assert (heel.side, heel.limit) == (Side.PORT, "flooding")
    assert heel.margin_deg == approx(math.degrees(math.atan(0.4)) - heel.dynamic_deg, abs=0.05)


def test_a_lever_that_she_can_bear_steadily_may_capsize_her_suddenly():
    assert worst_heel(FOUND, Lever(0.98 * FOUND.capsizing_lever_m)).survives
    heel = worst_heel(FOUND, Lever(1.02 * FOUND.capsizing_lever_m))
    assert heel.steady_deg is not None
    assert (heel.dynamic_deg, heel.limit, heel.survives) == (None, "capsize", False)


def test_a_ship_let_go_or_struck_in_a_roll_swings_as_far_to_the_other_side():
    swing = heeling.release(FOUND, 8.0)
    assert (swing.side, swing.dynamic_deg) == (Side.PORT, approx(8.0, abs=0.02))
    assert worst_heel(FOUND, Lever(0.005), roll_deg=2).dynamic_deg == approx(2 + 2 * math.degrees(0.005), abs=0.02)


def test_the_levers_are_the_textbook_moments_over_the_displacement():
    kg_m = 2.5 + BM_M - 1
    assert heeling.turn_lever(HER, 3600 / 1852 * 5, 200).upright_m == approx(25 / 9.81 / 200 * (kg_m - 2.5))
    assert heeling.towline_lever(HER, 981, 12.5, 30).upright_m == approx(100 * 0.5 * 10 / 10_250)
    assert heeling.wind_lever(HER, Windage(500, 7.5, 2.5), 26 * 3600 / 1852).upright_m == approx(
        504 * 2500 / 9810 / 10_250
    )
    assert heeling.crowd_centre_m(600, 20, 50) == approx(9)
    assert worst_heel(FOUND, heeling.weight_lever(HER, 20, -5)).steady_deg == approx(
        math.degrees(100 / 10_250), rel=0.005
    )


def test_the_safe_speed_heels_her_to_the_limit():
    lever_m = wall_sided_gz_m(1, BM_M, 10)
    speed_kn = math.sqrt(lever_m * 9.81 * 150 / (BM_M - 1)) * 3600 / 1852
    assert speed_kn - 0.12 < heeling.safe_speed_kn(FOUND, HER, 150, 10, Lever()) <= speed_kn + 0.01
    assert heeling.safe_speed_kn(FOUND, HER, 150, 10, Lever(1.1 * lever_m)) is None


def test_without_a_curve_there_is_no_answer():
    with pytest.raises(CannotPlan, match="no GZ curve"):
        worst_heel(assess(box_ship(hull=box_tables()), Loading()), Lever(0.01))
