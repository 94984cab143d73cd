"""What to say on one NMEA port and when, and what to do about what is heard. No I/O."""

import uuid
from collections import defaultdict
from itertools import count

from daemon.messages.alarms import Alarm
from daemon.messages.commands import Acknowledge, Silence, TransferAlert
from daemon.messages.measurements import Motion
from daemon.outputs.nmea.sentences import (
    ALL_INSTANCES,
    CYCLE_S,
    INSTANCE,
    OWN_ALERTS,
    AlertCommand,
    LegacyAcknowledgement,
    Talker,
    parse_command,
)
from daemon.outputs.settings import NmeaOutputSettings
from daemon.outputs.watch import Watch

_COMMANDS: dict[str, type[Acknowledge | Silence | TransferAlert]] = {"A": Acknowledge, "S": Silence, "O": TransferAlert}
_ALL_ALERTS = 0
# A little early, so that a late tick never overruns the interval that HBT announces.
_CYCLE_MARGIN_S = 1.0


class Conversation:
    def __init__(self, settings: NmeaOutputSettings, watch: Watch) -> None:
        self._settings = settings
        self._watch = watch
        self._talker = Talker(settings.talker, settings.maker)
        self._sequences: defaultdict[str, count[int]] = defaultdict(count)
        self._told: dict[str, Alarm] = {}
        self._cycle_s = 0.0
        self._healthy = True

    def start_again(self) -> None:
        """A listener has just connected, and needs the whole picture."""
        self._told = {id: alarm for id, alarm in self._told.items() if id not in self._standing()}
        self._cycle_s = 0.0

    def alerts(self, now_s: float) -> list[bytes]:
        """ALF and ALR for each alert that has changed, and the cyclic sentences when they are due."""
        standing = self._standing()
        changed = [alarm for id, alarm in standing.items() if _version(alarm) != _version(self._told.get(id))]
        changed += [self._ended(alarm) for id, alarm in self._told.items() if id not in standing]
        self._told = standing
        sentences = [sentence for alarm in changed for sentence in (*self._alf(alarm), self._talker.alr(alarm))]
        if now_s >= self._cycle_s or self._watch.healthy != self._healthy:
            self._cycle_s, self._healthy = now_s + CYCLE_S - _CYCLE_MARGIN_S, self._watch.healthy
            sentences.append(self._talker.hbt(self._healthy, next(self._sequences["HBT"])))
            sentences += self._talker.alc(list(standing.values()), next(self._sequences["ALC"]))
            sentences += [self._talker.alr(alarm) for alarm in standing.values() if alarm not in changed]
        return [sentence for sentence in sentences if sentence[3:6].decode() in self._settings.sentences]

    def heel(self) -> list[bytes]:
        if "HRM" not in self._settings.sentences:
            return []
        return [self._talker.hrm(self._watch.recent_state().motion if self._watch.healthy else Motion())]

    def hear(self, line: str) -> list[bytes]:
        """Carries out a command, and gives any answer besides the ALF that a change brings anyway."""
        request = parse_command(line)
        if isinstance(request, LegacyAcknowledgement):
            for alarm in self._watch.alarms.alarms:
                if alarm.number == request.number:
                    self._carry_out("A", alarm)
        elif request is not None and (request.maker == self._settings.maker or request.alert_id == _ALL_ALERTS):
            return self._answer(request)
        return []

    def _standing(self) -> dict[str, Alarm]:
        return {alarm.id: alarm for alarm in self._watch.alarms.alarms}

    def _answer(self, request: AlertCommand) -> list[bytes]:
        everything = request.alert_id == _ALL_ALERTS
        alarms = [
            alarm for alarm in self._watch.alarms.alarms if everything or request.alert_id == OWN_ALERTS + alarm.number
        ]
        if request.instance not in (None, ALL_INSTANCES, INSTANCE):
            alarms = []
        if request.letter == "Q":
            return [sentence for alarm in alarms for sentence in self._alf(alarm)]
        if everything:
            # Every alert may be silenced at once, but each must be acknowledged by itself.
            done = request.letter == "S" and self._carry_out("S", None)
        else:
            done = any(self._carry_out(request.letter, alarm) for alarm in alarms)
        return [] if done else [self._talker.arc(self._watch.recent_state().time, request)]

    def _carry_out(self, letter: str, alarm: Alarm | None) -> bool:
        if not self._settings.accept_commands:
            return False
        fields = {"id": uuid.uuid4().hex, "by": self._settings.name[:200], "alarm": alarm and alarm.id}
        return self._watch.carry_out(_COMMANDS[letter].model_validate(fields)).ok

    def _alf(self, alarm: Alarm) -> list[bytes]:
        # Category A tells a central display that the alert can be acknowledged only at its source.
        category = "B" if self._settings.accept_commands else "A"
        return self._talker.alf(alarm, next(self._sequences["ALF"]), category)

    def _ended(self, alarm: Alarm) -> Alarm:
        now = self._watch.recent_state().time
        return alarm.model_copy(update={"state": "normal", "revision": alarm.revision + 1, "changed": now, "text": ""})


def _version(alarm: Alarm | None) -> object:
    return alarm and (alarm.raised, alarm.revision, alarm.state, alarm.priority)
