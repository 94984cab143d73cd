"""The payloads under `keelwatch/<vessel>/sensor/`, to and from readings."""

import json
from collections.abc import Iterable
from typing import Any

from sensors.decoders.signal import BadInput, excerpt, source_name
from sensors.decoders.values import document, number, unix_time
from sensors.reading import QUANTITIES, Reading, Rejection, sensor_name

NATIVE_SOURCE = "mqtt"
# A payload whose `source` begins so has been through the site's settings already, and is not corrected again.
CORRECTED = "corrected."
KINDS_WITH_ID = ("draught", "tank")
MAX_NATIVE_BYTES = 4096
MAX_NAME_LENGTH = 64
RETAINED = "a retained message may come from a dead sensor, so it is ignored; publish without the retain flag"

_QUANTITY_BY_KEY = {
    kind: {quantity.key: name for name, quantity in QUANTITIES.items() if quantity.kind == kind}
    for kind in dict.fromkeys(quantity.kind for quantity in QUANTITIES.values())
}
_SWITCH = {"true": 1.0, "on": 1.0, "false": 0.0, "off": 0.0}


def decode_native(name: str, payload: bytes, retained: bool = False) -> list[Reading | Rejection]:
    """`name` is the topic after `sensor/`. Where a kind has no id, a further level names a redundant instrument."""
    kind, _, rest = name.partition("/")
    keys = _QUANTITY_BY_KEY.get(kind)
    if keys is None or len(rest) > MAX_NAME_LENGTH or (kind in KINDS_WITH_ID and not rest):
        topics = ", ".join(f"{kind}/<id>" if kind in KINDS_WITH_ID else kind for kind in _QUANTITY_BY_KEY)
        return [Rejection(NATIVE_SOURCE, None, f"{excerpt(name)} is not a sensor topic; they are {topics}")]
    id, sensor, device = (rest, name, "") if kind in KINDS_WITH_ID else (None, kind, rest)
    source = source_name(NATIVE_SOURCE, device)
    try:
        if retained:
            raise BadInput(RETAINED)
        fields = _fields(payload, keys)
        if "source" in fields:
            source = source_name(NATIVE_SOURCE, _device(fields["source"]) or device)
        time = None if fields.get("time") is None else unix_time(fields["time"])
    except BadInput as error:
        return [Rejection(source, sensor, str(error))]

    results: list[Reading | Rejection] = []
    for key, value in fields.items():
        # Null is how a sensor says that it does not measure this one, which is no fault if it gives another.
        if key in keys and value is not None:
            try:
                results.append(Reading(time, source, keys[key], id, _value(kind, value)))
            except BadInput as error:
                results.append(Rejection(source, sensor, f"{key}: {error}"))
    return results or [Rejection(source, sensor, f"no value for any of {', '.join(keys)}")]


def encode_native(readings: Iterable[Reading]) -> list[tuple[str, bytes]]:
    """The topic after `sensor/` and the payload, with what one instrument read at one time in one message."""
    messages: dict[tuple[str, str, float | None], dict[str, Any]] = {}
    for reading in readings:
        fields = messages.setdefault((sensor_name(reading.quantity, reading.id), reading.source, reading.time), {})
        fields[QUANTITIES[reading.quantity].key] = reading.value
    for (_, source, time), fields in messages.items():
        if time is not None:
            fields["time"] = time
        if source.startswith(f"{NATIVE_SOURCE}/"):
            fields["source"] = source.partition("/")[2]
    return [(name, json.dumps(fields, allow_nan=False).encode()) for (name, _, _), fields in messages.items()]


def _fields(payload: bytes, keys: dict[str, str]) -> dict[str, Any]:
    if len(payload) > MAX_NATIVE_BYTES:
        raise BadInput(f"payload is over the limit of {MAX_NATIVE_BYTES} bytes")
    content = document(payload)
    return content if isinstance(content, dict) else {next(iter(keys)): content}


def _device(value: object) -> str:
    if isinstance(value, float):
        return f"{value:g}"
    if value is None or (isinstance(value, str) and len(value) <= MAX_NAME_LENGTH and value.isprintable()):
        return value or ""
    raise BadInput(f"source should be text of at most {MAX_NAME_LENGTH} characters")


def _value(kind: str, value: object) -> float:
    if kind == "stabilisers" and (word := str(value).lower()) in _SWITCH:
        return _SWITCH[word]
    return number(value)
