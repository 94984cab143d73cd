"""The `[[source]]` and `[[sensor]]` tables that would read what was heard.

What the format itself settles is written out. What is only a guess from a name is left as a comment.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from sensors.decoders.units import BASE_UNITS, UNITS
from sensors.discovery.survey import Heard, Origin
from sensors.mqtt.native import KINDS_WITH_ID, NATIVE_SOURCE
from sensors.reading import QUANTITIES
from sensors.sources.editing import toml_table
from sensors.sources.mapping import LARGEST_RATIO

_NEEDS_NO_SETTINGS = (NATIVE_SOURCE, "csv", "readings")
_READS_ONLY_WHAT_IS_NAMED = ("json", "tasmota", "victron", "modbus")
_MOST_GUESSES = 12
# Leaves room in a source's name for its protocol and a number.
_LONGEST_PLACE = 20
_GUESSES = [
    (re.compile(pattern, re.IGNORECASE), quantity)
    for pattern, quantity in (
        ("roll|heel", "roll_deg"),
        ("pitch", "pitch_deg"),
        ("draught|draft", "draught_m"),
        ("draught|draft", "draught_pressure_kpa"),
        ("ullage|distance", "tank_ullage_m"),
        ("percent", "tank_percent"),
        ("volume", "tank_volume_m3"),
        ("level|sounding", "tank_level_m"),
        ("tank.*press|press.*tank|^tele/.*pressure", "tank_pressure_kpa"),
        ("(shaft|propulsion).*power", "shaft_power_kw"),
        (r"rpm|revolutions|\.engine\.", "shaft_rpm"),
    )
]
_ID_NOTE = {"id": "change this to its id in vessel.toml"}


def suggested_settings(heard: Iterable[Heard]) -> str:
    by_origin: dict[Origin, list[Heard]] = defaultdict(list)
    for one in heard:
        if one.origin.protocol not in _NEEDS_NO_SETTINGS:
            by_origin[one.origin].append(one)
    names = Counter[str]()
    tables = []
    for origin, signals in by_origin.items():
        name = _name(origin)
        names[name] += 1
        tables += _tables(name if names[name] == 1 else f"{name}-{names[name]}", origin, signals)
    return "\n".join(tables)


def _name(origin: Origin) -> str:
    """With the end of its address, so that the settings found for several ports can stand in one file."""
    url = str(dict(origin.keys).get("url", ""))
    place = re.sub(r"[^A-Za-z0-9.]+", "-", url.rstrip("/").rpartition("/")[2])
    return f"{origin.protocol}-{place[-_LONGEST_PLACE:].strip('-.')}".rstrip("-")


def _tables(name: str, origin: Origin, signals: list[Heard]) -> list[str]:
    keys = {"name": name, "protocol": origin.protocol, **dict(origin.keys)}
    notes = {} if "url" in keys else {"url": "change this to where it is connected"}
    source = toml_table("source", keys | {"url": keys.get("url", "tcp://127.0.0.1:10110")}, notes)
    certain = [*_roll_sensors(name, signals), *_tanks(name, signals)]
    guessed = list(_guesses(name, signals))[:_MOST_GUESSES]
    if not certain and origin.protocol in _READS_ONLY_WHAT_IS_NAMED:
        source = _commented(source)
    advice = ["# Only you can tell what these are. Check quantity and unit, and take the # off those that you want.\n"]
    return [source, *certain, *(advice if guessed else []), *map(_commented, guessed)]


def _roll_sensors(source: str, signals: list[Heard]) -> Iterator[str]:
    rolls = sorted((heard for heard in signals if heard.latest.quantity == "roll_deg"), key=lambda heard: -heard.count)
    for priority, heard in enumerate(rolls, 1):
        keys: dict[str, Any] = {"quantity": "roll_deg", "source": source}
        if len(rolls) > 1 and heard.latest.device:
            keys |= {"device": heard.latest.device, "priority": priority}
        yield toml_table("sensor", keys, {"priority": "the lowest in good health is used"})


def _tanks(source: str, signals: list[Heard]) -> Iterator[str]:
    """A tank that gives both percent and volume is read by percent, which does not rest on the sender's capacity."""
    tanks = [heard for heard in signals if heard.latest.id is not None]
    by_percent = {heard.latest.id for heard in tanks if heard.latest.quantity == "tank_percent"}
    for heard in tanks:
        signal = heard.latest
        if signal.quantity == "tank_percent" or signal.id not in by_percent:
            keys = {"quantity": signal.quantity, "id": signal.id, "source": source, **_address(heard, signals)}
            if signal.unit == "ratio" and heard.maximum > LARGEST_RATIO:
                keys["unit"] = "percent"
            yield toml_table("sensor", keys, _ID_NOTE | {"unit": f"it sent {heard.maximum:g}, which is no ratio"})


def _guesses(source: str, signals: list[Heard]) -> Iterator[str]:
    unknown = [(heard, _guess(heard)) for heard in signals if heard.latest.quantity is None]
    named = [(heard, quantity) for heard, quantity in unknown if quantity]
    # A register has no name to go by, but the form of its table is still worth having.
    for heard, quantity in named or [(heard, "tank_level_m") for heard, _ in unknown if heard.address][:1]:
        id = {"id": "ID"} if QUANTITIES[quantity].kind in KINDS_WITH_ID else {}
        keys = {"quantity": quantity, **id, "source": source, **_address(heard, signals)}
        if heard.latest.unit is None:
            keys["unit"] = BASE_UNITS[quantity]
        if quantity == "shaft_rpm":
            keys["scale"] = 1.0
        yield toml_table("sensor", keys, _ID_NOTE | {"scale": "shaft turns for each turn of what is measured"})


def _guess(heard: Heard) -> str | None:
    name, unit = heard.latest.name, heard.latest.unit
    fitting = (q for pattern, q in _GUESSES if pattern.search(name) and (not unit or UNITS[unit].base == BASE_UNITS[q]))
    return next(fitting, None)


def _address(heard: Heard, signals: list[Heard]) -> dict[str, Any]:
    if heard.address:
        return heard.address
    name, device = heard.latest.name, heard.latest.device
    is_shared = device and sum(other.latest.name == name for other in signals) > 1
    return {"device": device, "signal": name} if is_shared else {"signal": name}


def _commented(table: str) -> str:
    return "".join(f"# {line}\n" for line in table.splitlines())
