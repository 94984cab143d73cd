import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from physics.planning.experiments import inclining, roll_test, settled_heel_deg
from physics.planning.refusal import CannotPlan
from physics.planning.survey import Mark, draught_survey, level_table
from tests.physics.boxes import box_hull

MOMENTS_TM = [50, -50, -50, 50]


def inclined(*gms_m, moments_tm=MOMENTS_TM):
    return inclining(1000, moments_tm, [moment / (1000 * gm_m) for moment, gm_m in zip(moments_tm, gms_m, strict=True)])


def test_the_three_per_cent_rule():
    # Four results ±d from their mean have a standard error of d/√3.
    assert inclined(0.95, 1.05, 0.95, 1.05).error_share == approx(0.05 / math.sqrt(3), rel=0.02)
    assert inclined(0.95, 1.05, 0.95, 1.05).objections == ()
    assert "must be under 3 %" in inclined(0.945, 1.055, 0.945, 1.055).objections[0]


@pytest.mark.parametrize(
    ("moments_tm", "objection"),
    [([50, -100], "2 of at least 4"), ([50, -50, 50, -50], "both sides"), ([5, -5, -5, 5], "largest heel is 0.3°")],
)
def test_agreement_alone_does_not_make_a_test(moments_tm, objection):
    assert objection in inclined(*[1] * len(moments_tm), moments_tm=moments_tm).objections[0]


def test_a_heel_against_the_weight_is_refused():
    with pytest.raises(CannotPlan, match="at shift 2"):
        inclined(1, -1, 1, 1)


def test_a_roll_test_is_judged_on_gm_which_scatters_twice_as_much_as_the_period():
    good, poor = roll_test([5] * 3, [49, 50, 51]), roll_test([5] * 3, [48.5, 50, 51.5])
    assert good.period.period_s == approx(10)
    assert good.error_share == approx(2 * 0.02 / math.sqrt(3), rel=0.01)
    assert (len(good.objections), len(poor.objections)) == (0, 1)
    assert roll_test([5] * 2, [50, 50]).objections


@given(period_s=st.floats(5, 14), phase=st.floats(0, 6.3), heel_deg=st.floats(-4, 4))
def test_a_slight_roll_drops_out_of_the_settled_heel(period_s, phase, heel_deg):
    roll_deg = heel_deg + 0.3 * np.sin(2 * np.pi * np.arange(480) / 4 / period_s + phase)
    assert settled_heel_deg(roll_deg, 0.25) == approx(heel_deg, abs=0.01)


@pytest.mark.parametrize("seconds_ago", [1, 10, 25])
def test_a_heel_that_has_just_changed_is_not_read(seconds_ago):
    with pytest.raises(CannotPlan, match="not settled"):
        settled_heel_deg(np.where(np.arange(480) < 480 - 4 * seconds_ago, 0.0, 2.0), 0.25)


@given(draught_m=st.floats(1, 9), trim_m=st.floats(-1.5, 1.5), side_m=st.floats(0, 0.3), density=st.floats(1, 1.03))
def test_a_survey_weighs_a_box_whatever_her_trim_and_list(draught_m, trim_m, side_m, density):
    fwd, mid, aft = (
        Mark(there_m - side_m, there_m + side_m, offset_m)
        for x_m, offset_m in ((100, -3), (50, 1), (0, 6))
        for there_m in [draught_m + 0.02 + trim_m * (x_m + offset_m - 50) / 100]
    )
    found = draught_survey(level_table(box_hull()), 100, fwd, mid, aft, density, keel_m=0.02)
    assert found.displacement_t == approx(2000 * draught_m * density)
