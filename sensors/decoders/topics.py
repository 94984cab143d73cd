"""Other people's MQTT topics: any JSON with a path into it, Tasmota, and Victron Venus."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from sensors.decoders.signal import BadInput, Decoded, Signal, Unreadable, excerpt
from sensors.decoders.values import document, number

VICTRON_TANK = re.compile(r"N/([^/]+)/(tank/([0-9]{1,5})/(Level|Remaining|Status))")

_VICTRON_VALUES = {"Level": "tank_percent", "Remaining": "tank_volume_m3"}
_VICTRON_FAULTS = {1: "an open circuit", 2: "a short circuit", 3: "reversed polarity"}


def json_signal(topic: str, path: str) -> str:
    return f"{topic}:{path}" if path else topic


def dotted_path(path: str) -> str:
    """`$.tanks[0].level` and Tasmota's `SR04#Distance`, in the form `tanks.0.level`."""
    return re.sub(r"\[([0-9]+)\]", r".\1", path.strip().removeprefix("$")).replace("#", ".").lstrip(".")


def leaves(content: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(content, dict | list):
        for key, part in content.items() if isinstance(content, dict) else enumerate(content):
            yield from leaves(part, f"{path}.{key}" if path else str(key).replace("#", "."))
    else:
        yield path, content


class JsonTopics:
    """Each topic and path is an instrument of its own."""

    def __init__(self, paths: Mapping[str, Sequence[str]], tasmota: bool = False) -> None:
        self.topics = tuple(paths)
        self._paths, self._tasmota = paths, tasmota

    def decode_message(self, topic: str, payload: bytes) -> list[Decoded]:
        results: list[Decoded] = []
        values: dict[str, Any] | None = None
        for path in self._paths.get(topic, ()):
            name = json_signal(topic, path)
            try:
                values = dict(leaves(document(payload))) if values is None else values
                if path not in values:
                    raise BadInput(f"the payload has no such path, only {excerpt(', '.join(values) or 'a bare value')}")
                unit = tasmota_unit(path, values) if self._tasmota else None
                results.append(Signal(None, name, name, number(values[path]), unit))
            except BadInput as error:
                results.append(Unreadable(f"{name}: {error}", name, name))
        return results


def tasmota_unit(path: str, values: Mapping[str, Any]) -> str | None:
    match path.rpartition(".")[2]:
        case "Distance":
            return "cm"
        case "Pressure":
            return "mmHg" if values.get("PressureUnit") == "mmHg" else "hPa"
        case "Temperature":
            return "F" if values.get("TempUnit") == "F" else "C"
    return None


class Victron:
    """Tanks on a Venus device, which stops sending after 60 s without a keep-alive."""

    def __init__(self, portal_id: str) -> None:
        self.topics = (f"N/{portal_id}/tank/#",)
        self._portal_id = portal_id
        self._faults: dict[str, str] = {}

    def requests(self, signals: Sequence[str], first: bool) -> list[tuple[str, bytes]]:
        """Venus sends only changes, so a still tank must be asked for, or it would pass for a lost gauge."""
        tanks = dict.fromkeys(signal.rpartition("/")[0] for signal in signals)
        reads = [*(f"{tank}/Status" for tank in tanks), *signals]
        keep_alive = b"" if first else b'{"keepalive-options": ["suppress-republish"]}'
        prefix = f"R/{self._portal_id}"
        return [*((f"{prefix}/{path}", b"") for path in reads), (f"{prefix}/keepalive", keep_alive)]

    def decode_message(self, topic: str, payload: bytes) -> list[Decoded]:
        match = VICTRON_TANK.fullmatch(topic)
        if match is None:
            return []
        _, name, tank, leaf = match.groups()
        quantity = _VICTRON_VALUES.get(leaf)
        try:
            content = document(payload)
            value = number(content.get("value") if isinstance(content, dict) else None)
            if quantity and tank in self._faults:
                raise BadInput(f"the sender reports {self._faults[tank]}")
        except BadInput as error:
            return [Unreadable(f"{name}: {error}", "", name, quantity)] if quantity else []
        if quantity:
            return [Signal(None, "", name, value, None, quantity, tank)]
        if value:
            self._faults[tank] = _VICTRON_FAULTS.get(int(value), "an unknown fault")
        else:
            self._faults.pop(tank, None)
        return []
