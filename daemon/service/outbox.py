"""What is waiting to go to the broker. Putting something here never waits, whether or not there is a broker."""

import asyncio
from collections import deque
from collections.abc import Callable, Iterable

import aiomqtt

from daemon.link.topics import Topics
from daemon.messages.alarms import Event
from daemon.outputs.watch import Publication

MOST_WAITING_EVENTS = 10_000
_MOST_PASSING = 500


class Outbox:
    """Of a retained topic only the latest matters. Events wait for the broker; other messages are for the moment."""

    def __init__(self, topics: Topics, on_delivered: Callable[[int], None]) -> None:
        self._topics = topics
        self._on_delivered = on_delivered
        self._retained: dict[str, Publication] = {}
        self._unsent: dict[str, Publication] = {}
        self._events: deque[Event] = deque(maxlen=MOST_WAITING_EVENTS)
        self._passing: deque[Publication] = deque(maxlen=_MOST_PASSING)
        self._retained_news, self._ordered_news = asyncio.Event(), asyncio.Event()
        self._ordered_sent = asyncio.Event()

    @property
    def waiting_events(self) -> int:
        return len(self._events)

    def put(self, publication: Publication) -> None:
        if publication.retain:
            self._retained[publication.topic] = self._unsent[publication.topic] = publication
            self._retained_news.set()
        else:
            self._passing.append(publication)
            self._announce()

    def put_events(self, events: Iterable[Event]) -> None:
        self._events.extend(events)
        self._announce()

    async def deliver(self, client: aiomqtt.Client) -> None:
        """Runs for as long as this connection lasts. The broker may have forgotten everything."""
        self._unsent = dict(self._retained)
        self._passing.clear()
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(self._deliver_retained(client))
            tasks.create_task(self._deliver_in_order(client))

    async def emptied(self) -> None:
        """Waits until every event and reply is with the broker."""
        await self._ordered_sent.wait()

    def _announce(self) -> None:
        self._ordered_sent.clear()
        self._ordered_news.set()

    async def _deliver_retained(self, client: aiomqtt.Client) -> None:
        while True:
            self._retained_news.clear()
            while self._unsent:
                await _publish(client, self._unsent.pop(next(iter(self._unsent))))
            await self._retained_news.wait()

    async def _deliver_in_order(self, client: aiomqtt.Client) -> None:
        while True:
            self._ordered_news.clear()
            if self._events:
                # It stays in the queue until the broker has acknowledged it.
                event = self._events[0]
                await client.publish(self._topics.event, event.model_dump_json(), qos=1)
                if self._events[0] is event:
                    self._events.popleft()
                self._on_delivered(event.number)
            elif self._passing:
                await _publish(client, self._passing.popleft())
            else:
                self._ordered_sent.set()
                await self._ordered_news.wait()


async def _publish(client: aiomqtt.Client, publication: Publication) -> None:
    await client.publish(publication.topic, publication.payload, qos=publication.qos, retain=publication.retain)
