from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from daemon.alarms.board import AlertBoard
from daemon.alarms.catalogue import RULES
from daemon.alarms.rule import UNKNOWN, Finding, Rule
from daemon.alarms.settings import AlarmSettings
from daemon.messages.base import utc


class Bridge:
    """A board with two alerts, `a` and `b`, whose conditions the test sets. `b` follows from `a`."""

    def __init__(self, delay_s=0, clear_s=0, restored=(), **settings):
        rules = [
            Rule("a", 1, "A", lambda state, *_: state.a, delay_s, clear_s, each_subject_is_news=True),
            Rule("b", 2, "B", lambda state, *_: state.b, delay_s, clear_s, follows=("a",)),
        ]
        self.now, self.events, self.ship = 0, [], SimpleNamespace(a=None, b=None)
        self.board = AlertBoard(rules, AlarmSettings(**settings), utc, lambda _, a: self.events.append(a), restored)

    def wait(self, seconds=1):
        for _ in range(seconds):
            self.now += 1
            self.board.judge(self.now, self.ship)

    def do(self, step):
        if step in ("alarm", "warning", "caution", "clear", "unknown"):
            self.ship.a = {"clear": None, "unknown": UNKNOWN}.get(step, Finding(step, "text", "advice"))
            self.wait()
        elif isinstance(step, int):
            self.wait(step)
        else:
            self.board.answer(self.now, step, "a")

    @property
    def alarm(self):
        return next((alarm for alarm in self.board.alarms().alarms if alarm.id == "a"), None)

    @property
    def state(self):
        return self.alarm.state if self.alarm else "normal"


REACH = {
    "normal": [],
    "unacknowledged": ["warning"],
    "silenced": ["warning", "silence"],
    "acknowledged": ["warning", "acknowledge"],
    "transferred": ["warning", "transfer"],
    "rectified": ["warning", "clear"],
}
N, V, S, A, T, U = REACH
# The bridge alert model: the state after each event, from each of the states above in turn.
EXPECTED = {
    "warning": (V, V, S, A, T, V),
    "alarm": (V, V, V, V, V, V),
    "clear": (N, U, U, N, N, U),
    "unknown": (N, V, S, A, T, U),
    "silence": (N, S, S, A, T, U),
    "acknowledge": (N, A, A, A, T, N),
    "transfer": (N, T, T, A, T, U),
    29: (N, V, S, A, T, U),
    30: (N, V, V, A, T, U),
}


@pytest.mark.parametrize("step", EXPECTED)
def test_every_transition(step):
    for start, expected in zip(REACH, EXPECTED[step], strict=True):
        bridge = Bridge()
        for earlier in REACH[start]:
            bridge.do(earlier)
        assert bridge.state == start
        bridge.do(step)
        if step == "alarm":
            bridge.wait()
        assert bridge.state == expected, start


def test_caution_is_silent_and_needs_no_answer():
    bridge = Bridge()
    bridge.do("caution")
    assert (bridge.state, bridge.board.alarms().sound) == ("acknowledged", None)
    bridge.do("clear")
    assert bridge.state == "normal"


@pytest.mark.parametrize("silenced", [False, True])
def test_ignored_warning_becomes_an_alarm(silenced):
    bridge = Bridge(escalation_s=60)
    bridge.do("warning")
    bridge.wait(59)
    if silenced:
        bridge.do("silence")
    assert bridge.alarm.priority == "warning"
    bridge.wait()
    assert (bridge.alarm.priority, bridge.alarm.escalations, bridge.board.alarms().sound) == ("alarm", 1, "alarm")


def test_acknowledged_warning_does_not_escalate():
    bridge = Bridge(escalation_s=60)
    for step in ("warning", "acknowledge", 200):
        bridge.do(step)
    assert (bridge.alarm.priority, bridge.state) == ("warning", "acknowledged")


def test_a_passing_condition_raises_nothing_and_a_flickering_one_raises_once():
    bridge = Bridge(delay_s=5, clear_s=10)
    for step in ("alarm", 3, "clear", 20):
        bridge.do(step)
    assert bridge.events == []
    for step in ("alarm", "clear") * 30:
        bridge.do(step)
    assert [event.state for event in bridge.events] == ["unacknowledged"]


def test_one_situation_gives_one_alert():
    bridge = Bridge()
    bridge.ship.b = Finding("alarm", "follows from a", "")
    bridge.do("alarm")
    assert [alarm.id for alarm in bridge.board.alarms().alarms] == ["a"]
    bridge.do("clear")
    assert [alarm.id for alarm in bridge.board.alarms().alarms] == ["b", "a"]


def test_a_further_subject_sounds_an_acknowledged_alert_again():
    bridge = Bridge()
    for subjects, expected in ((("1", "2"), V), (("1",), A), (("1", "2"), A), (("1", "3"), V)):
        bridge.ship.a = Finding("warning", "lost", "", subjects=subjects)
        bridge.wait(3)
        assert bridge.state == expected
        bridge.do("acknowledge")


def test_restart_keeps_an_alert_until_the_sensors_have_had_time_to_report():
    before = Bridge()
    before.do("alarm")
    after = Bridge(restored=before.board.alarms().alarms)
    after.wait(10)
    assert after.state == "unacknowledged"
    after.wait(30)
    assert after.state == "rectified"


STEPS = ["alarm", "warning", "caution", "clear", "unknown", "silence", "acknowledge", "transfer", "restart", 1, 31]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(STEPS), max_size=25))
def test_no_order_of_events_loses_an_unacknowledged_alarm(steps):
    bridge, owed = Bridge(), False
    for step in steps:
        if step == "restart":
            ship, bridge = bridge.ship, Bridge(restored=bridge.board.alarms().alarms)
            bridge.ship = ship
            continue
        was = bridge.state
        bridge.do(step)
        if step == "acknowledge" or (step == "transfer" and was != "rectified"):
            owed = False
        owed |= step == "alarm" and was in ("normal", "rectified")
        owed |= bridge.state == "unacknowledged" and bridge.alarm.priority == "alarm"
        if owed:
            assert bridge.state in ("unacknowledged", "silenced", "rectified")
            assert bridge.alarm.priority == "alarm"


def test_rules_have_their_own_ids_and_numbers_and_titles_that_fit_an_alf_sentence():
    assert len({rule.id for rule in RULES}) == len({rule.number for rule in RULES}) == len(RULES)
    assert all(len(rule.title) <= 16 for rule in RULES)
    assert {cause for rule in RULES for cause in rule.follows} <= {rule.id for rule in RULES}
