import math
import random

import pytest

from daemon.monitor.inputs import RollFitted
from physics.roll.result import Refusal, refused
from physics.stability.rules import Rules
from tests.daemon.monitor.rig import DISPLACEMENT_T, KM_M, RADIUS_M, Rig, barge, boat, waterline

PORT, STARBOARD = ("tank_volume_m3", "port"), ("tank_volume_m3", "starboard")


def ramp(start_s, seconds, before, after):
    return lambda t: before + (after - before) * min(max((t - start_s) / seconds, 0), 1)


def test_a_measurement_never_raises_the_governing_gm():
    state = Rig(gm_m=0.6).rolls_as(1.2)
    assert (state.gm_m, state.gm_source, state.roll.gm_m) == (pytest.approx(0.6), "calculated", pytest.approx(1.2))
    assert state.cross_check.gm_excess_m == pytest.approx(0.6, abs=0.01)


@pytest.mark.parametrize("doubtful", [{"gm_m": 0.92}, {"gm_m": 0.6, "sigma": 0.15}, {"gm_m": 0.6, "fits": 2}])
def test_a_slight_vague_or_passing_difference_is_no_disagreement(doubtful):
    rig = Rig(gm_m=1.0)
    assert (rig.rolls_as(**doubtful).gm_source, rig.alarms) == ("calculated", {})


@pytest.mark.parametrize(("shorter", "longer", "source"), [(0.03, 0.2, "roll"), (0.2, 0.03, "calculated")])
def test_only_the_chance_that_she_is_stiffer_holds_back_a_disagreement(shorter, longer, source):
    assert Rig(gm_m=1.0).rolls_as(0.6, sides=(shorter, longer)).gm_source == source


def test_a_fit_that_leaves_room_for_a_loss_does_not_clear_it():
    rig = Rig(gm_m=1.0)
    rig.rolls_as(0.6)
    assert rig.rolls_as(1.0, sides=(0.005, 0.2)).gm_m == pytest.approx(0.6, abs=0.002)


def test_a_lower_measurement_governs_and_gz_follows_it():
    rig = Rig(gm_m=1.0)
    before, after = rig.run(1), rig.rolls_as(0.6)
    assert (after.gm_m, after.loading.gm_m) == pytest.approx((0.6, 1.0), abs=0.002)
    assert (after.gm_source, list(rig.alarms)) == ("roll", ["gm-disagreement"])
    at_30 = [state.loading.gz.gz_m[state.loading.gz.heel_deg.index(30)] for state in (before, after)]
    assert at_30[0] - at_30[1] == pytest.approx(0.4 * math.sin(math.radians(30)), abs=0.002)


def test_a_loss_outlasts_a_calm_a_vague_fit_and_a_restart_but_not_a_sharp_fit():
    rig = Rig(gm_m=1.0)
    rig.rolls_as(0.6)
    rig.monitor.apply(rig.now, RollFitted(refused(Refusal.TOO_CALM)))
    calm = rig.run(1000)
    assert (calm.gm_m, calm.gm_basis, calm.roll.usable) == (pytest.approx(0.6, abs=0.002), "stale", False)
    assert calm.cross_check.loss_age_s == pytest.approx(1005, abs=2)
    rig = rig.restarted()
    assert rig.rolls_as(0.9, sigma=0.2).gm_m == pytest.approx(0.6, abs=0.002)
    assert rig.rolls_as(1.0).gm_source == "calculated"


def test_the_officer_can_dismiss_a_loss_on_record():
    rig = Rig(gm_m=1.0)
    rig.rolls_as(0.6)
    rig.send("dismiss-loss", reason="ice cleared")
    assert (rig.run(1).gm_source, rig.events[-1].data["reason"]) == ("calculated", "ice cleared")


def test_rolling_about_an_angle_of_loll_is_not_taken_for_positive_gm():
    rig = Rig(gm_m=0.5)
    loll_deg = math.degrees(math.atan(math.sqrt(2 * 0.05 / (100 / 24))))
    rig.run(100, {"roll_deg": lambda t: loll_deg + math.sin(t / 4)})
    state = rig.rolls_as(0.1, heel_deg=loll_deg)
    assert (state.gm_m, state.listing.cause) == (pytest.approx(-0.05, abs=0.015), "loll")


def test_calibration_is_by_command_only_and_survives_a_restart():
    rig = Rig(vessel=barge(roll_radius_m=None))
    assert not rig.send("calibrate", gm_m=1.0).ok
    rough = rig.rolls_as(1.0, fits=40).roll
    assert (rough.calibrated, rough.gm_high_m / rough.gm_low_m > 2) == (False, True)
    assert not rig.send("calibrate", gm_m=30).ok
    assert rig.send("calibrate", gm_m=1.0).ok
    roll = rig.restarted().rolls_as(0.5).roll
    assert (roll.calibrated, roll.radius_m, roll.gm_m) == (True, pytest.approx(RADIUS_M), pytest.approx(0.5))


