"""A day of Sofia's load: the size of its record, and the speed and sameness of its replay.

python -m tests.benchmarks.record_day [--hours N] [--keep DIR]
"""

import argparse
import tempfile
import time
from pathlib import Path

from daemon.record.reading.catalogue import open_catalogue
from daemon.record.reading.replay import replay
from tests.benchmarks.sofia_voyage import SofiaVoyage


def measure(data_dir, hours):
    voyage = SofiaVoyage(data_dir)
    voyage.sail(round(60 * hours))
    voyage.recorder.close(timeout_s=600)
    size_mb = sum(path.stat().st_size for path in data_dir.rglob("*") if path.is_file()) / 1e6
    print(f"{hours:g} h: {voyage.readings} readings, {voyage.alarm_events} alarm events, {size_mb:.1f} MB")
    print(f"  {size_mb * 24 / hours:.1f} MB a day (target 60), {1e6 * size_mb / voyage.readings:.1f} bytes a reading")
    started_s = time.process_time()
    (comparison,) = replay(open_catalogue(data_dir))
    speed = comparison.duration_s / (time.process_time() - started_s)
    print(f"  replay: {speed:.0f} times real time, by CPU time (target 500)")
    print(f"  {comparison.differences} of {len(comparison.outcomes)} events differ (target 0)")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=float, default=24)
    parser.add_argument("--keep", type=Path, help="A new folder in which to leave the record.")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        measure(arguments.keep or Path(scratch), arguments.hours)
