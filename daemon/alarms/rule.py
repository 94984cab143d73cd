"""What an alert rule is: a question put to the published state once a second."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Final

from daemon.alarms.settings import AlarmSettings
from daemon.messages.alarms import Priority
from daemon.messages.state import State


@dataclass(frozen=True)
class Finding:
    priority: Priority
    text: str
    advice: str
    value: float | None = None
    limit: float | None = None
    unit: str | None = None
    subjects: tuple[str, ...] = ()
    gravity: float = 0.0
    """An acknowledged alert sounds again when this has grown by 1."""


class Unknown(Enum):
    """The figure that a rule watches is missing. That raises nothing, and it rectifies nothing either."""

    UNKNOWN = "unknown"


UNKNOWN: Final = Unknown.UNKNOWN
Answer = Finding | Unknown | None


@dataclass(frozen=True)
class Rule:
    id: str
    number: int
    title: str
    check: Callable[[State, AlarmSettings, bool], Answer]
    """Its last argument says whether the alert is active, so that it clears at an easier limit than it is raised."""
    delay_s: float
    clear_s: float = 10.0
    follows: tuple[str, ...] = ()
    """Alerts that already tell of the same situation. While one of them holds, this one is not raised."""
    each_subject_is_news: bool = False
    """A further tank or sensor sounds the alert again, although it was acknowledged."""
    is_about_ship: bool = True
    """Not about a sensor or the computer. While it holds as an alarm or a warning, she is not called safe."""
    caution_counts: bool = False
    """Nor is she while it holds as a caution."""


def some_of(names: Sequence[str], most: int = 4) -> str:
    shown = ", ".join(names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most} more"
