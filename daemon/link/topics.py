"""Topic names."""

ROOT = "keelwatch"


class Topics:
    """The topics of one vessel, or of every vessel if the id is `+`."""

    def __init__(self, vessel_id: str) -> None:
        self._prefix = f"{ROOT}/{vessel_id}/"
        self.state = self._prefix + "state"
        self.alarms = self._prefix + "alarms"
        self.event = self._prefix + "event"
        self.status = self._prefix + "status"
        self.reply = self._prefix + "reply"
        self.motion = self._prefix + "motion"
        self.trends = self._prefix + "trends"
        self.history = self._prefix + "history"
        self.summary = self._prefix + "summary"
        self.horn = self._prefix + "horn"

    def command(self, name: str) -> str:
        return f"{self._prefix}command/{name}"

    def sensor(self, name: str) -> str:
        return f"{self._prefix}sensor/{name}"


def split_topic(topic: str) -> tuple[str, str] | None:
    """The vessel's id and what follows it, or None for a topic that is not Keelwatch's."""
    levels = topic.split("/", 2)
    return (levels[1], levels[2]) if len(levels) == 3 and levels[0] == ROOT else None
