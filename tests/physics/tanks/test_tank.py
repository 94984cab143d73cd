import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from physics.hull.tables.grid import Grid
from physics.loading import Contents
from physics.tanks.free_surface import free_surface_correction_m
from physics.tanks.gauging import gauged_volume_m3
from physics.tanks.interface import Fill
from physics.tanks.shape import BoxTank
from physics.tanks.sounding import SoundingTable, TrimCorrections
from physics.tanks.tank import OutOfRange, Tank, TankKind

# A tank 10 × 6 × 4 m as a booklet prints it: zeros for the empty row, and no free surface when full.
ROWS = [
    Fill(0, 0, 0, 0, 0, 0, 0),
    *(Fill(level, 60 * level, 25, 3, 1 + level / 2, 180, 500) for level in (1, 2, 3)),
    Fill(4, 240, 25, 3, 3, 0, 0),
]


def tank(corrections=None, **particulars):
    return Tank("1", "Wing", 0.85, SoundingTable(ROWS, corrections), **particulars)


@pytest.mark.parametrize(
    ("measure", "value"),
    [("level_m", 1.5), ("ullage_m", 2.5), ("percent", 37.5), ("volume_m3", 90), ("pressure_kpa", 0.85 * 9.81 * 1.2)],
)
def test_every_kind_of_gauge_finds_the_same_volume(measure, value):
    assert gauged_volume_m3(tank(gauge_height_m=0.3), measure, value) == approx(90)


def test_pressure_is_read_at_the_density_of_the_contents():
    assert gauged_volume_m3(tank(), "pressure_kpa", 9.81 * 2, density_t_m3=1.0) == approx(120)


@pytest.mark.parametrize(
    ("measure", "value", "volume_m3"),
    [("level_m", -0.05, 0), ("level_m", 4.07, 240), ("ullage_m", -0.05, 240), ("percent", 101.5, 240)],
)
def test_a_reading_within_tolerance_of_the_ends_is_clamped(measure, value, volume_m3):
    assert gauged_volume_m3(tank(), measure, value) == volume_m3


@pytest.mark.parametrize(
    ("measure", "value"),
    [("level_m", -0.1), ("level_m", 4.1), ("percent", 131), ("pressure_kpa", 101.3), ("level_m", math.nan)],
)
def test_a_reading_beyond_tolerance_is_a_fault(measure, value):
    with pytest.raises(OutOfRange, match="outside the tank's range"):
        gauged_volume_m3(tank(), measure, value)


@pytest.mark.parametrize(("trim_m", "level_m"), [(-2, 1.9), (-1.5, 1.925), (-0.5, 1.975), (0, 2), (1, 2), (-3, 1.9)])
def test_trim_corrections_are_interpolated_and_vanish_at_level_trim(trim_m, level_m):
    grid = Grid([(trim, level, trim / 20) for trim in (-2, -1) for level in (0.5, 3.5)])
    corrected = tank(TrimCorrections(100, grid))
    assert gauged_volume_m3(corrected, "level_m", 2.0, trim_slope=trim_m / 100) == approx(60 * level_m)


@given(st.floats(0, 4))
def test_level_and_volume_are_inverses(level_m):
    table = SoundingTable(ROWS)
    assert table.fill(table.volume_m3(level_m)).level_m == approx(level_m)


def test_a_little_liquid_lies_in_its_tank_and_has_its_free_surface():
    liquid = tank().liquid(Contents(1.0, 1.0))
    assert (liquid.fill.x_m, liquid.fill.y_m, liquid.transverse_inertia_m4) == (25, 3, 180)


@pytest.mark.parametrize(
    ("percent", "kind", "worst", "inertia_m4"),
    [
        (0, TankKind.FUEL, False, 0),
        (97.9, TankKind.FUEL, False, 180),
        (98, TankKind.FUEL, False, 0),
        (100, TankKind.CARGO, False, 180),
        (100, TankKind.FUEL, True, 180),
        (0, TankKind.FUEL, True, 180),
    ],
)
def test_which_tanks_count_as_slack(percent, kind, worst, inertia_m4):
    contents = Contents(2.4 * percent * 0.85, 0.85, worst)
    assert tank(kind=kind).liquid(contents).transverse_inertia_m4 == inertia_m4


def test_one_per_cent_over_capacity_is_a_full_tank_with_the_stated_mass():
    liquid = tank().liquid(Contents(242.4, 1.0))
    assert (liquid.mass_t, liquid.fill.volume_m3) == (242.4, 240)
    with pytest.raises(OutOfRange, match=r"capacity is 240\.00"):
        tank().liquid(Contents(242.5, 1.0))


def test_a_tank_does_not_answer_for_its_former_contents():
    wing = tank()
    assert [wing.liquid(Contents(mass_t, 1.0)).fill.level_m for mass_t in (60, 120, 60)] == [1, 2, 1]


def test_centreline_bulkhead_quarters_the_free_surface_loss():
    def slack(breadth_m):
        return Tank("1", "", 1.0, BoxTank((0, 10), (0, breadth_m), (0, 2))).liquid(Contents(10 * breadth_m, 1.0))

    whole, halves = [slack(8.0)], [slack(4.0), slack(4.0)]
    assert free_surface_correction_m(halves, 2000) == approx(free_surface_correction_m(whole, 2000) / 4)
