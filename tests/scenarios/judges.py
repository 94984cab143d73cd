"""What Keelwatch must do in each scenario. A judge gives the lead time in seconds, or raises Missed."""

from collections.abc import Callable
from typing import NamedTuple

from daemon.simulation.scenario import load_scenario
from tests.scenarios.voyage import NEVER, Sailed

GM_ALERTS = {"gm-falling", "gm-disagreement", "low-gm", "criteria"}
# These only repeat what a sensor reads, so they are true whenever they sound.
READ_DIRECTLY = {"heavy-rolling", "list", "trim", "overdraught"}


class Missed(Exception):
    pass


def require(condition, failure):
    if not condition:
        raise Missed(failure)


def lead_s(said_s, true_s, what):
    require(true_s < NEVER, f"{what} never came about")
    require(said_s < true_s, f"said at {said_s:.0f} s, but {what} came at {true_s:.0f} s")
    return true_s - said_s


def passage(run):
    require(not run.raised, "it raised an alert")


def icing(run):
    """If the run was cut short at the warning, she sails the rest without the monitor."""
    limit_m, voyage = run.steps[-1].state.gm_required_m, run.voyage
    under_s, start_s = run.under_limit_s(), voyage.truth.at_s
    for stretch in voyage.stretches():
        if stretch.truth.gm_m < limit_m:
            under_s = min(under_s, start_s)
        start_s = stretch.truth.at_s
    return lead_s(run.first_raised_s("gm-falling"), under_s, "GM under the limit")


def misdeclared_cargo(run):
    """The lead is to the end of the run, when she would sail."""
    last = run.steps[-1]
    found, inclined = last.state.cross_check.unaccounted, last.state.inclining
    require({"unaccounted-mass", "gm-disagreement"} <= set(run.standing[-1]), "an alert is missing")
    require("high" in found.text, f"not called high: {found.text}")
    require(inclined and abs(inclined.gm_m - last.truth.gm_m) < 0.05, "the transfer gave no GM, or a wrong one")
    require(abs(found.mass_t / last.truth.hidden_t - 1) < 0.2, f"{found.text}, for {last.truth.hidden_t:.0f} t")
    return last.truth.at_s - max(run.first_raised_s("unaccounted-mass"), run.first_raised_s("gm-disagreement"))


def ballast_exchange(run):
    pumped, under_s = {flow.source for flow in run.scenario.script.flows}, run.under_limit_s()
    alarms = [alerts[id] for alerts in run.standing for id in ("gm-falling", "low-gm") if id in alerts]
    require(any(pumped == set(alarm.subjects) & pumped for alarm in alarms), "the tanks were not all named")
    first = next((raised for raised in run.raised if raised.alarm.id in ("gm-falling", "low-gm")), None)
    require(first and pumped & set(first.alarm.subjects), "the first alert named none of the tanks")
    return lead_s(first.at_s, under_s, "GM under the limit")


def flooding(run):
    """The lead is to 3 % of her displacement having come in."""
    last = run.steps[-1]
    found = last.state.cross_check.unaccounted
    require("unaccounted-mass" in run.standing[-1], "no unaccounted mass")
    is_weighed = abs((found.gained_t or found.mass_t) / last.truth.hidden_t - 1) < 0.2
    require(is_weighed, f"{found.text}, for {last.truth.hidden_t:.0f} t")
    is_placed = found.x_m is not None and abs(found.x_m - last.truth.hidden_x_m) < last.state.vessel.length_pp_m / 10
    require(is_placed, f"{found.text}, for x {last.truth.hidden_x_m:.0f} m")
    flooded_s = run.first_true_s(lambda step: step.truth.hidden_t > 0.03 * step.truth.displacement_t)
    return flooded_s - run.first_raised_s("unaccounted-mass")


def loll(run):
    """The lead is to her lying at 5°. While she does, no advice may treat it as a list."""
    lolling = [
        (step, alerts)
        for step, alerts in zip(run.steps, run.standing, strict=True)
        if step.truth.gm_m < 0 and abs(step.truth.heel_deg) > 5
    ]
    require(lolling, "she never lolled")
    require(all(step.state.listing.cause in ("loll", "unknown") for step, _ in lolling), "called a list")
    require(sum("loll" in alerts for _, alerts in lolling) > 0.8 * len(lolling), "not called loll")
    require("low side first" in lolling[-1][1]["loll"].advice, "wrong advice")
    return lolling[0][0].truth.at_s - run.first_raised_s("loll")


