"""Ballast advice for random conditions of Sofia, in CPU time. Each plan is also followed and checked as in the test.

python -m tests.benchmarks.advice [CASES]
"""

import pickle
import random
import statistics
import sys
import time
from collections import Counter

from daemon.alarms.settings import AlarmSettings
from daemon.monitor.monitor import Monitor
from daemon.planning.situation import live_situation
from daemon.simulation.scenario import EXAMPLE_VESSEL
from daemon.vessel.condition import load_condition
from daemon.vessel.load import load_vessel
from physics.planning.ballast.advice import advise
from tests.folders import SHARED_DATA
from tests.physics.planning.conditions import random_case
from tests.physics.planning.test_advice import follow


def measure(name, folder, cases):
    times_s, reached = [], Counter()
    for seed in range(cases):
        ship, loading, wanted, tanks = random_case(folder, random.Random(seed))
        started = time.process_time()
        advice = advise(ship, loading, wanted, tanks)
        times_s.append(time.process_time() - started)
        follow(ship, loading, wanted, advice)
        reached[advice.reach] += 1
    print(f"{name}, {len(tanks)} ballast tanks, {cases} conditions: {dict(reached.most_common())}")
    print(f"  median {statistics.median(times_s):.2f} s, longest {max(times_s):.2f} s")


def hold_up_ms(folder, condition):
    """All that a question costs the monitor's own loop, but for starting the worker and passing on its reply."""
    vessel = load_vessel(folder)
    monitor = Monitor(vessel, load_condition(folder / "conditions" / condition, vessel), unix_s=0.0)
    state, times_s = monitor.state(), []
    for _ in range(20):
        started = time.process_time()
        pickle.dumps((vessel.files, live_situation(monitor, state, AlarmSettings())))
        times_s.append(time.process_time() - started)
    return 1000 * statistics.median(times_s)


def main():
    for name, condition in (("sofia", "heavy-arrival.toml"), ("dtmb5415", "design.toml")):
        print(
            f"{name}: a question holds the monitor for {hold_up_ms(SHARED_DATA / 'vessels' / name, condition):.1f} ms"
        )
    cases = int(sys.argv[1]) if sys.argv[1:] else 100
    measure("Sofia (target: under 2 s)", SHARED_DATA / "vessels/sofia", cases)
    measure("Coaster", EXAMPLE_VESSEL, cases // 2)


if __name__ == "__main__":
    main()
