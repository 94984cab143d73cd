"""The feed from a broker."""

import re

import aiomqtt

from daemon.link.topics import Topics, split_topic
from daemon.messages.commands import Command
from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.connection import stay_connected
from tui.dashboard.feed import Receiver
from tui.dashboard.wording import sentence


class MqttFeed:
    """Listens to one vessel, or to all if none is named or `fleet` is set, and reconnects for ever."""

    def __init__(self, broker: BrokerSettings, vessel_id: str | None = None, fleet: bool = False) -> None:
        self._broker = broker
        self._topics = Topics("+" if fleet or vessel_id is None else vessel_id)
        self._client: aiomqtt.Client | None = None

    async def run(self, receiver: Receiver) -> None:
        async def listen(client: aiomqtt.Client) -> None:
            of = self._topics
            topics = (of.status, of.alarms, of.state, of.summary, of.motion, of.trends, of.history, of.reply)
            await client.subscribe([(topic, 0) for topic in topics])
            receiver.link(None)
            self._client = client
            try:
                async for message in client.messages:
                    if (parts := split_topic(message.topic.value)) and isinstance(message.payload, bytes):
                        receiver.receive(*parts, message.payload, message.retain)
            finally:
                self._client = None

        receiver.link(f"Connecting to {self._broker.url}")
        await stay_connected(self._broker, listen, on_problem=lambda text: receiver.link(_plain(text)))

    async def send(self, vessel_id: str, command: Command) -> None:
        if self._client is None:
            raise ConnectionError("there is no connection to the broker")
        try:
            topic = Topics(vessel_id).command(command.command)
            await self._client.publish(topic, command.model_dump_json(exclude_none=True), qos=1)
        except aiomqtt.MqttError as error:
            raise ConnectionError(str(error)) from error


def _plain(problem: str) -> str:
    return sentence(re.sub(r"\[Errno -?\d+\] ", "", problem))
