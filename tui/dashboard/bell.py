"""When the terminal's bell rings: three beeps for an alarm and two for a warning, over and over."""

from daemon.messages.alarms import Priority

REPEAT_S = 7.0
SILENCE_S = 30.0
_BEEPS = {"alarm": 3, "warning": 2}
_BEEP_S = 0.2


class Bell:
    def __init__(self) -> None:
        self._sounding: Priority | None = None
        self._began = self._rang = self._silent_until = float("-inf")
        self._causes: set[str] = set()
        self._left = 0

    def silence(self, now: float) -> None:
        """On this display alone, and only for what is sounding now."""
        self._silent_until = now + SILENCE_S

    def rings(self, sound: Priority | None, causes: set[str], now: float) -> bool:
        fresh, self._causes = causes - self._causes, causes
        if fresh or sound != self._sounding:
            self._sounding, self._left = sound, 0
            self._began = self._silent_until = float("-inf")
        if sound is None or now < self._silent_until:
            return False
        if now - self._began >= REPEAT_S:
            self._began, self._left = now, _BEEPS.get(sound, 0)
        if not self._left or now - self._rang < _BEEP_S:
            return False
        self._rang, self._left = now, self._left - 1
        return True
