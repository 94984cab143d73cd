"""When each of the monitor's topics goes out."""

import asyncio
import contextlib
import time
from collections import deque
from collections.abc import Sequence

from daemon.link.topics import Topics
from daemon.messages.alarms import Alarms, Event
from daemon.messages.base import Message
from daemon.messages.commands import Reply
from daemon.outputs.watch import Publication, Publisher
from daemon.service import systemd
from daemon.service.logs import log
from daemon.service.outbox import MOST_WAITING_EVENTS, Outbox
from daemon.service.station import Station

# Whatever arrives within this time goes into one state. It is most of the delay from a reading to its state.
_LEAST_GAP_S = 0.1
# The ordinary stream of rolling and noise needs fewer.
_USUAL_GAP_S = 0.25
_LONGEST_GAP_S = 0.5
_MOTION_EVERY_S = 1.0
_TRENDS_EVERY_S = 10.0
_MOST_WAITING_REPLIES = 500


class Publishing:
    def __init__(self, station: Station, outbox: Outbox, topics: Topics, outputs: dict[str, Publisher]) -> None:
        self._station, self._outbox, self._topics, self._outputs = station, outbox, topics, outputs
        self._alarms: Alarms | None = None
        self._motion_due_s = self._trends_due_s = 0.0
        self._events: deque[Event] = deque(maxlen=MOST_WAITING_EVENTS)
        self._replies: deque[Reply] = deque(maxlen=_MOST_WAITING_REPLIES)
        self._for_disk = asyncio.Event()
        self._for_disk.set()

    def reply(self, reply: Reply) -> None:
        """It follows the events that its command caused, to the disk and then to the broker."""
        self._replies.append(reply)
        self._for_disk.set()

    async def keep_time(self) -> None:
        while True:
            started_s = time.monotonic()
            self.publish_now()
            # On a slow computer, at least half the time is left for taking readings in.
            taken_s = time.monotonic() - started_s
            await asyncio.sleep(max(_LEAST_GAP_S - taken_s, taken_s))
            for news, gap_s in ((self._station.pressing_news, _USUAL_GAP_S), (self._station.news, _LONGEST_GAP_S)):
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(started_s + gap_s - time.monotonic()):
                        await news.wait()

    def publish_now(self) -> None:
        try:
            self._put(self._topics.state, self._station.advance())
            self._station.counts["states"] += 1
            self._publish_the_rest(time.monotonic())
        except Exception as error:
            self._station.stumble(error)
        self._collect_events()

    async def release_events(self) -> None:
        """Apart from the states, which must never wait for the disk."""
        while True:
            await self._for_disk.wait()
            await self.release_now()

    async def release_now(self) -> None:
        self._collect_events()
        self._for_disk.clear()
        event_count, reply_count = len(self._events), len(self._replies)
        history = self._station.monitor.history()
        await self._station.recorder.on_disk()
        self._outbox.put_events([self._events.popleft() for _ in range(event_count)])
        for _ in range(reply_count):
            self._outbox.put(Publication(self._topics.reply, _json(self._replies.popleft()), retain=False, qos=1))
        if event_count or not reply_count:
            self._put(self._topics.history, history)

    def _publish_the_rest(self, now_s: float) -> None:
        monitor = self._station.monitor
        if (alarms := monitor.alarms()) != self._alarms:
            self._alarms = alarms
            self._put(self._topics.alarms, alarms, qos=1)
        if now_s >= self._motion_due_s:
            self._motion_due_s = _next_time(self._motion_due_s, _MOTION_EVERY_S, now_s)
            self._put(self._topics.motion, monitor.motion_trace())
            systemd.notify("WATCHDOG=1")
        if now_s >= self._trends_due_s:
            every_s = max(_TRENDS_EVERY_S / self._station.clock.speed, _MOTION_EVERY_S)
            self._trends_due_s = _next_time(self._trends_due_s, every_s, now_s)
            self._put(self._topics.trends, monitor.trends())
        for name, output in self._outputs.items():
            try:
                for publication in output.due(self._station, now_s):
                    self._outbox.put(publication)
                    self._station.report(name, None)
            except Exception as error:
                self._station.complaints.warn(name, "internal error", exc_info=error)
                self._station.report(name, f"internal error ({type(error).__name__})")

    def _collect_events(self) -> None:
        events: Sequence[Event] = self._station.recorder.take_events()
        for event in events:
            log.info(
                event.text, **event.model_dump(include={"number", "kind", "id", "priority", "state"}, exclude_none=True)
            )
            self._events.append(event)
            self._station.counts["events"] += 1
            self._for_disk.set()

    def _put(self, topic: str, message: Message, qos: int = 0) -> None:
        self._outbox.put(Publication(topic, _json(message), qos=qos))


def _json(message: Message) -> bytes:
    return message.__pydantic_serializer__.to_json(message)


def _next_time(due_s: float, every_s: float, now_s: float) -> float:
    return due_s + every_s if now_s - due_s < every_s else now_s + every_s
