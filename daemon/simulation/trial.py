"""A scenario through the monitor at full speed, with the truth beside what the monitor made of it."""

from collections.abc import Iterator
from typing import NamedTuple

from daemon.alarms.settings import AlarmSettings
from daemon.messages.alarms import Event
from daemon.messages.state import State
from daemon.monitor.monitor import Monitor
from daemon.simulation.scenario import START_UNIX_S, Scenario
from sensors.simulator.voyage import Truth


class Step(NamedTuple):
    """The end of a stretch of up to half a minute, and the events within it."""

    truth: Truth
    state: State
    events: list[Event]


class Trial:
    def __init__(
        self, scenario: Scenario, seed: int = 0, duration_s: float | None = None, alarms: AlarmSettings | None = None
    ) -> None:
        self.voyage = scenario.voyage(seed, START_UNIX_S, duration_s)
        self.monitor = Monitor(scenario.vessel, scenario.loading, unix_s=START_UNIX_S, alarms=alarms or AlarmSettings())

    def events(self) -> Iterator[Event]:
        for step in self.steps():
            yield from step.events

    def steps(self) -> Iterator[Step]:
        monitor, asked_s = self.monitor, 0.0
        for stretch in self.voyage.stretches():
            for at_s, reading in stretch.readings:
                monitor.apply(at_s, reading)
                if at_s >= asked_s + 1:
                    asked_s = at_s
                    if job := monitor.take_roll_job():
                        monitor.apply(at_s, job())
            monitor.advance(stretch.truth.at_s)
            yield Step(stretch.truth, monitor.judged, monitor.take_events())
