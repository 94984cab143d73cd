"""A simulated ship's readings, published on the native sensor topics as their time comes."""

import asyncio
from itertools import groupby
from operator import itemgetter

from daemon.link.topics import Topics
from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.connection import connect_or_explain
from sensors.mqtt.native import encode_native
from sensors.simulator.voyage import Voyage


async def broadcast(voyage: Voyage, vessel_id: str, broker: BrokerSettings, speed: float) -> int:
    """Returns how many messages were sent."""
    topics, loop, sent = Topics(vessel_id), asyncio.get_running_loop(), 0
    async with connect_or_explain(broker) as client:
        started_s = loop.time()
        for at_s, together in groupby(voyage.readings(), key=itemgetter(0)):
            await asyncio.sleep(started_s + at_s / speed - loop.time())
            for name, payload in encode_native(reading for _, reading in together):
                await client.publish(topics.sensor(name), payload)
                sent += 1
    return sent
