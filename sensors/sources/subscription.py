"""A source on an MQTT broker, ours or another. Each has a connection of its own, so none can crowd out the rest."""

import asyncio
from collections import defaultdict
from collections.abc import Callable, Sequence

import aiomqtt

from sensors.decoders.signal import Decoded, Signal, Unreadable
from sensors.decoders.signalk import SignalK
from sensors.decoders.topics import JsonTopics, Victron, dotted_path
from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.connection import stay_connected, subscribe
from sensors.mqtt.native import RETAINED
from sensors.sources.flood import FLOODING, TopicLimits
from sensors.sources.settings import SensorSettings, SourceSettings, topic_of

VICTRON_REQUEST_S = 5.0


async def read_topics(
    source: SourceSettings,
    sensors: Sequence[SensorSettings],
    broker: BrokerSettings,
    hear: Callable[[list[Decoded]], None],
) -> None:
    decoder, limits = _decoder(source, sensors), TopicLimits()

    async def session(client: aiomqtt.Client) -> None:
        await subscribe(client, decoder.topics, lambda problem: hear([Unreadable(problem)]))
        async with asyncio.TaskGroup() as tasks:
            if isinstance(decoder, Victron):
                tasks.create_task(_keep_sending(client, decoder, [sensor.signal or "" for sensor in sensors]))
            async for message in client.messages:
                topic = message.topic.value
                if limits.allows(topic, len(message.payload)):
                    decoded = decoder.decode_message(topic, message.payload)
                    hear([_as_retained(item) for item in decoded] if message.retain else decoded)
                elif limits.should_report():
                    hear([Unreadable(f"{topic[:100]}: {FLOODING}")])

    if decoder.topics:
        await stay_connected(broker, session, on_problem=lambda problem: hear([Unreadable(problem)]))


def _decoder(source: SourceSettings, sensors: Sequence[SensorSettings]) -> SignalK | Victron | JsonTopics:
    if source.protocol == "signalk":
        return SignalK(source.context)
    if source.protocol == "victron":
        return Victron(source.portal_id or "")
    paths: dict[str, dict[str, None]] = defaultdict(dict)
    for sensor in sensors:
        paths[topic_of(sensor, source)][dotted_path(sensor.path)] = None
    return JsonTopics({topic: list(found) for topic, found in paths.items()}, tasmota=source.protocol == "tasmota")


def _as_retained(item: Decoded) -> Unreadable:
    return Unreadable(RETAINED, item.device, item.name, item.quantity) if isinstance(item, Signal) else item


async def _keep_sending(client: aiomqtt.Client, victron: Victron, signals: list[str]) -> None:
    first = True
    while True:
        for topic, payload in victron.requests(signals, first):
            await client.publish(topic, payload)
        first = False
        await asyncio.sleep(VICTRON_REQUEST_S)
