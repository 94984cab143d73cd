import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from pytest import approx

from physics.roll.result import Refusal
from physics.roll.track import estimate_period, track_period
from sensors.simulator.sea import WaveSystem
from tests.physics.roll.oscillator import decaying, noise, resonating
from tests.physics.roll.records import random_record, steady

TIME_S = np.arange(0, 1200, 0.2)
seeds = st.integers(0, 10_000)


@settings(max_examples=25)
@given(
    period_s=st.floats(5, 16),
    rate_hz=st.sampled_from([1, 2, 3.3, 10, 25, 100]),
    jitter=st.floats(0, 0.4),
    lost=st.floats(0, 0.05),
    gap_s=st.floats(0, 90),
    resolution_deg=st.sampled_from([0.001, 0.1, 0.5]),
    list_deg=st.floats(-15, 15),
    with_pitch=st.booleans(),
    seed=seeds,
)
def test_any_sensor_gives_the_natural_period(
    period_s, rate_hz, jitter, lost, gap_s, resolution_deg, list_deg, with_pitch, seed
):
    random = np.random.default_rng(seed)
    ticks = np.arange(1, 1500 * rate_hz)
    time_s = (ticks + random.uniform(-jitter, jitter, len(ticks))) / rate_hz
    time_s = time_s[(random.random(len(ticks)) >= lost) & ((time_s < 500) | (time_s > 500 + gap_s))]
    roll_deg = resonating(period_s, time_s, seed) + list_deg + noise(time_s)
    pitch_deg = resonating(4.5, time_s, seed + 1, damping_ratio=0.3, rms_deg=1) if with_pitch else None
    estimate = estimate_period(time_s, np.round(roll_deg / resolution_deg) * resolution_deg, pitch_deg)
    assert estimate.period_s == approx(period_s, rel=0.05)
    assert estimate.mean_heel_deg == approx(list_deg, abs=0.2)


@settings(max_examples=8)
@given(start_s=st.floats(-1e4, 2e9), list_deg=st.floats(-20, 20), side=st.sampled_from([-1, 1]), seed=seeds)
def test_the_clock_the_list_the_sign_and_the_order_of_rows_do_not_matter(start_s, list_deg, side, seed):
    roll_deg = resonating(11, TIME_S, seed) + noise(TIME_S)
    order = np.random.default_rng(seed).permutation(len(TIME_S))
    moved = estimate_period((TIME_S + start_s)[order], (side * roll_deg + list_deg)[order])
    assert moved.period_s == approx(estimate_period(TIME_S, roll_deg).period_s, rel=0.003)


@pytest.mark.parametrize(
    "spoil",
    [
        pytest.param(lambda t, r: (np.floor(t), r), id="times in whole seconds"),
        pytest.param(lambda t, r: (np.repeat(t, 2), np.repeat(r, 2)), id="every row twice"),
        pytest.param(lambda t, r: (t, r % 360), id="port as 359 degrees"),
        pytest.param(lambda t, r: (t, np.where(np.arange(len(r)) % 211, r, 45)), id="spikes"),
        pytest.param(lambda t, r: (t, np.where(np.arange(len(r)) % 97, r, np.nan)), id="empty cells"),
        pytest.param(lambda t, r: (t, r + t / 300), id="a growing list"),
        pytest.param(lambda t, r: (np.append(t, 1e9), np.append(r, 0)), id="one wild time"),
    ],
)
def test_a_spoilt_record_reads_like_the_clean_one(spoil):
    roll_deg = resonating(11, TIME_S) + noise(TIME_S)
    clean = estimate_period(TIME_S, roll_deg)
    assert estimate_period(*spoil(TIME_S, roll_deg)).period_s == approx(clean.period_s, rel=0.01)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("with_pitch", [True, False])
def test_a_tender_ship_in_short_seas_is_not_taken_for_a_stiff_one(seed, with_pitch):
    time_s, roll_deg, pitch_deg = steady(19, [WaveSystem(2, 6, 80)], seed=seed, wind_lever_m=0.0005)
    estimate = estimate_period(time_s, roll_deg + noise(time_s), pitch_deg if with_pitch else None)
    assert not estimate.usable or estimate.period_high_s > 0.95 * 19


@pytest.mark.parametrize(("period_s", "wave_period_s", "seed"), [(11, 7, 0), (11, 7, 5), (14, 6, 10)])
def test_the_foot_of_the_waves_is_not_taken_for_a_resonance_that_noise_hides(period_s, wave_period_s, seed):
    waves = [WaveSystem(0.4, wave_period_s, 30)]
    time_s, roll_deg, pitch_deg = steady(period_s, waves, seed=seed, wind_lever_m=0, damping_ratio=0.1)
    estimate = estimate_period(time_s, roll_deg + noise(time_s, 0.05), pitch_deg + noise(time_s, 0.05, seed=2))
    assert estimate.refusal is Refusal.TOO_CALM


