import gzip
import struct
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from daemon.vessel.shapes.stl import parse_stl
from physics.hull.interface import Waterline
from physics.hull.mesh import box_triangles
from sensors.errors import InputError
from tests.daemon.vessel.box import faults, table, vessel

BOX = box_triangles((0, 40), (-5, 5), (0, 5))
MESH = '[hull]\nmesh = "h.stl"\n'
OFFSETS = '[hull]\noffsets = "o.csv"\n'


def binary(triangles, header=b"solid, though binary"):
    facets = (struct.pack("<12fH", 0, 0, 0, *triangle.ravel(), 0) for triangle in triangles)
    return header.ljust(80) + struct.pack("<I", len(triangles)) + b"".join(facets)


def text(triangles):
    loops = ("".join(f"  vertex {x:e} {y:e} {z:e}\n" for x, y, z in triangle) for triangle in triangles)
    return "solid a\n" + "".join(f"facet normal 0 0 0\nouter loop\n{v}endloop\nendfacet\n" for v in loops) + "endsolid"


def main_dimensions(length_m, breadth_m, depth_m):
    return f'id = "a"\nlength_pp_m = {length_m}\nbreadth_m = {breadth_m}\ndepth_m = {depth_m}\n'


@pytest.mark.parametrize(
    "data",
    [
        binary(BOX),
        gzip.compress(binary(BOX), mtime=0),
        binary(BOX)[:80] + bytes(4) + binary(BOX)[84:],
        text(BOX).encode(),
        gzip.compress(text(BOX).encode(), mtime=0),
        text(BOX).upper().replace("\n", "\r\n").encode("utf-16"),
        text(BOX).replace(".", ",").encode(),
    ],
    ids=["binary", "binary-gzip", "no-count", "text", "text-gzip", "capitals-utf16", "decimal-commas"],
)
def test_every_form_of_stl_gives_the_same_triangles(data):
    assert np.array_equal(parse_stl(data, "h.stl"), BOX)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (binary(BOX)[:-120], "states 12 triangles but holds 9"),
        (text(BOX)[:-200], "cut off|three numbers"),
        (text(BOX).replace("4.000000e+01", "wide", 1), r"line \d+: a vertex needs three numbers"),
        (binary(BOX * [1, 1, np.nan]), "not a finite number"),
        (b"", "empty"),
        (b"x,y,z\n1,2,3\n", "no STL file"),
    ],
    ids=range(6),
)
def test_a_damaged_stl_is_refused(data, words):
    with pytest.raises(InputError, match=words):
        parse_stl(data.encode() if isinstance(data, str) else data, "h.stl")


@given(st.sampled_from([binary(BOX), text(BOX).encode()]), st.integers(0, 680), st.binary(max_size=12))
def test_no_bytes_in_a_mesh_crash_the_loader(data, at, noise):
    with suppress(InputError):
        assert np.isfinite(vessel(MESH, h_stl=data[:at] + noise + data[at + len(noise) :]).ship.hull.volume_m3)


def test_units_axes_and_origin_place_a_drawing():
    drawn = (BOX[:, :, [1, 0, 2]] * [1, -1, 1] + [0, 20, -2]) * 1000
    settings = 'units = "mm"\naxes = ["-y", "x", "z"]\norigin = [0, 20000, -2000]\n'
    body = vessel(MESH + settings, h_stl=binary(drawn)).ship.hull.hydrostatics(Waterline(2))
    assert (body.volume_m3, body.lcb_m, body.kb_m) == pytest.approx((800, 20, 1))


@pytest.mark.parametrize(
    ("drawn", "words"),
    [(BOX * 1000, 'units = "mm"'), (BOX - [20, 0, 0], "set origin"), (BOX * [1, 1, -1], '"-z"'), (BOX[2:], "open")],
)
def test_a_shape_that_is_not_the_ship_names_the_setting(drawn, words):
    assert words in faults(MESH, h_stl=binary(drawn))[0]


