import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from physics.hull.interface import Outcome
from physics.loading import Contents, Loading
from physics.planning.damage import flood
from physics.planning.ingress import Leak, time_left
from physics.planning.refusal import CannotPlan
from physics.ship import Compartment
from physics.stability.rules import Rules
from physics.tanks.shape import BoxTank
from physics.tanks.tank import Tank
from tests.physics.boxes import box_ship, box_tables

KG_M = 2.5 + 400 / 60 - 2


def space(x=(40, 60), y=(-10, 10), z=(0, 10), permeability=1.0, id="hold"):
    return Compartment(id, id, BoxTank(x, y, z), permeability)


@settings(max_examples=10)
@given(length_m=st.floats(2, 35), permeability=st.floats(0.3, 1))
def test_the_barge_flooded_amidships_matches_the_closed_form_within_a_millimetre(length_m, permeability):
    hold = space((50 - length_m / 2, 50 + length_m / 2), permeability=permeability)
    left_m = 100 - permeability * length_m
    draught_m = 5 * 100 / left_m
    gm_m = draught_m / 2 + left_m * 20**3 / 12 / 10_000 - KG_M
    for hull, is_estimate in ((None, False), (box_tables(), True)):
        found = flood(box_ship(2.0, hull=hull), Loading(), [hold])
        assert found.is_estimate == is_estimate
        assert (found.waterline.draught_fwd_m, found.waterline.draught_aft_m, found.gm_m) == approx(
            (draught_m, draught_m, gm_m), abs=0.001
        )


def test_a_double_bottom_takes_no_waterplane_and_so_stiffens_her():
    for hull in (None, box_tables()):
        found = flood(box_ship(2.0, hull=hull), Loading(), [space(z=(0, 1))])
        assert found.waterline.draught_m == approx(5.2, abs=0.001)
        assert found.gm_m == approx(2 + 400 * (5.1 - 0.5) / 10_000, abs=0.001)


def test_the_estimate_for_a_wing_space_is_close_to_the_exact_answer():
    wing = space((70, 78), (5, 10))
    exact = flood(box_ship(2.0), Loading(), [wing]).waterline
    estimate = flood(box_ship(2.0, hull=box_tables(angles_deg=tuple(range(5, 30, 5)))), Loading(), [wing]).waterline
    assert estimate.heel_deg == approx(exact.heel_deg, rel=0.05)
    assert (estimate.draught_m, estimate.trim_m) == approx((exact.draught_m, exact.trim_m), abs=0.06)


def test_a_holed_tank_that_was_full_of_sea_water_changes_nothing_in_her_draught():
    tank = Tank("db", "DB", 1.025, BoxTank((40, 60), (-10, 10), (0, 1)))
    found = flood(
        box_ship(2.0, tanks={"db": tank}), Loading(tanks={"db": Contents(410, 1.025)}), [space(z=(0, 1), id="db")]
    )
    assert found.waterline.draught_m == approx(5 + 400 / 2000, abs=0.001)


def test_a_box_larger_than_the_hull_loses_only_what_is_inside():
    assert flood(box_ship(2.0), Loading(), [space(y=(-50, 50), z=(-5, 30))]).waterline.draught_m == approx(
        6.25, abs=0.001
    )


def test_a_ship_with_too_little_left_is_lost_by_either_method():
    assert flood(box_ship(2.0), Loading(), [space((20, 80))]).outcome is Outcome.SINKS
    assert flood(box_ship(2.0, hull=box_tables()), Loading(), [space((20, 80))]).waterline is None


def test_spaces_that_overlap_are_refused():
    with pytest.raises(CannotPlan, match="overlap"):
        flood(box_ship(), Loading(), [space(), space((55, 70), id="other")])


def test_time_left_until_the_level_meets_the_sea_and_the_space_is_full():
    # 400 m² rising a metre an hour; level when h = 5 + 400·h/2000.
    left = time_left(box_ship(3.0), Loading(), [Leak(space(), 400, 400)])
    assert left.to_sea_level_min == approx(60 * (6.25 - 1), abs=1)
    assert left.to_full_min == approx(9 * 60)
    assert left.danger is None


def test_the_free_surface_of_the_first_water_can_leave_no_time_at_all():
    # It takes 20·20³/12/10 000 = 1.33 m.
    left = time_left(box_ship(1.0, rules=Rules(min_gm_m=0.3)), Loading(), [Leak(space(), 0, 400)])
    assert left.danger == "GM is gone"
    assert math.floor(left.to_danger_min) == math.floor(left.to_criteria_min) == 0
