"""`python -m tests.benchmarks.powering`: how well the simulated coaster's added resistance is found, and its cost."""

import time
from dataclasses import replace

import numpy as np

from daemon.monitor.monitor import Monitor
from daemon.simulation.scenario import START_UNIX_S, load_scenario
from sensors.simulator.script import Leg, Rates, Script
from sensors.simulator.sea import WaveSystem

ADDED_PERCENT = 15
SEEDS = 20


def sail(scenario, vessel, readings):
    """Each added resistance that was reported, and the CPU seconds that it all took."""
    monitor, found, started_s = Monitor(vessel, scenario.loading, unix_s=START_UNIX_S), {}, time.process_time()
    for at_s, reading in readings:
        monitor.apply(at_s, reading)
        if power := monitor.judged.power:
            found[at_s // 10] = power.added_resistance_percent
    return [percent for percent in found.values() if percent is not None], time.process_time() - started_s


def errors(passage):
    found = {"power": [], "revolutions alone": []}
    for seed in range(SEEDS):
        chance = np.random.default_rng(seed)
        wind_kn, from_deg = chance.uniform(0, 30), chance.uniform(0, 360)
        waves = (WaveSystem(wind_kn / 12, 6.5, from_deg),)
        leg = Leg(0, 180, chance.uniform(8, 12), 0, wind_kn, from_deg, waves, ADDED_PERCENT)
        scenario = replace(passage, script=Script(900, (leg,), rates=Rates(attitude_hz=0, draught_hz=0, tank_hz=0)))
        readings = list(scenario.voyage(seed).readings())
        found["power"] += sail(scenario, scenario.vessel, readings)[0]
        by_rpm = [(at_s, reading) for at_s, reading in readings if reading.quantity != "shaft_power_kw"]
        found["revolutions alone"] += sail(scenario, scenario.vessel, by_rpm)[0]
    return {name: np.abs(np.array(percents) - ADDED_PERCENT) for name, percents in found.items()}


def main():
    passage = load_scenario("passage")
    for name, points in errors(passage).items():
        print(
            f"By {name}: {len(points)} reports, off {points.mean():.2f} points on average, {points.max():.1f} at worst"
        )
    readings = list(passage.voyage(duration_s=1800).readings())
    vessels = (passage.vessel, replace(passage.vessel, has_powering=False))
    with_s, without_s = np.min([[sail(passage, vessel, readings)[1] for vessel in vessels] for _ in range(5)], axis=0)
    print(f"The monitor takes {with_s / without_s:.3f} times as long with [powering] as without")


if __name__ == "__main__":
    main()
