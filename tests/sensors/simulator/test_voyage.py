"""The barge is 100 × 20 m, and displaces 10,250 t at 5 m."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from physics.loading import Contents, Loading, Weight
from physics.ship import Compartment, DraughtGauge
from physics.stability.windage import WindageProfile
from physics.tanks.shape import BoxTank
from physics.tanks.tank import Tank
from sensors.simulator.script import Flow, GaugeFault, HiddenWeight, Leg, Rates, Script
from sensors.simulator.sea import WaveSystem
from sensors.simulator.voyage import Voyage
from tests.physics.boxes import box_ship

EMPTY = Loading()
TANKS = {
    id: Tank(id, id, 1.0, BoxTank((45, 55), y, (0, 4))) for id, y in {"port": (-10, -8), "starboard": (8, 10)}.items()
}
HALF_FULL = Loading(tanks=dict.fromkeys(TANKS, Contents(40, 1.0)))
GAUGES = {id: DraughtGauge(id, x_m, y_m, sigma_m=0) for id, x_m, y_m in [("aft", 0, 0), ("side", 50, 10)]}
BEAM_SEA = (Leg(waves=(WaveSystem(2, 9, 90),)),)


def sail(script, loading=EMPTY, seed=0, gm_m=1.0, **particulars):
    ship = box_ship(gm_m, tanks=TANKS, draught_gauges=GAUGES, roll_radius_m=7.0, **particulars)
    voyage = Voyage(ship, loading, script, seed, 1000.0)
    return list(voyage.readings()), voyage.truth


def series(readings, quantity, id=None, after_s=0):
    return np.array([r.value for at_s, r in readings if (r.quantity, r.id) == (quantity, id) and at_s > after_s])


def test_a_seed_is_one_voyage_and_its_readings_come_in_order_at_their_rates():
    script = Script(100, BEAM_SEA, rates=Rates(attitude_hz=10, wind_hz=0))
    readings, _ = sail(script)
    assert readings == sail(script)[0] != sail(script, seed=1)[0]
    assert [1000 + at_s for at_s, _ in readings] == sorted(reading.time for _, reading in readings)
    counted = [("roll_deg", None), ("draught_m", "aft"), ("tank_level_m", "port"), ("wind_speed_kn", None)]
    assert [len(series(readings, *key)) for key in counted] == [1000, 100, 50, 0]


def test_hidden_weight_sinks_and_trims_her_and_the_gauges_show_it():
    readings, truth = sail(Script(120, weights=(HiddenWeight(Weight("ice", 205, 30, 0, 12), 0, 60),)))
    kg_m = (10_250 * (2.5 + 400 / 60 - 1) + 205 * 12) / 10_455
    trim_m = -100 * 205 * 20 / (10_455 * (2.55 + 100**2 / (12 * 5.1) - kg_m))
    assert (truth.hidden_t, truth.hidden_x_m, truth.draught_m) == approx((205, 30, 5.1))
    assert (truth.gm_m, truth.trim_m) == approx((2.55 + 400 / (12 * 5.1) - kg_m, trim_m), abs=2e-3)
    assert series(readings, "draught_m", "aft", after_s=60).mean() == approx(5.1 - trim_m / 2, abs=0.003)


def test_a_weight_that_replaces_a_declared_one_hides_only_the_difference():
    stowed = HiddenWeight(Weight("stowed", 130, 50, 0, 9), replaces="cargo")
    _, truth = sail(Script(1, weights=(stowed,)), Loading(weights=(Weight("cargo", 100, 50, 0, 3),)))
    assert (truth.hidden_t, truth.displacement_t) == approx((30, 10_380))


def test_a_transfer_heels_her_by_its_moment_and_every_instrument_agrees():
    readings, truth = sail(Script(600, flows=(Flow("port", "starboard", 300, mass_t=10),)), HALF_FULL)
    slope = 10 * 18 / (10_330 * truth.gm_m)
    assert truth.heel_deg == approx(math.degrees(math.atan(slope)), rel=0.01)
    assert series(readings, "roll_deg", after_s=400).mean() == approx(truth.heel_deg, abs=0.15)
    assert series(readings, "draught_m", "side", after_s=400).mean() == approx(10_330 / 2050 + 10 * slope, abs=0.005)
    assert [series(readings, "tank_level_m", id, 400).mean() for id in TANKS] == approx([1.5, 2.5], rel=0.01)


@settings(max_examples=10)
@given(st.floats(0, 80), st.floats(0, 80), st.floats(100, 10_000))
def test_a_transfer_neither_makes_liquid_nor_overfills_a_tank(port_t, starboard_t, rate_t_h):
    loading = Loading(tanks={"port": Contents(port_t, 1.0), "starboard": Contents(starboard_t, 1.0)})
    readings, truth = sail(Script(60, flows=(Flow("port", "starboard", rate_t_h),)), loading)
    assert truth.displacement_t == approx(10_250 + port_t + starboard_t)
    expected_t = min(starboard_t + min(port_t, rate_t_h / 60), 80)
    assert 20 * series(readings, "tank_level_m", "starboard")[-1] == approx(expected_t, abs=1.5)


def test_floodwater_is_hidden_mass_with_a_free_surface():
    hold = Compartment("hold", "Hold", BoxTank((40, 60), (-5, 5), (0, 10)), permeability=0.5)
    _, truth = sail(Script(60, flows=(Flow(None, "hold", 205 * 60),)), compartments={"hold": hold})
    kg_m = (10_250 * (2.5 + 400 / 60 - 1) + 205 * 1.0) / 10_455
    free_surface_m = 1.025 * 0.5 * 20 * 10**3 / 12 / 10_455
    assert (truth.hidden_t, truth.hidden_x_m) == approx((205, 50))
    assert truth.gm_m == approx(2.55 + 400 / (12 * 5.1) - kg_m - free_surface_m, abs=1e-3)


def test_she_heels_outwards_in_a_turn():
    readings, _ = sail(Script(400, (Leg(speed_kn=12), Leg(0, 400, speed_kn=12, heading_deg=120))))
    turning_rad_s = math.radians(series(readings, "rate_of_turn_deg_min").mean() / 60)
    lever_m = 12 * 0.5144 * turning_rad_s / 9.81 * (2.5 + 400 / 60 - 1 - 2.5)
    assert turning_rad_s == approx(math.radians(120 / 400), rel=0.01)
    assert series(readings, "roll_deg").mean() == approx(-math.degrees(lever_m), abs=0.12)


def test_a_wind_from_port_heels_her_to_starboard():
    side = WindageProfile(((0, 0), (100, 0), (100, 15), (0, 15)))
    readings, _ = sail(Script(900, (Leg(wind_kn=40, wind_from_deg=270),)), windage=side)
    force_n = 0.5 * 1.225 * 1.1 * (40 * 0.5144) ** 2 * 1000
    assert series(readings, "roll_deg").mean() == approx(math.degrees(force_n * 7.5 / (10_250e3 * 9.81)), rel=0.15)
    assert series(readings, "wind_angle_deg").mean() == approx(270, abs=1)


def test_a_frozen_gauge_repeats_itself_and_a_silent_one_says_nothing():
    faults = (GaugeFault("draught/aft", True, 20, 70), GaugeFault("attitude", False, 40))
    readings, _ = sail(Script(100, BEAM_SEA, faults=faults))
    draughts_m = series(readings, "draught_m", "aft")
    assert len(set(draughts_m[18:69])) == 1 < len(set(draughts_m[69:]))
    assert max(at_s for at_s, reading in readings if reading.quantity in ("roll_deg", "pitch_deg")) == 39.5


@pytest.mark.parametrize(
    ("weight", "words"), [(Weight("deluge", 11_000, 50, 0, 2), "sinks"), (Weight("tower", 1000, 50, 3, 60), "capsizes")]
)
def test_the_voyage_ends_when_she_is_lost(weight, words):
    _, truth = sail(Script(3600, weights=(HiddenWeight(weight, 60, 60),)))
    assert words in truth.lost
    assert truth.at_s < 200
