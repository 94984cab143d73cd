from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from daemon.vessel.load import load_vessel, vessel_from_files
from physics.hull.interface import Waterline
from physics.loading import Loading
from physics.stability.assess import assess
from sensors.errors import InputError
from tests.daemon.vessel.box import HEAD, TABLES, TANK, faults, hydrostatics, soundings, vessel

EVERYTHING = """deck_edge_m = [[20, 5, 5]]
[conventions]
x_origin = "midships"
x_positive = "aft"
y_positive = "port"
[hull]
box = true
windage_profile_m = [[20, 0], [-20, 0], [-20, 8], [20, 8]]
[lightship]
mass_t = 820
x_m = 1
y_m = 0.1
z_m = 3
[propeller]
x_m = 19
z_m = 1
diameter_m = 1.5
[roll]
radius_m = 4
[limits]
criteria = ["is2008-general", "is2008-weather", "is2008-passenger", "is2008-towing"]
max_kg_m = 4.5
summer_draught_m = 3
owner = { max_heel_deg = 5 }
weather = { sharp_bilge = true }
passengers = { count = 50, crowd_y_m = 4, service_speed_kn = 10 }
icing = { deck_area_m2 = 400, deck_x_m = 2, deck_z_m = 5 }
[limits.towing]
bollard_pull_kilonewtons = 100
tow_point_x_m = 10
tow_point_z_m = 6
propulsor_x_m = 19
propulsor_z_m = 1
[[draught_gauge]]
id = "aft"
x_m = 18
y_m = 5
[[opening]]
name = "Vent"
x_m = 5
y_m = 4
z_m = 5.5
both_sides = true
[[tank]]
id = 7
kind = "fuel"
density_t_m3 = 0.85
box = { x_m = [5, 10], y_m = [1, 3], z_m = [0, 1] }
"""


def test_every_stated_position_follows_the_conventions():
    ship = vessel(EVERYTHING).ship
    fill, gauge, rules = ship.tanks["7"].geometry.fill(5), ship.draught_gauges["aft"], ship.rules
    assert (ship.lightship.x_m, ship.lightship.y_m, fill.x_m, fill.y_m) == (19, -0.1, 12.5, -2)
    assert (gauge.x_m, gauge.y_m, ship.propeller.x_m, ship.deck_edge_m) == (2, -5, 1, ((0, -5, 5),))
    assert [(opening.x_m, opening.y_m) for opening in ship.openings] == [(15, -4), (15, 4)]
    assert (rules.towing.tow_point_x_m, rules.towing.propulsor_x_m, rules.icing.deck_x_m) == (10, 1, 18)
    assert ship.windage.at(Waterline(2), 40).centre_x_m == pytest.approx(20)


def test_a_full_vessel_file_leaves_no_criterion_unassessed():
    criteria = assess(vessel(EVERYTHING).ship, Loading()).criteria
    assert (len(criteria), [each.id for each in criteria if each.passed is None]) == (14, [])


def test_the_smallest_vessel_has_dimensions_and_a_limit():
    ship = vessel("[limits]\nmin_gm_m = 0.35").ship
    assert (ship.hull, ship.lightship, ship.tanks, ship.rules.min_gm_m) == (None, None, {}, 0.35)


def test_the_kept_files_load_again_without_the_folder(tmp_path):
    (tmp_path / "ship/tanks").mkdir(parents=True)
    (tmp_path / "h.csv").write_text(hydrostatics())
    (tmp_path / "ship/tanks/t.csv").write_text(soundings())
    toml = HEAD + TABLES.replace("h.csv", "../h.csv") + TANK.replace('"t.csv"', r"'tanks\t.csv'")
    (tmp_path / "ship/vessel.toml").write_text(toml)
    again = vessel_from_files(load_vessel(tmp_path / "ship").files)
    assert (again.ship.tanks["t"].geometry.capacity_m3, again.ship.hull.draught_range_m) == (48, (1, 4))


def test_a_missing_file_is_reported_at_its_key_with_the_nearest_name(tmp_path):
    (tmp_path / "vessel.toml").write_text(HEAD + TABLES)
    (tmp_path / "h.csv.txt").write_text(hydrostatics())
    with pytest.raises(InputError, match=r"vessel.toml line 7: h.csv: there is no such file.*h.csv.txt"):
        load_vessel(tmp_path)


def test_faults_behind_a_faulty_key_are_reported_with_it_on_their_own_lines():
    first = '[[tank]]\nid = "a"\ndensty_t_m3 = 1\ntable = "t.csv"\n'
    outside = '[[tank]]\nid = "b"\ndensity_t_m3 = 1\nbox = { x_m = [1, 2], y_m = [6, 8], z_m = [0, 1] }\n'
    found = faults(TABLES + first + outside, h_csv=hydrostatics().replace("820", "82"))
    assert [fault.split(":")[0] for fault in found] == ["vessel.toml line 10", "h.csv line 4", "vessel.toml line 15"]
    assert "Did you mean density_t_m3?" in found[0]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("is2008-general", "is2008-genral", "Did you mean is2008-general?"),
        ("max_heel_deg", "max_heel", "Did you mean max_heel_deg?"),
        ("max_kg_m", "max_kg", "add _m to the key"),
        ("0.85", "850", "looks like kg/m³"),
        ("mass_t = 820", "mass_t = 820000", "would sink"),
        ("x_m = 1\n", "x_m = 19\n", "far from midships"),
        ("z_m = 3\n", "z_m = 0.3\n", "cannot be 0.3 m above"),
        ("radius_m = 4", "radius_m = 0.4", "does not fit a breadth"),
        ("summer_draught_m = 3", "summer_draught_m = 30", "more than her depth"),
        ("box = true", 'box = true\nmesh = "h.stl"', "Keep one"),
        ("box = true", 'box = true\ncross_curves = "kn.csv"', "no effect"),
        ('id = "aft"', 'id = "aft/port"', "MQTT topic"),
        ("x_m = 18", "x_m = 180", "off a ship 40 m long"),
        ("[[opening]]", '[[draught_gauge]]\nid = "aft"\nx_m = 0\n[[opening]]', "two draught gauges"),
    ],
)
def test_a_slip_in_the_vessel_file_is_named(old, new, words):
    (fault,) = faults(EVERYTHING.replace(old, new, 1))
    assert fault.startswith("vessel.toml line ")
    assert words in fault


def test_a_newer_format_asks_for_an_upgrade_and_nothing_else():
    (fault,) = faults(vessel_toml=HEAD.replace("format = 1", "format = 2") + "sails = 3")
    assert "newer Keelwatch" in fault


def test_a_fault_under_powering_does_not_stop_her_loading():
    assert vessel("[powering]\nanything = -1").has_powering


VALUES = ["0", "-1", "1e9", "1e-9", "nan", '"x"', '""', "true", "[]", "[1, 2]", "[[]]", "{}", "{ a = 1 }", "1,5", ""]


@given(st.lists(st.tuples(st.integers(0, 52), st.sampled_from(VALUES)), min_size=1, max_size=3))
def test_no_value_crashes_the_loader_or_the_assessment(changes):
    lines = (HEAD + EVERYTHING).splitlines()
    for line, value in changes:
        lines[line] = f"{lines[line].split('=')[0]}= {value}" if "=" in lines[line] else ""
    with suppress(InputError):
        assert assess(vessel(vessel_toml="\n".join(lines)).ship, Loading()).outcome
