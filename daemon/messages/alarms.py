"""The `alarms` and `event` topics."""

from datetime import datetime
from typing import Literal

from pydantic import JsonValue

from daemon.messages.base import FORMAT, Message

Priority = Literal["alarm", "warning", "caution"]
AlertState = Literal["unacknowledged", "silenced", "acknowledged", "transferred", "rectified", "normal"]


class Alarm(Message):
    id: str
    number: int
    """Fixed for each id, from 1 to 999; NMEA sentences carry it."""
    priority: Priority
    state: AlertState
    """`rectified` has cleared but is not yet acknowledged. A caution is `acknowledged` from the start."""
    title: str
    """At most 16 characters."""
    text: str
    """What is wrong, with the value against its limit."""
    advice: str
    """What to check first."""
    value: float | None = None
    limit: float | None = None
    unit: str | None = None
    subjects: list[str] = []
    """The tanks, sensors or criteria concerned."""
    raised: datetime
    changed: datetime
    revision: int = 1
    """Rises with each change of state or priority."""
    escalations: int = 0


class Alarms(Message):
    """Every alert that is not normal, the most urgent first."""

    format: int = FORMAT
    alarms: list[Alarm]
    sound: Priority | None = None
    """What should be sounding now."""


class Event(Message):
    format: int = FORMAT
    number: int
    """Counts from 1 without gaps for as long as the data directory lives."""
    time: datetime
    kind: Literal["alarm", "command", "system"]
    id: str
    """The alarm's id, the command's name, or what happened to the monitor."""
    priority: Priority | None = None
    state: AlertState | None = None
    text: str
    data: dict[str, JsonValue] = {}
