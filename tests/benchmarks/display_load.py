"""The display's CPU on each screen at 200 × 50, with the real daemon under Sofia's live load.

python -m tests.benchmarks.display_load [--duration S]
"""

import argparse
import os
import tempfile
import time
from contextlib import closing
from pathlib import Path

from tests.benchmarks.live_ship import SOFIA, Daemon, Instruments, cpu_s
from tests.benchmarks.soak import Display
from tests.mosquitto import Mosquitto
from tui.dashboard.pages.table import PAGES

TARGET_PERCENT = 10
_WARM_UP_S = 20


def measure(display, instruments, duration_s):
    instruments.play(_WARM_UP_S)
    for number, page in enumerate(PAGES, 1):
        display.press(str(number))
        instruments.play(1)
        display.drawn.clear()
        started_s, used_s = time.monotonic(), cpu_s(display)
        instruments.play(duration_s)
        taken_s = time.monotonic() - started_s
        if not display.drawn or b"NO DATA" in display.drawn or b"DISPLAY FAULT" in display.drawn:
            raise SystemExit(f"The display was not live on {page.title}, so its figure would mean nothing.")
        percent = 100 * (cpu_s(display) - used_s) / taken_s
        print(f"  {page.title:<10}{percent:5.1f} % of one core, {len(display.drawn) / taken_s / 1000:5.1f} kB/s drawn")
        yield percent


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--duration", type=float, default=20, metavar="S", help="For each screen.")
    duration_s = parser.parse_args().duration
    print(f"{os.cpu_count()} cores; load average {os.getloadavg()[0]:.1f} at the start")
    with (
        tempfile.TemporaryDirectory() as scratch,
        Mosquitto(Path(scratch)) as broker,
        closing(Instruments(*SOFIA, broker.port)) as instruments,
    ):
        daemon, display = Daemon(*SOFIA, broker.url, Path(scratch)), Display(broker.url)
        try:
            daemon.await_state(instruments)
            worst = max(measure(display, instruments, duration_s))
            print(f"memory: {display.memory_info().rss / 1e6:.0f} MB")
        finally:
            display.kill()
            display.wait()
            daemon.stop()
    print(f"worst screen: {worst:.1f} % (target {TARGET_PERCENT}: {'met' if worst < TARGET_PERCENT else 'MISSED'})")


if __name__ == "__main__":
    main()
