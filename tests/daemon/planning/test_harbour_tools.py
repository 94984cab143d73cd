import math

import pytest
from pytest import approx

from sensors.errors import InputError
from tests.daemon.monitor.rig import DISPLACEMENT_T, KM_M, WINGS_LOSS_M, Rig, waterline
from tests.daemon.planning.officer import plan


def ripple(heel_deg):
    return {"roll_deg": lambda t: heel_deg + 0.05 * math.sin(t)}


def alongside(gm_m, measured_m, draught_m=2.0):
    rig = Rig(gm_m)
    rig.run(90, waterline(draught_m) | {"roll_deg": lambda t: 0.5 * math.sin(t)})
    if measured_m:
        rig.rolls_as(measured_m)
    return rig


def test_she_is_ready_only_when_draughts_and_gm_are_both_confirmed():
    rig = alongside(1.0, None)
    assert plan(rig, "departure").text.startswith("IN DOUBT: GM is not measured")
    rig.rolls_as(1.0)
    found = plan(rig, "departure").figures
    assert (found["verdict"], found["measured"]["gm_m"]) == ("ready", approx(1, abs=0.01))
    assert plan(rig, "departure", draught_fwd_m=2.1, draught_aft_m=1.9).figures["verdict"] == "in-doubt"
    assert plan(rig, "departure", draught_fwd_m=2.4, draught_aft_m=2.4).figures["verdict"] == "not-ready"
    assert plan(rig, "departure", measured_gm_m=0.29).figures["verdict"] == "not-ready"

    rig.send("set-sounding", tank="peak", percent=0)
    rig.run(120, {("draught_m", "port"): None})
    found = plan(rig, "departure").figures
    assert (found["verdict"], found["dead_gauges"]) == ("in-doubt", ["draught/port (stale)"])
    assert "peak tank sounded at 0.0 t" in found["manual_entries"]


def test_two_surveys_by_the_gauges_give_the_cargo_whatever_ballast_is_worked_between():
    rig = alongside(1.0, None)
    first = plan(rig, "survey", {"kind": "gauges"})
    assert first.figures["displacement_t"] == approx(DISPLACEMENT_T, abs=0.5)
    rig.send("set-sounding", tank="bottom", percent=100)
    rig.run(200, waterline(2.5))
    both = plan(rig, "survey", *first.arguments["entries"], {"kind": "gauges"})
    assert both.figures["cargo_t"] == approx(0.5 * 410 - 60, abs=1)


def test_an_inclining_test_read_from_the_sensor_finds_the_true_gm_and_offers_the_calibration():
    rig, zero_deg = Rig(1.0), 0.4
    rig.run(45, ripple(zero_deg))
    arguments, moment_tm = plan(rig, "inclining", roll_period_s=9.5).arguments, 0
    for distance_m in (4, -4, -4, 4):
        moment_tm += 8 * distance_m
        heel_deg = math.degrees(math.atan(math.tan(math.radians(zero_deg)) + moment_tm / (DISPLACEMENT_T * 0.8)))
        arguments["entries"].append({"kind": "shift", "mass_t": 8, "distance_m": distance_m})
        rig.run(10, ripple(heel_deg))
        with pytest.raises(InputError, match="not settled"):
            plan(rig, "inclining", **arguments)
        rig.run(35)
        answer = plan(rig, "inclining", **arguments)
        arguments = answer.arguments
        assert (answer.offer is None) == (len(arguments["entries"]) < 4)
    assert (answer.figures["gm_m"], answer.figures["kg_m"]) == approx((0.8, KM_M - WINGS_LOSS_M - 0.8), abs=0.003)
    assert rig.monitor.state().roll.radius_source == "vessel-file"
    assert rig.send(answer.offer.command, **answer.offer.arguments).ok
    assert rig.monitor.state().roll.radius_m == approx(9.5 * math.sqrt(9.81 * 0.8) / (2 * math.pi), rel=0.005)


def test_a_roll_test_times_each_decay_once():
    rig, arguments = Rig(1.0), {"gm_m": 1.0, "entries": []}
    for _ in range(3):
        rig.run(
            70, {"roll_deg": lambda t, t0=rig.now: 4 * math.exp(-(t - t0) / 35) * math.sin(2 * math.pi * (t - t0) / 8)}
        )
        arguments["entries"].append({"kind": "run"})
        answer = plan(rig, "roll-test", **arguments)
        arguments = answer.arguments
        with pytest.raises(InputError, match="no fresh roll"):
            plan(rig, "roll-test", *arguments["entries"], {"kind": "run"})
    assert answer.figures["period_s"] == approx(8, rel=0.01)
    assert answer.figures["gm_m"] == approx((2 * math.pi * 4 / 8) ** 2 / 9.81, rel=0.02)
    assert answer.offer.arguments["period_s"] == answer.figures["period_s"]


def test_a_ship_rolling_about_a_loll_is_not_given_the_gm_of_her_period():
    # Lolling to 10° with BM 4.17 m, her GM is −0.065 m and she rolls as if it were +0.13 m.
    runs = [{"kind": "run", "duration_s": 5 * 2 * math.pi * 4 / math.sqrt(9.81 * 0.13)}] * 3
    answer = plan(Rig(1.0), "roll-test", *runs, heel_deg=10)
    assert (answer.status, answer.figures["gm_m"]) == ("danger", approx(-0.065, abs=0.005))
