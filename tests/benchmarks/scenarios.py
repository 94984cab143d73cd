"""Each scenario over many seeds: how often it is caught, how early, and with how many false alarms."""

import argparse
import statistics
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from tests.scenarios.judges import JUDGES, trial


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(JUDGES))
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--workers", type=int)
    given = parser.parse_args()
    seeds = range(given.first_seed, given.first_seed + given.seeds)
    print("| Scenario | Caught | Lead, min: median (least) | False alarms |\n|---|---|---|---|")
    with ProcessPoolExecutor(given.workers) as pool:
        for name in given.names:
            outcomes = list(pool.map(partial(trial, name), seeds))
            leads = [outcome.lead_s / 60 for outcome in outcomes if outcome.lead_s is not None]
            lead = f"{statistics.median(leads):.1f} ({min(leads):.1f})" if leads else ""
            caught = sum(outcome.missed is None for outcome in outcomes)
            false = sum(len(outcome.false_alarms) for outcome in outcomes)
            print(f"| `{name}` | {caught} of {len(seeds)} | {lead} | {false} |", flush=True)
            for seed, outcome in zip(seeds, outcomes, strict=True):
                for text in filter(None, (outcome.missed, *outcome.false_alarms)):
                    print(f"{name}, seed {seed}: {text}", file=sys.stderr)


if __name__ == "__main__":
    main()
