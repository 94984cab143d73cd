import gzip
import json
import math

import numpy as np
import pytest
from pytest import approx

from tests.physics.roll.oscillator import decaying
from tests.printed import answers

TIME_S = np.arange(0, 120, 0.2)
# With a roll radius of 4 m, a period of 10 s.
GM_M = (2 * math.pi * 4 / 10) ** 2 / 9.81
BARGE = 'format = 1\nid = "b"\nname = "B"\nlength_pp_m = 40\nbreadth_m = 10\ndepth_m = 5\n[limits]\nmin_gm_m = 0.3\n'


def rolling_test(folder, list_deg=0.0):
    path = folder / "test.csv.gz"
    rows = "".join(f"{t:.1f},{r + list_deg:.3f}\n" for t, r in zip(TIME_S, decaying(10, TIME_S, 0.03), strict=True))
    path.write_bytes(gzip.compress(f"time_s,roll_deg\n{rows}".encode()))
    return path


def vessel(folder, more=""):
    (folder / "vessel.toml").write_text(BARGE + more)
    return folder


def test_the_tanker_model_decays_at_its_published_period(keelwatch, shared):
    [answer] = answers(keelwatch("roll", "--json", shared / "roll/tanker-decay.csv"))
    assert (answer["method"], answer["period_s"]) == ("free-decay", approx(21.0, rel=0.01))
    assert 0 < answer["damping_ratio"] < 0.02


def test_a_model_forced_by_regular_waves_is_refused(keelwatch, shared):
    [answer] = answers(keelwatch("roll", "--json", shared / "roll/forced-by-regular-waves.csv"))
    assert (answer["usable"], answer["period_s"], answer["refusal"]) == (False, None, "forced")
    assert answer["wave_period_s"] == approx(7.2, abs=0.1)


def test_two_sensors_on_one_ship_agree(keelwatch, shared):
    first, second = answers(keelwatch("roll", "--json", *sorted(shared.glob("logs/palmer-seapath-*.log"))))
    assert max(first["period_low_s"], second["period_low_s"]) < min(first["period_high_s"], second["period_high_s"])


def test_a_stated_radius_gives_gm_with_the_doubt_of_that_radius(keelwatch, tmp_path):
    ship = vessel(tmp_path, "[roll]\nradius_m = 4.0\n")
    [answer] = answers(keelwatch("roll", "--json", rolling_test(tmp_path), "--vessel", ship))
    assert (answer["gm_m"], answer["calibrated"]) == (approx(GM_M, rel=0.01), True)
    assert answer["gm_high_m"] / answer["gm_low_m"] > 1.1 * (answer["period_high_s"] / answer["period_low_s"]) ** 2


def test_a_list_is_not_allowed_to_flatter_gm(keelwatch, tmp_path):
    arguments = ("--vessel", vessel(tmp_path), "--radius", 4, "--draught", 2)
    [answer] = answers(keelwatch("roll", "--json", rolling_test(tmp_path, list_deg=8), *arguments))
    assert answer["gm_m"] == approx(GM_M - 1.5 * 100 / 24 * math.tan(math.radians(8)) ** 2, abs=0.01)


def test_without_a_radius_gm_is_called_uncalibrated(keelwatch, tmp_path):
    text = keelwatch("roll", rolling_test(tmp_path), "--vessel", vessel(tmp_path)).stdout
    assert "uncalibrated" in text
    assert "Free decay" in text


def test_a_known_gm_gives_the_radius(keelwatch, tmp_path):
    assert "radius_m = 4.00" in keelwatch("roll", rolling_test(tmp_path), "--known-gm", GM_M).stdout


def test_a_log_without_times_needs_a_rate(keelwatch, tmp_path):
    log = tmp_path / "heel.log"
    log.write_text("".join(f"$IIXDR,A,{roll_deg:.2f},D,ROLL\n" for roll_deg in decaying(10, TIME_S, 0.03)))
    refusal = keelwatch("roll", log)
    assert (refusal.returncode, "--rate" in refusal.stderr) == (2, True)
    assert answers(keelwatch("roll", "--json", log, "--rate", 5))[0]["period_s"] == approx(10, rel=0.01)


def test_a_bad_file_is_named_and_the_others_are_still_answered(keelwatch, tmp_path):
    result = keelwatch("roll", "--json", tmp_path / "absent.csv", rolling_test(tmp_path))
    assert (result.returncode, "absent.csv" in result.stderr) == (2, True)
    assert json.loads(result.stdout)["usable"]


@pytest.mark.parametrize(
    "option", [("--radius", "nan"), ("--rate", 0), ("--known-gm", -1), ("--draught", 3), ("--source", "gyro")]
)
def test_a_senseless_option_is_named(keelwatch, tmp_path, option):
    result = keelwatch("roll", rolling_test(tmp_path), *option)
    assert (result.returncode, result.stdout, option[0] in result.stderr) == (2, "", True)
