import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from sensors.simulator.rolling import Roller, RollingShip
from sensors.simulator.sea import Excitation
from tests.sensors.simulator.curves import wall_sided

STEP_S = 0.1
TIME_S = np.arange(1, 4001) * STEP_S
HEEL_DEG = np.arange(0, 90.1, 0.25)
# With a GM of 1 m and a radius of 4 m.
NATURAL_RAD_S = math.sqrt(9.81) / 4


def pendulum(gm_m=1.0, radius_m=4.0, damping_ratio=0.05, quadratic_damping=0.0, **more):
    gz_m = gm_m * np.sin(np.radians(HEEL_DEG))
    return RollingShip(HEEL_DEG, gz_m, radius_m, damping_ratio, quadratic_damping, **more)


def roll_deg(ship, start_deg=0.0, slope_rad=0.0, crest_m=0.0):
    calm = np.zeros_like(TIME_S)
    return Roller(start_deg).advance(ship, Excitation(calm, calm + slope_rad, calm + crest_m, calm, calm + 1), STEP_S)


def period_s(roll):
    rising_s = TIME_S[:-1][(roll[:-1] < 0) & (roll[1:] >= 0)]
    return np.ptp(rising_s) / (len(rising_s) - 1)


def peaks(roll):
    return roll[1:-1][(roll[1:-1] > roll[:-2]) & (roll[1:-1] >= roll[2:])]


@given(st.floats(0.2, 5), st.floats(1, 8))
def test_small_rolls_have_the_natural_period(gm_m, radius_m):
    roll = roll_deg(pendulum(gm_m, radius_m, damping_ratio=0), start_deg=1)
    assert period_s(roll) == approx(2 * math.pi * radius_m / math.sqrt(9.81 * gm_m), rel=2e-3)


def test_a_swing_of_sixty_degrees_is_as_slow_as_the_elliptic_integral_says():
    roll = roll_deg(pendulum(damping_ratio=0), start_deg=60)
    assert period_s(roll) == approx(1.0732 * 2 * math.pi / NATURAL_RAD_S, rel=2e-3)


def test_free_rolling_decays_by_the_logarithmic_decrement():
    first, second, *_ = peaks(roll_deg(pendulum(), start_deg=3))
    assert math.log(first / second) == approx(2 * math.pi * 0.05, rel=0.02)


def test_quadratic_damping_adds_eight_thirds_of_itself_to_the_inverse_amplitude_each_roll():
    amplitudes = np.radians(peaks(roll_deg(pendulum(damping_ratio=0, quadratic_damping=0.3), start_deg=10)))
    assert np.diff(1 / amplitudes).mean() == approx(8 / 3 * 0.3, rel=0.02)


@pytest.mark.parametrize("tuning", [0.5, 1.0, 2.0])
def test_regular_waves_are_magnified_as_by_a_linear_oscillator(tuning):
    roll = roll_deg(pendulum(), slope_rad=math.radians(0.2) * np.sin(tuning * NATURAL_RAD_S * TIME_S))
    assert roll[-1000:].max() == approx(0.2 / math.hypot(1 - tuning**2, 2 * 0.05 * tuning), rel=0.02)


@pytest.mark.parametrize(("swing_of_gm", "tuning", "grows"), [(0.24, 2, True), (0.16, 2, False), (0.24, 2.5, False)])
def test_parametric_roll_needs_two_waves_a_roll_and_gm_to_swing_by_four_times_the_damping(swing_of_gm, tuning, grows):
    roll = roll_deg(pendulum(gm_per_crest=swing_of_gm), 1, crest_m=np.cos(tuning * NATURAL_RAD_S * TIME_S))
    assert (roll[-200:].max() > 1) == grows


@pytest.mark.parametrize("side", [-1, 1])
def test_without_gm_she_settles_at_the_wall_sided_angle_of_loll(side):
    roll = roll_deg(RollingShip(*wall_sided(-0.1, 3.0), 4.0, 0.2), start_deg=side * 8)
    assert roll[-1] == approx(side * math.degrees(math.atan(math.sqrt(2 * 0.1 / 3.0))), abs=0.05)


def test_a_lever_greater_than_any_gz_lays_her_on_her_beam_ends():
    assert roll_deg(RollingShip(*wall_sided(0.3, 3.0), 4.0, heeling_lever_m=-1.0))[-1] == -90