def test_stabilisers_stop_the_roll_measurement():
    rig = Rig()
    rig.send("set-stabilisers", on=True)
    roll = rig.run(1, {"roll_deg": math.sin}) and rig.rolls_as(0.5).roll
    assert (roll.usable, "stabilisers" in roll.reason, rig.monitor.take_roll_job()) == (False, True, None)


def test_a_boat_with_only_a_roll_sensor():
    rig = Rig(vessel=boat(rules=Rules(min_gm_m=0.35)), loading=None)
    state = rig.run(2)
    assert (state.gm_m, state.loading, state.verdict, state.gm_required_m) == (None, None, "unknown", 0.35)
    rig.sensors["roll_deg"] = math.sin
    assert [rig.rolls_as(gm_m).verdict for gm_m in (0.8, 0.38, 0.3)] == ["safe", "marginal", "unsafe"]
    assert list(rig.alarms) == ["low-gm"]


def test_an_uncalibrated_boat_is_never_called_safe():
    rig = Rig(vessel=boat(roll_radius_m=None), loading=None)
    assert rig.rolls_as(2.0).verdict == "unknown"
    state = rig.run(200)
    assert (state.gm_basis, state.verdict) == ("stale", "unknown")


def losing_gm(rig, start_m, minutes):
    """0.45 m an hour."""
    for _ in range(minutes):
        state = rig.rolls_as(start_m - 0.45 * rig.now / 3600, sigma=0.01, fits=3)
    return state


def test_a_restart_keeps_a_falling_trend_unless_the_stop_was_long():
    rig = Rig(vessel=boat(), loading=None)
    gm_m = losing_gm(rig, 1.0, 66).gm_m
    assert "gm-falling" in rig.alarms
    again = rig.restarted()
    again.sensors["roll_deg"] = math.sin
    state = losing_gm(again, gm_m, 2)
    assert (state.verdict, "gm-falling" in again.alarms) == ("marginal", True)
    assert state.trend.gm_rate_m_h == pytest.approx(-0.45, rel=0.05)
    assert rig.restarted(after_s=3600).rolls_as(gm_m).trend is None


def test_a_restart_does_not_delay_the_finding_of_a_trend():
    rig = Rig(vessel=boat(), loading=None)
    before = losing_gm(rig, 1.0, 45)
    assert before.trend is None
    assert losing_gm(rig.restarted(), before.gm_m, 21).trend.gm_rate_m_h == pytest.approx(-0.45, rel=0.05)


def test_a_falling_roll_gm_gives_a_trend_and_the_time_to_the_limit():
    rig = Rig(vessel=boat(), loading=None)
    for minute in range(66):
        state = losing_gm(rig, 0.9, 1)
        assert minute > 50 or state.trend is None
    assert state.trend.gm_rate_m_h == pytest.approx(-0.45, rel=0.05)
    assert state.trend.minutes_to_limit == pytest.approx((state.gm_m - 0.3) / 0.45 * 60, rel=0.05)
    assert "gm-falling" in rig.alarms


@pytest.mark.parametrize("true_gm_m", [1.0, 0.6])
def test_a_transfer_across_the_ship_is_an_inclining_test(true_gm_m):
    rig = Rig(gm_m=1.0)
    heel_deg = math.degrees(math.atan(2 * 8 / (DISPLACEMENT_T * true_gm_m)))
    moves = {
        PORT: ramp(100, 120, 20, 18),
        STARBOARD: ramp(100, 120, 20, 22),
        "roll_deg": ramp(100, 120, 0.7, 0.7 + heel_deg),
    }
    state = rig.run(420, moves)
    assert state.inclining.gm_low_m < true_gm_m < state.inclining.gm_high_m
    assert (state.inclining.gm_m, state.gm_m) == pytest.approx((true_gm_m, true_gm_m), rel=0.02)
    assert state.gm_source == ("calculated" if true_gm_m == 1.0 else "inclining")


@pytest.mark.parametrize("entered_s", [230, 350])
def test_a_shifted_weight_entered_just_before_or_after_the_move_gives_gm(entered_s):
    rig = Rig(gm_m=1.0)
    rig.run(entered_s, {"roll_deg": ramp(280, 20, 0, -math.degrees(math.atan(3 * 5 / (DISPLACEMENT_T * 0.7))))})
    rig.send("shift-weight", mass_t=3, distance_m=-5)
    state = rig.run(300)
    assert (state.inclining.gm_m, state.loading.tcg_m) == pytest.approx((0.7, -15 / DISPLACEMENT_T), rel=0.02)


