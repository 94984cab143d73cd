import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from physics.roll.radius import (
    calibrated_radius,
    gm_from_period,
    natural_period_s,
    rough_radius,
    stated_radius,
    tabled_radius,
)
from physics.roll.result import PeriodEstimate, Refusal, refused


def period(period_s, log_sigma=0.0):
    reach = math.exp(1.645 * log_sigma)
    interval = {"period_low_s": period_s / reach, "period_high_s": period_s * reach}
    return PeriodEstimate(True, period_s=period_s, log_sigma=log_sigma, **interval)


def test_gm_is_the_length_that_a_pendulum_would_give():
    # A radius of 1 m and a GM of 1 m make a one-metre pendulum, whose period is 2.006 s.
    assert gm_from_period(period(2.006), stated_radius(1)).gm_m == approx(1, rel=0.001)


def test_the_doubts_of_period_and_radius_add_in_squares_and_count_double():
    gm = gm_from_period(period(10, 0.03), stated_radius(4, 0.04))
    assert gm.log_sigma == approx(0.1)
    assert (gm.gm_m / gm.gm_low_m, gm.gm_high_m / gm.gm_m) == approx((math.exp(0.1645),) * 2)


@given(period_s=st.floats(2, 50), gm_m=st.floats(0.02, 12))
def test_a_calibrated_radius_gives_back_the_known_gm(period_s, gm_m):
    radius = calibrated_radius(period(period_s, 0.01), gm_m)
    assert gm_from_period(period(period_s), radius).gm_m == approx(gm_m)
    assert natural_period_s(gm_m, radius.radius_m) == approx(period_s)


def test_the_rough_formulas_admit_the_true_gm_of_the_kvlcc2_tanker():
    gm = gm_from_period(period(21.0), rough_radius(320, 58, 30, 20.8))
    assert gm.gm_low_m < 5.73 < gm.gm_high_m
    assert not gm.calibrated


def test_a_table_is_interpolated_and_less_sure_beyond_its_ends():
    inside, beyond, unknown = (tabled_radius([2, 4], [4.4, 4.0], draught_m) for draught_m in (3, 6, None))
    assert (inside.radius_m, beyond.radius_m) == approx((4.2, 4.0))
    assert inside.relative_sigma < min(beyond.relative_sigma, unknown.relative_sigma)


def test_a_refusal_gives_neither_gm_nor_a_calibration():
    assert gm_from_period(refused(Refusal.FORCED), stated_radius(4)) is None
    with pytest.raises(ValueError, match="forced by the waves"):
        calibrated_radius(refused(Refusal.FORCED), 1.0)
