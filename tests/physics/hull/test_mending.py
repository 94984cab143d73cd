import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from physics.hull.interface import Dimensions, Waterline
from physics.hull.mending import mend
from physics.hull.mesh import MeshError, area_vectors_m2, box_triangles, cone_volumes_m3, split, to_ship_axes
from physics.hull.shape import ShapeHull
from tests.physics.hull.shapes import divided, stl

BOX = box_triangles((0, 100), (-10, 10), (0, 10))


def mended(triangles, words, volume_m3=20_000, rel=1e-9):
    result = mend(triangles)
    assert words in " ".join(result.notes)
    # Only a closed surface has the same volume about every origin.
    for shift in (0, 300):
        assert cone_volumes_m3(result.triangles + shift).sum() == approx(volume_m3, rel=rel)
    return result


def without(triangles, axis, value):
    return triangles[(triangles[:, :, axis] != value).any(axis=1)]


@pytest.mark.parametrize(
    ("file", "settings", "draught_m", "volume_m3", "words"),
    [
        ("kcs.stl", {"axes": ("x", "y", "-z")}, 10.8, 52_030, "Cracks"),
        ("wigley.stl.gz", {"metres_per_unit": 100, "origin": (-0.5, 0, -0.0625)}, 6.25, 4 / 9 * 6250, "deck was open"),
    ],
)
def test_real_meshes_have_their_published_volumes(shared, file, settings, draught_m, volume_m3, words):
    result = mend(to_ship_axes(stl(shared / "hulls" / file), **settings))
    hull = ShapeHull(result.triangles, Dimensions(100, 10, 10))
    assert hull.hydrostatics(Waterline(draught_m)).volume_m3 == approx(volume_m3, rel=0.005)
    assert words in " ".join(result.notes)


def test_a_sound_mesh_needs_no_note():
    assert mend(BOX).notes == ()


@given(st.lists(st.booleans(), min_size=48, max_size=48).filter(any))
def test_any_faces_may_point_inwards(turned):
    fine = divided(BOX, 2)
    mended(np.where(np.array(turned)[:, None, None], fine[:, ::-1], fine), f"outwards: {sum(turned)}.")


def test_repeated_collapsed_and_two_sided_faces():
    mended(np.concatenate([BOX, BOX[:3], BOX[:2, [0, 0, 1]]]), "left out: 5")
    mended(np.concatenate([BOX, BOX[:, ::-1]]), "left out: 12")


def test_faces_that_miss_each_other_by_a_millimetre():
    mended(BOX + np.random.default_rng(1).uniform(-1e-3, 1e-3, BOX.shape), "Cracks", rel=1e-3)


def test_patches_divided_differently():
    mended(np.concatenate([divided(BOX[:4], 3), divided(BOX[4:8], 2), BOX[8:]]), "Cracks")


def test_a_small_hole():
    mended(np.delete(divided(BOX, 15), 2000, axis=0), "Small holes closed: 1")


def test_an_open_deck_follows_the_sheer():
    trough = without(divided(BOX, 2), 2, 10)
    trough = trough[(trough[:, :, 0] != 0).any(axis=1) & (trough[:, :, 0] != 100).any(axis=1)]
    ends = divided(BOX[:4], 2)
    hull = np.concatenate([trough, ends])
    hull[:, :, 2] *= 1 + np.abs(hull[:, :, 0] - 50) / 250
    mended(hull, "deck was open", 22_000)


def test_a_half_hull_is_mirrored_but_a_tank_is_not():
    half = without(box_triangles((0, 100), (-10, 0), (0, 10)), 1, 0)
    mended(half, "mirrored")
    mended(without(half, 2, 10), "mirrored")
    with pytest.raises(MeshError, match="y = 0, "):
        mend(half, hull=False)


def test_twin_hulls_and_bodies_that_touch():
    mended(np.concatenate([BOX, (BOX + np.array([0, 30, 0]))[:, ::-1]]), "2 separate bodies", 40_000)
    mended(np.concatenate([BOX, box_triangles((10, 30), (-5, 5), (10, 15))]), "2 separate bodies", 21_000)


def test_a_hull_cut_open_at_the_bow_says_where(shared):
    hull = stl(shared / "vessels/dtmb5415/hull.stl")
    with pytest.raises(MeshError, match=r"open over .* at x = 120, y"):
        mend(split(hull, hull[:, :, 0] - 120)[0])


@pytest.mark.parametrize(
    ("triangles", "words"),
    [
        (without(BOX, 2, 0), "x = 0 to 100, y = -10 to 10, z = 0 m"),
        (without(BOX, 0, 0), "at x = 0, "),
        (np.concatenate([BOX, box_triangles((10, 30), (-5, 5), (2, 12))]), "count twice"),
        (np.delete(divided(BOX, 20), np.arange(0, 4800, 23), axis=0), "too many holes"),
        (BOX * np.nan, "finite"),
        (BOX[:0], "empty"),
        (BOX[:2], "open|volume"),
        (BOX[:, [0, 0, 1]], "no face"),
    ],
)
def test_what_cannot_be_trusted_is_refused(triangles, words):
    with pytest.raises(MeshError, match=words):
        mend(triangles)


@given(st.permutations("xyz"), st.lists(st.sampled_from(["", "-"]), min_size=3, max_size=3))
def test_any_axes_keep_the_faces_outward(letters, signs):
    moved = to_ship_axes(BOX, 0.1, [sign + letter for sign, letter in zip(signs, letters, strict=True)], (3, 4, 5))
    assert cone_volumes_m3(moved).sum() == approx(20)
    assert area_vectors_m2(moved).sum(axis=0) == approx([0, 0, 0], abs=1e-9)
