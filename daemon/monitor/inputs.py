"""Everything that can go into the monitor. The same inputs at the same times give the same events."""

from typing import NamedTuple

from pydantic import JsonValue

from daemon.messages.commands import Command
from physics.roll.result import PeriodEstimate
from sensors.reading import Reading, Rejection


class ClockStep(NamedTuple):
    """The wall clock has jumped, and now reads this."""

    unix_s: float


class SystemFault(NamedTuple):
    """A part of the daemon, such as `record`, has failed; a text of None means it works again."""

    part: str
    text: str | None


class Note(NamedTuple):
    """Something to put among the numbered events, such as a departure check or a recovered state file."""

    id: str
    text: str
    data: dict[str, JsonValue]


class RollFitted(NamedTuple):
    """The answer to a RollJob."""

    estimate: PeriodEstimate


Input = Reading | Rejection | Command | ClockStep | SystemFault | Note | RollFitted
