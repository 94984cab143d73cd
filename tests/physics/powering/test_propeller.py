import math
from dataclasses import replace
from operator import attrgetter

from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from physics.powering.curve import Curve
from physics.powering.propeller import ScaleEffect, Screw
from physics.powering.propulsion import FixedEfficiency, Screws
from physics.powering.water import Water

FRESH = Water.of_salinity(15, 0)
WATER = Water.of_density(15, 1.0)
# The size and torque of Benedek's pusher tug. His curves are not printed, so these straight ones are made up.
SCREW = Screw(1.6, Curve((0, 1), (0.45, 0.05)), Curve((0, 1), (0.07, 0.014)))
BLADES = ScaleEffect(1.6, 0.55, 0.46, 30e-6, model_diameter_m=0.2, model_rps=20)
TORQUE = attrgetter("torque_n_m")


def tug_rps(blades):
    return replace(SCREW, scale_effect=blades).giving(TORQUE, 14_942, 2.0, WATER).rps


@given(st.floats(0, 1), st.floats(2, 30), st.floats(0, 1e-4))
def test_the_correction_vanishes_for_equal_friction(advance_ratio, rps, roughness_m):
    """An eighth of the size at 64 times the revolutions has the same Reynolds number."""
    blades = ScaleEffect(1.6, 0.55, 0.46, roughness_m, 0.2, 64 * rps, roughness_m / 8)
    assert blades.changes(1.6, advance_ratio, rps, FRESH) == approx((0, 0), abs=1e-12)


def test_the_correction_by_hand():
    """Both are fully rough: c/k of 1,000 gives C_F 0.008448 and 10,000 gives 0.004934.

    q = π/4 × 0.55 × 0.003514 × (0.25 + 5.5517) = 0.008807, and φ = 23.00°.
    """
    blades = ScaleEffect(1.6, 0.55, 0.5, 500e-6, 0.8, 100, 25e-6)
    assert blades.changes(1.6, 0.5, 5, FRESH) == approx((-0.003441, 0.003040), rel=0.001)


@given(st.floats(20e-6, 500e-6))
def test_a_rougher_blade_turns_slower_at_the_same_torque(roughness_m):
    assert tug_rps(replace(BLADES, roughness_m=1.2 * roughness_m)) < tug_rps(replace(BLADES, roughness_m=roughness_m))


def test_the_tugs_correction_has_the_papers_direction_and_size():
    """The paper has 5.044 falling to 5.013 a second: 0.6 %."""
    assert tug_rps(None) == approx(5.044, rel=0.005)
    assert 0.002 < 1 - tug_rps(replace(BLADES, roughness_m=100e-6)) / tug_rps(None) < 0.012


def test_revolutions_torque_and_power_by_hand():
    """At 5 /s and 4 m/s of advance J is 0.5, K_T 0.25 and K_Q 0.042: 40.96 kN and 11.010 kN·m in open water."""
    twin = Screws(SCREW, 2, wake_fraction=0.2, thrust_deduction=0.15, relative_rotative_efficiency=1.02)
    drive = twin.drive(2 * 0.85 * 40_960, 5.0, WATER)
    assert (drive.rpm, drive.thrust_n, drive.torque_n_m) == approx((300, 40_960, 11_010 / 1.02), rel=1e-4)
    assert drive.delivered_power_w == approx(2 * 10 * math.pi * 11_010 / 1.02, rel=1e-4)
    assert not drive.outside


@given(st.floats(2e4, 5e5), st.floats(0.5, 8), st.integers(1, 3))
def test_power_and_revolutions_each_give_the_resistance_back(resistance_n, speed_m_s, count):
    screws = Screws(replace(SCREW, scale_effect=BLADES), count, 0.25, 0.2, 1.01)
    drive = screws.drive(resistance_n, speed_m_s, WATER)
    assert screws.overcome_n(drive.delivered_power_w, None, speed_m_s, WATER) == approx(resistance_n, rel=1e-5)
    assert screws.overcome_n(None, drive.rpm, speed_m_s, WATER) == approx(resistance_n, rel=1e-5)


def test_beyond_its_curves_it_says_so_and_implies_no_resistance():
    screws = Screws(SCREW, 1, 0, 0)
    assert "beyond" in screws.drive(1000, 10, WATER).outside[0]
    assert screws.overcome_n(None, 60, 10, WATER) is None
    assert screws.overcome_n(1, None, 10, WATER) is None


def test_a_fixed_efficiency_knows_power_alone():
    jet = FixedEfficiency(0.5)
    assert jet.drive(1000, 10, WATER)[:2] == (20_000, None)
    assert (jet.overcome_n(20_000, None, 10, WATER), jet.overcome_n(None, 500, 10, WATER)) == (1000, None)
