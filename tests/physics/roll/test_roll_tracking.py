import math

import numpy as np
import pytest
from pytest import approx

from physics.roll.track import HISTORY_S, estimate_period, track_period
from sensors.simulator.sea import Passage, SeaState, WaveSystem
from tests.physics.roll.oscillator import decaying, noise, resonating
from tests.physics.roll.records import COASTER, sail, ship_of_period, steady

SOUND_S = 9.0
TENDER_S = SOUND_S / math.sqrt(0.6)


def losing_gm(after_s, seed):
    """Half an hour of a sound coaster, and then 40 % of her GM is gone."""
    sea, passage = SeaState((WaveSystem(1.8, 7, 60 + 20 * seed),)), Passage(8, 0, COASTER.length_m, COASTER.draught_m)
    sound, tender = (ship_of_period(COASTER, period_s, wind_lever_m=0.005) for period_s in (SOUND_S, TENDER_S))
    time_s, roll_deg, pitch_deg = sail([(1800, sound, sea, passage), (after_s, tender, sea, passage)], seed)
    return time_s, roll_deg + noise(time_s), pitch_deg + noise(time_s, seed=2)


def until(end_s, period_s=10, seed=0):
    time_s = np.arange(0, end_s, 0.25)
    return time_s, resonating(period_s, time_s, seed, damping_ratio=0.06) + noise(time_s)


def test_a_first_figure_usually_comes_within_twenty_cycles():
    estimates = [track_period(*until(200, seed=seed)) for seed in range(12)]
    assert sum(estimate.period_s == approx(10, rel=0.1) for estimate in estimates) >= 9


def test_a_period_near_that_of_the_waves_need_not_wait_if_it_has_no_rival():
    records = [steady(7, [WaveSystem(1.5, 8, 60)], 180, seed) for seed in range(12)]
    estimates = [track_period(t, roll + noise(t), pitch + noise(t, seed=2)) for t, roll, pitch in records]
    near = [e.period_s for e in estimates if e.usable and e.encounter_period_s == approx(e.period_s, rel=0.2)]
    assert len(near) >= 2
    assert near == approx([7] * len(near), rel=0.1)


def test_the_figure_sharpens_with_time():
    early, middle, late = (
        np.median([track_period(*until(end_s, seed=seed)).log_sigma or math.inf for seed in range(3)])
        for end_s in (250, 800, 2400)
    )
    assert early > middle > late
    assert late < early / 2


def test_only_the_recent_past_is_used():
    estimate = track_period(*until(HISTORY_S + 600))
    assert estimate.start_s == approx(600, abs=1)


def test_a_sudden_loss_of_gm_shows_within_eight_minutes_and_the_old_figure_is_gone():
    estimates = [track_period(*losing_gm(480, seed)) for seed in range(6)]
    periods_s = [estimate.period_s for estimate in estimates if estimate.usable]
    assert len(periods_s) >= 5
    assert periods_s == approx([TENDER_S] * len(periods_s), rel=0.1)


@pytest.mark.parametrize("seed", [0, 7, 9, 13])
def test_a_tender_ship_in_short_regular_seas_never_looks_stiff_in_her_first_minutes(seed):
    waves = WaveSystem(1.6, 5.5, 90, peakedness=10, spread_deg=10)
    time_s, roll_deg, pitch_deg = steady(11.8, [waves], 420, seed, wind_lever_m=0.002)
    record = np.stack([time_s, roll_deg + noise(time_s), pitch_deg + noise(time_s, seed=2)])
    for end_s in range(90, 421, 55):
        estimate = track_period(*record[:, time_s < end_s])
        assert not estimate.usable or estimate.period_s > 10


def test_a_file_in_which_the_ship_changed_is_answered_for_its_end():
    (time_s, before_deg), (_, after_deg) = until(900, SOUND_S), until(900, TENDER_S, seed=1)
    estimate = estimate_period(np.concatenate([time_s, time_s + 900]), np.concatenate([3 * before_deg, after_deg]))
    assert estimate.period_s == approx(TENDER_S, rel=0.06)
    assert estimate.start_s == approx(900, abs=90)


def test_a_change_too_late_to_measure_leaves_an_answer_for_the_time_before_it_only():
    estimate = estimate_period(*losing_gm(150, seed=3))
    assert estimate.period_s == approx(SOUND_S, rel=0.06)
    assert estimate.end_s == approx(1800, abs=60)


def test_rolling_that_only_grows_keeps_its_past():
    time_s, roll_deg = until(1600)
    assert track_period(time_s, roll_deg * np.interp(time_s, [800, 900], [0.4, 1])).start_s == 0


def test_what_came_before_a_long_silence_is_forgotten():
    (time_s, before_deg), (_, after_deg) = until(900, 8), until(900, 13)
    estimate = track_period(np.concatenate([time_s, time_s + 4000]), np.concatenate([before_deg, after_deg]))
    assert estimate.period_s == approx(13, rel=0.06)


def test_a_rolling_test_alongside_is_recognised_live():
    time_s = np.arange(-900, 110, 0.2)
    estimate = track_period(time_s, decaying(9, time_s, 0.03, first_deg=3) + noise(time_s, 0.01))
    assert (estimate.method, estimate.period_s) == ("free-decay", approx(9, rel=0.01))
