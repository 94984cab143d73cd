"""All the alerts of one ship: delays, escalation and the officer's answers, on top of the table of transitions."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from daemon.alarms.rule import UNKNOWN, Answer, Finding, Rule
from daemon.alarms.settings import AlarmSettings
from daemon.alarms.transitions import ACTIVE, SILENCE_S, TRANSITIONS, Trigger
from daemon.messages.alarms import Alarm, Alarms, AlertState, Priority
from daemon.messages.state import State

_SEVERITY: dict[Priority, int] = {"caution": 0, "warning": 1, "alarm": 2}
_URGENCY: dict[AlertState, int] = {"unacknowledged": 0, "silenced": 0, "rectified": 1}
# After a restart the sensors need time to report before an alert can be called rectified.
_RESTART_GRACE_S = 30.0
# A condition that flickers must still run out its delay.
_FLICKER_S = 2.0


@dataclass
class _Alert:
    rule: Rule
    alarm: Alarm | None = None
    found_since_s: float | None = None
    clear_since_s: float | None = None
    worse_since_s: float | None = None
    sounding_since_s: float = 0.0
    silenced_s: float = 0.0
    held_until_s: float = 0.0
    known_subjects: set[str] = field(default_factory=set)
    known_gravity: float | None = None

    @property
    def state(self) -> AlertState:
        return self.alarm.state if self.alarm else "normal"


class AlertBoard:
    """`announce` is called with the alert after each change of its state or priority."""

    def __init__(
        self,
        rules: Sequence[Rule],
        settings: AlarmSettings,
        clock: Callable[[float], datetime],
        announce: Callable[[float, Alarm], None],
        restored: Iterable[Alarm] = (),
    ) -> None:
        self._alerts = {rule.id: _Alert(rule) for rule in rules}
        self._settings = settings
        self._clock = clock
        self._announce = announce
        for alarm in restored:
            if alert := self._alerts.get(alarm.id):
                alert.alarm, alert.held_until_s = alarm, _RESTART_GRACE_S
                alert.known_subjects = set(alarm.subjects)

    def __contains__(self, alarm_id: str) -> bool:
        return alarm_id in self._alerts

    def judge(self, at_s: float, state: State) -> None:
        answers = {
            id: alert.rule.check(state, self._settings, alert.state in ACTIVE) for id, alert in self._alerts.items()
        }
        for id, alert in self._alerts.items():
            answer = answers[id]
            told = any(isinstance(answers[cause], Finding) for cause in alert.rule.follows)
            self._weigh(at_s, alert, UNKNOWN if told and answer and alert.state not in ACTIVE else answer)
            self._run_timers(at_s, alert)

    def answer(self, at_s: float, trigger: Trigger, alarm_id: str | None) -> bool:
        """Acknowledge, silence or transfer one alert, or every alert. False if that changed nothing."""
        alerts = self._alerts.values() if alarm_id is None else [self._alerts[alarm_id]]
        return sum(self._fire(at_s, alert, trigger) for alert in alerts) > 0

    def alarms(self) -> Alarms:
        listed = [alert.alarm for alert in self._alerts.values() if alert.alarm]
        listed.sort(key=lambda alarm: (_URGENCY.get(alarm.state, 2), -_SEVERITY[alarm.priority], alarm.number))
        return Alarms(alarms=listed, sound=next((a.priority for a in listed if a.state == "unacknowledged"), None))

    def gravest_about_ship(self) -> Alarm | None:
        standing = [(a.rule, a.alarm) for a in self._alerts.values() if a.alarm and a.state in ACTIVE]
        telling = [a for rule, a in standing if rule.is_about_ship and (a.priority != "caution" or rule.caution_counts)]
        return max(telling, key=lambda alarm: _SEVERITY[alarm.priority], default=None)

    def _weigh(self, at_s: float, alert: _Alert, answer: Answer) -> None:
        if answer is UNKNOWN:
            alert.found_since_s = alert.clear_since_s = alert.worse_since_s = None
        elif answer is None:
            if alert.clear_since_s is None:
                alert.clear_since_s = at_s
            if at_s - alert.clear_since_s >= _FLICKER_S:
                alert.found_since_s = alert.worse_since_s = None
            if at_s - alert.clear_since_s >= alert.rule.clear_s and at_s >= alert.held_until_s:
                self._fire(at_s, alert, "clears")
        else:
            alert.clear_since_s = None
            if alert.found_since_s is None:
                alert.found_since_s = at_s
            if alert.alarm and alert.state in ACTIVE:
                self._follow(at_s, alert, alert.alarm, answer)
            elif at_s - alert.found_since_s >= self._delay_s(alert):
                self._raise(at_s, alert, answer)

    def _delay_s(self, alert: _Alert) -> float:
        return self._settings.delay_s.get(alert.rule.id, alert.rule.delay_s)

    def _raise(self, at_s: float, alert: _Alert, finding: Finding) -> None:
        rule, earlier, now = alert.rule, alert.alarm, self._clock(at_s)
        alert.alarm = Alarm(
            id=rule.id,
            number=rule.number,
            title=rule.title,
            state=alert.state,
            # An alarm that nobody has answered must not come back as a mere caution.
            priority=_graver(finding.priority, earlier.priority) if earlier else finding.priority,
            raised=now,
            changed=now,
            revision=earlier.revision if earlier else 0,
            text=finding.text,
            advice=finding.advice,
        ).model_copy(update=_particulars(finding))
        alert.known_subjects, alert.known_gravity = set(finding.subjects), finding.gravity
        self._fire(at_s, alert, "appears")

    def _follow(self, at_s: float, alert: _Alert, alarm: Alarm, finding: Finding) -> None:
        """Keep an active alert's figures fresh, and sound it again if it has grown worse."""
        is_news = alert.rule.each_subject_is_news and not alert.known_subjects.issuperset(finding.subjects)
        if alert.known_gravity is None or alarm.state == "unacknowledged":
            alert.known_gravity = finding.gravity
        is_news |= finding.gravity >= alert.known_gravity + 1
        is_graver = _SEVERITY[finding.priority] > _SEVERITY[alarm.priority]
        if finding.text != alarm.text or list(finding.subjects) != alarm.subjects:
            alarm = alert.alarm = alarm.model_copy(update=_particulars(finding))
        if is_news and not is_graver and (alarm.state == "unacknowledged" or finding.priority == "caution"):
            alert.known_subjects.update(finding.subjects)
        elif not (is_news or is_graver):
            alert.worse_since_s = None
        elif alert.worse_since_s is None:
            alert.worse_since_s = at_s
        elif at_s - alert.worse_since_s >= self._delay_s(alert):
            alert.worse_since_s, alert.known_gravity = None, finding.gravity
            alert.known_subjects.update(finding.subjects)
            alert.alarm = alarm.model_copy(update={"priority": _graver(finding.priority, alarm.priority)})
            self._fire(at_s, alert, "worsens")

    def _run_timers(self, at_s: float, alert: _Alert) -> None:
        if alert.state == "silenced" and at_s - alert.silenced_s >= SILENCE_S:
            self._fire(at_s, alert, "silence-ends")
        alarm = alert.alarm
        is_ignored = at_s - alert.sounding_since_s >= self._settings.escalation_s
        if alarm and alarm.priority == "warning" and is_ignored and (alarm.state, "ignored") in TRANSITIONS:
            alert.alarm = alarm.model_copy(update={"priority": "alarm", "escalations": alarm.escalations + 1})
            self._fire(at_s, alert, "ignored")

    def _fire(self, at_s: float, alert: _Alert, trigger: Trigger) -> bool:
        state = TRANSITIONS.get((alert.state, trigger))
        if state is None or alert.alarm is None:
            return False
        if alert.alarm.priority == "caution" and state == "unacknowledged":
            state = "acknowledged"
        if trigger in ("appears", "worsens"):
            alert.sounding_since_s = at_s
        elif trigger == "silence":
            alert.silenced_s = at_s
        changes = {"state": state, "changed": self._clock(at_s), "revision": alert.alarm.revision + 1}
        alarm = alert.alarm.model_copy(update=changes)
        alert.alarm = None if state == "normal" else alarm
        self._announce(at_s, alarm)
        return True


def _graver(one: Priority, other: Priority) -> Priority:
    return max(one, other, key=_SEVERITY.__getitem__)


def _particulars(finding: Finding) -> dict[str, object]:
    return {
        "text": finding.text,
        "advice": finding.advice,
        "value": None if finding.value is None else round(finding.value, 3),
        "limit": None if finding.limit is None else round(finding.limit, 3),
        "unit": finding.unit,
        "subjects": list(finding.subjects),
    }
