"""JSON Schemas of every payload, and the AsyncAPI file that says where each one travels."""

import json
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel

from daemon.link.topics import Topics
from daemon.messages.alarms import Alarms, Event
from daemon.messages.base import FORMAT
from daemon.messages.commands import COMMANDS, Reply
from daemon.messages.history import History, MotionTrace, Trends
from daemon.messages.state import State
from daemon.messages.summary import Summary
from sensors.mqtt.native import KINDS_WITH_ID, MAX_NAME_LENGTH
from sensors.reading import QUANTITIES

ASYNCAPI_FILE = "asyncapi.json"
_DIALECT = "http://json-schema.org/draft-07/schema#"
_PARAMETERS = {"vessel": "The `id` in vessel.toml.", "id": "The id of the tank or draught gauge in vessel.toml."}


class _Channel(NamedTuple):
    name: str
    topic: str
    schema: dict[str, Any]
    action: Literal["send", "receive"]
    retain: bool = False
    qos: int = 0
    content_type: str = "application/json"


def schema_files() -> dict[str, str]:
    """The text of each file, by name."""
    channels = list(_channels(Topics("{vessel}")))
    documents = {f"{channel.name}.schema.json": {"$schema": _DIALECT, **channel.schema} for channel in channels}
    documents[ASYNCAPI_FILE] = _asyncapi(channels)
    return {name: json.dumps(document, indent=2, ensure_ascii=False) + "\n" for name, document in documents.items()}


def _channels(topics: Topics) -> Iterator[_Channel]:
    def sent(name: str, model: type[BaseModel], retain: bool = True, qos: int = 0) -> _Channel:
        return _Channel(name, getattr(topics, name), _model_schema(model, "serialization"), "send", retain, qos)

    def word(name: str, description: str, words: list[str]) -> _Channel:
        schema = {"title": name.title(), "description": description, "type": "string", "enum": words}
        return _Channel(name, getattr(topics, name), schema, "send", True, 1, "text/plain")

    yield sent("state", State)
    yield sent("alarms", Alarms, qos=1)
    yield sent("event", Event, retain=False, qos=1)
    yield sent("reply", Reply, retain=False, qos=1)
    yield sent("summary", Summary)
    yield sent("motion", MotionTrace)
    yield sent("trends", Trends)
    yield sent("history", History)
    yield word("status", "Plain text. `offline` is also the last will.", ["online", "offline"])
    yield word("horn", "Plain text. The settings may choose another topic and other words.", ["on", "off"])
    for name, command in COMMANDS.items():
        yield _Channel(f"command-{name}", topics.command(name), _model_schema(command, "validation"), "receive", qos=1)
    for kind in dict.fromkeys(quantity.kind for quantity in QUANTITIES.values()):
        topic = topics.sensor(f"{kind}/{{id}}" if kind in KINDS_WITH_ID else kind)
        yield _Channel(f"sensor-{kind}", topic, _sensor_schema(kind), "receive")


def _model_schema(model: type[BaseModel], mode: Literal["validation", "serialization"]) -> dict[str, Any]:
    """Draft 7 is the newest that every AsyncAPI tool must read."""
    schema = model.model_json_schema(mode=mode, ref_template="#/definitions/{model}")
    if "$defs" in schema:
        schema["definitions"] = schema.pop("$defs")
    return schema


def _sensor_schema(kind: str) -> dict[str, Any]:
    values = {
        quantity.key: {"type": "number", "minimum": quantity.minimum, "maximum": quantity.maximum}
        for quantity in QUANTITIES.values()
        if quantity.kind == kind
    }
    first = next(iter(values))
    types = ["number", "null", "boolean"] if kind == "stabilisers" else ["number", "null"]
    properties: dict[str, Any] = {key: value | {"type": types} for key, value in values.items()}
    properties["time"] = {"type": ["string", "number", "null"], "description": "ISO 8601 or Unix seconds."}
    properties["source"] = {"type": "string", "maxLength": MAX_NAME_LENGTH, "description": "Names a redundant sensor."}
    return {
        "title": f"{kind.title()} reading",
        "description": f"An object, or a bare number that means `{first}`. A retained message is ignored.",
        "oneOf": [
            values[first],
            {"type": "object", "properties": properties, "anyOf": [{"required": [key]} for key in values]},
        ],
    }


def _asyncapi(channels: list[_Channel]) -> dict[str, Any]:
    return {
        "asyncapi": "3.0.0",
        "info": {
            "title": "Keelwatch",
            "version": str(FORMAT),
            "description": "What the monitor sends and receives. A later release may add keys; ignore unknown ones.",
        },
        "defaultContentType": "application/json",
        "servers": {"aboard": {"host": "127.0.0.1:1883", "protocol": "mqtt", "protocolVersion": "3.1.1"}},
        "channels": {
            channel.name: {
                "address": channel.topic,
                "parameters": {
                    name: {"description": text} for name, text in _PARAMETERS.items() if f"{{{name}}}" in channel.topic
                },
                "messages": {
                    channel.name: {
                        "contentType": channel.content_type,
                        "payload": {"$ref": f"{channel.name}.schema.json"},
                    }
                },
            }
            for channel in channels
        },
        "operations": {
            channel.name: {
                "action": channel.action,
                "channel": {"$ref": f"#/channels/{channel.name}"},
                "bindings": {"mqtt": {"qos": channel.qos, "retain": channel.retain}},
            }
            for channel in channels
        },
    }
