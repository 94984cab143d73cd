"""A topic for a relay that drives a horn."""

from collections.abc import Iterator

from daemon.link.topics import Topics
from daemon.outputs.settings import HornSettings
from daemon.outputs.watch import Publication, Watch

# A relay that has rebooted, or that switches itself off after a time, is put right this often.
_REPEAT_S = 10.0


class Horn:
    def __init__(self, settings: HornSettings, topics: Topics) -> None:
        self._settings = settings
        self._topic = settings.topic or topics.horn
        self._sounding: bool | None = None
        self._repeat_s = 0.0

    def due(self, watch: Watch, now_s: float) -> Iterator[Publication]:
        sound = watch.alarms.sound
        sounding = sound == "alarm" or (sound == "warning" and self._settings.warnings)
        if sounding != self._sounding or now_s >= self._repeat_s:
            self._sounding, self._repeat_s = sounding, now_s + _REPEAT_S
            yield Publication(self._topic, (self._settings.on if sounding else self._settings.off).encode(), qos=1)
