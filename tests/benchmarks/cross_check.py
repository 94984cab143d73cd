"""The cross-check on the simulated coaster, over many seeds and seas."""

import argparse
import random
import statistics
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial

from daemon.simulation.scenario import load_scenario
from daemon.simulation.trial import Trial
from physics.loading import Weight
from sensors.simulator.script import Flow, HiddenWeight, Leg, Script
from sensors.simulator.sea import WaveSystem
from tests.scenarios.voyage import Sailed

HARBOUR = load_scenario("flooding")
LOSS_AT_S = 2400


def weather(chance, start_s=0.0):
    """A wind sea of 0.8 to 2.5 m, as often as not with a swell, met on any heading."""
    height_m, from_deg = chance.uniform(0.8, 2.5), chance.uniform(0, 360)
    waves = [WaveSystem(height_m, chance.uniform(4.2, 5.5) * height_m**0.5 + 1, from_deg, chance.uniform(1, 5))]
    if chance.random() < 0.5:
        waves.append(WaveSystem(chance.uniform(0.3, 1.2), chance.uniform(9, 15), chance.uniform(0, 360), 7, 10))
    return Leg(start_s, 600, chance.uniform(7, 11), chance.uniform(0, 360), 10 * height_m + 3, from_deg, tuple(waves))


def at_the_berth(duration_s, **changes):
    return replace(HARBOUR, script=Script(duration_s, HARBOUR.script.legs, **changes))


def sudden_loss(seed):
    """Minutes from a loss of 40 % of GM, at the same displacement, to its alarm."""
    sound = HARBOUR.voyage().truth
    mass_t = 0.4 * sound.gm_m * sound.displacement_t / 8
    moved = [Weight("from", -mass_t, 30, 0, 2), Weight("to", mass_t, 30, 0, 10)]
    weights = tuple(HiddenWeight(weight, LOSS_AT_S, LOSS_AT_S) for weight in moved)
    scenario = replace(HARBOUR, script=Script(LOSS_AT_S + 1800, (weather(random.Random(seed)),), weights=weights))
    run = Sailed(scenario, seed, until=lambda step: any(event.id == "gm-disagreement" for event in step.events))
    return (run.first_raised_s("gm-disagreement") - LOSS_AT_S) / 60


def sound_voyage(seed):
    """The alarms and warnings of ten hours, in which the weather, speed and heading change every hour."""
    chance = random.Random(1000 + seed)
    script = Script(36000, tuple(weather(chance, 3600 * hour) for hour in range(10)), (Flow("fuel-port", None, 0.12),))
    raised = [event for event in Trial(replace(HARBOUR, script=script), seed).events() if event.priority != "caution"]
    firsts, active = [], set()
    for event in raised:
        if event.state in ("rectified", "normal"):
            active.discard(event.id)
        elif event.id not in active:
            active.add(event.id)
            firsts.append((event.id, f"seed {seed}, {event.time:%H:%M}: {event.text}"))
    return firsts


def transfer(seed):
    """The error of the GM from a transfer that heels her by a degree."""
    run = Sailed(at_the_berth(900, flows=(Flow("wing-port", "wing-starboard", 30, 300, mass_t=2.0),)), seed)
    before, last = run.steps[0], run.steps[-1]
    error = last.state.inclining.gm_m / last.truth.gm_m - 1 if last.state.inclining else 1.0
    return abs(error), last.truth.heel_deg - before.truth.heel_deg


def hidden_mass(gauge_sigma_m, start_s, seed):
    """The error of the mass found, for 2 % of the displacement in the holds. Each gauge has an unknown zero error."""
    chance, mass_t = random.Random(seed), 0.02 * HARBOUR.voyage().truth.displacement_t
    weight = Weight("hidden", mass_t, chance.uniform(15, 53), chance.uniform(-1, 1), chance.uniform(2, 6))
    vessel = HARBOUR.vessel
    gauges = {id: replace(gauge, sigma_m=gauge_sigma_m) for id, gauge in vessel.ship.draught_gauges.items()}
    vessel = replace(vessel, ship=replace(vessel.ship, draught_gauges=gauges))
    run = Sailed(replace(at_the_berth(600, weights=(HiddenWeight(weight, start_s, start_s),)), vessel=vessel), seed)
    found = run.steps[-1].state.cross_check.unaccounted
    return abs((found.gained_t or found.mass_t) / mass_t - 1) if "unaccounted-mass" in run.standing[-1] else 1.0


def spread(errors, target):
    within, median = sum(error <= target for error in errors), statistics.median(errors)
    return f"{within} of {len(errors)} within {target:.0%}; median {median:.1%}, worst {max(errors):.1%}"


def main():
    parts = ("loss", "transfer", "hidden", "sound")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=parts, help=", ".join(parts))
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--workers", type=int)
    given = parser.parse_args()
    seeds = range(given.first_seed, given.first_seed + given.seeds)
    with ProcessPoolExecutor(given.workers) as pool:
        if "loss" in given.parts:
            minutes = list(pool.map(sudden_loss, seeds))
            print(f"40 % of GM lost: alarmed within 10 min in {sum(0 < m <= 10 for m in minutes)} of {len(seeds)}")
            print(f"  median {statistics.median(minutes):.1f} min; by seed {' '.join(f'{m:.1f}' for m in minutes)}")
        if "transfer" in given.parts:
            errors, heels_deg = zip(*pool.map(transfer, seeds), strict=True)
            print(f"GM from a transfer that heels her {statistics.fmean(heels_deg):.1f}°: {spread(errors, 0.05)}")
        if "hidden" in given.parts:
            for sigma_m, start_s in ((0.02, 180), (0.02, 0), (0.01, 0)):
                errors = list(pool.map(partial(hidden_mass, sigma_m, start_s), seeds))
                print(f"A hidden 2 % from second {start_s}, gauges good to {sigma_m} m: {spread(errors, 0.2)}")
        if "sound" in given.parts:
            raised = [alert for voyage in pool.map(sound_voyage, seeds) for alert in voyage]
            false = sum(id == "gm-disagreement" for id, _ in raised)
            print(f"{10 * len(seeds)} hours of a sound ship: {false} disagreement alarms. All that sounded:")
            print(*(f"  {id}, {text}" for id, text in sorted(raised)), sep="\n")


if __name__ == "__main__":
    main()
