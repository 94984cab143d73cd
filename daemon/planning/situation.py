"""All that a tool is told besides the vessel: her loading and, from a running monitor, what it sees."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from daemon.alarms.settings import AlarmSettings
from daemon.messages.alarms import Alarms
from daemon.messages.history import MotionTrace
from daemon.messages.state import State
from physics.loading import Loading

if TYPE_CHECKING:
    from daemon.monitor.monitor import Monitor


@dataclass(frozen=True)
class Live:
    state: State
    alarms: Alarms
    trace: MotionTrace


@dataclass(frozen=True)
class Situation:
    """`declared` is the loading on paper, with the tanks as they are gauged."""

    declared: Loading | None
    settings: AlarmSettings
    live: Live | None = None


def live_situation(monitor: "Monitor", state: State, settings: AlarmSettings) -> Situation:
    return Situation(monitor.loading, settings, Live(state, monitor.alarms(), monitor.motion_trace()))
