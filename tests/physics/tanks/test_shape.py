from dataclasses import astuple

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from physics.hull.interface import Dimensions
from physics.hull.mesh import box_triangles
from physics.hull.offsets import offsets_triangles
from physics.hull.shape import ShapeHull
from physics.tanks.shape import BoxTank, MeshTank

SPANS = (10, 20), (1, 5), (2, 4)
BOX = BoxTank(*SPANS, gauge=(10, 1))
MESH = MeshTank(box_triangles(*SPANS), gauge=(10, 1))
# 10 m long, with a breadth equal to twice the height.
VEE = offsets_triangles([(x, z, z) for x in (0, 10) for z in (0, 2)])


def test_a_box_has_the_inertia_of_a_rectangle():
    assert astuple(BOX.fill(40)) == approx((1, 40, 15, 3, 2.5, 10 * 4**3 / 12, 4 * 10**3 / 12))
    assert BoxTank(*SPANS, permeability=0.9).fill(36).transverse_inertia_m4 == approx(0.9 * 10 * 4**3 / 12)


@given(st.floats(0, 80))
def test_a_mesh_of_a_box_fills_like_the_box(volume_m3):
    assert astuple(MESH.fill(volume_m3)) == approx(astuple(BOX.fill(volume_m3)), abs=1e-5)


@given(st.floats(0.2, 2))
def test_a_vee_fills_as_the_square_of_its_level(level_m):
    tank = MeshTank(VEE)
    fill = tank.fill(10 * level_m**2)
    assert (fill.level_m, fill.z_m) == approx((level_m, 2 / 3 * level_m), abs=5e-4)
    assert fill.transverse_inertia_m4 == approx(10 * (2 * level_m) ** 3 / 12, rel=5e-3)
    assert tank.volume_m3(level_m) == approx(10 * level_m**2, abs=1e-3)
    assert tank.largest_transverse_inertia_m4 == approx(10 * 4**3 / 12)


def test_the_free_surface_shrinks_at_a_stroke_in_a_trunk():
    tank = MeshTank(np.concatenate([box_triangles(*SPANS), box_triangles((10, 11), (1, 2), (4, 6.03))]))
    assert tank.fill(79.99).transverse_inertia_m4 == approx(10 * 4**3 / 12)
    assert tank.fill(80.01).transverse_inertia_m4 == approx(1 / 12)


@given(st.floats(0.02, 1.98), st.floats(-0.2, 0.2), st.floats(-0.6, 0.6))
def test_a_gauge_in_a_corner_is_corrected_for_heel_and_trim(level_m, trim_slope, heel_slope):
    middles = (np.arange(200) + 0.5) / 200
    depths_m = np.clip(level_m + trim_slope * 10 * middles[:, None] + heel_slope * 4 * middles, 0, 2)
    for tank in (BOX, MESH):
        assert tank.volume_m3(level_m, trim_slope, heel_slope) == approx(40 * depths_m.mean(), abs=2e-3)


def test_a_dry_or_drowned_gauge_means_empty_or_full_at_any_trim():
    for tank in (BOX, MESH):
        assert (tank.volume_m3(0, 0.05), tank.volume_m3(2, -0.05)) == approx((0, 80))
        assert tank.volume_m3(0.002, 0.05) == approx(0.08)


def test_a_wing_tank_that_follows_the_hull_starts_at_the_shell():
    tank = MeshTank(ShapeHull(VEE, Dimensions(10, 4, 2)).inside((2, 6), (1, 9), (0, 2)))
    assert (tank.capacity_m3, tank.height_m) == approx((4 * 0.5, 1))
