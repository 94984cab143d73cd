import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from physics.hull.interface import Burden, NoAnswer, Outcome, Waterline
from physics.hull.tables.cross_curves import CrossCurves
from physics.hull.tables.grid import ByDraught, Grid
from physics.hull.tables.hull import TableHull
from physics.hull.tables.spline import spline_weights
from tests.physics.boxes import BARGE, box_hull, box_row, box_tables, wall_sided_gz_m

ANGLES = (10, 20, 30, 40)


def burden(draught_m=5.0, lcg_m=50.0, tcg_m=0.0, kg_m=7.0):
    return Burden(2050 * draught_m, lcg_m, tcg_m, kg_m, 1.025)


@pytest.mark.parametrize("trims_m", [(0.0,), (-2.0, -1.0, 0.0, 1.0, 2.0)])
@given(draught_m=st.floats(3, 7), lcg_m=st.floats(48, 52))
def test_tables_float_a_box_as_its_shape_does(trims_m, draught_m, lcg_m):
    load = burden(draught_m, lcg_m)
    tabled, exact = box_tables(trims_m=trims_m).equilibrium(load), box_hull().equilibrium(load)
    assert (tabled.draught_m, tabled.trim_m) == approx((exact.draught_m, exact.trim_m), abs=0.004)


def test_each_trim_may_list_its_own_draughts():
    grid = Grid([(0, 1, 10), (0, 3, 30), (-2, 2, 22), (-2, 2.5, 27), (-2, 4, 42)])
    assert grid.at(-1, 2.75) == approx([28.5])
    assert grid.at(0, 1.5) == approx([15])
    assert grid.at(-1, 1.5) is None
    assert grid.draught_range_m(-1) == (2, 3)


def test_a_curve_has_no_value_beyond_its_ends():
    curve = ByDraught((2.0, 4.0), (1.0, 0.5))
    assert [curve.at(draught_m) for draught_m in (1.99, 2, 3, 4, 4.01, math.nan)] == [None, 1, 0.75, 0.5, None, None]


@pytest.mark.parametrize(
    ("load", "words"),
    [
        (burden(8.01), "from 2 to 8 m"),
        (burden(1.9), "displacement 3895.0 t"),
        (burden(lcg_m=40), "trim of about -6"),
    ],
)
def test_a_load_off_the_table_is_refused(load, words):
    with pytest.raises(NoAnswer, match=words) as refusal:
        box_tables().upright(load)
    assert refusal.value.outcome is Outcome.OUTSIDE_TABLES


@pytest.mark.parametrize("waterline", [Waterline(8.01), Waterline(1.0), Waterline(5, 3.5), Waterline(5, 0, 11)])
def test_a_waterline_off_the_table_is_refused(waterline):
    with pytest.raises(NoAnswer):
        box_tables().hydrostatics(waterline)


def test_the_ends_of_the_table_are_on_it():
    assert [box_tables().upright(burden(end_m)).waterline.draught_m for end_m in (2, 8)] == approx([2, 8])


def test_levers_between_coarse_angles_follow_the_curve_and_stop_with_the_table():
    curve = box_tables(angles_deg=ANGLES).righting_curve(burden(kg_m=9.0), np.arange(-45.0, 46))
    assert curve.heel_deg.tolist() == list(range(-40, 41))
    # Straight lines between the angles would be out by 0.08 m.
    assert curve.gz_m == approx(wall_sided_gz_m(1 / 6, 20 / 3, curve.heel_deg), abs=0.01)
    assert curve.gz_m[::10] == approx(wall_sided_gz_m(1 / 6, 20 / 3, curve.heel_deg[::10]), abs=1e-9)


def test_cross_curves_may_be_listed_by_volume():
    rows = [box_row(4.0), box_row(5.0), box_row(6.0)]
    kn = Grid([(0, row.volume_m3, *wall_sided_gz_m(row.kmt_m, row.bmt_m, ANGLES)) for row in rows])
    hull = TableHull(BARGE, rows, CrossCurves(ANGLES, kn, by_volume=True))
    assert hull.righting_curve(burden(), np.array([20.0])).gz_m == approx([0.89207], abs=1e-5)


@pytest.mark.parametrize("angles_deg", [(), ANGLES])
@pytest.mark.parametrize(("gm_m", "heel_deg"), [(1.0, 3.0), (0.3, -12.0), (-0.1, 14.0), (-0.1, -14.0)])
def test_list_and_loll_follow_the_wall_sided_formula(angles_deg, gm_m, heel_deg):
    tcg_m = wall_sided_gz_m(gm_m, 20 / 3, heel_deg) / math.cos(math.radians(heel_deg))
    found = box_tables(angles_deg=angles_deg).equilibrium(burden(tcg_m=tcg_m, kg_m=55 / 6 - gm_m))
    assert found.heel_deg == approx(heel_deg, abs=0.05)


@pytest.mark.parametrize("angles_deg", [(), ANGLES])
def test_a_list_beyond_the_tables_is_not_guessed(angles_deg):
    with pytest.raises(NoAnswer) as refusal:
        box_tables(angles_deg=angles_deg).equilibrium(burden(tcg_m=5.0))
    assert refusal.value.outcome is Outcome.OUTSIDE_TABLES


@given(st.lists(st.integers(1, 15), min_size=3, max_size=10), st.floats(-2, 2), st.floats(-2, 2), st.booleans())
def test_a_spline_reproduces_a_cubic(steps, square, cube, flat_start):
    knots = np.cumsum([0, *steps]) / 10
    at = np.linspace(0, knots[-1], 23)
    cubic = np.polynomial.Polynomial([1, 0 if flat_start else 3, square, cube])
    assert spline_weights(tuple(knots), tuple(at), flat_start) @ cubic(knots) == approx(cubic(at), abs=1e-7)
