"""The public names are promised: add to this file, but take nothing out of it."""

import inspect
import re

import pytest

from daemon import api
from tests.folders import ROOT

PARAMETERS = {
    "load_vessel": "path",
    "load_condition": "path vessel",
    "assess_loading": "vessel loading",
    "estimate_period": "time_s roll_deg pitch_deg",
    "Weight": "name mass_t x_m y_m z_m",
    "Contents": "mass_t density_t_m3 max_free_surface",
    "Loading": "name weights tanks water_density_t_m3 side_areas icing",
}


@pytest.mark.parametrize(("name", "parameters"), PARAMETERS.items())
def test_arguments_keep_their_names_and_places(name, parameters):
    promised = parameters.split()
    assert list(inspect.signature(getattr(api, name)).parameters)[: len(promised)] == promised


def test_the_manual_names_all_that_is_public_and_its_example_runs(monkeypatch):
    page = (ROOT / "docs/architecture.md").read_text()
    assert [name for name in api.__all__ if f"`{name}" not in page] == []
    monkeypatch.chdir(ROOT)
    found = {}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], found)
    before, after = api.assess_loading(found["vessel"], found["loading"]), found["result"]
    kg_m = (before.kg_m * before.displacement_t + 30 * 8.5) / (before.displacement_t + 30)
    assert (after.outcome, after.kg_m) == ("floating", pytest.approx(kg_m, abs=1e-4))
