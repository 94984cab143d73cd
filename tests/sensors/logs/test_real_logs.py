import re

import numpy as np
import pytest

from sensors.logs.attitude import attitude_series
from sensors.logs.log import Log
from sensors.reading import Reading
from sensors.sources.replay import mapped_readings
from tests.sensors.peers import sensor_toml, settings_from, source_toml

# Each log's format, and what marks a line with roll in it.
LOGS = {
    "bandg-xdr.log": ("nmea0183", ",HEEL"),
    "dirona-n2k.raw": ("nmea2000", ",127257,"),
    "malformed-xdr.log": ("nmea0183", ",HEEL"),
    "palmer-seapath-a.log": ("nmea0183", "$PSXN,23"),
    "palmer-seapath-b.log": ("nmea0183", "$PSXN,23"),
    "pashr.log": ("nmea0183", "$PASHR"),
    "pypilot-xdr.log": ("nmea0183", ",ROLL"),
    "signalk-deltas.jsonl": ("signalk", "navigation.attitude"),
    "two-sensors-n2k.raw": ("nmea2000", ",127257,"),
    "yacht-devices-decoded.txt": ("nmea2000", "127257 Attitude"),
    "yacht-devices.raw": ("nmea2000", " 0DF119"),
}


@pytest.mark.parametrize("name", LOGS)
def test_every_log_is_recognised_and_gives_every_roll_in_it(shared, name):
    path, (protocol, mark) = shared / "logs" / name, LOGS[name]
    log = Log(path)
    quantities = [result.quantity for result in log.readings() if isinstance(result, Reading)]
    assert log.protocol == protocol
    assert quantities
    assert quantities.count("roll_deg") == path.read_text("latin-1").count(mark)


def test_yacht_devices_attitude_agrees_with_canboat(shared):
    text = (shared / "logs/yacht-devices-decoded.txt").read_text()
    pitch_deg, roll_deg = np.array(re.findall(r"Attitude:.*Pitch = (\S+) deg; Roll = (\S+) deg", text), float).T
    (series,) = attitude_series(shared / "logs/yacht-devices.raw")
    # canboat prints one decimal.
    assert series.roll_deg == pytest.approx(roll_deg, abs=0.05)
    assert series.pitch_deg == pytest.approx(pitch_deg, abs=0.05)


def test_yacht_devices_rate_of_turn_agrees_with_canboat(shared):
    text = (shared / "logs/yacht-devices-decoded.txt").read_text()
    expected = [60 * float(rate) for rate in re.findall(r"Rate of Turn:.*Rate = (\S+) deg/s", text)]
    readings = Log(shared / "logs/yacht-devices.raw").readings()
    assert [r.value for r in readings if r.quantity == "rate_of_turn_deg_min"] == pytest.approx(expected, abs=0.001)


def test_two_sensors_on_one_bus_are_two_series(shared):
    first, second = attitude_series(shared / "logs/two-sensors-n2k.raw")
    assert abs(first.roll_deg.mean() - second.roll_deg.mean()) == pytest.approx(7, abs=1)


def test_percent_where_a_ratio_is_defined_is_refused_until_the_named_setting_is_made(shared):
    log = Log(shared / "logs/signalk-deltas.jsonl")
    refused = [result for result in log.readings() if "tank/fuel.0" in result or "fuel.0" in result]
    assert refused
    assert all('unit = "percent"' in result.reason for result in refused)

    keys = 'id = "DO1"; signal = "tanks.fuel.0.currentLevel"; unit = "percent"'
    settings = settings_from(source_toml("signalk", None) + sensor_toml("tank_percent", keys))
    assert {result.value for result in mapped_readings(log, settings) if "DO1" in result} == {35, 36}
