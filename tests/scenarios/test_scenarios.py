import pytest

from daemon.simulation.scenario import scenario_names
from tests.scenarios.judges import trial


@pytest.mark.timeout(600)
@pytest.mark.parametrize("name", scenario_names())
def test_the_casualty_is_caught_with_no_false_alarm(name):
    outcome = trial(name, 0, until=lambda step: name == "icing" and any(e.id == "gm-falling" for e in step.events))
    assert (outcome.missed, outcome.false_alarms) == (None, [])
