"""The real daemon behind a real Mosquitto: delay from a changed reading to its state, CPU and memory.

python -m tests.benchmarks.live_load [--duration S] [sofia] [tenfold] [shape]
"""

import argparse
import os
import subprocess
import tempfile
import time
from contextlib import closing
from pathlib import Path

from tests.benchmarks.live_ship import SOFIA, Daemon, Instruments, cpu_s, percentile, shaped_ship
from tests.mosquitto import Mosquitto
from tui.cli.application import own_command

CASES = {"sofia": 1, "tenfold": 10, "shape": 1}
WARM_UP_S = 10


def measure(case, duration_s, scratch):
    ship = shaped_ship(scratch / "ship") if case == "shape" else SOFIA
    with Mosquitto(scratch) as broker, closing(Instruments(*ship, broker.port, CASES[case])) as instruments:
        daemon = Daemon(*ship, broker.url, scratch)
        try:
            daemon.await_state(instruments)
            instruments.send_past_rolling()
            instruments.play(WARM_UP_S, changing=False)
            before = (time.monotonic(), cpu_s(daemon), instruments.messages)
            instruments.play(duration_s)
            taken_s = time.monotonic() - before[0]
            cpu_percent = 100 * (cpu_s(daemon) - before[1]) / taken_s
            time.sleep(1)
            peak_mb = _peak_memory_mb(daemon.pid)
        finally:
            daemon.stop()
    export = own_command("log", "export", str(daemon.data_dir), "--json", "--only", "readings")
    recorded = subprocess.run(export, capture_output=True, check=True).stdout.count(b"\n")
    # A change that no state ever showed counts as endlessly late.
    delays_ms = [1000 * s for s in instruments.latencies_s] + [float("inf")] * len(instruments.awaited)
    median_ms, late_ms = percentile(delays_ms, 0.5), percentile(delays_ms, 0.99)
    print(f"{case}: {(instruments.messages - before[2]) / taken_s:.0f} messages a second for {taken_s:.0f} s")
    print(f"  roll period found: {instruments.state['roll']['period_s']} s; faults: {instruments.state['faults']}")
    results = [
        (f"delay: median {median_ms:.0f} ms, 99 in 100 within {late_ms:.0f} ms, of {len(delays_ms)}", late_ms, 150),
        (f"CPU: {cpu_percent:.1f} % of one core", cpu_percent, None if case == "tenfold" else 8),
        (f"peak memory: {peak_mb:.0f} MB", peak_mb, 120),
        (
            f"readings lost: {instruments.readings - recorded} of {instruments.readings}",
            instruments.readings - recorded,
            0,
        ),
    ]
    for text, value, target in results:
        print(f"  {text}" + ("" if target is None else f" (target {target}: {'met' if value <= target else 'MISSED'})"))


def _peak_memory_mb(pid):
    status = dict(line.split(":") for line in Path(f"/proc/{pid}/status").read_text().splitlines())
    return int(status["VmHWM"].split()[0]) * 1024 / 1e6


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"Of {', '.join(CASES)}; all if none is named.")
    parser.add_argument("--duration", type=float, default=120, metavar="S")
    options = parser.parse_args()
    if unknown := set(options.cases) - set(CASES):
        parser.error(f"there is no case {min(unknown)}")
    print(f"{os.cpu_count()} cores; load average {os.getloadavg()[0]:.1f} at the start")
    for case in options.cases or CASES:
        with tempfile.TemporaryDirectory() as scratch:
            measure(case, options.duration, Path(scratch))


if __name__ == "__main__":
    main()
