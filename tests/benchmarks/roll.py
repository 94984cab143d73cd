"""The roll estimator beside the zero-crossing and spectral-peak methods, and what a live fit costs.

python -m tests.benchmarks.roll [SIMULATED_RECORDS]
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import csv
import statistics
import sys
import time
from pathlib import Path

import numpy as np

from physics.roll.track import HISTORY_S, estimate_period, track_period
from sensors.logs.attitude import attitude_series
from tests.physics.roll.records import Record, random_record

SEAWAY = Path(__file__).resolve().parents[3] / "shared/data/roll/seaway"
FIT_EVERY_S = 20  # the monitor's quickest pace
FIRST_SEED = 300_000  # beyond those on which the priors and the refusals were chosen
FIRST_CYCLES = (17, 19, 21)
HEADINGS = ("answered", "median", "9 in 10", "coverage", "width", "false comfort")
TARGETS = ("≥ 0.85", "≤ 0.022", "≤ 0.065", "0.86-0.96", "≤ 0.16", "0")


def keelwatch(record):
    estimate = estimate_period(*record)
    return (estimate.period_s, estimate.period_low_s, estimate.period_high_s) if estimate.usable else None


def without_pitch(record):
    return keelwatch(record._replace(pitch_deg=None))


def levelled(record, step_s=0.2):
    roll_deg = np.interp(np.arange(record.time_s[0], record.time_s[-1], step_s), record.time_s, record.roll_deg)
    return roll_deg - roll_deg.mean(), step_s


def zero_crossing(record):
    """Smoothed over a second, so that sensor noise makes few crossings."""
    roll_deg, step_s = levelled(record)
    roll_deg = np.convolve(roll_deg, np.ones(round(1 / step_s)))
    rises = np.flatnonzero((roll_deg[:-1] < 0) & (roll_deg[1:] >= 0))
    return (step_s * np.diff(rises).mean(),) * 3


def spectral_peak(record, segment=1280):
    """Welch's method, with half-overlapping Hann windows of 256 s."""
    roll_deg, step_s = levelled(record)
    segments = np.lib.stride_tricks.sliding_window_view(roll_deg, segment)[:: segment // 2]
    power = (np.abs(np.fft.rfft(segments * np.hanning(segment), 4 * segment)) ** 2).mean(axis=0)
    frequency = np.fft.rfftfreq(4 * segment, step_s)
    return (1 / frequency[np.argmax(power * (frequency > 1 / 50))],) * 3


def scores(method, cases):
    """In the order of HEADINGS. False comfort is a GM over 25 % too high whose interval leaves out the truth."""
    true_s, period_s, low_s, high_s = np.array([(t, *found) for record, t in cases if (found := method(record))]).T
    error, covered = (true_s / period_s) ** 2 - 1, (low_s <= true_s) & (true_s <= high_s)
    width = np.median((high_s / low_s) ** 2 - 1)
    return (
        f"{len(error) / len(cases):.3f}",
        f"{np.median(np.abs(error)):.3f}",
        f"{statistics.quantiles(np.abs(error), n=10)[-1]:.3f}",
        f"{covered.mean():.3f}" if width else "-",
        f"{width:.3f}" if width else "-",
        str(((error > 0.25) & ~covered).sum()),
    )


def print_table(title, cases):
    methods = (keelwatch, without_pitch, spectral_peak, zero_crossing)
    rows = {"GM error": HEADINGS, "target": TARGETS}
    rows |= {method.__name__.replace("_", " "): scores(method, cases) for method in methods}
    print(f"{len(cases)} {title}")
    for name, cells in rows.items():
        print(f"  {name:<14}" + "".join(f"{cell:>14}" for cell in cells))


def shared_cases():
    with (SEAWAY / "truth.csv").open() as file:
        truth = {row["file"]: float(row["natural_period_s"]) for row in csv.DictReader(file)}
    return [(Record(*attitude_series(SEAWAY / name)[0][1:]), period_s) for name, period_s in truth.items()]


def first_figure(cases):
    """The share of seas that give a live figure by about 20 cycles, and how many such figures are false comfort."""
    figures = []
    for record, true_s in cases:
        starts = ([series[record.time_s < cycles * true_s] for series in record] for cycles in FIRST_CYCLES)
        if first := next((found for start in starts if (found := track_period(*start)).usable), None):
            figures.append((true_s / first.period_s) ** 2 > 1.25 and first.period_high_s < true_s)
    return len(figures) / len(cases), sum(figures)


def live_fit_ms():
    times = []
    for seed in range(FIRST_SEED, FIRST_SEED + 30):
        record, _ = random_record(seed, HISTORY_S)
        started = time.process_time()
        track_period(*record)
        times.append(time.process_time() - started)
    return 1000 * statistics.median(times)


def main(count=600):
    if SEAWAY.is_dir():
        print_table("records in ../shared", shared_cases())
    cases = [random_record(FIRST_SEED + index) for index in range(count)]
    print_table("records from the simulator", cases)
    share, false_comfort = first_figure(cases)
    print(f"A first live figure by {FIRST_CYCLES[-1]} cycles: {share:.0%} of seas, false comfort {false_comfort}")
    fit_ms = live_fit_ms()
    load = f"{fit_ms / FIT_EVERY_S / 10:.2f} % of a core (target: under 2 %)"
    print(f"A live fit of {HISTORY_S / 60:.0f} minutes: {fit_ms:.1f} ms of CPU, {load}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
