import pytest

from physics.tanks.gauging import gauged_volume_m3
from tests.daemon.vessel.box import TANK, faults, sounding_rows, soundings, table, vessel

BOX = '[hull]\nbox = true\n[[tank]]\nid = "t"\ndensity_t_m3 = 1.0\n'


def tank(text, settings="", **files):
    return vessel(TANK + settings, t_csv=text, **files).ship.tanks["t"]


def changed(change):
    return [change(*row) for row in sounding_rows()]


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        (soundings(), ""),
        (soundings(changed(lambda h, *rest: [100 * h, *rest]), "Sounding (cm),Vol.,LCG,TCG,VCG,Inertia"), ""),
        (soundings(changed(lambda h, *rest: [2 - h, *rest]), "Ullage,Capacity,LCG,TCG,KG,FSM (m4)"), ""),
        (soundings(changed(lambda *row: [*row[:5], 27.2, 0.85 * row[1]]), "Level,Volume,X,Y,Z,FSM,Weight"), ""),
        (soundings(changed(lambda *row: [*row[:5], 32.8]), "Level,Volume,X,Y,Z,FSM"), "table_density_t_m3 = 1.025"),
        (soundings(heading="Sounding,Volume,LCG,TCG,VCG,FSM\nm,m³,m,m,m,m⁴"), ""),
        (soundings(changed(lambda h, v, x, y, z, i: [h, 1000 * v, z, i]), "Level,Volume (l),VCG,I"), "x_m=10\ny_m=2"),
        (soundings().replace("0,0,10,2,0,32", "0,0,-,-,-,-"), ""),
    ],
)
def test_a_sounding_table_in_each_form_is_the_same_tank(text, settings):
    geometry = tank(text, settings).geometry
    fill = geometry.fill(geometry.volume_m3(1.0))
    figures = fill.volume_m3, fill.x_m, fill.y_m, fill.z_m, fill.transverse_inertia_m4, geometry.capacity_m3
    assert figures == pytest.approx((24, 10, 2, 0.5, 32, 48))


def test_ullage_counts_from_the_top_of_the_pipe():
    found = tank(soundings(changed(lambda h, *rest: [2.5 - h, *rest]), "Ullage,Volume,LCG,TCG,VCG,IT"))
    assert [gauged_volume_m3(found, "ullage_m", ullage) for ullage in (1.5, 0.2)] == pytest.approx([24, 48])


def test_the_empty_row_does_not_move_with_the_booklets_origin():
    rows = [[0, 0, 0, 0, 0, 0], *changed(lambda h, v, x, y, z, i: [h, v, 10, -2, z, i])[1:]]
    toml = '[conventions]\nx_origin = "midships"\nx_positive = "aft"\ny_positive = "port"\n'
    fill = vessel(toml + TANK, t_csv=soundings(rows)).ship.tanks["t"].geometry.fill(1.0)
    assert (fill.x_m, fill.y_m) == pytest.approx((10, 2))


def test_trim_corrections_are_in_the_unit_of_the_soundings():
    corrections = table("Sounding (cm),-2,-1,1", [[0, -10, -5, 5], [200, -10, -5, 5]])
    geometry = tank(soundings(), 'trim_corrections = "c.csv"', c_csv=corrections).geometry
    assert geometry.volume_m3(1.0, trim_slope=-1 / 40) == pytest.approx(24 * 0.95)


def test_a_real_table_with_dropped_decimal_points_is_refused_at_its_lines(shared):
    toml = (shared / "vessels/sofia/vessel.toml").read_text().split("[hull]")[0] + TANK
    found = faults(vessel_toml=toml, t_csv=(shared / "faults/tank-table-with-typos.csv").read_bytes())
    assert found[0] == "t.csv line 6: volume 17 m³ is more than the 0.05 m³ on line 8, but volume must rise with level."
    assert found[1].startswith("t.csv line 7: volume 31 m³")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (soundings(changed(lambda h, *rest: [100 * h, *rest])), "Sounding (cm)"),
        (soundings().replace("Sounding", "Depth"), "sounding from the bottom or an ullage"),
        (soundings().replace(",IT", ",Remarks"), "no column for transverse_inertia_m4"),
        (soundings().replace("TCG", "Side"), "no column for y_m"),
        (soundings().replace("0.6,32", "0.6,3.2"), "line 5: inertia is 3.2 m⁴"),
        (soundings().replace("0.6,32", "0.6,"), "line 5: inertia is empty"),
        (soundings().replace(",10,2,", ",-10,2,"), "tank t lies outside the hull"),
        (soundings().replace(",10,2,", ",10,7,"), "tank t lies outside the hull"),
    ],
)
def test_a_table_that_cannot_be_trusted_is_refused(text, words):
    assert words in faults(TANK, t_csv=text)[0]


def test_a_box_takes_its_gauge_and_permeability():
    keys = "box = { x_m = [20, 10], y_m = [0, 4], z_m = [0, 2] }\npermeability = 0.9\ngauge_x_m = 10\n"
    geometry = vessel(BOX + keys).ship.tanks["t"].geometry
    assert geometry.capacity_m3 == pytest.approx(72)
    assert geometry.volume_m3(1.0, trim_slope=0.02) == pytest.approx(36 * 1.1)


def test_a_box_outside_the_hull_is_refused_unless_it_is_clipped():
    keys = "box = { x_m = [10, 20], y_m = [3, 7], z_m = [0, 2] }\n"
    assert faults(BOX + keys)[0].startswith("vessel.toml line 11: tank t lies outside the hull")
    assert vessel(BOX + keys + "clip_to_hull = true").ship.tanks["t"].geometry.capacity_m3 == pytest.approx(40)


def test_a_tank_may_stand_on_deck():
    found = vessel(BOX + "box = { x_m = [10, 12], y_m = [-1, 1], z_m = [5, 6] }")
    assert (found.ship.tanks["t"].geometry.capacity_m3, found.notes) == (4, ())


def test_a_compartment_is_the_part_of_its_box_within_the_hull():
    toml = '[hull]\nbox = true\n[[compartment]]\nid = "hold"\nbox = { x_m = [10, 20], y_m = [-9, 9], z_m = [0, 9] }'
    hold = vessel(toml).ship.compartments["hold"]
    assert (hold.geometry.capacity_m3, hold.permeability) == pytest.approx((500, 0.95))