@pytest.mark.parametrize("seed", [201408, 201930, 200999], ids=["following sea", "following swell", "faint rolling"])
def test_a_minor_peak_of_the_waves_does_not_make_her_stiff(seed):
    record, period_s = random_record(seed)
    estimate = estimate_period(*record)
    assert not estimate.usable or estimate.period_high_s > period_s


def test_varied_ships_and_seas_are_mostly_answered_and_mostly_covered():
    found = [(estimate_period(*record), period_s) for record, period_s in map(random_record, range(500, 536))]
    answers = [(estimate, period_s) for estimate, period_s in found if estimate.usable]
    assert len(answers) >= 0.75 * len(found)
    assert np.mean([e.period_low_s <= period_s <= e.period_high_s for e, period_s in answers]) >= 0.8
    assert max((period_s / estimate.period_s) ** 2 for estimate, period_s in answers) < 1.25


@settings(max_examples=25)
@given(
    period_s=st.floats(4, 30),
    damping_ratio=st.floats(0.01, 0.07),
    rate_hz=st.sampled_from([2, 10, 50]),
    list_deg=st.floats(-5, 5),
)
def test_free_decay_gives_period_and_damping(period_s, damping_ratio, rate_hz, list_deg):
    time_s = np.arange(-2 * period_s, 12 * period_s, 1 / rate_hz)
    estimate = estimate_period(time_s, decaying(period_s, time_s, damping_ratio) + list_deg + noise(time_s, 0.01))
    assert estimate.method == "free-decay"
    assert estimate.period_s == approx(period_s, rel=0.01)
    assert estimate.damping_ratio == approx(damping_ratio, rel=0.15)


def test_rolling_that_dies_away_while_she_pitches_is_no_rolling_test():
    time_s = np.arange(0, 100, 0.2)
    pitch_deg = resonating(6, time_s, damping_ratio=0.3, rms_deg=1)
    assert not estimate_period(time_s, decaying(9, time_s, 0.03), pitch_deg).usable


@settings(max_examples=15)
@given(period_s=st.floats(4, 20), swell=st.floats(0, 0.4), cycles=st.integers(20, 100))
def test_regular_waves_are_refused_even_if_their_height_varies(period_s, swell, cycles):
    time_s = np.arange(0, cycles * period_s, 0.25)
    height_deg = 3 * (1 + swell * np.sin(2 * math.pi * time_s / (13 * period_s)))
    estimate = estimate_period(time_s, height_deg * np.sin(2 * math.pi * time_s / period_s) + noise(time_s))
    assert estimate.refusal is Refusal.FORCED
    assert estimate.encounter_period_s == approx(period_s, rel=0.03)


@settings(max_examples=30)
@given(
    sigma_deg=st.floats(0.001, 5),
    rate_hz=st.sampled_from([1, 5, 20]),
    length_s=st.integers(60, 1500),
    drifts=st.booleans(),
    seed=seeds,
)
def test_noise_and_drift_are_refused(sigma_deg, rate_hz, length_s, drifts, seed):
    time_s = np.arange(0, length_s, 1 / rate_hz)
    roll_deg = noise(time_s, sigma_deg, seed)
    assert not estimate_period(time_s, roll_deg.cumsum() / 30 if drifts else roll_deg).usable


@pytest.mark.parametrize(
    ("time_s", "roll_deg", "refusal"),
    [
        ([], [], Refusal.TOO_SHORT),
        (TIME_S[:400], resonating(12, TIME_S[:400]), Refusal.TOO_SHORT),
        (TIME_S, np.full(len(TIME_S), 2.5), Refusal.CONSTANT),
        (TIME_S, resonating(12, TIME_S, rms_deg=0.005), Refusal.TOO_CALM),
        (TIME_S, noise(TIME_S, 1), Refusal.NO_RESONANCE),
        (TIME_S * 50, resonating(12, TIME_S), Refusal.TOO_SPARSE),
    ],
)
def test_a_refusal_says_why(time_s, roll_deg, refusal):
    estimate = estimate_period(time_s, roll_deg)
    assert (estimate.usable, estimate.period_s, estimate.refusal) == (False, None, refusal)
    assert estimate.reason


@pytest.mark.filterwarnings("error")
@given(
    rows=arrays(float, st.tuples(st.just(2), st.integers(0, 700)), elements=st.floats(-40, 40) | st.floats()),
    step_s=st.sampled_from([0, 1e-6, 0.2, 1, 4.9, 1e9]),
)
def test_nonsense_is_refused_without_an_error(rows, step_s):
    time_s = np.arange(rows.shape[1]) * step_s
    assert not track_period(time_s, *rows).usable
    assert not estimate_period(rows[1], rows[0]).usable
