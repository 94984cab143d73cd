import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from physics.crosscheck.drift import drift_per_step, present_drift
from physics.crosscheck.heeling import Balance, inclined_gm, stiffening_m, turning_moment_tm, wind_moment_tm
from physics.crosscheck.listing import Cause, Evidence, cause_of_heel
from physics.crosscheck.resonance import is_parametric
from physics.crosscheck.unaccounted import Ledger, Uncertain, unaccounted_mass


def test_the_textbook_inclining_test_whatever_was_calculated():
    """Benedek 3.8.12: 1.23 t moved 5.85 m swings a 4.675 m pendulum by 34 mm, so GM is 0.496 m."""
    heel_deg = math.degrees(math.atan(0.034 / 4.675))
    for calculated_m in (0.2, 0.5, 1.5):
        before = Balance(1945 * 1.025, calculated_m, 2.76, 0.0, 0.0, 0.0)
        after = Balance(1945 * 1.025, calculated_m, 2.76, heel_deg, 0.0, 1.23 * 5.85)
        assert inclined_gm(before, after).gm_m == pytest.approx(0.496, abs=0.001)


@given(st.floats(0.1, 2), st.floats(-4, 4), st.floats(0.5, 3), st.floats(-0.3, 0.3))
def test_an_unknown_steady_moment_and_a_known_change_of_gm_drop_out(gm_m, heel_deg, tilt_deg, hidden_lever_m):
    def rest(true_gm_m, angle_deg):
        slope = math.tan(math.radians(angle_deg))
        moment_tm = 1000 * ((true_gm_m + 1.5 * slope**2) * slope - hidden_lever_m)
        return Balance(1000, true_gm_m + 0.4, 3.0, angle_deg, 0.01, moment_tm)

    assert inclined_gm(rest(gm_m + 0.005, heel_deg), rest(gm_m, heel_deg + tilt_deg)).gm_m == pytest.approx(gm_m)


def test_heeling_against_the_push_gives_no_gm():
    assert inclined_gm(Balance(1000, 1, 3, 0, 0, 0), Balance(1000, 1, 3, -1, 0, 20)) is None


def test_she_heels_outward_in_a_turn_by_v_squared_over_r():
    speed_m_s, radius_m = 10 * 1852 / 3600, 300
    rate_deg_min = math.degrees(speed_m_s / radius_m) * 60
    assert turning_moment_tm(1000, 10, rate_deg_min, 2.0) == pytest.approx(-1000 * speed_m_s**2 / radius_m / 9.81 * 2.0)


def test_the_weather_criterions_wind_from_port_gives_its_lever_to_starboard():
    assert wind_moment_tm(26 * 3600 / 1852, 270, 800, 7) / 7749 == pytest.approx(0.03713, abs=1e-5)


def test_a_lolling_ship_rolls_as_if_her_gm_were_twice_as_large_and_positive():
    loll_deg = math.degrees(math.atan(math.sqrt(2 * 0.02 / 2.6)))
    assert -0.02 + stiffening_m(2.6, loll_deg) == pytest.approx(0.04)


@given(st.floats(10, 200), st.floats(0, 60), st.floats(-5, 5), st.floats(0, 12))
def test_a_hidden_weight_is_found_where_it_was_put(mass_t, x_m, y_m, z_m):
    declared = (29.0, 0.1, 3.5)
    centre = [
        (1000 * own + mass_t * added) / (1000 + mass_t) for own, added in zip(declared, (x_m, y_m, z_m), strict=True)
    ]
    found = unaccounted_mass(
        Ledger(*map(Uncertain, (1000 + mass_t, *centre))), Ledger(*map(Uncertain, (1000, *declared)))
    )
    assert [found.mass_t.value, found.x_m.value, found.y_m.value, found.z_m.value] == pytest.approx(
        [mass_t, x_m, y_m, z_m], abs=1e-6
    )


LEVER_M = 0.5 * math.tan(math.radians(6))


@pytest.mark.parametrize(
    ("evidence", "cause"),
    [
        (Evidence(0.2, 0.5), Cause.UPRIGHT),
        (Evidence(6, 0.5, weights_lever_m=LEVER_M), Cause.DECLARED_WEIGHT),
        (Evidence(6, 0.5, wind_lever_m=LEVER_M), Cause.WIND),
        (Evidence(-6, 0.5, turn_lever_m=-LEVER_M), Cause.TURN),
        (Evidence(6, 0.5, gm_shown_positive=True), Cause.UNDECLARED_WEIGHT),
        (Evidence(6, 0.5), Cause.UNKNOWN),
        (Evidence(6, 0.5, wind_lever_m=-LEVER_M), Cause.UNKNOWN),
        (Evidence(7, -0.02, weights_lever_m=0.01), Cause.LOLL),
        (Evidence(7, 0.5, flopped=True), Cause.LOLL),
    ],
)
def test_causes_of_heel_are_told_apart(evidence, cause):
    assert cause_of_heel(evidence) is cause


def test_a_drift_is_told_from_a_step_and_from_noise():
    assert drift_per_step([0.01 * step for step in range(40)], 0.05) == pytest.approx(0.01)
    assert all(drift_per_step([float(step > edge) for step in range(40)], 0.05) is None for edge in range(40))
    assert drift_per_step(list(np.random.default_rng(1).normal(0, 0.02, 40)), 0.05) is None


@given(st.floats(0.002, 1), st.integers(0, 200))
def test_a_drift_is_seen_without_a_break_once_it_shows_and_ends_when_it_stops(step, quiet):
    values = [0.0] * quiet + [step * count for count in range(200)]
    seen = [present_drift(values[: quiet + count], 0.05, 0.0) for count in range(70, 200, 7)]
    assert seen == pytest.approx([step] * len(seen))
    assert present_drift(values + values[-1:] * 70, 0.05, 0.0) == 0


@pytest.mark.parametrize(
    ("growth", "pitch_period_s", "expected"), [(1.15, 5, True), (1.0, 5, False), (1.15, 10, False), (1.15, 4.5, False)]
)
def test_parametric_roll_needs_growth_and_pitch_in_step_at_twice_the_frequency(growth, pitch_period_s, expected):
    time_s = np.arange(-80, 0, 0.2)
    swings_deg = [3 * growth**swing for swing in range(9)]
    roll_deg, pitch_deg = 9 * np.cos(2 * np.pi * time_s / 10), 2 * np.sin(2 * np.pi * time_s / pitch_period_s)
    assert is_parametric(swings_deg, 2, 10, time_s, roll_deg, pitch_deg) is expected


@pytest.mark.parametrize(("roll", "pitch", "expected"), [(5, 4, False), (7, 4, True), (7, 1, False), (10, 1, True)])
def test_with_slight_pitch_parametric_roll_must_be_half_as_large_again(roll, pitch, expected):
    time_s = np.arange(-80, 0, 0.2)
    swings_deg = [roll * 1.15**swing for swing in range(-8, 1)]
    roll_deg, pitch_deg = roll * np.cos(2 * np.pi * time_s / 10), pitch * np.sin(2 * np.pi * time_s / 5)
    assert is_parametric(swings_deg, 6, 10, time_s, roll_deg, pitch_deg) is expected
