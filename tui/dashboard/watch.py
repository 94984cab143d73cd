"""What has been heard from one vessel, and whether it is live."""

import json
import time
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import TypeVar

from pydantic import ValidationError

from daemon.messages.alarms import Alarms
from daemon.messages.base import FORMAT, Message
from daemon.messages.history import History, MotionTrace, Trends
from daemon.messages.state import State
from daemon.messages.summary import Summary

QUIET_S = 4.0
"""The monitor sends a state at least every second. This leaves time to tell of a silence within five."""
LINK_DELAY_S = 30.0
"""What is allowed ashore for the link and for two clocks that differ."""
LARGEST_PAYLOAD_BYTES = 4_000_000
TOPICS = ("state", "alarms", "motion", "trends", "history", "summary", "status")

Kind = TypeVar("Kind", bound=Message)


class UnreadableError(ValueError):
    pass


def parse(kind: type[Kind], payload: bytes | Message) -> Kind:
    if isinstance(payload, kind):
        return payload
    if isinstance(payload, Message) or len(payload) > LARGEST_PAYLOAD_BYTES:
        raise UnreadableError("cannot be read")
    try:
        message = kind.model_validate_json(payload)
    except ValidationError as error:
        _refuse_newer(_stated_format(payload))
        raise UnreadableError("cannot be read") from error
    _refuse_newer(getattr(message, "format", FORMAT))
    return message


def _stated_format(payload: bytes) -> object:
    try:
        return json.loads(payload)["format"]
    except (ValueError, LookupError, TypeError, RecursionError):
        return None


def _refuse_newer(stated: object) -> None:
    if isinstance(stated, int) and stated > FORMAT:
        raise UnreadableError(f"is of a newer format ({stated}): update this display")


class Watch:
    """A payload is parsed only when it is asked for, so those that are overtaken or never shown cost nothing."""

    def __init__(self, vessel_id: str, clock: Callable[[], float]) -> None:
        self.vessel_id = vessel_id
        self.offline = False
        """The monitor has said that it is stopping, or the broker has said so for it."""
        self.unreadable: dict[str, str] = {}
        """By topic, what is wrong with the latest payload."""
        self._clock = clock
        self._waiting: dict[str, tuple[bytes | Message, bool, float]] = {}
        self._latest: dict[str, Message] = {}
        self._arrived: dict[str, float] = {}
        self._live_at: float | None = None
        self._retained: dict[str, bool] = {}

    def receive(self, topic: str, payload: bytes | Message, retained: bool) -> None:
        if topic == "status":
            self.offline = isinstance(payload, bytes) and payload.strip(b'" \n') == b"offline"
        elif topic in TOPICS:
            self._waiting[topic] = (payload, retained, self._clock())
            if topic == "state" and not retained and payload:
                self.offline = False

    @property
    def state(self) -> State | None:
        return self._read("state", State)

    @property
    def alarms(self) -> Alarms | None:
        """None rather than an outdated list, which could say that all is well."""
        alarms = self._read("alarms", Alarms)
        return None if "alarms" in self.unreadable else alarms

    @property
    def motion(self) -> MotionTrace | None:
        """None rather than an old trace, which would be drawn as ending now."""
        trace = self._read("motion", MotionTrace)
        return None if trace and self.live and self.since_s("motion") > 2 * QUIET_S else trace

    @property
    def trends(self) -> Trends | None:
        return self._read("trends", Trends)

    @property
    def history(self) -> History | None:
        return self._read("history", History)

    @property
    def summary(self) -> Summary | None:
        return self._read("summary", Summary)

    @property
    def summary_is_newer(self) -> bool:
        summary, state = self.summary, self.state
        if summary is None or state is None:
            return summary is not None
        return not self.live and summary.time.timestamp() > state.time.timestamp()

    def since_s(self, topic: str) -> float:
        """Since the message now held for the topic arrived."""
        return self._clock() - self._arrived[topic]

    def retained(self, topic: str) -> bool:
        """The message now held is one that the broker had kept, so it may be of any age."""
        return self._retained.get(topic, True)

    @property
    def quiet_s(self) -> float | None:
        """Since a state last proved the monitor to be running; None if none has."""
        return None if self.state is None or self._live_at is None else self._clock() - self._live_at

    @property
    def live(self) -> bool:
        quiet_s = self.quiet_s
        return quiet_s is not None and quiet_s < QUIET_S and not self.retained("state") and not self.offline

    @property
    def delayed(self) -> bool:
        """A link that stores and forwards delivers old states as if they were new."""
        return self.state is not None and time.time() - self.state.time.timestamp() > LINK_DELAY_S + self.since_s(
            "state"
        )

    @property
    def monitor_time(self) -> datetime | None:
        """Now, by the monitor's clock, which need not agree with this computer's."""
        return None if self.state is None else self.state.time + timedelta(seconds=self.quiet_s or 0)

    def _read(self, topic: str, kind: type[Kind]) -> Kind | None:
        if topic in self._waiting:
            payload, retained, arrived = self._waiting.pop(topic)
            try:
                message = parse(kind, payload)
            except UnreadableError as error:
                self.unreadable[topic] = str(error)
            else:
                self.unreadable.pop(topic, None)
                self._keep(topic, message, retained, arrived)
        latest = self._latest.get(topic)
        return latest if isinstance(latest, kind) else None

    def _keep(self, topic: str, message: Message, retained: bool, arrived: float) -> None:
        if isinstance(message, State):
            # A bridge between brokers sends the retained state again, without its flag, each time it reconnects.
            before = self._latest.get(topic)
            if isinstance(before, State) and (before.uptime_s, before.time) == (message.uptime_s, message.time):
                retained, arrived = self._retained[topic], self._arrived[topic]
            if not retained:
                self._live_at = arrived
        self._latest[topic], self._arrived[topic], self._retained[topic] = message, arrived, retained