def test_a_tank_may_be_a_mesh():
    toml = '[[tank]]\nid = "t"\ndensity_t_m3 = 1\nmesh = "t.stl"\nunits = "cm"\n'
    tank = vessel(toml, t_stl=binary(100 * box_triangles((10, 16), (0, 4), (0, 2)))).ship.tanks["t"]
    assert (tank.geometry.capacity_m3, tank.geometry.fill(24).transverse_inertia_m4) == pytest.approx((48, 32))


# A prism of V-section that is 10 m wide at 5 m; under a draught T it holds 40·T².
STATIONS, HEIGHTS = (0, 20, 40), (0, 2.5, 5)
POINTS = [[x, z, z] for x in STATIONS for z in HEIGHTS]


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        (table("x_m,z_m,half_breadth_m", POINTS), ""),
        (table("X;Z;Y", 1000 * np.array(POINTS[::-1]), ";"), 'units = "mm"'),
        (table("x,0,2.5,5", [[x, *HEIGHTS] for x in STATIONS]), ""),
        (table("Station,Distance (m),WL 0 m,WL 2.5 m,WL 5 m", [[x / 4, x, *HEIGHTS] for x in STATIONS]), ""),
        (table("Height,0,20,40", [[z, z, z, z] for z in HEIGHTS]), ""),
        (table("x,0,2.5,5", [[20 - x, *HEIGHTS] for x in STATIONS]), 'axes = ["-x", "y", "z"]\norigin = [20, 0, 0]'),
        ("x,0,2.5,5\n0,0,2.5,5\n20,0,-,5\n40,0,2.5,5\n", ""),
    ],
)
def test_offsets_in_each_layout_give_the_same_hull(text, settings):
    body = vessel(OFFSETS + settings, o_csv=text).ship.hull.hydrostatics(Waterline(3))
    assert (body.volume_m3, body.lcb_m, body.kb_m) == pytest.approx((360, 20, 2))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Station,0,2.5,5\n0,0,2.5,5\n10,0,2.5,5\n", "a distance or a station's number?"),
        ("x,WL 0,WL 1,WL 2\n0,0,2.5,5\n40,0,2.5,5\n", "a waterline's number or its height?"),
        ("x,0,2.5,Deck\n0,0,2.5,5\n40,0,2.5,5\n", "at what height is column 'Deck'?"),
        ("x,0,2.5,5\n0,0,2.5,5\n20,0,25,5\n40,0,2.5,5\n", "o.csv line 3: a half-breadth of 25 m"),
    ],
)
def test_doubtful_offsets_are_a_question(text, words):
    assert words in faults(OFFSETS, o_csv=text)[0]


def test_the_coaster_has_the_books_areas_and_kb(shared):
    offsets = (shared / "hulls/coaster-60m-offsets.csv").read_bytes()
    hull = vessel(vessel_toml=main_dimensions(60, 10, 4.213) + OFFSETS, o_csv=offsets).ship.hull
    bodies = [hull.hydrostatics(Waterline(0.672 * line)) for line in range(1, 6)]
    assert [body.waterplane_area_m2 for body in bodies] == pytest.approx([261, 326, 368, 405, 442], rel=0.015)
    assert bodies[-1].kb_m == pytest.approx(1.937, rel=0.015)


@pytest.mark.parametrize(
    ("file", "size", "settings", "draught_m", "volume_m3", "note"),
    [
        ("kcs.stl", (230, 32.2, 19), 'axes = ["x", "y", "-z"]', 10.8, 52030, "Cracks"),
        ("wigley.stl.gz", (1, 0.1, 0.1), "origin = [-0.5, 0, -0.0625]", 0.0625, 4 / 9 * 0.00625, "deck was open"),
    ],
)
def test_published_hulls_are_mended_and_hold_their_volume(shared, file, size, settings, draught_m, volume_m3, note):
    found = vessel(vessel_toml=main_dimensions(*size) + MESH + settings, h_stl=(shared / "hulls" / file).read_bytes())
    assert found.ship.hull.hydrostatics(Waterline(draught_m)).volume_m3 == pytest.approx(volume_m3, rel=0.005)
    assert note in " ".join(found.notes)
