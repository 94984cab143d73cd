import pytest

from daemon.simulation.scenario import scenario_names
from tests.scenarios.judges import trial

# To keep the suite short, these end once their point is made. The benchmark sails each to its end.
ENOUGH = {
    "passage": lambda step: step.truth.at_s >= 3 * 3600,
    "icing": lambda step: any(event.id == "gm-falling" for event in step.events),
    "ballast-exchange": lambda step: step.truth.at_s >= 20 * 60,
    "parametric-roll": lambda step: step.truth.largest_roll_deg >= 15,
}


@pytest.mark.timeout(600)
@pytest.mark.parametrize("name", scenario_names())
def test_the_casualty_is_caught_with_no_false_alarm(name):
    outcome = trial(name, 0, until=ENOUGH.get(name, lambda step: False))
    assert (outcome.missed, outcome.false_alarms) == (None, [])
