import csv
import json
import math
import subprocess
import sys
from dataclasses import replace

import pytest
from pytest import approx

from daemon.monitor.monitor import Monitor
from daemon.record.recorder import Recorder
from daemon.simulation.scenario import load_scenario
from daemon.simulation.trial import Trial
from physics.powering.prediction import Powering
from sensors.reading import Reading
from sensors.simulator.script import Rates
from tests.daemon.powering.powered_barge import LOADING, POWER_KW, POWERING, RESISTANCE_N, SHIP, SPEED_KN, barge

STEAMING = {
    "water_speed_kn": SPEED_KN,
    "shaft_power_kw": 1.2 * POWER_KW,
    "wind_speed_kn": SPEED_KN,
    "wind_angle_deg": 0,
}
FOULED = """duration_min = 6
[rates]
attitude_hz = 0
draught_hz = 0
tank_hz = 0
[[leg]]
speed_kn = 10.5
wind_kn = 25
wind_from_deg = 30
added_resistance_percent = 15
"""


def sail(monitor, seconds, readings, start_s=0):
    for second in range(start_s, start_s + seconds, 2):
        for quantity, value in readings.items():
            monitor.apply(second, Reading(None, "test", quantity, None, value(second) if callable(value) else value))
    monitor.advance(start_s + seconds)


def watch(seconds=310, vessel=None, loading=LOADING, **changes):
    monitor = Monitor(vessel or barge(), loading, unix_s=0)
    sail(monitor, seconds, {key: value for key, value in (STEAMING | changes).items() if value is not None})
    return monitor


def test_in_steady_running_a_fifth_more_power_is_a_fifth_more_resistance():
    monitor = watch(heading_deg=lambda second: (2 * math.sin(second)) % 360)
    power, trends = monitor.state().power, monitor.trends().hour.values
    assert (power.resistance_n, power.expected_power_kw) == approx((RESISTANCE_N, POWER_KW), rel=0.003)
    assert power.added_resistance_percent == approx(20, abs=0.4)
    assert (power.steady, power.in_range, power.reason) == (True, True, None)
    assert trends["measured_power_kw"][5::25] == [None, power.measured_power_kw]
    assert trends["expected_power_kw"][5::25] == [power.expected_power_kw] * 2

    sail(monitor, 40, {"water_speed_kn": SPEED_KN}, start_s=310)
    power = monitor.state().power
    assert (power.measured_power_kw, power.added_resistance_percent) == (None, None)
    assert power.reason == "no shaft power is read; still air is assumed"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"water_speed_kn": lambda second: SPEED_KN + second / 800}, "steady running"),
        ({"heading_deg": lambda second: second / 10}, "steady running"),
        ({"shaft_power_kw": lambda second: 200 + second}, "steady running"),
        ({"shaft_power_kw": -200}, "not driving her ahead"),
        ({"water_speed_kn": 14}, "not towed at this speed"),
    ],
)
def test_otherwise_there_is_no_added_resistance_and_a_reason(changes, words):
    power = watch(**changes).state().power
    assert (power.added_resistance_percent, power.in_range) == (None, "towed" not in words)
    assert words in power.reason
    assert power.expected_power_kw > 0


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"water_speed_kn": None}, "her speed is not known"),
        ({"water_speed_kn": -3}, "she is not making headway"),
        ({"loading": None}, "no loading condition has been given"),
        ({"loading": replace(LOADING, weights=LOADING.weights * 5)}, "her draught is not known"),
    ],
)
def test_what_cannot_be_expected_is_absent_with_a_reason(changes, reason):
    power = watch(10, **changes).state().power
    assert (power.expected_power_kw, power.reason) == (None, reason)


