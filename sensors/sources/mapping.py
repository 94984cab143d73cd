"""Signals to readings: the site's settings name them and correct them."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from typing import NamedTuple

from sensors.decoders.signal import BadInput, Decoded, Signal, Unreadable, source_name
from sensors.decoders.units import BASE_UNITS, UNITS, unit_for
from sensors.mqtt.native import KINDS_WITH_ID
from sensors.reading import QUANTITIES, Reading, Rejection, sensor_name
from sensors.sources.settings import InstrumentSettings, SensorSettings, device_of, signal_of

# A 4–20 mA transmitter signals a fault below 3.8 mA and above 20.5 mA: about this far outside its span.
CALIBRATION_MARGIN = 0.03

_BEARINGS = ("heading_deg", "course_deg", "wind_angle_deg", "true_wind_angle_deg")
LARGEST_RATIO = 1.25
# After this many percentages, a value under 1 is a tank nearly empty, and must not be read as one nearly full.
_PROOF_OF_PERCENT = 3
_MAX_REMEMBERED = 4096


class _Rule(NamedTuple):
    sensor: SensorSettings
    signal: str | None
    device: str | None
    unit: str | None


class Mapper:
    """For one source. A sensor with no source is for every source.

    With `unnamed_tanks`, a tank that the settings do not name keeps the format's own id; otherwise it is left out.
    """

    def __init__(self, settings: InstrumentSettings, source: str, *, unnamed_tanks: bool = False) -> None:
        self._source, self._unnamed_tanks = source, unnamed_tanks
        self._rules = [_rule(sensor, settings) for sensor in settings.sensor if sensor.source in (source, None)]
        self._matches: dict[tuple[str, str | None, str | None, str | None], list[_Rule]] = {}
        self._percentages_seen: dict[str, int] = {}

    def read(self, decoded: Iterable[Decoded]) -> list[Reading | Rejection]:
        results: list[Reading | Rejection] = []
        for item in decoded:
            id = item.id if isinstance(item, Signal) else None
            rules = self._matching(item.device, item.name, item.quantity, id) if self._rules else []
            for rule in rules:
                if not rule.sensor.ignore:
                    results.append(self._result(item, rule.sensor.quantity, rule.sensor.id, rule))
            if rules:
                continue
            is_tank = item.quantity is not None and QUANTITIES[item.quantity].kind in KINDS_WITH_ID
            if item.quantity and (self._unnamed_tanks or not is_tank):
                results.append(self._result(item, item.quantity, id, None))
            elif isinstance(item, Unreadable) and (self._unnamed_tanks or item.name is None):
                results.append(Rejection(source_name(self._source, item.device), None, item.reason))
        return results

    def _matching(self, device: str, name: str | None, quantity: str | None, id: str | None) -> list[_Rule]:
        """Only the closest match applies: by signal before by quantity, then by device, then by source."""
        key = (device, name, quantity, id)
        if (known := self._matches.get(key)) is not None:
            return known
        rules = [
            rule
            for rule in self._rules
            if rule.sensor.device in (None, device)
            and (_is_named(rule, name) if rule.signal else (rule.sensor.quantity, rule.sensor.id) == (quantity, id))
        ]
        closest = max(map(_closeness, rules), default=None)
        rules = [rule for rule in rules if _closeness(rule) == closest]
        if len(self._matches) < _MAX_REMEMBERED:
            self._matches[key] = rules
        return rules

    def _result(self, item: Decoded, quantity: str, id: str | None, rule: _Rule | None) -> Reading | Rejection:
        source = source_name(self._source, rule.device if rule and rule.signal and rule.device else item.device)
        try:
            if isinstance(item, Unreadable):
                raise BadInput(item.reason)
            return Reading(item.time, source, quantity, id, self._value(item, quantity, rule))
        except BadInput as error:
            known = id is not None or QUANTITIES[quantity].kind not in KINDS_WITH_ID
            return Rejection(source, sensor_name(quantity, id) if known else None, str(error))

    def _value(self, signal: Signal, quantity: str, rule: _Rule | None) -> float:
        value, unit = _scaled(signal, rule) if rule else (signal.value, signal.unit)
        if unit == "ratio":
            self._check_ratio(signal.name, value)
        if unit and unit != BASE_UNITS[quantity]:
            value = round(value * UNITS[unit].factor + UNITS[unit].shift, 7)
        # A sensor's "no data" code, such as 655.35, must not be wrapped into a likely bearing.
        wraps = quantity in _BEARINGS and -180 <= value <= 400
        if rule:
            value = round(value * rule.sensor.sign + rule.sensor.offset, 9)
        if not math.isfinite(value):
            raise BadInput(f"{signal.name}: {signal.value:g} is too large")
        return value % 360 if wraps else value

    def _check_ratio(self, name: str, value: float) -> None:
        seen = self._percentages_seen.get(name, 0)
        if value <= LARGEST_RATIO and seen < _PROOF_OF_PERCENT:
            self._percentages_seen.pop(name, None)
            return
        if seen or len(self._percentages_seen) < _MAX_REMEMBERED:
            self._percentages_seen[name] = seen + 1
        raise BadInput(
            f"{name} is {value:g}, but is defined as a ratio from 0 to 1; "
            'if this sender gives percent, set unit = "percent" in its [[sensor]] in keelwatch.toml'
        )


def _rule(sensor: SensorSettings, settings: InstrumentSettings) -> _Rule:
    source = settings.source_of(sensor)
    unit = sensor.unit and unit_for(sensor.quantity, sensor.unit)
    return _Rule(sensor, signal_of(sensor, source), device_of(sensor, source), unit)


def _is_named(rule: _Rule, name: str | None) -> bool:
    """Devices vary the case of XDR names; in a topic, case matters."""
    if rule.sensor.signal is None or name is None:
        return rule.signal == name
    return rule.sensor.signal.casefold() == name.casefold()


def _closeness(rule: _Rule) -> tuple[bool, bool, bool]:
    return rule.signal is not None, rule.sensor.device is not None, rule.sensor.source is not None


def _scaled(signal: Signal, rule: _Rule) -> tuple[float, str | None]:
    sensor = rule.sensor
    if signal.value in sensor.no_data:
        raise BadInput(f"{signal.name} sends {signal.value:g}, its code for no data")
    if sensor.calibration:
        return _calibrated(signal, sensor.calibration), rule.unit
    unit = rule.unit or signal.unit
    if unit and UNITS[unit].base != BASE_UNITS[sensor.quantity]:
        if sensor.scale == 1:
            raise BadInput(f"{signal.name} is in {unit}; to make it {sensor.quantity}, set unit, scale or calibration")
        unit = None
    return signal.value * sensor.scale, unit


def _calibrated(signal: Signal, table: tuple[tuple[float, float], ...]) -> float:
    first, last = table[0][0], table[-1][0]
    margin = CALIBRATION_MARGIN * (last - first)
    if not first - margin <= signal.value <= last + margin:
        raise BadInput(f"{signal.name} sends {signal.value:g}, outside its calibration of {first:g} to {last:g}")
    upper = min(max(bisect_left(table, (signal.value,)), 1), len(table) - 1)
    (sent_low, true_low), (sent_high, true_high) = table[upper - 1 : upper + 1]
    return true_low + (signal.value - sent_low) * (true_high - true_low) / (sent_high - sent_low)
