import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from physics.powering.allowances import Air, correlation_allowance
from physics.powering.fast_craft import FastCraft, residuary_per_weight, static_load, wetted_area_factor
from physics.powering.friction import FrictionLine, attc_1947, ittc_1957, rough_plate
from physics.powering.method import Afloat
from physics.powering.model_test import ModelTest, ModelTests
from physics.powering.prediction import Powering
from physics.powering.water import Water

FRESH, SEA = Water.of_salinity(15, 0), Water.of_salinity(15, 35)
NO_AIR = Air(0, 0, 0)
RUNS = [(1.0, 10.5), (1.6, 28.0), (2.0, 52.0)]
SHIP = Afloat(6000, 125, 18, 5, 3125, SEA)


def towed(draught_m=5.0, runs=RUNS, line=FrictionLine.ITTC_1957):
    """A model of 5 m and 5 m², which is SHIP at 1:25."""
    return ModelTest.from_runs(draught_m, 5.0, 5.0, FRESH, line, runs)


def bare(*tests, line=FrictionLine.ITTC_1957, correlation=0.0):
    return Powering(ModelTests(tests), line, correlation, 0.0, NO_AIR)


@pytest.mark.parametrize(
    ("temperature_c", "salinity", "density_kg_m3"), [(5, 0, 999.96675), (5, 35, 1027.67547), (25, 35, 1023.34306)]
)
def test_density_has_unescos_check_values(temperature_c, salinity, density_kg_m3):
    assert Water.of_salinity(temperature_c, salinity).density_kg_m3 == approx(density_kg_m3, abs=1e-4)


def test_viscosity_is_that_of_the_ittc_tables():
    assert FRESH.viscosity_m2_s == approx(1.1386e-6, rel=0.002)
    assert SEA.viscosity_m2_s == approx(1.1892e-6, rel=0.002)


@given(st.floats(-2, 39), st.floats(0, 41))
def test_salinity_follows_from_density_and_warm_water_is_thinner(temperature_c, salinity):
    water = Water.of_salinity(temperature_c, salinity)
    found = Water.of_density(temperature_c, water.density_kg_m3 / 1000)
    assert found.salinity_g_kg == approx(salinity, abs=0.15)
    assert Water.of_salinity(temperature_c + 1, salinity).viscosity_m2_s < water.viscosity_m2_s
    assert not found.outside


def test_brine_is_out_of_range():
    assert "salt" in Water.of_density(15, 1.2).outside[0]


@pytest.mark.parametrize(("reynolds", "published"), [(1e6, 4.409), (1e7, 2.934), (1e8, 2.072), (1e9, 1.531)])
def test_attc_values(reynolds, published):
    assert 1000 * attc_1947(reynolds) == approx(published, abs=0.0005)


def test_ittc_line():
    assert ittc_1957(1e7) == approx(0.003)


@given(st.floats(5, 10))
def test_schoenherrs_equation_is_solved_and_friction_falls_with_reynolds_number(exponent):
    reynolds = 10**exponent
    coefficient = attc_1947(reynolds)
    assert 0.242 / math.sqrt(coefficient) == approx(math.log10(reynolds * coefficient), rel=1e-7)
    for line in (attc_1947, ittc_1957):
        assert line(2 * reynolds) < line(reynolds)


@pytest.mark.parametrize(
    ("temperature_c", "salinity", "f"), [(15, 35, 0.00888163), (15, 0, 0.00865710), (25, 35, 0.00849972)]
)
def test_froudes_friction_of_a_300_foot_plank_at_ten_knots(temperature_c, salinity, f):
    water, speed_m_s = Water.of_salinity(temperature_c, salinity), 5.144444
    stress_pa = FrictionLine.FROUDE.coefficient(speed_m_s, 91.44, water) * water.pressure_pa(speed_m_s)
    assert stress_pa * 0.3048**2 / 4.448222 == approx(f * 66.8344, rel=1e-5)


def test_a_fully_rough_plate_does_not_feel_the_reynolds_number():
    assert rough_plate(1e8, 1e-4) == rough_plate(1e9, 1e-4) == approx(0.00493, rel=0.002)
    assert rough_plate(1e5, 1e-4) == rough_plate(1e5, 0) == approx(0.00716, rel=0.002)


def test_correlation_allowance_by_length():
    lengths_m = (50, 150, 180, 240, 280, 320, 450)
    assert [1000 * correlation_allowance(m) for m in lengths_m] == approx([0.4, 0.4, 0.2, 0.1, 0, -0.1, -0.25])


