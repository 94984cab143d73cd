import io
import json
import re
import shlex

import pytest
from hypothesis import given
from hypothesis import strategies as st

from daemon.messages.commands import COMMANDS
from daemon.planning.tools import TOOLS
from daemon.simulation.scenario import EXAMPLE_VESSEL
from daemon.vessel import load
from sensors.errors import InputError
from tests.daemon.monitor.rig import Rig
from tests.daemon.planning.officer import answering
from tests.folders import ROOT
from tui.cli import plan
from tui.cli.plan_words import read_words

FILES = (EXAMPLE_VESSEL, EXAMPLE_VESSEL / "conditions/departure.toml")
EXAMPLES = re.findall(r"```console\n\$ (.*?)(?<!\\)\n(.*?)```", (ROOT / "docs/planning.md").read_text(), re.DOTALL)


@pytest.fixture(scope="module")
def coaster():
    return load.load_vessel(EXAMPLE_VESSEL)


@pytest.fixture(autouse=True)
def _read_once(coaster, monkeypatch, load_vessel=load.load_vessel):
    monkeypatch.setattr(load, "load_vessel", lambda path: coaster if path == EXAMPLE_VESSEL else load_vessel(path))


def test_the_manual_has_an_example_of_every_tool():
    assert [command.split()[2] for command, _ in EXAMPLES] == list(TOOLS)


@pytest.mark.parametrize(("command", "shown"), EXAMPLES, ids=[command.split()[2] for command, _ in EXAMPLES])
def test_the_manual_shows_what_is_printed(keelwatch, command, shown):
    done = keelwatch(
        *(word.replace("$SHIP", str(EXAMPLE_VESSEL)) for word in shlex.split(command.replace("\\\n", ""))[1:])
    )
    assert re.fullmatch(".*".join(map(re.escape, shown.split("...\n"))), done.stdout, re.DOTALL), done.stdout
    assert max(map(len, done.stdout.splitlines())) <= 80


def test_json_is_one_line_and_strict_exits_1_on_a_danger(keelwatch):
    done = keelwatch("plan", "what-if", *FILES, "shift", "name=hold 1 cargo", "to_z_m=7,6", "--json", "--strict")
    found = json.loads(done.stdout)
    assert (done.returncode, done.stdout.count("\n"), found["status"]) == (1, 1, "danger")
    assert found["before"]["gm_m"] - found["after"]["gm_m"] == pytest.approx(
        275 * 4 / found["after"]["displacement_t"], abs=0.002
    )


def test_damage_on_a_booklet_is_labelled_an_estimate(keelwatch, shared):
    sofia = shared / "vessels/sofia"
    done = keelwatch("plan", "damage", sofia, sofia / "conditions/ballast-arrival.toml", "box", "aft_m=60", "fwd_m=75")
    assert "Estimate: she floats" in done.stdout
    assert "ESTIMATE by" in done.stdout


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("what-if load mass_t=5 x_m=30", "change 1 (load): z_m is missing"),
        ("what-if load mass=5 x_m=30 z_m=1", "is it 'mass_t'?"),
        ("what-if laod mass_t=5", "is it 'load'?"),
        ("what-if mass_t=5", "as in `load mass_t=…`"),
        ("what-if load mass_t=5t", "in t and without the unit"),
        ("what-if load mass_t=nan", "should be a number"),
        ("what-if load mass_t=5 x_m=300 z_m=1", "off a ship 60 m long"),
        ("what-if fill tank=db9", "there is no tank 'db9'"),
        ("what-if lose", "nothing hangs on the crane"),
        ("advice tanks=fuel-port", "not for water"),
        ("advice trim_m=1 trim_m=2", "given twice"),
        ("survey gauges", "running monitor"),
        ("grounding", "give draught_fwd_m"),
        ("damage box aft_m=30 fwd_m=20", "from a lower to a higher"),
        ("heeling --guide", "--guide is for inclining and roll-test"),
        ("advice --accept", "not for files"),
    ],
)
def test_bad_input_exits_2_and_names_the_cause(keelwatch, words, cause):
    tool, *rest = words.split()
    done = keelwatch("plan", tool, *FILES, *rest)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


@given(tool=st.sampled_from(list(TOOLS.values())), data=st.data())
def test_any_words_are_read_or_refused_in_plain_terms(tool, data):
    keys = [key for model in (tool.arguments, *tool.entry_kinds.values()) for key in model.model_fields]
    pair = st.builds("{}={}".format, st.sampled_from(keys), st.text(max_size=5) | st.floats().map(str))
    words = data.draw(st.lists(pair | st.sampled_from([*tool.entry_kinds, ""]) | st.text(max_size=5), max_size=5))
    try:
        outcome = tool.validate(read_words(tool, words)[1])
    except InputError as error:
        outcome = str(error)
    assert isinstance(outcome, tool.arguments) or "pydantic" not in outcome


@pytest.mark.parametrize(("reply", "source"), [("y\n", "calibration"), ("\n", "vessel-file"), ("", "vessel-file")])
def test_a_guided_test_survives_a_slip_and_calibrates_only_when_confirmed(keelwatch, monkeypatch, reply, source):
    rig = Rig(1.0)
    monkeypatch.setattr(
        plan, "reply_from_monitor", lambda _, name, values: answering(rig)(COMMANDS[name](id="1", **values))
    )
    runs = "\n42\n\n" + "\nforty\n" + "\n84\n\nu\n" + "\n42.2\n\n" + "\n25.1\n3\n"
    monkeypatch.setattr("sys.stdin", io.StringIO(runs + "f\n" + reply))
    done = keelwatch("plan", "roll-test", "gm_m=1", "--guide", "--json")
    assert "NOT TAKEN" in done.stderr
    assert json.loads(done.stdout)["period_s"] == pytest.approx(109.3 / 13, abs=1e-4)
    assert rig.monitor.state().roll.radius_source == source
