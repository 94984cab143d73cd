"""Processor time to turn each real log into readings, and to take only its roll."""

import time
from contextlib import suppress

from sensors.errors import InputError
from sensors.logs.attitude import attitude_series
from sensors.logs.log import Log
from tests.folders import SHARED_DATA

# 250 kbit/s, at about 130 bits a frame.
FULL_BUS_FRAMES_PER_S = 1900


def least_cpu_s(work, path):
    times_s = []
    for _ in range(3):
        started_s = time.process_time()
        with suppress(InputError):
            work(path)
        times_s.append(time.process_time() - started_s)
    return min(times_s)


def main():
    print(f"{'log':28}{'lines':>8}{'lines/s':>10}{'roll only':>11}{'a full bus, % of a core':>26}")
    for path in sorted((SHARED_DATA / "logs").iterdir()):
        if (lines := len(path.read_bytes().splitlines())) >= 1000:
            whole = lines / least_cpu_s(lambda path: sum(1 for _ in Log(path).readings()), path)
            roll = lines / least_cpu_s(attitude_series, path)
            print(f"{path.name:28}{lines:8}{whole:10.0f}{roll:11.0f}{100 * FULL_BUS_FRAMES_PER_S / whole:26.1f}")


if __name__ == "__main__":
    main()
