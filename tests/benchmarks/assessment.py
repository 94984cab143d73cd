"""CPU time of one whole assessment, as the monitor makes it after a tank's level has changed.

python -m tests.benchmarks.assessment
"""

import statistics
import time
from dataclasses import replace

from daemon.simulation.scenario import EXAMPLE_VESSEL
from daemon.vessel.condition import load_condition
from daemon.vessel.load import load_vessel
from physics.stability.assess import assess
from tests.folders import SHARED_DATA

TARGETS_MS = {SHARED_DATA / "vessels/sofia": 2, EXAMPLE_VESSEL: 10}
STEPS = 100


def times_ms(ship, loading):
    tank = max(loading.tanks, key=lambda id: loading.tanks[id].mass_t)
    found, full = None, loading.tanks[tank]
    for step in range(STEPS):
        drained = replace(loading, tanks={**loading.tanks, tank: replace(full, mass_t=full.mass_t * (1 - step / 1000))})
        start_s = time.process_time()
        found = assess(ship, drained, start=found)
        yield 1000 * (time.process_time() - start_s)


def main():
    for folder, target_ms in TARGETS_MS.items():
        vessel = load_vessel(folder)
        for path in sorted(folder.glob("conditions/*.toml")):
            median_ms = statistics.median(times_ms(vessel.ship, load_condition(path, vessel)))
            print(f"{vessel.id:<9}{path.stem:<24}{median_ms:5.1f} ms (target {target_ms})")


if __name__ == "__main__":
    main()
