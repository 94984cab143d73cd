"""Z. Benedek, Hajók I (1991), by section. The book measures x from midships and uses the small-angle formulas."""

import math
from dataclasses import replace

from pytest import approx

from physics.draughts.displacement import weigh
from physics.draughts.waterplane import fit_waterplane
from physics.hull.interface import Dimensions, Hydrostatics, Waterline
from physics.hull.tables.hull import TableHull
from physics.loading import Contents, Loading, Weight
from physics.ship import DraughtGauge, Ship
from physics.stability.assess import assess
from physics.tanks.shape import BoxTank
from physics.tanks.tank import Tank
from tests.physics.boxes import box_hull

PONTOON_SIZE = Dimensions(14.0, 4.0, 1.0)
PONTOON = Ship(PONTOON_SIZE, box_hull(PONTOON_SIZE), Weight("Pontoon", 5, 7, 0, 0.55))
CARGO = Weight("Cargo", 15, 9.5, 0, 2.0)
MIDSHIPS_M = 33.5
# The jib lifts 3 t from z 1.52 to its head at z 8.56, 9 m off the centreline.
LIFT = (Weight("On deck", -3, 32.298, 0, 1.52), Weight("On the hook", 3, 32.298, 9, 8.56))


def steamer(draught_m, volume_m3, lcb_m, kb_m, lcf_m, transverse_m4, longitudinal_m4):
    """The book gives one line of her tables; it is carried a little way up and down with a waterplane of 620 m²."""
    size = Dimensions(67.0, 11.3, 6.5)
    radii_m = transverse_m4 / volume_m3, longitudinal_m4 / volume_m3
    rows = [
        Hydrostatics(
            Waterline(draught_m + step_m),
            volume_m3 + 620 * step_m,
            MIDSHIPS_M + lcb_m,
            kb_m,
            620,
            MIDSHIPS_M + lcf_m,
            *radii_m,
        )
        for step_m in (-0.2, 0.2)
    ]
    return Ship(size, TableHull(size, rows))


def loaded_steamer(displacement_t=2333.0):
    ship = steamer(4.30, 2296, -0.05, 2.29, -1.32, 5580, 176_250)
    return replace(ship, lightship=Weight("Loaded", displacement_t, MIDSHIPS_M - 1.202, 0, 3.251))


def with_slack_tanks(*tanks):
    """Each is (length, breadth, density). Her weights already include the liquid, so it is taken off again."""
    geometry = {
        str(length): Tank(str(length), "", density, BoxTank((0, length), (-breadth / 2, breadth / 2), (0, 2)))
        for length, breadth, density in tanks
    }
    contents = {str(length): Contents(length * breadth * density, density) for length, breadth, density in tanks}
    counted = [Weight("", -length * breadth * density, length / 2, 0, 0.5) for length, breadth, density in tanks]
    return assess(replace(loaded_steamer(2296 * 1.025), tanks=geometry), Loading("", (*LIFT, *counted), contents))


def end_draughts_m(assessment):
    return assessment.waterline.draught_aft_m, assessment.waterline.draught_fwd_m


def test_3_8_1_a_load_forward_trims_the_pontoon():
    assert end_draughts_m(assess(PONTOON, Loading(weights=(CARGO,)))) == approx((0.06, 0.64), abs=0.005)


def test_3_8_2_a_second_load_aft_and_to_port_gives_four_corner_draughts():
    found = assess(PONTOON, Loading(weights=(CARGO, Weight("Second", 3, 2, -1, 2.25))))
    side_m = 2 * math.tan(math.radians(found.waterline.heel_deg))
    corners_m = [end_m + sign * side_m for end_m in end_draughts_m(found) for sign in (-1, 1)]
    assert corners_m == approx([0.37, 0.08, 0.72, 0.43], abs=0.01)


def test_3_8_3_a_load_at_the_bow_nearly_lifts_the_stern():
    found = assess(PONTOON, Loading(weights=(Weight("Bow", 2.13, 14, 0, 1.65),)))
    assert end_draughts_m(found) == approx((0.012, 0.236), abs=0.001)


def test_3_8_6_draughts_give_displacement_and_lcg():
    gauges = {"aft": DraughtGauge("aft", 0), "forward": DraughtGauge("forward", 67)}
    ship = replace(steamer(4.03, 2130, 0.04, 2.15, -1.06, 5400, 168_500), draught_gauges=gauges)
    weighed = weigh(ship, fit_waterplane(ship, {"aft": 4.90, "forward": 3.10}), 1.025, kg_m=4.24)
    # The book rounds the draught at the centre of flotation to 4.03 m, which is 1 t.
    assert weighed.displacement_t == approx(2183, abs=1.5)
    assert weighed.lcg_m - MIDSHIPS_M == approx(-2.03, abs=0.005)


def test_3_8_7_weights_give_draughts():
    found = assess(loaded_steamer(), Loading(water_density_t_m3=2333 / 2296))
    assert end_draughts_m(found) == approx((4.79, 3.77), abs=0.005)


def test_3_8_8_a_hanging_load_acts_at_the_jib_head():
    found = assess(loaded_steamer(), Loading(weights=LIFT, water_density_t_m3=2333 / 2296))
    assert found.gm_m == approx(1.46, abs=0.005)
    assert math.tan(math.radians(found.waterline.heel_deg)) == approx(0.0079, abs=0.00005)


def test_3_8_9_two_slack_tanks():
    ballast, oil = (13.5, 5.65, 1.025), (9.5, 4.5, 0.8)
    losses_m = [with_slack_tanks(tank).free_surface_correction_m for tank in (ballast, oil)]
    assert losses_m == approx([0.088, 0.025], abs=0.0005)
    assert with_slack_tanks(ballast, oil).gm_m == approx(1.35, abs=0.005)


def test_3_8_10_water_across_a_hold():
    assert with_slack_tanks((13.5, 11.3, 1.025)).free_surface_correction_m == approx(0.707, abs=0.0005)


def test_4_3_negative_gm_gives_an_angle_of_loll():
    ship = steamer(4.30, 2296, 0, 2.29, 0, 2.6 * 2296, 176_250)
    found = assess(replace(ship, lightship=Weight("", 2296 * 1.025, MIDSHIPS_M, 0, 2.29 + 2.6 + 0.02)), Loading())
    assert found.loll
    assert abs(found.waterline.heel_deg) == approx(7.1, abs=0.05)
