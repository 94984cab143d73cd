"""Ways in which a monitor can be led to reassure, or to keep quiet, when it should not."""

import math
import random

import pytest

from daemon.monitor.condition import condition_entry
from daemon.monitor.inputs import RollFitted
from daemon.vessel.condition import load_condition
from daemon.vessel.load import load_vessel
from physics.roll.result import Refusal, refused
from sensors.reading import Reading
from tests.daemon.monitor.rig import RADIUS_M, UNIX_S, Rig, boat, loaded_to

BOTTOM, PORT = ("tank_percent", "bottom"), ("tank_percent", "port")


def rolling(amplitude_deg, about_deg=0.0, period_s=8.0):
    return lambda t: about_deg + amplitude_deg * math.sin(2 * math.pi * t / period_s)


def sofia(shared, deeper_m, by_the_head_m=0.0):
    folder = shared / "vessels/sofia"
    vessel = load_vessel(folder)
    rig = Rig(vessel=vessel, loading=load_condition(folder / "conditions/ballast-arrival.toml", vessel))
    afloat, length_m = rig.run(1).loading, vessel.ship.dimensions.length_pp_m
    for id, gauge in vessel.ship.draught_gauges.items():
        trimmed_m = (afloat.trim_m + by_the_head_m) * (gauge.x_m / length_m - 0.5)
        heeled_m = gauge.y_m * math.tan(math.radians(afloat.heel_deg))
        rig.sensors["draught_m", id] = afloat.draught_m + deeper_m + trimmed_m + heeled_m
    return rig


def test_pitch_does_not_keep_a_dead_roll_alive():
    rig = Rig()
    rig.run(10, {"roll_deg": rolling(4), "pitch_deg": rolling(1)})
    assert (rig.run(15, {"roll_deg": None}).motion.heel_deg, list(rig.alarms)) == (None, ["sensor-lost"])


def test_a_list_does_not_end_with_the_sensor_that_showed_it():
    rig = Rig()
    rig.run(30, {"roll_deg": rolling(0.5, 12)})
    assert (rig.run(60, {"roll_deg": None}).verdict, "list" in rig.alarms) == ("marginal", True)


def test_a_boat_whose_one_sensor_dies_is_in_doubt_at_once():
    rig = Rig(vessel=boat(), loading=None)
    rig.run(1, {"roll_deg": rolling(4)})
    assert rig.rolls_as(0.8, fits=1).verdict == "safe"
    state = rig.run(10, {"roll_deg": None})
    assert (state.verdict, state.gm_basis) == ("unknown", "stale")


def test_a_boat_is_in_doubt_as_soon_as_her_rolling_gives_no_fit():
    rig = Rig(vessel=boat(), loading=None)
    rig.run(1, {"roll_deg": rolling(4)})
    rig.rolls_as(0.8, fits=1)
    rig.monitor.apply(rig.now, RollFitted(refused(Refusal.TOO_SHORT)))
    assert (rig.run(1).verdict, rig.run(1).gm_m) == ("unknown", pytest.approx(0.8))


def test_a_boat_that_rolls_about_a_large_heel_is_not_credited_with_its_stiffness():
    """With a BM of 2.2 m, a GM of −0.1 m lolls her to 17°, where she rolls as if it were 0.21 m."""
    rig = Rig(vessel=boat(), loading=None)
    assert rig.rolls_as(0.21, heel_deg=17, fits=1).gm_m == pytest.approx(-0.1, abs=0.02)


def test_with_no_condition_her_rolling_still_governs_and_one_weight_is_no_condition():
    rig = Rig(loading=None)
    assert (rig.rolls_as(0.1).gm_m, "low-gm" in rig.alarms) == (pytest.approx(0.1, abs=0.01), True)
    rig.send("set-weight", name="paint", mass_t=0.1, x_m=20, z_m=5)
    assert rig.run(2).verdict == "unknown"
    rig.send("set-condition", condition=condition_entry(loaded_to(0.5)))
    assert rig.run(2).gm_m == pytest.approx(0.5, abs=0.001)


def test_a_loss_that_is_then_declared_makes_no_loll():
    rig = Rig()
    rig.run(1, {"roll_deg": rolling(3)})
    rig.rolls_as(0.45)
    assert "dismiss" in rig.send("set-condition", condition=condition_entry(loaded_to(0.45))).text
    assert (rig.run(10).listing.cause, "loll" in rig.alarms) == ("upright", False)


def test_a_low_measurement_that_is_never_confirmed_casts_doubt_until_it_is_dismissed():
    rig = Rig()
    assert rig.rolls_as(0.1, fits=2).verdict == "unknown"
    assert rig.run(1000).verdict == "unknown"
    rig.send("dismiss-loss", reason="the sensor was being cleaned")
    assert rig.run(2).verdict == "safe"


