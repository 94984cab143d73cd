"""Keelwatch's public Python names. They keep working in every later release; all other modules are private."""

from dataclasses import replace

from daemon.assessment import describe_assessment
from daemon.messages.alarms import Alarms, Event
from daemon.messages.commands import Reply
from daemon.messages.loading import LoadingState
from daemon.messages.state import State
from daemon.messages.summary import Summary
from daemon.vessel.condition import load_condition
from daemon.vessel.load import load_vessel
from daemon.vessel.vessel import Vessel
from physics.loading import Contents, Loading, Weight
from physics.roll.result import PeriodEstimate
from physics.roll.track import estimate_period
from physics.stability.assess import assess
from sensors.errors import InputError

__all__ = [
    "Alarms",
    "Contents",
    "Event",
    "InputError",
    "Loading",
    "LoadingState",
    "PeriodEstimate",
    "Reply",
    "State",
    "Summary",
    "Vessel",
    "Weight",
    "assess_loading",
    "estimate_period",
    "load_condition",
    "load_vessel",
]


def assess_loading(vessel: Vessel, loading: Loading) -> LoadingState:
    """What `keelwatch assess` reports. Look at `outcome` first: a ship that sinks is a result, not an error."""
    found = assess(vessel.ship, loading)
    return describe_assessment(replace(found, notes=(*vessel.notes, *found.notes)))
