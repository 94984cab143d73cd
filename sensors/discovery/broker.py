"""Listening to every topic of a broker."""

import asyncio
import re
import time
from contextlib import suppress

from sensors.decoders.signal import BadInput, Decoded, Signal, Unreadable
from sensors.decoders.signalk import SignalK
from sensors.decoders.topics import Victron, json_signal, leaves, tasmota_unit
from sensors.decoders.values import document, number
from sensors.discovery.survey import Origin, Survey
from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.connection import connect_or_explain, subscribe
from sensors.mqtt.native import NATIVE_SOURCE, decode_native
from sensors.reading import Reading
from sensors.sources.running import native_signal

_NATIVE = re.compile(r"keelwatch/[^/]+/sensor/(.+)")
_VICTRON = re.compile(r"N/([\w-]{1,64})/.+")
_TASMOTA = re.compile(r"tele/[^/]+/SENSOR")
# Our own output, requests to a Venus device, and the housekeeping of Tasmota and Home Assistant.
_NO_SENSOR = re.compile(
    r"(keelwatch|[RW]|stat|cmnd|tasmota/discovery)/.*|tele/.*/(STATE|INFO\d)|homeassistant/.*/config"
)
_MOST_PORTALS = 8


async def survey_broker(broker: BrokerSettings, seconds: float, portal_id: str | None = None) -> Survey:
    """A Venus device says nothing about its tanks until it has had a keep-alive, so each one heard of is sent one."""
    topics = _Topics(broker.url)
    woken: set[str] = set()
    async with connect_or_explain(broker) as client:
        await subscribe(client, ["#"], topics.survey.problems.drop)
        if portal_id:
            topics.victron(portal_id)
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                while True:
                    for portal in topics.portals.keys() - woken:
                        woken.add(portal)
                        await client.publish(f"R/{portal}/keepalive", b"")
                    message = await anext(client.messages)
                    topics.hear(message.topic.value, message.payload, bool(message.retain))
    return topics.survey


class _Topics:
    def __init__(self, url: str) -> None:
        self.survey = Survey()
        self.portals: dict[str, Victron] = {}
        self._url = ("url", url)
        self._signalk = SignalK()

    def victron(self, portal_id: str) -> Victron | None:
        if len(self.portals) < _MOST_PORTALS:
            self.portals.setdefault(portal_id, Victron(portal_id))
        return self.portals.get(portal_id)

    def hear(self, topic: str, payload: bytes, retained: bool) -> None:
        decoded: list[Decoded]
        if native := _NATIVE.fullmatch(topic):
            origin, results = Origin(NATIVE_SOURCE), decode_native(native[1], payload)
            decoded = [native_signal(r) if isinstance(r, Reading) else Unreadable(r.reason) for r in results]
        elif topic == "signalk/delta" or topic.startswith("vessels/self/"):
            origin, decoded = Origin("signalk", (self._url,)), self._signalk.decode_message(topic, payload)
        elif (portal := _VICTRON.fullmatch(topic)) and (victron := self.victron(portal[1])):
            origin = Origin("victron", (self._url, ("portal_id", portal[1])))
            decoded = victron.decode_message(topic, payload)
        else:
            if not _NO_SENSOR.fullmatch(topic):
                self._hear_json(topic, payload, retained)
            return
        self.survey.note(origin, decoded, time.monotonic(), retained=retained)

    def _hear_json(self, topic: str, payload: bytes, retained: bool) -> None:
        is_tasmota = _TASMOTA.fullmatch(topic) is not None
        origin = Origin("tasmota" if is_tasmota else "json", (self._url,))
        values = {}
        with suppress(BadInput):  # Most topics on a shared broker are no sensor's, and text in them is no fault.
            values = dict(leaves(document(payload)))
        for path, value in values.items():
            with suppress(BadInput):
                unit = tasmota_unit(path, values) if is_tasmota else None
                signal = Signal(None, "", json_signal(topic, path), number(value), unit)
                address = {"topic": topic, "path": path} if path else {"topic": topic}
                self.survey.note(origin, [signal], time.monotonic(), address=address, retained=retained)