@pytest.mark.parametrize("stopped_s", [10, 86400, -3600])
def test_a_restart_does_not_answer_a_low_measurement_but_a_later_fit_does(stopped_s):
    rig = Rig()
    rig.monitor.saved()
    rig.rolls_as(0.1, fits=2)
    assert rig.monitor.unsaved
    rig.monitor.saved()
    rig.monitor.apply(rig.now, RollFitted(refused(Refusal.TOO_CALM)))
    assert not rig.monitor.unsaved
    rig = rig.restarted(stopped_s).restarted()
    state = rig.run(1000)
    assert (state.verdict, state.roll.gm_m) == ("unknown", pytest.approx(0.1))
    assert state.roll.age_s == pytest.approx(1015 + max(stopped_s, 0), abs=1)
    assert rig.rolls_as(1.0, fits=1).verdict == "safe"


@pytest.mark.parametrize(("gm_m", "verdict"), [(0.1, "unsafe"), (0.8, "unknown")])
def test_a_boat_comes_back_from_a_restart_with_her_last_figure_as_an_old_one(gm_m, verdict):
    rig = Rig(vessel=boat(), loading=None)
    rig.rolls_as(gm_m, fits=1)
    state = rig.restarted().run(10, {"roll_deg": rolling(4)})
    assert (state.verdict, state.gm_m, state.gm_basis) == (verdict, pytest.approx(gm_m), "stale")


@pytest.mark.parametrize(
    ("gm_m", "minutes", "waves_s", "shown_m"),
    [(2.0, 4, 5.9, 0.5), (2.0, 4, None, 0.5), (2.0, 11, 5.9, 2.0), (2.0, 4, 10.0, 2.0), (0.2, 4, 18.0, 0.2)],
)
def test_a_boat_is_slow_to_believe_a_stiffer_period_that_may_be_the_waves(gm_m, minutes, waves_s, shown_m):
    rig = Rig(vessel=boat(), loading=None)
    rig.run(1, {"roll_deg": rolling(4)})
    rig.rolls_as(0.5, fits=1)
    state = rig.rolls_as(gm_m, fits=1, method="resonance", start_s=-60.0 * minutes, encounter_period_s=waves_s)
    assert (state.gm_m, state.gm_basis) == (pytest.approx(shown_m), "live" if shown_m == gm_m else "stale")


def test_a_log_played_fast_confirms_a_loss_in_one_fit():
    rig, period_s = Rig(), 2 * math.pi * RADIUS_M / math.sqrt(9.81 * 0.2)
    for step in range(600):
        roll_deg = 3 * math.exp(-step / 250) * math.cos(2 * math.pi * step / 2 / period_s)
        rig.monitor.apply(step / 1000, Reading(UNIX_S + step / 2, "log", "roll_deg", None, roll_deg))
    rig.run(2)
    rig.monitor.apply(rig.now, rig.monitor.take_roll_job()())
    assert rig.run(1).gm_m == pytest.approx(0.2, abs=0.02)


def test_much_slower_rolling_is_warned_of_before_there_is_a_new_fit():
    rig = Rig()
    rig.run(1, {"roll_deg": rolling(4)})
    rig.rolls_as(1.0, fits=2)
    rig.monitor.apply(rig.now, RollFitted(refused(Refusal.TOO_SHORT)))
    state = rig.run(180, {"roll_deg": rolling(4, period_s=20)})
    assert (state.roll.slowed_to_s, state.verdict) == (pytest.approx(20, abs=1), "unknown")
    assert list(rig.alarms) == ["roll-slowed"]
    rig = rig.restarted()
    assert (rig.run(300).verdict, "roll-slowed" in rig.alarms) == ("unknown", True)
    rig.send("dismiss-loss", reason="she had turned to run with the sea")
    assert rig.run(2).roll.slowed_to_s is None


def test_an_acknowledged_low_gm_sounds_again_when_much_more_is_lost():
    rig = Rig(gm_m=0.28)
    rig.run(10)
    rig.send("acknowledge", alarm="low-gm")
    sounds = []
    for mass_t in (2, 20):
        rig.send("set-weight", name="on deck", mass_t=mass_t, x_m=20, z_m=12)
        rig.run(10)
        sounds.append(rig.monitor.alarms().sound)
    assert sounds == [None, "alarm"]


def test_a_knock_down_that_comes_as_a_step_is_heavy_rolling():
    rig = Rig()
    rig.run(30, {"roll_deg": lambda t: 25 if 20 < t < 23 else 0.1 * math.sin(t), "speed_kn": 10})
    assert "heavy-rolling" in rig.alarms


