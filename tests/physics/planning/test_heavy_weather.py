import math

from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from physics.planning.heavy_weather import (
    Course,
    Risk,
    Seaway,
    encounter_period_s,
    risks_on,
    risks_on_the_way,
    ways_clear,
)


def sea(roll_s=40.0, wave_s=10.0, height_m=1.0, length_m=100.0, from_deg=0.0):
    return Seaway(length_m, roll_s, roll_s, wave_s, height_m, from_deg)


def met(seaway, heading_deg, speed_kn):
    return risks_on(seaway, Course(heading_deg, speed_kn), near=False)


def test_encounter_periods_of_the_circular():
    assert encounter_period_s(sea(), [0, 90, 180], 15) == approx([6.67, 10, 20], abs=0.005)
    assert encounter_period_s(sea(), 180, 30) == math.inf
    assert encounter_period_s(sea(), 180, 45) == approx(20)


def test_resonance_at_the_roll_period_and_at_half_of_it():
    assert met(sea(roll_s=10.5), 90, 15) == [Risk.SYNCHRONOUS]
    assert met(sea(roll_s=13.3), 0, 15) == [Risk.PARAMETRIC]
    assert met(sea(roll_s=12), 90, 15) == []
    assert risks_on(sea(roll_s=12), Course(90, 15), near=True) == [Risk.SYNCHRONOUS]


def test_surf_riding_needs_the_sea_astern_and_the_speed():
    seaway = sea(roll_s=4, from_deg=30)
    assert [met(seaway, 210, speed_kn) for speed_kn in (17.9, 18.1)] == [[], [Risk.SURF_RIDING]]
    assert [met(seaway, 250, speed_kn) for speed_kn in (23.4, 23.6)] == [[], [Risk.SURF_RIDING]]
    assert met(seaway, 256, 40) == []


def test_high_wave_attack_needs_long_high_waves_met_slowly():
    assert met(sea(roll_s=4, height_m=4.1), 180, 15) == [Risk.HIGH_WAVES]
    assert met(sea(roll_s=4, height_m=3.9), 180, 15) == []
    assert met(sea(roll_s=4, height_m=9, length_m=200), 180, 15) == []
    assert met(sea(roll_s=4, height_m=4.1), 180, 13) == []


def test_a_turn_from_following_to_head_seas_passes_through_the_beam_sea():
    assert risks_on_the_way(sea(roll_s=10), Course(170, 10), Course(10, 10)) == [Risk.SYNCHRONOUS]


@given(
    seaway=st.builds(sea, st.floats(6, 25), st.floats(4, 16), st.floats(1, 9), st.floats(20, 300), st.floats(0, 360)),
    now=st.builds(Course, st.floats(0, 359), st.floats(4, 20)),
    turn_deg=st.integers(-179, 180),
    other_kn=st.integers(3, 20),
)
def test_the_way_clear_is_clear_and_no_clear_course_is_nearer(seaway, now, turn_deg, other_kn):
    ways = ways_clear(seaway, now, (3, 20), near=True)
    assert all(not risks_on(seaway, way, near=True) and 3 <= way.speed_kn <= 20 for way in ways.values())
    if not risks_on(seaway, Course(now.heading_deg + turn_deg, other_kn), near=True):
        best = ways["smallest"]
        best_deg = (best.heading_deg - now.heading_deg + 180) % 360 - 180
        sizes = (
            math.hypot(best_deg, 5 * (best.speed_kn - now.speed_kn)),
            math.hypot(turn_deg, 5 * (other_kn - now.speed_kn)),
        )
        assert sizes[0] <= sizes[1] + 0.02
