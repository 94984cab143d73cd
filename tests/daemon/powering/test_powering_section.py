import pytest
from hypothesis import given
from hypothesis import strategies as st

from daemon.powering.load import load_plant
from physics.stability.initial import initial_stability
from sensors.errors import InputError
from tests.daemon.powering.powered_barge import LOADING, POWERING, SHIP, barge

PROPELLER = """[powering.propeller]
diameter_m = 1.6
wake_fraction = 0.2
thrust_deduction = 0.15
advance_ratio = [0, 1]
kt = [0.45, 0.05]
kq = [0.07, 0.014]
"""
SCREWED = POWERING.replace("propulsive_efficiency = 0.5\n", "") + PROPELLER
TANK = '[[tank]]\nid = "t"\ndensity_t_m3 = 1.0\nbox = { x_m = [0, 2], y_m = [0, 2], z_m = [0, 2] }\n'


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ('"model-test"', '"holtrop"', 14, "'fast-craft'"),
        ('"model-test"', '"hydrofoil"', 13, "has no effect"),
        ("wake_fraction", "wake", 26, "wake_fraction?"),
        ("wake_fraction = 0.2", "wake_fraction = 20", 26, "at most 0.7"),
        ("wake_fraction = 0.2", "wake_fraction = 0,2", 26, "comma"),
        ("wake_fraction = 0.2", "wake_fraction 0.2", 26, "not valid TOML"),
        ("[0.45, 0.05]", "[0.45 0.05]", 29, "not valid TOML"),
        ("[0.45, 0.05]", "[\n0.45 N,\n0.05]", 30, "not valid TOML"),
        ("[powering.air]", "[powering.air", 16, "not valid TOML"),
        ("[powering]", "[[powering]]", 13, "table"),
        ("[1.0, 1.5,", "[1.5, 1.0,", 22, "must rise"),
        ("[1.0, 1.5,", "[1.5,", 18, "4 values and speed_m_s has 3"),
        ("model_wetted_area_m2 = 6", "model_wetted_area_m2 = 60", 23, "less than the model's friction"),
        ("[0.07, 0.014]", "[0.7, 0.14]", 30, "10·KQ"),
        ("[0.07, 0.014]", "[0.007, 0.0014]", 30, "more power than it takes"),
        ("diameter_m = 1.6\n", "", 24, "diameter_m is needed"),
        ("diameter_m = 1.6\n", "diameter_m = 1.6\npitch_m = 1.6\n", 24, "[powering.propeller.model]"),
    ],
)
def test_a_fault_is_named_at_its_line_and_she_loads_whole(old, new, line, words):
    vessel = barge(SCREWED.replace(old, new) + TANK)
    assert (list(vessel.ship.tanks), vessel.ship.rules.min_gm_m, vessel.has_powering) == (["t"], 0.3, True)
    with pytest.raises(InputError) as refusal:
        load_plant(vessel)
    [fault] = refusal.value.faults
    assert (fault.line, words in fault.cause) == (line, True), fault


@pytest.mark.parametrize("heading", ["[[tank]", "tank]]", "tank", "[tank", "(tank)", "[[tank]] x"])
def test_a_mistyped_heading_after_the_section_is_not_set_aside_with_it(heading):
    with pytest.raises(InputError, match="line 25"):
        barge(POWERING + TANK.replace("[[tank]]", heading))


def test_a_limit_typed_below_the_section_is_not_lost_in_it():
    with pytest.raises(InputError, match=r"line 25: max_kg_m .* under \[limits\]"):
        barge(POWERING + "max_kg_m = 3\n")


def test_it_needs_a_hull():
    with pytest.raises(InputError, match=r"needs her \[hull\]"):
        load_plant(barge(ship=SHIP.replace("[hull]\nbox = true\n", "")))


@given(
    st.integers(1, 17), st.sampled_from(["0", "-1", "1e-300", "1e300", "nan", "true", '"x"', "[]", "[0, 0]", "{", ""])
)
def test_any_value_gives_a_finite_answer_or_a_fault(index, value):
    lines = SCREWED.split("\n")
    lines[index] = f"{lines[index].partition(' =')[0]} = {value}"
    vessel = barge("\n".join(lines))
    try:
        plant = load_plant(vessel)
    except InputError as error:
        faults = error.faults
    else:
        faults = ()
        assert 0 < plant.powering.predict(plant.afloat(initial_stability(vessel.ship, LOADING)), 5).resistance_n < 1e6
    assert all(fault.line for fault in faults)
