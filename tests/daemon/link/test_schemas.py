"""The published schemas against what the daemon really sends and takes."""

import json
import re

import jsonschema
import pytest

from daemon.messages.commands import COMMANDS
from tests.daemon.service.aboard import observing, watched
from tests.folders import DOCS
from tests.sensors.waiting import until

SCHEMAS = DOCS / "schemas"


def channels():
    """Each topic's pattern, schema and operation, found as an AsyncAPI tool would find them."""
    api = json.loads((SCHEMAS / "asyncapi.json").read_text())
    for operation in api["operations"].values():
        channel = api["channels"][operation["channel"]["$ref"].removeprefix("#/channels/")]
        (message,) = channel["messages"].values()
        schema = json.loads((SCHEMAS / message["payload"]["$ref"]).read_text())
        yield channel["address"].format(vessel="barge", id="[^/]+").removeprefix("keelwatch/barge/"), schema, operation


def test_the_published_files_are_those_that_the_models_give(keelwatch, tmp_path):
    assert keelwatch("schemas", tmp_path).returncode == 0
    made, kept = ({path.name: path.read_text() for path in folder.iterdir()} for folder in (tmp_path, SCHEMAS))
    stale = [name for name in made.keys() | kept.keys() if made.get(name) != kept.get(name)]
    assert not stale, "run `make schemas`"


def test_the_manual_names_every_command():
    assert [name for name in COMMANDS if f"`{name}`" not in (DOCS / "mqtt.md").read_text()] == []


async def test_everything_on_the_wire_fits_its_schema_and_is_retained_as_stated(tmp_path, mosquitto):
    described = list(channels())
    sent = {topic: operation["bindings"]["mqtt"] for topic, _, operation in described if operation["action"] == "send"}
    async with watched(tmp_path, mosquitto.url, gm_m=0.1) as (service, observer):
        await observer.publish("sensor/attitude", {"roll_deg": 1, "pitch_deg": None, "time": "2025-01-01T00:00:00Z"})
        await observer.publish("sensor/navigation", {"speed_kn": 0.1, "latitude_deg": 58, "longitude_deg": 2})
        await observer.publish("sensor/tank/port", {"percent": 40})
        for gauge in ("aft", "forward", "port", "starboard"):
            await observer.publish(f"sensor/draught/{gauge}", {"draught_m": 2})
        await observer.command("acknowledge", alarm="low-gm")
        service.station.clock.skip(2)
        await observer.next("state", lambda state: state["measured"]["trim_m"] is not None)
        await until(lambda: {heard.topic for heard in observer.heard} >= set(sent))
    async with observing(mosquitto.url) as later:
        await later.publish("end", "")
        await later.first("end")
    assert {heard.topic for heard in later.heard if heard.retained} == {t for t in sent if sent[t]["retain"]}
    latest_two = [heard for topic in {h.topic for h in observer.heard} for heard in _ends(observer.heard, topic)]
    for heard in latest_two:
        (schema,) = [schema for pattern, schema, _ in described if re.fullmatch(pattern, heard.topic)]
        assert not re.search(rb"NaN|Infinity", heard.payload)
        jsonschema.Draft7Validator(schema).validate(heard.content)


def _ends(heard, topic):
    of_topic = [message for message in heard if message.topic == topic]
    return of_topic[0], of_topic[-1]


@pytest.mark.parametrize(
    ("name", "payload"), [("state", {"format": 1}), ("command-acknowledge", {"id": "1", "alram": "x"})]
)
def test_the_schemas_refuse_what_is_wrong(name, payload):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(payload, json.loads((SCHEMAS / f"{name}.schema.json").read_text()))
