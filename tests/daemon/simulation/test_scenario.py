import math
from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from daemon.simulation.scenario import EXAMPLE_VESSEL, load_scenario, scenario_names
from daemon.simulation.trial import Trial
from daemon.vessel.condition import load_condition
from daemon.vessel.load import load_vessel
from physics.loading import Weight
from physics.stability.assess import assess
from sensors.errors import InputError
from sensors.simulator.script import Flow, GaugeFault, HiddenWeight, Leg, Rates
from sensors.simulator.sea import WaveSystem

LIMIT_M = 0.35
NO_INSTRUMENTS = Rates(0, 0, 0, 0, 0, 0)


@pytest.fixture(scope="module")
def write(tmp_path_factory):
    def scenario_file(text, duration_min=1):
        path = tmp_path_factory.mktemp("scenario") / "own.toml"
        path.write_text(f"duration_min = {duration_min}\n{text}")
        return path

    return scenario_file


def truths(scenario):
    voyage = replace(scenario, script=replace(scenario.script, rates=NO_INSTRUMENTS)).voyage()
    return (stretch.truth for stretch in voyage.stretches())


def test_the_coaster_is_fit_to_sail_in_each_of_her_conditions():
    vessel = load_vessel(EXAMPLE_VESSEL)
    found = [assess(vessel.ship, load_condition(path, vessel)) for path in EXAMPLE_VESSEL.glob("conditions/*.toml")]
    assert len(found) == 5
    for assessment in found:
        assert all(criterion.passed for criterion in assessment.criteria)
        assert assessment.required.gm_m == LIMIT_M
        assert assessment.load_line_margin_m > 0
        assert assessment.propeller_immersion_percent > 100


@pytest.mark.parametrize(
    ("name", "has_come_to_pass"),
    [
        ("icing", lambda truth: truth.gm_m < LIMIT_M and truth.heel_deg < 0),
        ("misdeclared-cargo", lambda truth: truth.gm_m < LIMIT_M and truth.hidden_t == approx(50)),
        ("ballast-exchange", lambda truth: truth.gm_m < LIMIT_M),
        ("flooding", lambda truth: truth.hidden_t > 20 and 35 < truth.hidden_x_m < 53),
        ("loll", lambda truth: truth.gm_m < 0 and truth.heel_deg > 10),
        ("parametric-roll", lambda truth: truth.largest_roll_deg > 15),
    ],
)
def test_each_casualty_happens_within_two_minutes_of_its_demo(name, has_come_to_pass):
    scenario = load_scenario(name)
    at_s = next(truth.at_s for truth in truths(scenario) if has_come_to_pass(truth))
    assert at_s / scenario.speed < 120


def test_a_file_becomes_a_script_in_seconds_and_each_leg_keeps_what_it_does_not_change(write):
    script = load_scenario(
        write("""
            leg = [
                { speed_kn = 9, heading_deg = 350, waves = [{ height_m = 2, period_s = 7, from_deg = 45 }] },
                { start_min = 10, over_min = 2, heading_deg = 30 },
            ]
            flow = [{ out_of = "fuel-port", rate_t_h = 2, start_min = 1, end_min = 3 }]
            weight = [{ name = "Sea on deck", start_min = 5, mass_t = 9, x_m = 40, z_m = 7 }]
            fault = [{ sensor = "tank/db1", kind = "frozen", start_min = 2 }]
        """)
    ).script
    assert script.leg_at(720) == Leg(600, 120, 9, 30, waves=(WaveSystem(2, 7, 45),))
    assert script.leg_at(660).heading_deg == approx(10)
    assert script.flows == (Flow("fuel-port", None, 2, 60, 180),)
    assert script.weights == (HiddenWeight(Weight("Sea on deck", 9, 40, 0, 7), 300, 300),)
    assert script.faults == (GaugeFault("tank/db1", True, 120, math.inf),)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('[[flow]]\ninto = "hold-9"\nrate_t_h = 1', "line 3: there is no tank or compartment 'hold-9'.*hold-1"),
        ("[[flow]]\nrate_t_h = 1", "line 2: .*needs out_of, into or both"),
        ('[[fault]]\nkind = "silent"\nsensor = "db1"', "line 4: there is no sensor 'db1'.*tank/db1"),
        ('[[fault]]\nsensor = "wind"\nkind = "silent"\nstart_min = 2\nend_min = 1', "end_min 1 is before start_min 2"),
        ("[[leg]]\nstart_min = 5\n[[leg]]\nstart_min = 4", "line 5: each leg must start later"),
        ('condition = "laden"', "line 2: there is no condition 'laden'.*departure"),
        (
            '[[weight]]\nname = "a"\nmass_t = 1\nx_m = 1\nz_m = 1\nreplaces = "Hold 1 cargo"\n' * 2,
            "line 13: .*only once",
        ),
        ("[[leg]]\nspeed_kn = nan", "line 3: .*speed_kn"),
    ],
)
def test_a_fault_is_named_with_its_line(write, text, words):
    with pytest.raises(InputError, match=words):
        load_scenario(write(text))


def test_an_unknown_name_lists_the_nine():
    assert len(scenario_names()) == 9
    with pytest.raises(InputError, match=r"no scenario 'ice'.*icing, loll"):
        load_scenario("ice")


@settings(max_examples=15)
@given(
    st.tuples(st.floats(0, 60), st.floats(0, 100), st.floats(0, 20), st.floats(1, 30), st.floats(0, 360)),
    st.tuples(st.floats(-1500, 3000), st.floats(-10, 70), st.floats(-8, 8), st.floats(0, 30)),
)
def test_any_file_that_is_accepted_sails_with_finite_readings_or_cannot_start(write, leg, weight):
    text = """
        leg = [{{ speed_kn = {}, wind_kn = {}, waves = [{{ height_m = {}, period_s = {}, from_deg = {} }}] }}]
        weight = [{{ name = "w", start_min = 0.5, mass_t = {}, x_m = {}, y_m = {}, z_m = {} }}]
    """
    with suppress(InputError):
        voyage = load_scenario(write(text.format(*leg, *weight))).voyage()
        assert all(math.isfinite(reading.value) for _, reading in voyage.readings())
        assert voyage.truth.lost or voyage.truth.at_s == 60


def test_on_a_booklet_ship_the_monitor_finds_the_true_figures_from_the_gauges(write, shared):
    text = f'vessel = "{shared}/vessels/sofia"\ncondition = "ballast-arrival"\n'
    *_, last = Trial(load_scenario(write(text + '[[flow]]\nout_of = "205"\nrate_t_h = 3000\nmass_t = 50', 3))).steps()
    assert last.state.gm_m == approx(last.truth.gm_m, abs=0.02)
    assert last.state.loading.displacement_t == approx(last.truth.displacement_t, abs=5)
    assert last.state.measured.displacement_t == approx(last.truth.displacement_t, rel=0.01)
