from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from physics.hull.interface import Waterline
from physics.loading import Loading, Weight
from physics.planning import grounding
from physics.planning.refusal import floating
from physics.stability.assess import assess
from physics.stability.initial import initial_stability
from tests.physics.boxes import box_ship, box_tables

TONNES_A_METRE = 100 * 20 * 1.025


def afloat(ship):
    return floating(ship, initial_stability(ship, Loading()))


@settings(max_examples=12)
@given(reaction_t=st.floats(50, 500), x_m=st.floats(10, 90), tabled=st.booleans())
def test_the_ground_acts_as_a_weight_taken_from_the_keel(reaction_t, x_m, tabled):
    ship = box_ship(hull=box_tables() if tabled else None)
    lightened = assess(ship, Loading(weights=(Weight("ground", -reaction_t, x_m, 0, 0),)))
    now = grounding.aground(afloat(ship), lightened.waterline)
    assert now.reaction_t == approx(reaction_t, abs=0.1)
    assert grounding.contact_m(afloat(ship), now) == approx((x_m, 0), abs=0.05)
    assert now.gm_m * 10_250 == approx(lightened.gm_m * (10_250 - reaction_t), abs=1)


def test_a_falling_tide_amidships_adds_the_weight_of_each_layer_until_gm_is_gone():
    her = afloat(box_ship(1.0))
    now = grounding.aground(her, Waterline(4.9))
    assert grounding.after_fall(her, now, 50, 0.4).reaction_t == approx(0.5 * TONNES_A_METRE)
    # (T/2 + B²/12T)·T/5 = KG.
    draught_m = (10 * her.burden.kg_m - 400 / 6) ** 0.5
    assert grounding.fall_to_lose_gm_m(her, now, 50)[0] == approx(4.9 - draught_m, abs=0.005)


def test_aground_at_one_end_a_box_puts_a_quarter_as_much_on_the_ground():
    her = afloat(box_ship(1.0))
    then = grounding.after_fall(her, grounding.aground(her, Waterline(5)), 100, 0.4)
    assert then.reaction_t == approx(0.4 * TONNES_A_METRE / 4, rel=0.04)


def test_the_weights_that_float_her():
    ship, cargo = box_ship(3.0, draught_m=4), Loading(weights=(Weight("cargo", TONNES_A_METRE, 50, 0, 5),))
    assert grounding.floated_by(ship, cargo, 50, 4.8, 50, None)[0] == approx(0.2 * TONNES_A_METRE)
    mass_t, shifted = grounding.floated_by(ship, cargo, 100, 4.8, 90, 10)
    assert assess(ship, shifted).waterline.draught_fwd_m == approx(4.8, abs=0.001)
    assert mass_t == approx(10_250 * (100**2 / 60) * 0.4 / (100 * 80), rel=0.04)
    assert grounding.floated_by(ship, cargo, 50, 4.8, None, 10) is None
