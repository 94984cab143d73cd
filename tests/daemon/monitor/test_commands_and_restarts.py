import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from daemon.messages.base import utc
from daemon.messages.commands import COMMANDS
from daemon.messages.state import State
from daemon.monitor.inputs import ClockStep, SystemFault
from daemon.monitor.orders import Orders
from sensors.reading import QUANTITIES, Reading
from tests.daemon.monitor.rig import UNIX_S, Rig, loaded_to, waterline


def test_every_command_is_carried_out_by_the_monitor_or_the_service():
    handled = {kind.command for kind in vars(Orders)["carry_out"].dispatcher.registry if kind in COMMANDS.values()}
    assert set(COMMANDS) - handled == {"plan", "resend-events"}


def test_a_command_is_carried_out_once_even_across_a_restart():
    rig = Rig()
    replies = [rig.send("shift-weight", id="7", mass_t=2, distance_m=3) for _ in range(3)]
    rig = rig.restarted()
    assert rig.send("shift-weight", id="7", mass_t=2, distance_m=3) == replies[0] == replies[2]
    assert not rig.send("shift-weight", id="7", mass_t=5, distance_m=3).ok
    assert rig.run(1).shifted_moment_tm == 6


@pytest.mark.parametrize(
    ("command", "arguments", "words"),
    [
        ("reset-peaks", {"time": utc(UNIX_S - 300)}, "300 s behind"),
        ("set-sounding", {"tank": "prot", "percent": 5}, "did you mean 'port'"),
        ("set-sounding", {"tank": "port", "level_m": 12}, "outside the tank's range"),
        ("set-sounding", {"tank": "port", "mass_t": 41}, "cannot hold"),
        ("set-weight", {"name": "x", "mass_t": 5, "x_m": 20, "z_m": -8}, "not aboard"),
        ("remove-weight", {"name": "x"}, "no weight"),
        ("acknowledge", {"alarm": "lowgm"}, "no alert"),
        ("set-condition", {"condition": {"tanks": {"x": {"mass_t": 1, "density_t_m3": 1}}}}, "no tank"),
    ],
)
def test_a_refused_command_says_why_and_changes_nothing(command, arguments, words):
    rig = Rig()
    before = rig.monitor.state()
    reply = rig.send(command, **arguments)
    assert (reply.ok, words in reply.text, rig.monitor.state(), rig.events) == (False, True, before, [])


def test_entries_alerts_and_history_survive_a_restart():
    rig = Rig(gm_m=0.2)
    rig.run(700, {"roll_deg": lambda t: 2 * math.sin(t / 2), ("tank_percent", "peak"): 2.0})
    rig.send("set-weight", name="deck cargo", mass_t=5, x_m=20, z_m=6)
    rig.send("set-sounding", tank="port", percent=51)
    rig.send("acknowledge", alarm="low-gm")
    before, last_event = rig.run(2), rig.events[-1].number
    rig = rig.restarted()
    after = rig.run(25, rig.sensors | {"roll_deg": math.sin})
    assert (after.weights, rig.tank("port").basis, rig.tank("peak").basis) == (before.weights, "manual", "stale")
    assert (after.gm_m, rig.alarms["low-gm"].state) == (pytest.approx(before.gm_m, abs=0.001), "acknowledged")
    assert rig.monitor.take_roll_job().time_s[0] < -700
    assert len(rig.monitor.trends().hour.values["gm_m"]) > 70
    rig.run(20)
    assert (rig.events[0].id, rig.events[0].number) == ("sensor-lost", last_event + 1)


def test_a_new_condition_file_replaces_the_entries_and_says_so():
    rig = Rig()
    rig.send("set-weight", name="deck cargo", mass_t=5, x_m=20, z_m=6)
    rig = rig.restarted(loading=loaded_to(0.8))
    assert (rig.run(1).gm_m, rig.events[0].id) == (pytest.approx(0.8), "resumed")


@pytest.mark.parametrize("step_s", [86400, -86400, -UNIX_S])
def test_a_clock_step_is_recorded_and_changes_no_age_or_delay(step_s):
    def lost_at_s(stepped):
        rig = Rig()
        rig.run(5, {"roll_deg": 0.0})
        rig.run(2, {"roll_deg": None})
        if stepped:
            rig.monitor.apply(rig.now, ClockStep(UNIX_S + rig.now + step_s))
        while not rig.alarms:
            rig.run(1)
        return rig.now, [event.id for event in rig.events]

    assert lost_at_s(True) == (lost_at_s(False)[0], ["clock-step", "sensor-lost"])


def test_a_fault_in_the_daemon_is_an_alert_while_it_lasts():
    rig = Rig()
    rig.monitor.apply(0, SystemFault("record", "the disk is full"))
    assert (rig.run(2).gm_m, rig.alarms["system-fault"].text) == (pytest.approx(1.0), "record: the disk is full")
    rig.monitor.apply(rig.now, SystemFault("record", None))
    rig.run(15)
    assert rig.alarms == {}


def test_asking_for_the_state_changes_no_event():
    def events(curious):
        rig = Rig(gm_m=0.34)
        for step in range(1, 1500):
            rig.now = step / 10
            rig.read(("tank_level_m", "peak"), step / 1000)
            if curious and step % 3 == 0:
                rig.monitor.state()
        return rig.monitor.take_events()

    assert events(True) == events(False) != []


READINGS = st.builds(
    Reading,
    st.none() | st.floats(0, 2e9),
    st.sampled_from(["a", "b"]),
    st.sampled_from(sorted(QUANTITIES)),
    st.sampled_from([None, "port", "aft", "void", "?"]),
    st.floats(-3, 3) | st.floats(-200, 200) | st.floats(allow_nan=False, allow_infinity=False),
)


@given(st.lists(st.tuples(st.floats(0, 3), READINGS), min_size=10, max_size=60))
def test_no_readings_stop_the_monitor_or_spoil_the_state(inputs):
    rig = Rig()
    rig.run(1, waterline(2.0))
    for wait_s, reading in inputs:
        rig.now += wait_s
        rig.monitor.apply(rig.now, reading)
    assert State.model_validate_json(rig.run(6).model_dump_json()).gm_m is not None
    assert rig.restarted().run(1).gm_m is not None
