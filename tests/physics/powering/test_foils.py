import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from physics.powering.foils import Foil, Hydrofoil, biplane_factor
from physics.powering.method import Afloat
from physics.powering.water import Water

CRAFT = Afloat(20.0, 20.0, 4.0, 0.6, 60.0, Water.of_density(15, 1.0))


def foil(depth_m, lift=0.5):
    """Its aspect ratio is 6."""
    return Foil(6.0, 1.0, depth_m, lift, 0.01)


@pytest.mark.parametrize(
    ("gap", "published"),
    [(0, 1), (0.05, 0.890), (0.1, 0.827), (0.15, 0.779), (0.2, 0.742), (0.25, 0.710), (0.3, 0.684), (1e6, 0.5)],
)
def test_the_chi_table(gap, published):
    assert biplane_factor(gap) == approx(published)


@given(st.floats(0.02, 5))
def test_chi_follows_the_downwash_between_two_elliptic_wings(gap):
    angle = (np.arange(400) + 0.5) * np.pi / 400
    place = np.cos(angle) + 2j * gap
    downwash = (1 - place / (np.sqrt(place - 1) * np.sqrt(place + 1))).real
    interference = 2 * np.mean(downwash * np.sin(angle) ** 2)
    assert biplane_factor(gap) == approx((1 + interference) / 2, abs=0.012)


def test_a_foil_far_down_gives_the_deep_water_values():
    deep = foil(10_000)
    assert deep.lift_coefficient == approx(0.5, rel=1e-4)
    assert deep.induced_drag_coefficient(0.5) == approx(0.25 / (6 * math.pi), rel=1e-4)
    assert deep.wave_drag_coefficient(0.5, 15) == approx(0, abs=1e-12)
    assert not deep.is_near_critical(15)


def test_on_the_surface_half_the_lift_is_left_with_twice_the_induced_drag():
    planing = foil(1e-9)
    assert planing.lift_coefficient == approx(0.25)
    assert planing.induced_drag_coefficient(0.25) == approx(2 * 0.25 / (6 * math.pi))
    assert planing.wave_drag_coefficient(0.25, 15) == approx(0.25**2 * 9.81 / (2 * 15**2))


def test_at_a_depth_of_a_chord_it_is_half_a_biplane():
    """The gap is 0.3 spans, so χ is 0.684; and c_y/c_yk = 1 − c_yk/(8π·h/t)."""
    biplane_lift = 0.5
    lift = biplane_lift * (1 - biplane_lift / (8 * math.pi * 0.9))
    assert foil(0.9).induced_drag_coefficient(lift) == approx(2 * 0.684 * 0.25 / (6 * math.pi), rel=0.003)


@given(st.floats(0.01, 20), st.floats(0.05, 1.2), st.floats(3, 30))
def test_depth_gives_lift_and_takes_drag(depth_m, lift, speed_m_s):
    upper, lower = foil(depth_m, lift), foil(1.2 * depth_m, lift)
    assert lift / 2 < upper.lift_coefficient < lower.lift_coefficient < lift
    assert upper.induced_drag_coefficient(lift) > lower.induced_drag_coefficient(lift) > lift**2 / (6 * math.pi)
    assert upper.wave_drag_coefficient(lift, speed_m_s) <= lift**2 * 9.81 / (2 * speed_m_s**2)


def test_she_takes_off_when_lift_equals_weight():
    """196.2 kN = ½ × 1000 × v² × 12 m² × 0.5."""
    assert Hydrofoil((foil(1e5), foil(1e5))).take_off_m_s(CRAFT) == approx(8.087, abs=0.001)


@given(st.floats(12, 30))
def test_on_deep_foils_her_induced_drag_is_that_of_her_weight(speed_m_s):
    drag = Hydrofoil((foil(1e5),)).drag(CRAFT, speed_m_s)
    assert drag.foil_induced_n == approx(196_200**2 / (500 * speed_m_s**2 * math.pi * 36), rel=1e-4)
    assert drag.foil_profile_n == approx(500 * speed_m_s**2 * 6 * 0.01)
    assert (drag.wetted_area_m2, drag.residuary_n, drag.outside) == (0, 0, ())


def test_the_hull_leaves_the_water_without_a_step_and_the_ranges_are_named():
    craft = Hydrofoil((foil(0.6),))
    before, after = (craft.drag(CRAFT, share * craft.take_off_m_s(CRAFT)) for share in (1 - 1e-9, 1 + 1e-9))
    assert (before.wetted_area_m2, before.residuary_n) == approx((0, 0), abs=0.01)
    assert before.foil_induced_n == approx(after.foil_induced_n)
    assert "below take-off" in before.outside[0]
    assert "depth Froude" in craft.drag(CRAFT, math.sqrt(9.81 * 0.6)).outside[1]