def parametric_roll(run):
    """It builds within one stretch of the truth, so the moment is taken from the roll sensor's readings."""
    rolls = ((at_s, r.value) for at_s, r in run.scenario.voyage(run.seed).readings() if r.quantity == "roll_deg")
    rolled_s = next((at_s for at_s, roll_deg in rolls if abs(roll_deg) >= 15), NEVER)
    return lead_s(run.first_raised_s("parametric-roll"), rolled_s, "a roll of 15°")


def short_seas(run):
    """Neither the governing GM nor the whole of the measured range may lie much over the true one."""
    for step in run.steps:
        true_m, state = step.truth.gm_m, step.state
        require(state.gm_m < 1.05 * true_m, f"GM shown as {state.gm_m:.2f} m for {true_m:.2f} m")
        require((state.roll.gm_low_m or 0) < 1.2 * true_m, f"measured as {state.roll.gm_m} m for {true_m:.2f} m")
        require((state.roll.gm_m or 0) < 1.5 * true_m, f"measured as {state.roll.gm_m} m for {true_m:.2f} m")
        require(all(event.id != "stiff" for event in step.events), "called stiff")


def dead_gauges(run):
    """The lead is negative: how long the last of the faults went untold."""
    delays_s = []
    for fault in run.scenario.script.faults:
        told = (
            step
            for step, alerts in zip(run.steps, run.standing, strict=True)
            if any(fault.sensor in alerts[id].subjects for id in ("sensor-lost", "sensor-suspect") if id in alerts)
        )
        step = next(told, None)
        require(step and 0 < step.truth.at_s - fault.start_s < 300, f"{fault.sensor} was not reported in time")
        delays_s.append(step.truth.at_s - fault.start_s)
    last = run.steps[-1].state
    dead = {fault.sensor for fault in run.scenario.script.faults if fault.sensor.startswith("tank/")}
    require({f"tank/{tank.id}" for tank in last.tanks if tank.basis == "stale"} == dead, "the wrong tanks are unknown")
    require((last.gm_basis, last.verdict != "safe") == ("stale", True), "GM is still shown as known")
    return -max(delays_s)


class Judge(NamedTuple):
    """An alert is false if it comes before anything is wrong, or is not among those that the casualty warrants."""

    judge: Callable
    warranted: set[str]


JUDGES = {
    "passage": Judge(passage, set()),
    "icing": Judge(icing, GM_ALERTS | READ_DIRECTLY),
    "misdeclared-cargo": Judge(misdeclared_cargo, GM_ALERTS | READ_DIRECTLY | {"unaccounted-mass"}),
    "ballast-exchange": Judge(ballast_exchange, {"gm-falling", "low-gm", "criteria", "tank-change"} | READ_DIRECTLY),
    "flooding": Judge(flooding, GM_ALERTS | READ_DIRECTLY | {"unaccounted-mass"}),
    "loll": Judge(loll, GM_ALERTS | READ_DIRECTLY | {"loll", "tank-change", "no-stability-result"}),
    "parametric-roll": Judge(parametric_roll, READ_DIRECTLY | {"parametric-roll"}),
    "short-seas": Judge(short_seas, READ_DIRECTLY),
    "dead-gauges": Judge(dead_gauges, READ_DIRECTLY | {"sensor-lost", "sensor-suspect", "unaccounted-mass"}),
}


class Outcome(NamedTuple):
    missed: str | None
    lead_s: float | None
    false_alarms: list[str]


def trial(name, seed, until=lambda step: False):
    scenario = load_scenario(name)
    run, (judge, warranted), script = Sailed(scenario, seed, until), JUDGES[name], scenario.script
    # Burning fuel is no casualty, and nor is the first leg.
    causes = [*script.weights, *script.faults, *(flow for flow in script.flows if flow.rate_t_h > 1), *script.legs[1:]]
    onset_s = min((cause.start_s for cause in causes), default=0)
    false = [
        f"{alarm.id} at {at_s:.0f} s: {alarm.text}"
        for at_s, alarm in run.raised
        if alarm.id not in warranted or at_s < onset_s
    ]
    try:
        return Outcome(None, judge(run), false)
    except Missed as missed:
        return Outcome(str(missed), None, false)
