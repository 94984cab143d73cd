"""Alerts as Signal K notifications, in either form that the Signal K MQTT gateway uses."""

import json
from collections.abc import Iterator

from pydantic import JsonValue

from daemon.messages.alarms import Alarm
from daemon.outputs.settings import SignalKSettings
from daemon.outputs.watch import Publication, Watch

_STATES = {"alarm": "alarm", "warning": "warn", "caution": "alert"}
# Nothing is retained, so a server that has restarted, or missed a message, is told again this often.
_REPEAT_S = 30.0


def notification(alarm: Alarm) -> JsonValue:
    """Signal K has no rectified state: the alert stays in sight as normal until it is acknowledged."""
    return {
        "state": "normal" if alarm.state == "rectified" else _STATES[alarm.priority],
        "method": ["visual", "sound"] if alarm.state == "unacknowledged" else ["visual"],
        "message": f"{alarm.text} {alarm.advice}".strip(),
    }


def _path(alarm_id: str) -> str:
    first, *others = alarm_id.split("-")
    return "notifications.stability." + first + "".join(word.title() for word in others)


class SignalKNotifications:
    def __init__(self, settings: SignalKSettings) -> None:
        self._settings = settings
        self._revisions: dict[str, int | None] = {}
        self._repeat_s = 0.0

    def due(self, watch: Watch, now_s: float) -> Iterator[Publication]:
        standing = {alarm.id: alarm for alarm in watch.alarms.alarms}
        revisions = dict.fromkeys(self._revisions) | {id: alarm.revision for id, alarm in standing.items()}
        repeat = now_s >= self._repeat_s
        if repeat:
            self._repeat_s = now_s + _REPEAT_S
        values = {
            _path(id): notification(standing[id]) if id in standing else None
            for id, revision in revisions.items()
            if repeat or revision != self._revisions.get(id)
        }
        self._revisions = revisions
        if self._settings.form == "paths":
            for path, value in values.items():
                yield _publication(f"{self._settings.topic or 'vessels/self'}/{path.replace('.', '/')}", value)
        elif values:
            update: JsonValue = {
                "$source": "keelwatch",
                "timestamp": watch.recent_state().time.isoformat(timespec="milliseconds").replace("+00:00", "Z"),
                "values": [{"path": path, "value": value} for path, value in values.items()],
            }
            yield _publication(
                self._settings.topic or "signalk/delta", {"context": "vessels.self", "updates": [update]}
            )


def _publication(topic: str, value: JsonValue) -> Publication:
    return Publication(topic, json.dumps(value, ensure_ascii=False).encode(), retain=False, qos=1)
