"""The numbered events, and the wall clock that stamps them."""

from collections import deque
from collections.abc import Iterable
from datetime import datetime
from typing import Literal

from pydantic import JsonValue

from daemon.messages.alarms import Alarm, Event
from daemon.messages.base import utc

HISTORY_EVENTS = 200


class Journal:
    def __init__(self, unix_s: float, next_event: int, history: Iterable[Event] = ()) -> None:
        self._unix_at_start_s = unix_s
        self.next_event = next_event
        self.history = deque(history, maxlen=HISTORY_EVENTS)
        self._untaken: list[Event] = []

    def unix_s(self, at_s: float) -> float:
        return self._unix_at_start_s + at_s

    def time(self, at_s: float) -> datetime:
        return utc(self._unix_at_start_s + at_s)

    def step_clock(self, at_s: float, unix_s: float) -> None:
        step_s = unix_s - self.unix_s(at_s)
        self._unix_at_start_s += step_s
        self.note(at_s, "system", "clock-step", f"The clock stepped by {step_s:+.1f} s.", {"step_s": round(step_s, 3)})

    def note(
        self, at_s: float, kind: Literal["command", "system"], id: str, text: str, data: dict[str, JsonValue]
    ) -> None:
        self._add(Event(number=self.next_event, time=self.time(at_s), kind=kind, id=id, text=text, data=data))

    def announce(self, at_s: float, alarm: Alarm) -> None:
        self._add(
            Event(
                number=self.next_event,
                time=self.time(at_s),
                kind="alarm",
                id=alarm.id,
                priority=alarm.priority,
                state=alarm.state,
                text=alarm.text,
                data=alarm.model_dump(include={"title", "value", "limit", "unit", "subjects", "escalations"}),
            )
        )

    def take(self) -> list[Event]:
        events, self._untaken = self._untaken, []
        return events

    def _add(self, event: Event) -> None:
        self.next_event += 1
        self._untaken.append(event)
        # A departure check's whole page belongs in the record, not in every display's history.
        self.history.append(event.model_copy(update={"data": {}}) if event.kind != "alarm" else event)
