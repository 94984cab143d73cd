"""A plan starts from the ship as she is measured, never from the more comfortable one on paper."""

import math

import pytest
from pytest import approx

from sensors.errors import InputError
from tests.daemon.monitor.rig import BOTTOM_INERTIA_M4, DISPLACEMENT_T, Rig, boat, waterline
from tests.daemon.planning.officer import plan


def test_a_measured_loss_is_carried_into_the_plan_and_the_monitor_is_left_alone():
    rig = Rig(1.0)
    rig.run(5, {"roll_deg": lambda t: 2 * math.sin(t)})
    state, loading = rig.rolls_as(0.5), rig.monitor.loading
    assert state.gm_m < 0.6 < state.loading.gm_m
    answer = plan(rig, "what-if", {"kind": "fill", "tank": "peak"})
    assert answer.figures["before"]["gm_m"] == approx(state.gm_m, abs=0.001)
    assert "less than calculated" in answer.assumptions[0]
    assert answer.status != "ok"
    assert rig.monitor.loading == loading


def test_unaccounted_mass_of_unknown_height_is_put_on_deck():
    rig = Rig(1.0)
    rig.run(240, waterline(2.2))
    before = plan(rig, "what-if").figures["before"]
    assert before["displacement_t"] == approx(1.1 * DISPLACEMENT_T, abs=2)
    assert before["kg_m"] == approx((rig.monitor.state().loading.kg_m + 0.1 * 5) / 1.1, abs=0.01)


def test_missing_mass_never_raises_gm_above_the_governing_one():
    rig = Rig(1.0)
    state = rig.run(240, waterline(1.8))
    assert state.cross_check.unaccounted.significant
    assert plan(rig, "what-if").figures["before"]["gm_m"] <= state.gm_m + 0.001


def test_a_tank_whose_gauge_is_lost_counts_as_slack_and_is_not_worked():
    rig = Rig(0.5)
    rig.run(5, {("tank_percent", "bottom"): 0.0})
    rig.run(120, {("tank_percent", "bottom"): None})
    answer = plan(rig, "advice", margin_m=0.2)
    assert answer.figures["before"]["gm_m"] == approx(0.5 - BOTTOM_INERTIA_M4 / DISPLACEMENT_T, abs=0.001)
    assert "bottom" not in [tank["id"] for step in answer.figures["steps"] for tank in step["tanks"]]


def test_an_unexplained_heel_gets_no_advice_until_it_is_called_loll_or_list():
    rig = Rig(1.0)
    assert rig.run(120, {"roll_deg": lambda t: -3 + 0.2 * math.sin(t)}).listing.cause == "unknown"
    with pytest.raises(InputError, match="may be loll"):
        plan(rig, "advice")
    with pytest.raises(InputError, match="not to starboard"):
        plan(rig, "advice", cause="loll", low_side="starboard")
    as_loll, as_list = (plan(rig, "advice", cause=cause).figures for cause in ("loll", "list"))
    assert as_loll["before"]["gm_m"] < 0
    assert as_loll["limits"]["low_side"] == -1
    assert all(tank["id"] != "starboard" for step in as_loll["steps"][:1] for tank in step["tanks"])
    # Δ·GM·tan 3° is 43 t·m, and the wing tanks are 8 m apart.
    assert as_list["before"]["heel_deg"] == approx(-3, abs=0.05)
    assert as_list["moved_t"] == approx(43 / 8, rel=0.12)


def test_aground_the_lightening_is_the_reaction_and_not_missing_cargo():
    rig = Rig(1.0)
    rig.run(240, waterline(1.9))
    found = plan(rig, "grounding").figures
    assert (found["reaction_t"], found["x_m"]) == approx((41, 20), abs=0.2)


def test_draughts_deeper_than_the_loading_are_no_grounding():
    assert "may be flooding" in plan(Rig(), "grounding", draught_fwd_m=2.2, draught_aft_m=2.2).text


def test_a_rising_tank_gives_the_time_left():
    rig = Rig(1.0)
    rig.run(150, {("tank_percent", "peak"): lambda t: 10 + t / 30})
    answer = plan(rig, "damage")
    assert [space["id"] for space in answer.figures["spaces"]] == ["peak"]
    assert answer.figures["time_left"]["to_full_min"] == approx(85 / 2, rel=0.1)


def test_a_vessel_with_no_hull_has_heavy_weather_from_her_measured_period_and_is_refused_the_rest():
    rig = Rig(vessel=boat(), loading=None)
    rig.run(5, {"roll_deg": lambda t: 2 * math.sin(t), "speed_kn": 8.0, "heading_deg": 90.0})
    period_s = rig.rolls_as(0.8).roll.period_s
    found = plan(rig, "heavy-weather", wave_period_s=period_s, wave_height_m=1, wave_from_deg=0).figures
    assert (found["roll_period_source"], found["risks"]) == ("measured", ["synchronous-roll"])
    for tool in ("what-if", "advice", "departure", "damage", "grounding", "heeling"):
        with pytest.raises(InputError, match="no loading condition"):
            plan(rig, tool)
