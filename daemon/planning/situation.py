"""All that a tool is told: the ship, her loading and, from a running monitor, what it sees."""

from dataclasses import dataclass

from daemon.alarms.settings import AlarmSettings
from daemon.messages.alarms import Alarms
from daemon.messages.history import MotionTrace
from daemon.messages.state import State
from daemon.monitor.monitor import Monitor
from daemon.vessel.vessel import Vessel
from physics.loading import Loading
from physics.ship import Ship


@dataclass(frozen=True)
class Live:
    state: State
    alarms: Alarms
    trace: MotionTrace


@dataclass(frozen=True)
class Situation:
    """`declared` is the loading on paper, with the tanks as they are gauged."""

    vessel_name: str
    ship: Ship
    declared: Loading | None
    settings: AlarmSettings
    live: Live | None = None


def live_situation(vessel: Vessel, monitor: Monitor, state: State, settings: AlarmSettings) -> Situation:
    live = Live(state, monitor.alarms(), monitor.motion_trace())
    return Situation(vessel.name, vessel.ship, monitor.loading, settings, live)
