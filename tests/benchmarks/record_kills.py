"""kill -9 of the real daemon at random moments, under Sofia's load and ten commands a second.

After each, the record must verify and hold every published event, and the next start must have every confirmed
entry. One kill in five comes while the daemon recovers from the one before.

python -m tests.benchmarks.record_kills [--kills N] [--seed N]
"""

import argparse
import math
import random
import tempfile
from pathlib import Path

from daemon.record.reading.catalogue import open_catalogue
from daemon.record.reading.replay import replay
from daemon.vessel.condition import load_condition
from daemon.vessel.load import load_vessel
from tests.benchmarks.live_ship import SOFIA, percent_full
from tests.daemon.record.kills import Kills, Witness
from tests.mosquitto import Mosquitto


def measure(scratch, count, seed):
    vessel = load_vessel(SOFIA[0])
    loading = load_condition(SOFIA[1], vessel)
    tanks = [(id, percent_full(tank, loading.tanks.get(id))) for id, tank in vessel.ship.tanks.items()]
    gauges = list(vessel.ship.draught_gauges)

    def load(tenth):
        yield "attitude", {"roll_deg": 4 * math.sin(tenth / 20), "pitch_deg": math.sin(tenth / 12)}
        yield f"draught/{gauges[tenth % 5]}", {"draught_m": random.gauss(7, 0.05)}
        yield from ((f"tank/{id}", {"percent": random.gauss(percent, 0.05)}) for id, percent in tanks[tenth % 10 :: 10])

    with Mosquitto(scratch) as broker, Witness(broker.port, vessel.id, load) as witness:
        kills, lost_s = Kills(*SOFIA, broker.url, scratch / "data", witness, seed), []
        for number in range(1, count + 1):
            if number % 5 == 3:
                kills.kill_while_recovering()
            else:
                lost_s.append(kills.kill_at_work(within_s=2.5))
            print(f"\r{number} kills", end="", flush=True)
    published = len({event.number for event in witness.events})
    print(f": each restart succeeded and verified, and none of {published} published events is missing")
    print(f"readings lost: at most {max(lost_s):.2f} s (target 2)")
    differences = sum(comparison.differences for comparison in replay(open_catalogue(scratch / "data")))
    print(f"events that differ on replay: {differences} (target 0)")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        measure(Path(scratch), arguments.kills, arguments.seed)
