"""Memory of the monitor and its record over a simulated week, with rotation and thinning.

Sofia's load takes about an hour. The barge, with five readings a second, takes a few minutes.

python -m tests.benchmarks.record_week [--barge] [--days N]
"""

import argparse
import sys
import tempfile
from pathlib import Path

import psutil

from daemon.record.reading.verify import verify
from tests.benchmarks.sofia_voyage import SofiaVoyage
from tests.daemon.record.ship import Ship


class BargeVoyage:
    """Each hour an alarm is raised, acknowledged and cleared."""

    def __init__(self, data_dir):
        self._ship = Ship(data_dir, settings={"max_size_mb": 30})
        self.recorder = self._ship.recorder

    def sail(self, minutes):
        for _ in range(minutes // 60):
            self._ship.eventful_minute()
            self._ship.sail(3540)
            assert self.recorder.flush()
            self._ship.readings.clear()
            self._ship.events.clear()


def measure(data_dir, days, barge):
    voyage = BargeVoyage(data_dir) if barge else SofiaVoyage(data_dir, fit_every=90, max_size_mb=100)
    resident_mb = []
    for day in range(1, days + 1):
        voyage.sail(24 * 60)
        resident_mb.append(psutil.Process().memory_info().rss / 1e6)
        print(f"day {day}: {resident_mb[-1]:.1f} MB resident, {sys.getallocatedblocks()} objects", flush=True)
    voyage.recorder.close(timeout_s=600)
    print(f"growth after the first day: {resident_mb[-1] - resident_mb[0]:+.1f} MB")
    verdict = verify(data_dir)
    print(f"files: {' '.join(finding.status for finding in verdict.findings)}; {'sound' if verdict.ok else 'FAILED'}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=7)
    parser.add_argument("--barge", action="store_true")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        measure(Path(scratch), arguments.days, arguments.barge)
