import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from sensors.simulator.sea import Passage, SeaState, Seaway, WaveSystem

STEP_S = 0.25
AT_REST = Passage(0, 0, 60, 3.6)


def an_hour(*waves, passage=AT_REST, seed=0):
    return Seaway(seed).advance(SeaState(waves), passage, round(3600 / STEP_S), STEP_S)


def mean_period_s(series):
    return len(series) * STEP_S / np.count_nonzero((series[:-1] < 0) & (series[1:] >= 0))


@settings(max_examples=10)
@given(st.floats(0.1, 12), st.floats(4, 10), st.integers(0, 1000))
def test_significant_height_is_four_standard_deviations(height_m, period_s, seed):
    assert 4 * an_hour(WaveSystem(height_m, period_s, 90), seed=seed).elevation_m.std() == approx(height_m, rel=0.08)


def test_crossing_seas_add_their_energies():
    assert 4 * an_hour(WaveSystem(3, 6, 90), WaveSystem(4, 9, 200)).elevation_m.std() == approx(5, rel=0.05)


def test_pierson_moskowitz_waves_cross_zero_at_071_of_the_peak_period():
    assert mean_period_s(an_hour(WaveSystem(2, 8, 90, peakedness=1)).elevation_m) == approx(0.71 * 8, rel=0.05)


@pytest.mark.parametrize(("from_deg", "closing_m_s"), [(0, 3.087), (90, 0), (180, -3.087)])
def test_at_six_knots_she_meets_a_swell_at_its_doppler_period(from_deg, closing_m_s):
    elevation_m = an_hour(WaveSystem(2, 10, from_deg, 50, 0), passage=Passage(6, 0, 60, 3.6)).elevation_m
    power = np.abs(np.fft.rfft(elevation_m)) ** 4
    met_s = 1 / np.average(np.fft.rfftfreq(len(elevation_m), STEP_S), weights=power)
    celerity_m_s = 9.81 * 10 / (2 * math.pi)
    assert met_s == approx(10 * celerity_m_s / (celerity_m_s + closing_m_s), rel=0.02)


def test_a_long_crested_head_sea_pitches_her_and_a_beam_sea_rolls_her():
    head, beam = (an_hour(WaveSystem(2, 8, from_deg, spread_deg=0)) for from_deg in (0, 90))
    assert head.pitch_deg.std() > 0.5 > 1e6 * head.slope_rad.std()
    assert np.degrees(beam.slope_rad.std()) > 0.5 > 1e6 * beam.pitch_deg.std()


def test_the_sea_runs_on_from_piece_to_piece():
    sea, pieces = SeaState((WaveSystem(2, 7, 60),)), Seaway(4)
    joined = np.hstack([pieces.advance(sea, AT_REST, steps, STEP_S) for steps in (1, 70, 129)])
    assert joined == approx(np.array(Seaway(4).advance(sea, AT_REST, 200, STEP_S)), abs=1e-4)


def test_gusts_leave_the_mean_wind_pressure_alone():
    assert an_hour().wind_pressure_ratio.mean() == approx(1, abs=0.05)
