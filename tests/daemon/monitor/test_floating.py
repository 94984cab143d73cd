import math

import pytest

from physics.stability.rules import Rules
from sensors.reading import Reading
from tests.daemon.monitor.rig import Rig, barge, loaded_to, waterline


def rolling(amplitude_deg, period_s=8.3, heel_deg=0.0):
    return lambda t: heel_deg + amplitude_deg * math.sin(2 * math.pi * t / period_s)


def test_a_sound_ship_raises_nothing():
    rig = Rig()
    state = rig.run(200, {"roll_deg": rolling(2)} | waterline(2.0))
    assert (state.verdict, state.gm_source, rig.events) == ("safe", "calculated", [])


def test_without_a_condition_she_is_never_called_safe():
    state = Rig(loading=None).run(2)
    assert (state.verdict, state.gm_basis) == ("unknown", "assumed")


def test_waves_are_filtered_out_of_the_draughts():
    gauges = {key: (lambda t, d=d: d + 0.3 * math.sin(t + 7 * d)) for key, d in waterline(2.0, -0.4, 1.0).items()}
    measured = Rig().run(120, gauges).measured
    assert measured.reliable
    assert (measured.draught_fwd_m, measured.draught_aft_m) == pytest.approx((1.8, 2.2), abs=0.005)
    assert (measured.heel_deg, measured.displacement_t) == pytest.approx((1.0, 820), rel=0.02)


def test_draughts_are_unreliable_under_way_and_stay_so_when_the_log_falls_silent():
    rig = Rig()
    for speed_kn in (9.0, None):
        measured = rig.run(100, waterline(2.4) | {"speed_kn": speed_kn}).measured
        assert not measured.reliable
        assert "under way" in measured.reason
    assert not {"overdraught", "unaccounted-mass"} & set(rig.alarms)


def test_low_gm_does_not_also_sound_the_criteria_and_clears_only_well_over_the_limit():
    rig = Rig(gm_m=0.05, vessel=barge(rules=Rules(criteria=("is2008-general",), min_gm_m=0.3)))
    state = rig.run(20)
    assert any(criterion.passed is False for criterion in state.loading.criteria)
    assert (list(rig.alarms), state.verdict) == (["low-gm"], "unsafe")
    for gm_m, active in ((0.31, True), (0.33, False)):
        rig.send("set-weight", name="cargo", mass_t=380, x_m=20, z_m=loaded_to(gm_m).weights[0].z_m)
        rig.run(20)
        assert ("low-gm" in rig.alarms) is active


def test_a_criterion_that_fails_with_gm_in_hand_is_an_alarm():
    rig = Rig(vessel=barge(rules=Rules(min_gm_m=0.3, owner={"min_freeboard_m": 3.5})))
    rig.run(10)
    assert list(rig.alarms) == ["criteria"]


def test_a_loading_that_sinks_her_is_an_alarm_with_no_gm():
    rig = Rig()
    rig.send("set-weight", name="slip of the finger", mass_t=3800, x_m=20, z_m=2)
    state = rig.run(10)
    assert (state.gm_m, state.verdict, list(rig.alarms)) == (None, "unsafe", ["no-stability-result"])


@pytest.mark.parametrize(("gauges", "alarm"), [(waterline(2.0, trim_m=-1.5), "trim"), (waterline(2.4), "overdraught")])
def test_trim_and_overdraught(gauges, alarm):
    rig = Rig()
    rig.run(30, gauges)
    assert alarm in rig.alarms


def test_the_list_limit_is_tighter_in_harbour():
    for mode, expected in (("harbour", ["list"]), ("sea", [])):
        rig = Rig(loading=loaded_to(1.0, tcg_m=0.07))
        rig.send("set-mode", mode=mode)
        state = rig.run(60, {"roll_deg": 4.0})
        assert (list(rig.alarms), state.listing.cause) == (expected, "weight")


def test_wind_heel_is_not_called_a_list():
    state = Rig(gm_m=0.5).run(120, {"roll_deg": rolling(1, heel_deg=4), "wind_speed_kn": 40, "wind_angle_deg": 270})
    assert state.listing.cause == "wind"


def test_an_unexplained_heel_is_not_assumed_to_be_a_list():
    rig = Rig()
    state = rig.run(60, {"roll_deg": -7.0})
    assert (state.listing.cause, state.verdict) == ("unknown", "unknown")
    assert "Rule out loll" in rig.alarms["list"].advice


def test_negative_gm_is_loll_and_not_list():
    rig = Rig(gm_m=-0.03)
    rig.run(60, {"roll_deg": 6.8})
    assert set(rig.alarms) == {"low-gm", "loll"}
    assert "low side" in rig.alarms["loll"].advice


def test_flopping_over_in_a_calm_shows_loll_whatever_the_loading_says():
    rig = Rig()
    rig.run(90, {"roll_deg": 7.0, "wind_speed_kn": 2, "wind_angle_deg": 10})
    assert rig.run(100, {"roll_deg": -7.0}).listing.cause == "loll"


