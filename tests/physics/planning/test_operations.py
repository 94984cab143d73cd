import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from physics.loading import Contents, Loading, Weight
from physics.planning import operations
from physics.planning.passage import moments, safety
from physics.planning.refusal import CannotPlan
from physics.stability.initial import initial_stability
from physics.stability.rules import Rules
from physics.tanks.shape import BoxTank
from physics.tanks.tank import Tank
from tests.physics.boxes import box_ship, box_tables

TANKS = {
    "low": Tank("low", "Low", 1.025, BoxTank((45, 55), (-10, 10), (0, 1))),
    "high": Tank("high", "High", 1.025, BoxTank((45, 55), (-5, 5), (8, 10))),
}
SHIP = box_ship(1.0, hull=box_tables(), tanks=TANKS, rules=Rules(min_gm_m=0.5))
CRATE = Weight("crate", 50, 50, 0, 2)
FULL = Loading(weights=(CRATE,), tanks={"low": Contents(205, 1.025)})


def worst(way):
    return min(moments(SHIP, way, 4), key=lambda moment: safety(moment.found))


def test_an_exchange_ends_as_it_began_but_is_at_its_worst_half_done():
    way = operations.exchange(SHIP, FULL, ["low"])
    assert initial_stability(SHIP, way(1)).gm_m == approx(initial_stability(SHIP, FULL).gm_m)
    dry_m = initial_stability(SHIP, Loading(weights=(CRATE,))).gm_m
    assert worst(way).share == approx(0.5, abs=0.001)
    assert worst(way).found.gm_m == approx(dry_m - 1.025 * 10 * 20**3 / 12 / 10_300, abs=0.001)


def test_filling_a_high_tank_is_worst_just_before_its_surface_stops_counting():
    assert worst(operations.fill_to(SHIP, FULL, "high", 200, 1.025)).share == approx(0.98, abs=0.001)


def test_a_hanging_load_acts_at_the_jib_head_from_the_first_instant():
    way = operations.lift(FULL, CRATE, (50, 12, 22), is_aboard=True)
    before, hooked, slewed = (initial_stability(SHIP, way(share)) for share in (0, 1e-9, 1))
    assert before.gm_m - hooked.gm_m == approx(50 * 20 / 10_505)
    assert (slewed.gm_m, slewed.burden.tcg_m) == approx((hooked.gm_m, 50 * 12 / 10_505))


@settings(max_examples=15)
@given(mass_t=st.floats(1, 205), share=st.floats(0, 1))
def test_a_transfer_or_a_shift_never_changes_the_displacement(mass_t, share):
    for way in (operations.transfer(SHIP, FULL, "low", "high", mass_t), operations.shift(FULL, CRATE, (20, 3, 9))):
        assert initial_stability(SHIP, way(share)).burden.displacement_t == approx(10_505)


def test_consumption_takes_the_lowest_tank_first():
    both = Loading(tanks={id: Contents(100, 1.025) for id in TANKS})
    order = operations.lowest_first(SHIP, both, ["high", "low"])
    after = operations.consume(SHIP, both, [(order, 130)])(1)
    assert (after.tanks["low"].mass_t, after.tanks["high"].mass_t) == approx((0, 70))


def test_fresh_water_sinks_her_by_the_ratio_of_the_densities():
    after = initial_stability(SHIP, operations.change_water(Loading(), 1.0)(1))
    assert after.upright.waterline.draught_m == approx(5 * 1.025)


@pytest.mark.parametrize(
    ("attempt", "reason"),
    [
        (lambda: operations.discharge(FULL, Weight("crate", 60, 50, 0, 2)), "more than crate"),
        (lambda: operations.fill_to(SHIP, FULL, "high", 250, 1.025), "holds 200.0 m³"),
        (lambda: operations.transfer(SHIP, FULL, "high", "low", None), "holds 0.0 t"),
        (lambda: operations.consume(SHIP, FULL, [(["low"], 300)]), "runs dry"),
        (lambda: operations.exchange(SHIP, FULL, ["high"]), "nothing to exchange"),
        (lambda: operations.lift(FULL, CRATE, (50, 0, 1), is_aboard=True), "below the load"),
    ],
)
def test_what_cannot_be_done_is_refused(attempt, reason):
    with pytest.raises(CannotPlan, match=reason):
        attempt()