def test_it_follows_draught_water_and_wind_and_adds_up_her_shafts():
    def power(**changes):
        return watch(10, **changes).state().power

    deeper = replace(LOADING, weights=(replace(LOADING.weights[0], mass_t=461),))
    windy = barge(POWERING.replace("area_m2 = 0", "area_m2 = 50"))
    twin = barge(POWERING.replace("[powering]", "[powering]\nshafts = 2\nshaft_efficiency = 0.9"))
    calm_n = power().resistance_n
    assert power(loading=deeper).resistance_n == approx(calm_n * 610 / 600, abs=20)
    assert power(water_temperature_c=28).resistance_n < calm_n
    wind_n = 0.75 * 0.75 * 0.613 * 50 * 20**2
    assert power(vessel=windy, wind_speed_kn=4 * SPEED_KN).resistance_n == approx(calm_n + wind_n, abs=20)
    assert power(vessel=twin, shaft_power_kw=100).measured_power_kw == 180
    assert "over the ground" in power(water_speed_kn=None, speed_kn=SPEED_KN).reason


def test_no_fault_of_its_own_changes_anything_else(monkeypatch):
    def rest(monitor):
        return monitor.state().model_copy(update={"power": None}), monitor.alarms(), monitor.take_events()

    without = rest(watch(20, barge("")))
    misread = watch(20, barge(POWERING.replace("0.5", "0,5")))
    monkeypatch.setattr(Powering, "predict", lambda *_: 1 / 0)
    broken = watch(20)
    assert "line 16" in misread.state().power.reason
    assert "ZeroDivisionError" in broken.state().power.reason
    assert rest(misread) == rest(broken) == without


def test_without_the_section_nothing_of_it_is_imported(tmp_path):
    (tmp_path / "vessel.toml").write_text(SHIP)
    code = f"""
import sys, pathlib, daemon.inspection, daemon.simulation.trial as trial
vessel = daemon.inspection.inspect_folder(pathlib.Path({str(tmp_path)!r})).vessel
print(trial.Monitor(vessel, None, unix_s=0).state().power, [name for name in sys.modules if "powering" in name])"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "None []\n"


@pytest.fixture(scope="module")
def fouled(tmp_path_factory):
    path = tmp_path_factory.mktemp("scenario") / "fouled.toml"
    path.write_text(FOULED)
    return load_scenario(path)


@pytest.mark.parametrize(("seed", "unread"), [(0, None), (1, "shaft_rpm"), (2, "shaft_power_kw")])
def test_the_simulators_15_percent_is_found_within_3_points(fouled, seed, unread):
    trial = Trial(fouled, seed)
    for at_s, reading in trial.voyage.readings():
        if reading.quantity != unread:
            trial.monitor.apply(at_s, reading)
    assert trial.monitor.state().power.added_resistance_percent == approx(15, abs=3)


def test_a_shaft_leaves_the_other_readings_as_they_were(fouled):
    def readings(**rates):
        voyage = replace(fouled, script=replace(fouled.script, rates=Rates(**rates))).voyage(duration_s=65)
        return [reading for _, reading in voyage.readings()]

    others = [reading for reading in readings() if not reading.quantity.startswith("shaft")]
    assert readings() != others == readings(shaft_hz=0)


def test_it_reaches_the_records_export_and_the_report(tmp_path, keelwatch):
    recorder = Recorder(tmp_path, barge(), LOADING, unix_s=1.8e9)
    sail(recorder, 340, STEAMING)
    recorder.close()
    *_, last = csv.DictReader(keelwatch("log", "export", tmp_path).stdout.splitlines())
    assert float(last["expected_power_kw"]) == approx(POWER_KW, rel=0.003)
    assert float(last["added_resistance_percent"]) == approx(20, abs=0.4)
    assert "Added resistance, %" in keelwatch("log", "report", tmp_path).stdout


def test_out_of_range_the_export_says_so_and_the_report_draws_no_expectation(tmp_path, keelwatch):
    recorder = Recorder(tmp_path, barge(), LOADING, unix_s=1.8e9)
    sail(recorder, 40, {"water_speed_kn": 14})
    recorder.close()
    last = json.loads(keelwatch("log", "export", tmp_path, "--only", "summaries", "--json").stdout.splitlines()[-1])
    assert last["expected_power_kw"] > 0
    assert last["power_in_range"] is False
    assert "Power, kW" not in keelwatch("log", "report", tmp_path).stdout
