import json
import math
import struct

import numpy as np
import pytest

from sensors.logs.attitude import attitude_series


def test_frames_repeated_in_bursts_at_uneven_times_do_not_bias_the_period(keelwatch, shared, tmp_path):
    """The Dirona log is too short for a period, so its fault is laid on a longer record."""
    clean = shared / "roll/seaway/105.csv.gz"
    (series,) = attitude_series(clean)
    random, lines = np.random.default_rng(1), []
    for time_s, roll_deg, pitch_deg in list(zip(series.time_s, series.roll_deg, series.pitch_deg, strict=True))[::2]:
        angles = (round(math.radians(angle) * 10_000) for angle in (pitch_deg, roll_deg))
        data = struct.pack("<BhhhB", 0, 0x7FFF, *angles, 0xFF).hex(",")
        for late_s in np.sort(random.uniform(0, 0.15, random.integers(1, 9))):
            lines.append(f"{1_456_689_422 + time_s + late_s:.3f},3,127257,7,255,8,{data}\n")
    (tmp_path / "bursts.raw").write_text("".join(lines))

    expected, found = map(json.loads, keelwatch("roll", clean, tmp_path / "bursts.raw", "--json").stdout.splitlines())
    assert expected["usable"]
    assert found["period_s"] == pytest.approx(expected["period_s"], rel=0.01)
