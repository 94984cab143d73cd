"""The free-trim GZ curve of DTMB 5415 at 17 angles, beside navaltoolbox, in CPU time on one core.

navaltoolbox is AGPL and no dependency. Install it into a folder of its own, and name that folder:

    python -m pip install --target /tmp/navaltoolbox --no-deps navaltoolbox==0.9.3
    PYTHONPATH=/tmp/navaltoolbox python -m tests.benchmarks.righting_curve
"""

import statistics
import time
from dataclasses import replace

import numpy as np

from physics.hull.interface import Burden
from physics.hull.shape import ShapeHull
from tests.folders import SHARED_DATA
from tests.physics.hull.shapes import DTMB, divided, stl

MESH = SHARED_DATA / "vessels/dtmb5415/hull.stl"
ANGLES = np.arange(0, 81, 5.0)
DESIGN = Burden(8635, 71.67, 0, 7.555, 1.025)
# Far more than changes between two readings: 10 t taken in 40 m from G.
EARLIER = replace(DESIGN, displacement_t=8625, lcg_m=71.67 - 10 * 40 / 8635)


def median_ms(job, runs):
    times = []
    for _ in range(runs):
        started = time.process_time()
        job()
        times.append(time.process_time() - started)
    return 1000 * statistics.median(times)


def cold_and_warm_ms(triangles):
    hull = ShapeHull(triangles, DTMB)
    start = hull.righting_curve(EARLIER, ANGLES)
    return [median_ms(lambda s=s: hull.righting_curve(DESIGN, ANGLES, s), 100) for s in (None, start)]


def navaltoolbox_ms():
    try:
        import navaltoolbox
    except ImportError:
        return None
    calculator = navaltoolbox.StabilityCalculator(navaltoolbox.Vessel(navaltoolbox.Hull(str(MESH))), 1025.0)
    return median_ms(lambda: calculator.gz_curve(8_635_000, (71.67, 0, 7.555), ANGLES.tolist()), 7)


def main():
    triangles = stl(MESH)
    ours = cold_and_warm_ms(triangles)
    print(f"{len(triangles):,} triangles: {ours[0]:.2f} ms cold, {ours[1]:.2f} ms warm")
    if (theirs := navaltoolbox_ms()) is None:
        print(__doc__.split("\n\n", 1)[1])
    else:
        print(f"navaltoolbox: {theirs:.0f} ms")
        for name, time_ms, target in zip(("cold", "warm"), ours, (40, 80), strict=True):
            print(f"  {name}: {theirs / time_ms:.0f} times as fast (target: at least {target})")
    # Nine parts to each face, and sixteen to one face in seven, make ten times as many.
    large = np.concatenate([divided(triangles[::7], 4), divided(np.delete(triangles, np.s_[::7], axis=0), 3)])
    size = len(large) / len(triangles)
    for name, small_ms, large_ms in zip(("cold", "warm"), ours, cold_and_warm_ms(large), strict=True):
        growth = f"{large_ms / small_ms:.1f} times the time (target: at most {size:.1f})"
        print(f"{len(large):,} triangles, {name}: {large_ms:.1f} ms, {growth}")


if __name__ == "__main__":
    main()