def test_the_inclinometer_figures():
    motion = Rig().run(200, {"roll_deg": rolling(5, 12.3, heel_deg=1)}).motion
    assert (motion.amplitude_port_deg, motion.amplitude_starboard_deg) == pytest.approx((4, 6), abs=0.1)
    assert (motion.amplitude_deg, motion.period_s, motion.peak_starboard_deg) == pytest.approx((5, 12.3, 6), abs=0.25)


def test_one_wild_sample_raises_nothing_but_a_knock_down_alarms():
    rig = Rig()
    rig.run(60, {"roll_deg": rolling(3)})
    rig.read("roll_deg", 50)
    assert (rig.run(20).motion.peak_starboard_deg, rig.events, rig.sensor("attitude").errors) == (3, [], 1)
    rig.run(1, {"roll_deg": 50})
    rig.run(2, {"roll_deg": 3})
    assert rig.alarms["heavy-rolling"].priority == "alarm"


def test_two_roll_sensors_seven_degrees_apart_are_never_merged():
    rig = Rig()
    for _ in range(120):
        rig.run(0.5, {"roll_deg": rolling(1)})
        rig.read("roll_deg", 7 + rolling(1)(rig.now), source="other")
    state = rig.monitor.state()
    assert state.motion.peak_starboard_deg == 1
    assert {s.source: s.in_use for s in state.sensors} == {"test": True, "other": False}


@pytest.mark.parametrize("sensed_deg", [-2.0, 6.0, math.radians(2)])
def test_a_roll_sensor_that_the_draught_gauges_contradict_is_reported(sensed_deg):
    rig = Rig(loading=loaded_to(1.0, tcg_m=0.035))
    state = rig.run(90, {"roll_deg": sensed_deg} | waterline(2.0, heel_deg=2.0))
    assert "sign, unit and offset" in rig.alarms["sensor-suspect"].text
    assert abs(state.listing.heel_deg) == max(abs(sensed_deg), 2.0)


def test_a_roll_sensor_frozen_at_sea_is_suspect_but_not_one_that_is_still_in_harbour():
    still, frozen = Rig(), Rig()
    assert still.run(400, {"roll_deg": 0.3, "speed_kn": 0}).motion.heel_deg == 0.3
    frozen.run(60, {"roll_deg": rolling(4)})
    assert frozen.run(70, {"roll_deg": 0.3}).motion.heel_deg is None
    assert (still.alarms, frozen.sensor("attitude").health) == ({}, "suspect")


def test_growing_roll_with_pitch_at_twice_its_frequency_is_warned_of_early():
    rig = Rig()
    rig.run(1, {"roll_deg": lambda t: rolling(math.exp(t / 40))(t), "pitch_deg": rolling(4, 4.15), "speed_kn": 8})
    while "parametric-roll" not in rig.alarms and rig.now < 200:
        state = rig.run(1)
    assert state.motion.amplitude_deg < 9


def test_growing_roll_with_slight_pitch_is_still_warned_of_before_15_degrees():
    rig = Rig()
    rig.run(1, {"roll_deg": lambda t: rolling(math.exp(t / 40))(t), "pitch_deg": rolling(2, 4.15), "speed_kn": 8})
    rig.run(40 * math.log(15) - 2)
    assert "parametric-roll" in rig.alarms


def test_large_roll_at_the_period_of_the_waves_is_synchronous_and_sounds_as_it_grows():
    rig = Rig()
    rig.run(120, {"roll_deg": rolling(14), "pitch_deg": rolling(1), "speed_kn": 8})
    assert (list(rig.alarms), rig.monitor.alarms().sound) == (["synchronous-roll"], None)
    assert rig.run(1).verdict == "marginal"
    rig.run(30, {"roll_deg": rolling(19)})
    assert (list(rig.alarms), rig.monitor.alarms().sound) == (["synchronous-roll"], "warning")


def test_a_stiff_ship_gets_a_caution_at_sea():
    rig = Rig(gm_m=2.5)
    rig.run(140, {"speed_kn": 8})
    assert rig.alarms["stiff"].priority == "caution"


@pytest.mark.parametrize("clock", [lambda t: t, lambda t: t + 86400 * (t > 100), lambda t: t - 86400 * (t > 100)])
def test_a_log_played_at_twenty_times_its_speed_keeps_its_period_across_clock_steps(clock):
    rig = Rig()
    for t in range(200):
        rig.monitor.apply(t / 20, Reading(1.4e9 + clock(t), "log", "roll_deg", None, rolling(3, 13.0)(t)))
    assert rig.monitor.state().motion.period_s == pytest.approx(13, abs=0.4)


def test_she_is_not_called_safe_while_she_rolls_heavily():
    state = Rig().run(60, {"roll_deg": lambda t: min(t, 25) * math.sin(t / 1.3)})
    assert (state.verdict, "HEAVY ROLLING" in state.verdict_text) == ("marginal", True)
