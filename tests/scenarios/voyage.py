"""A simulated voyage through the monitor, kept so that what she was can be set against what was said."""

from typing import NamedTuple

from daemon.messages.alarms import Alarm
from daemon.simulation.scenario import START_UNIX_S
from daemon.simulation.trial import Trial

NEVER = float("inf")


class Raised(NamedTuple):
    at_s: float
    alarm: Alarm


class Sailed:
    """`raised` has each alarm and warning as it first sounded. Nobody acknowledges them."""

    def __init__(self, scenario, seed, until=lambda step: False):
        self.scenario, self.seed, self.steps, self.raised, self.standing = scenario, seed, [], [], []
        trial, active = Trial(scenario, seed), set()
        self.voyage = trial.voyage
        for step in trial.steps():
            alarms = {alarm.id: alarm for alarm in trial.monitor.alarms().alarms}
            for event in step.events:
                if event.kind != "alarm" or event.priority == "caution":
                    continue
                if event.state in ("rectified", "normal"):
                    active.discard(event.id)
                elif event.id not in active:
                    active.add(event.id)
                    self.raised.append(Raised(event.time.timestamp() - START_UNIX_S, alarms[event.id]))
            self.steps.append(step)
            self.standing.append({id: alarm for id, alarm in alarms.items() if id in active})
            if until(step):
                break

    def first_raised_s(self, *ids):
        return next((raised.at_s for raised in self.raised if raised.alarm.id in ids), NEVER)

    def first_true_s(self, holds):
        """The start of the first stretch by whose end it held, so that a lead is never overstated."""
        starts_s = [0.0, *(step.truth.at_s for step in self.steps)]
        return next((start_s for start_s, step in zip(starts_s, self.steps, strict=False) if holds(step)), NEVER)

    def under_limit_s(self):
        return self.first_true_s(lambda step: step.truth.gm_m < step.state.gm_required_m)
