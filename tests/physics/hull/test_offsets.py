import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from physics.hull.interface import Dimensions, Waterline
from physics.hull.mesh import MeshError, area_vectors_m2, cone_volumes_m3
from physics.hull.offsets import offsets_triangles
from physics.hull.shape import ShapeHull


def test_the_coaster_matches_the_book(shared):
    points = np.loadtxt(shared / "hulls/coaster-60m-offsets.csv", delimiter=",", skiprows=1)
    hull = ShapeHull(offsets_triangles(points[::-1]), Dimensions(60, 10, 6.613))
    rows = [hull.hydrostatics(Waterline(0.672 * k)) for k in range(1, 6)]
    assert [row.waterplane_area_m2 for row in rows] == approx([261, 326, 368, 405, 442], rel=0.015)
    assert rows[-1].kb_m == approx(1.937, rel=0.015)


def test_wigley_from_a_grid_has_her_volume_and_no_bias_along_the_ship():
    grid = [
        (x, z, 5 * (1 - (x / 50 - 1) ** 2) * (1 - (z / 6 - 1) ** 2))
        for x in np.linspace(0, 100, 21)
        for z in np.linspace(0, 6, 13)
    ]
    body = ShapeHull(offsets_triangles(grid), Dimensions(100, 10, 6)).hydrostatics(Waterline(6))
    assert body.volume_m3 == approx(4 / 9 * 100 * 10 * 6, rel=0.005)
    assert body.lcb_m == approx(50, abs=0.005)


def test_flats_at_keel_and_deck_and_zeros_beyond_the_stem():
    box = [(x, z, y) for x in (0, 10) for z, y in ((0, 0), (0, 2), (3, 2), (3, 0))]
    hull = ShapeHull(offsets_triangles(box + [(x, z, 0) for x in (10.001, 20) for z in (0, 3)]), Dimensions(10, 4, 3))
    assert hull.volume_m3 == approx(120, rel=1e-3)
    assert hull.hydrostatics(Waterline(1)).wetted_area_m2 == approx(40 + 28, rel=1e-3)


STATION = st.dictionaries(st.integers(0, 12), st.floats(0.1, 9), min_size=2, max_size=6)


@given(st.lists(STATION, min_size=2, max_size=5))
def test_any_stations_loft_to_a_closed_surface(stations):
    triangles = offsets_triangles([(9 * x, z, y) for x, station in enumerate(stations) for z, y in station.items()])
    assert area_vectors_m2(triangles).sum(axis=0) == approx([0, 0, 0], abs=1e-9)
    assert cone_volumes_m3(triangles + 50).sum() == approx(cone_volumes_m3(triangles).sum())


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ([(0, 0, 1), (0, 1, 1)], "two stations"),
        ([(0, 0, 1), (5, 1, -1)], "x = 5 m, z = 1 m"),
        ([(0, 0, 0), (0, 1, 0), (5, 0, 0), (5, 1, 0)], "no volume"),
        ([(0, 0, 1), (0, 1, 1), (2, 1, 1), (5, 0, 1), (5, 1, 1)], "x = 2 m"),
    ],
)
def test_bad_offsets_are_refused(points, words):
    with pytest.raises(MeshError, match=words):
        offsets_triangles(points)