def test_steady_heel_in_a_turn_gives_gm():
    rig = Rig(gm_m=0.6)
    lever_m = 12 * 1852 / 3600 * math.radians(60) / 60 / 9.81 * (KM_M - 0.6 - 1.0)
    heel_deg = -math.degrees(math.atan(lever_m / 0.6))
    state = rig.run(
        330, {"speed_kn": 12, "rate_of_turn_deg_min": ramp(120, 10, 0, 60), "roll_deg": ramp(120, 10, 0, heel_deg)}
    )
    assert (state.inclining.source, state.listing.cause) == ("turn", "turn")
    assert state.inclining.gm_m == pytest.approx(0.6, rel=0.05)


@pytest.mark.parametrize(("due_deg", "source"), [(0.75, "calculated"), (2.0, "turn")])
def test_nearly_twice_the_due_heel_is_a_loss_only_in_a_turn_too_hard_for_a_stray_moment(due_deg, source):
    rig = Rig(gm_m=0.6)
    rig.send("set-mode", mode="sea")
    rate_rad_s = 0.6 * math.tan(math.radians(due_deg)) * 9.81 / (12 * 1852 / 3600) / (KM_M - 0.6 - 1.0)
    turn = ramp(120, 10, 0, math.degrees(rate_rad_s) * 60)
    state = rig.run(330, {"speed_kn": 12, "rate_of_turn_deg_min": turn, "roll_deg": ramp(120, 10, 0, -1.85 * due_deg)})
    assert (state.inclining.gm_m, state.gm_source) == (pytest.approx(0.6 / 1.85, abs=0.02), source)


def test_hidden_mass_is_found_with_its_place_and_kept_when_she_sails():
    mass_t, x_m, y_m, z_m = 40, 30.0, -1.0, 9.0
    rig, total_t = Rig(gm_m=1.0), DISPLACEMENT_T + mass_t
    draught_m = total_t / 410
    kg_m = (rig.run(1).loading.kg_m * DISPLACEMENT_T + mass_t * z_m) / total_t
    gm_m = draught_m / 2 + 100 / 12 / draught_m - kg_m - 2 * 80 / 12 / total_t
    trim_m = 40 * mass_t * (x_m - 20) / total_t / (draught_m / 2 + 1600 / 12 / draught_m - kg_m)
    heel_deg = math.degrees(math.atan(mass_t * y_m / total_t / gm_m))
    found = rig.run(60, waterline(draught_m, trim_m, heel_deg)).cross_check.unaccounted
    assert (found.mass_t, found.x_m, found.z_m) == (pytest.approx(mass_t, abs=1), pytest.approx(x_m, abs=0.5), None)
    found = rig.rolls_as(gm_m + 1.5 * 4 * math.radians(heel_deg) ** 2, heel_deg=heel_deg).cross_check.unaccounted
    assert (found.y_m, found.z_m) == pytest.approx((y_m, z_m), abs=0.2)
    assert found.text.endswith("t unaccounted, high, forward (x 30 m) and to port")
    at_sea = rig.run(100, waterline(1.5) | {"speed_kn": 10}).cross_check.unaccounted
    assert (at_sea.significant, at_sea.age_s > 90, "unaccounted-mass" in rig.alarms) == (True, True, True)


def test_fresh_water_is_not_taken_for_hidden_mass_once_its_density_is_known():
    rig = Rig()
    assert rig.run(5, waterline(2.05)).cross_check.unaccounted.significant
    assert not rig.run(5, {"water_density_t_m3": 1.0}).cross_check.unaccounted.significant


def test_draughts_read_before_her_speed_is_known_leave_no_finding():
    rig = Rig()
    rig.run(3, waterline(1.8))
    state = rig.run(90, {"speed_kn": 10})
    assert (state.cross_check.unaccounted, rig.alarms) == (None, {})


def test_frames_repeated_in_bursts_do_not_bias_the_period():
    """Free rolling at 8 s, each frame sent one to four times over, at uneven times."""
    chance, rig = random.Random(3), Rig(vessel=boat(), loading=None)
    while rig.now < 170:
        rig.now += chance.uniform(0.1, 0.9)
        roll_deg = 10 * math.exp(-rig.now / 70) * math.cos(2 * math.pi * rig.now / 8)
        for _ in range(chance.randint(1, 4)):
            rig.now += 0.002
            rig.read("roll_deg", round(roll_deg, 2))
        if job := rig.monitor.take_roll_job():
            rig.monitor.apply(rig.now, job())
    assert rig.monitor.state().roll.period_s == pytest.approx(8, rel=0.01)


def test_mass_that_comes_aboard_under_watch_is_found_whatever_the_gauges_zero_error():
    rig = Rig()
    rig.run(60, waterline(2.0 - 0.015))
    found = rig.run(120, waterline(2.0 - 0.015 + 12 / 410)).cross_check.unaccounted
    assert (found.gained_t, found.mass_t, found.x_m) == pytest.approx((12, 12 - 0.015 * 410, 20), abs=0.3)
    assert "unaccounted-mass" in rig.alarms