def test_a_sounding_follows_a_gauge_that_leaves_it_even_after_a_restart():
    rig = Rig()
    rig.run(5, {BOTTOM: 100})
    rig.send("set-sounding", tank="bottom", percent=100)
    rig = rig.restarted()
    rig.run(15, {BOTTOM: 96})
    assert (rig.tank("bottom").percent, rig.tank("bottom").basis) == (96, "stale")


def test_a_restart_does_not_clear_a_frozen_gauge_but_moving_does():
    chance, rig = random.Random(1), Rig()
    rig.run(40, {"roll_deg": rolling(5), PORT: lambda t: chance.gauss(50, 0.3)})
    rig.run(60, {PORT: 50.1})
    rig = rig.restarted()
    healths = [rig.run(10, {PORT: percent}) and rig.tank("port").health for percent in (50.1, 50.2)]
    assert healths == ["suspect", "good"]


def test_shelving_runs_out_while_the_monitor_is_stopped():
    rig = Rig()
    rig.run(2, {PORT: 50})
    rig.send("shelve", sensor="tank/port", minutes=30)
    rig = rig.restarted(after_s=3600)
    rig.run(3, {PORT: 50})
    assert rig.tank("port").basis == "live"


def test_two_gauges_that_differ_leave_their_tank_in_doubt():
    rig = Rig()
    for _ in range(80):
        rig.read(BOTTOM, 100, "first")
        rig.read(BOTTOM, 40, "second")
        state = rig.run(1)
    assert (state.verdict, rig.alarms["sensor-suspect"].priority) == ("unknown", "warning")


def test_a_late_or_endlessly_repeated_reading_is_no_news():
    rig = Rig()
    for stamp_s, percent in [(UNIX_S, 50), (UNIX_S - 3600, 100)]:
        rig.monitor.apply(rig.now, Reading(stamp_s, "gateway", *BOTTOM, percent))
    assert rig.tank("bottom").percent == 50
    for _ in range(7):
        rig.run(10)
        rig.monitor.apply(rig.now, Reading(UNIX_S, "gateway", *BOTTOM, 50))
    assert rig.tank("bottom").basis == "stale"


@pytest.mark.parametrize("percents", [[40, 60] * 15, list(range(20, 80, 2)), [50, 50, 53, 53] * 12])
def test_a_noiseless_gauge_is_followed_however_often_it_steps(percents):
    rig, shown = Rig(), []
    for percent in percents:
        rig.read(PORT, percent)
        rig.run(1)
        shown.append(rig.tank("port").percent)
    assert shown == percents


def test_a_sensor_that_keeps_changing_its_address_is_still_heard():
    rig = Rig()
    for address in range(12):
        rig.run(6)
        rig.read("roll_deg", address / 10, f"n2k/{address}")
    assert rig.monitor.state().motion.heel_deg == 1.1


def test_flooding_that_takes_her_off_her_tables_is_still_found(shared):
    rig = sofia(shared, deeper_m=1.0, by_the_head_m=3.5)
    state = rig.run(60)
    found = state.cross_check.unaccounted
    assert (state.measured.displacement_t, "unaccounted-mass" in rig.alarms) == (None, True)
    # Her hydrostatic table gives about 18 t a centimetre there.
    assert (found.mass_t, "forward" in found.text) == (pytest.approx(1800, rel=0.15), True)


def test_one_wrong_draught_gauge_does_not_quietly_end_the_cross_check(shared):
    rig = sofia(shared, deeper_m=0.25)
    rig.sensors["draught_m", "aft-port"] += 0.4
    assert (rig.run(70).verdict != "safe", "draughts-disagree" in rig.alarms) == (True, True)


def test_weights_of_one_name_are_refused():
    weights = [{"name": "Container", "mass_t": 20, "x_m": x_m, "z_m": 6} for x_m in (10, 30)]
    assert "2 weights are named" in Rig().send("set-condition", condition={"weights": weights}).text


def test_a_fault_in_the_cross_check_does_not_silence_the_alarms(monkeypatch):
    rig = Rig(gm_m=0.1)
    monkeypatch.setattr("daemon.monitor.cross_check.CrossChecker.tick", lambda *_: 1 / 0)
    for second in range(1, 6):
        with pytest.raises(ZeroDivisionError):
            rig.monitor.advance(second)
    assert "low-gm" in rig.alarms


@pytest.mark.parametrize(("gm_m", "cause"), [(0.2, "loll"), (0.6, "unknown")])
def test_an_unexplained_heel_with_little_gm_is_taken_as_loll(gm_m, cause):
    assert Rig(gm_m=gm_m).run(5, {"roll_deg": 7.0}).listing.cause == cause