def test_a_model_carried_to_the_ship_by_hand():
    """With the ITTC's water at 15 °C: 999.10 and 1026.02 kg/m³, 1.1386 and 1.1892 mm²/s.

    Model at 1.6 m/s: ½ρSV² = 6,394.2 N, C_T = 4.3789e-3, Rn = 7.026e6, C_F = 3.1927e-3, so C_R = 1.1862e-3.
    Ship at 8 m/s: ½ρSV² = 102,602 kN, Rn = 8.409e8, C_F = 1.5641e-3, C_A = 0.4e-3.
    Bare hull 160.48 + 121.71 + 41.04 = 323.23 kN; 5 % is 16.16 kN; air 0.7 × 0.613 × 162 × 64 = 4.45 kN.
    """
    powering = Powering(ModelTests((towed(),)), FrictionLine.ITTC_1957, None, 0.05, Air(162, 0.7, 0.25))
    found = powering.predict(SHIP, 8.0)
    by_hand_kn = {"friction": 160.48, "residuary": 121.71, "correlation": 41.04, "appendages": 16.16, "air": 4.45}
    assert {part: n / 1000 for part, n in found.parts_n._asdict().items() if n} == approx(by_hand_kn, rel=0.001)
    assert found.effective_power_w == approx(343.84e3 * 8, rel=0.001)
    assert not found.outside


@given(st.sampled_from(FrictionLine), st.sampled_from(RUNS))
def test_a_ship_that_is_her_own_model_has_its_resistance(line, run):
    model = Afloat(0.4, 5.0, 0.72, 5.0, 5.0, FRESH)
    assert bare(towed(line=line), line=line).predict(model, run[0]).resistance_n == approx(run[1])


@given(st.floats(4, 6))
def test_between_two_draughts_the_residuary_resistance_is_shared(draught_m):
    light, deep = towed(4.0), towed(6.0, [(speed, 1.3 * force) for speed, force in RUNS])
    low, high, found = (
        bare(*tests).predict(replace(SHIP, draught_m=draught_m), 7.0) for tests in ((light,), (deep,), (light, deep))
    )
    share = (draught_m - 4) / 2
    assert found.resistance_n == approx((1 - share) * low.resistance_n + share * high.resistance_n)
    assert not found.outside


@pytest.mark.parametrize(
    ("changes", "speed_m_s", "words"),
    [
        ({}, 4.9, "not towed"),
        ({}, 10.1, "not towed"),
        ({"draught_m": 4.4}, 8, "draught"),
        ({"draught_m": 5.6}, 8, "draught"),
        ({"length_m": 40}, 4, "correlation_allowance"),
        ({}, 0.005, "Reynolds"),
    ],
)
def test_each_range_that_is_left_is_named(changes, speed_m_s, words):
    assert words in " ".join(bare(towed(), correlation=None).predict(replace(SHIP, **changes), speed_m_s).outside)


def test_a_model_too_slow_for_turbulent_flow_is_out_of_range():
    assert "model's Reynolds" in bare(towed(runs=[(0.1, 0.2), *RUNS])).predict(SHIP, 1.0).outside[0]


def test_without_a_wetted_area_it_is_denny_and_mumfords():
    assert ModelTests((towed(),)).wetted_area_m2(replace(SHIP, wetted_area_m2=None)) == approx(1062.5 + 1200)


def test_a_head_wind_acts_with_the_relative_speed_and_a_lower_coefficient():
    assert Air(100, 0.8, 0.25).resistance_n(5, 15) == approx(0.6 * 0.613 * 100 * 20**2)


@given(st.floats(0.1, 20), st.floats(-40, 40))
def test_more_head_wind_never_helps_and_makes_no_step(speed_m_s, wind_m_s):
    air = Air(100, 0.8, 0.4)
    assert 0 <= air.resistance_n(speed_m_s, wind_m_s + 0.01) - air.resistance_n(speed_m_s, wind_m_s) < 60


@pytest.mark.parametrize(
    ("mass_kg", "length_m", "load", "per_weight"),
    [(572.5, 5.379, 3.68, 0.0580), (490.7, 5.344, 3.22, 0.0532), (409.7, 5.306, 2.74, 0.0481)],
)
def test_anosovs_three_models(mass_kg, length_m, load, per_weight):
    volume_m3 = mass_kg / 1000
    assert static_load(volume_m3, length_m) == approx(load, abs=0.005)
    model = Afloat(volume_m3, length_m, 0.885, 0.15, None, Water.of_density(15, 1.0))
    drag = FastCraft().drag(model, 2 * math.sqrt(9.81 * volume_m3 ** (1 / 3)))
    assert drag.residuary_n / (mass_kg * 9.81) == approx(per_weight, abs=0.00005)
    assert drag.wetted_area_m2 == approx(3.36 * math.sqrt(volume_m3 * length_m), rel=0.001)
    assert not drag.outside


def test_anosovs_k():
    assert wetted_area_factor(5.9) == approx(3.36, abs=0.005)


@given(st.floats(0.05, 5), st.floats(0.2, 10))
def test_anosovs_range_is_kept_and_resistance_rises_with_speed(froude, load):
    craft = Afloat(load * 27, 30, 6, 1, None, SEA)
    drag = FastCraft().drag(craft, froude * math.sqrt(9.81 * craft.volume_m3 ** (1 / 3)))
    assert len(drag.outside) == (not 1.4 <= round(froude, 3) <= 2.8) + (not 1.95 <= round(load, 3) <= 4.63)
    assert 0 < drag.residuary_n < craft.weight_n * residuary_per_weight(craft.volume_m3, 30, 1.01 * froude)
