"""The monitor at its post: it gives each input its time, and outlives a fault in handling any one of them."""

import asyncio
import math
import time
from collections import Counter
from collections.abc import Iterable

from daemon.messages.alarms import Alarms
from daemon.messages.commands import Command, Reply
from daemon.messages.state import State
from daemon.monitor.inputs import ClockStep, Input, SystemFault
from daemon.record.recorder import Recorder
from daemon.service.clock import Clock
from daemon.service.logs import Complaints, log
from sensors.reading import Reading, Rejection

_LEAST_CLOCK_STEP_S = 1.0
_RECENT_S = 0.15
_STALLED_S = 4.0
_MENDED_AFTER_S = 60.0


class Station:
    def __init__(self, recorder: Recorder, clock: Clock, start_unix_s: float) -> None:
        self.recorder = recorder
        self.monitor = recorder.monitor
        self.clock = clock
        self.counts = Counter(readings=0, rejections=0, commands=0, events=0, states=0, connections=0)
        self.news = asyncio.Event()
        """Set when something has come in since the last state."""
        self.pressing_news = asyncio.Event()
        """Set when that is a step, and not only more rolling and noise."""
        self.fitting_since_s = math.inf
        """When the roll fit that is under way began, by the clock."""
        self.complaints = Complaints()
        self._start_unix_s = start_unix_s
        self._faults: dict[str, str | None] = {}
        self._state = self.monitor.state()
        self._state_s = self._progress_s = time.monotonic()
        self._stumbled_s = -math.inf

    @property
    def unix_s(self) -> float:
        return self._start_unix_s + self.clock.now_s()

    @property
    def alarms(self) -> Alarms:
        return self.monitor.alarms()

    @property
    def last_event(self) -> int:
        return self.recorder.last_event

    @property
    def healthy(self) -> bool:
        return time.monotonic() - self._progress_s < _STALLED_S

    def take(self, item: Reading | Rejection) -> None:
        if isinstance(item, Rejection):
            self.counts["rejections"] += 1
            self.complaints.warn((item.source, item.sensor), "input ignored", **item._asdict())
        else:
            self.counts["readings"] += 1
        self.apply(item)

    def take_all(self, items: Iterable[Reading | Rejection]) -> None:
        for item in items:
            self.take(item)

    def carry_out(self, command: Command) -> Reply:
        self.follow_the_calendar()
        self.counts["commands"] += 1
        failed = Reply(id=command.id, command=command.command, ok=False, text="The monitor failed on it; see its log.")
        return self.apply(command) or failed

    def apply(self, item: Input) -> Reply | None:
        self.news.set()
        try:
            return self.recorder.apply(self.clock.now_s(), item)
        except Exception as error:
            self.stumble(error)
            return None
        finally:
            if self.monitor.has_stepped:
                self.pressing_news.set()

    def report(self, part: str, fault: str | None) -> None:
        """Says what is wrong with a part, or with None that it works. Only a change goes further."""
        before, self._faults[part] = self._faults.get(part), fault
        if (before is None) != (fault is None):
            if fault:
                log.error("part failed", part=part, fault=fault)
            else:
                log.info("part works again", part=part)
            self.apply(SystemFault(part, fault))

    def stumble(self, error: Exception) -> None:
        """A fault in Keelwatch itself. The watch goes on, but the officer is told."""
        self._stumbled_s = time.monotonic()
        self.complaints.warn(type(error), "internal error", exc_info=error)
        self.report("monitor", f"internal error ({type(error).__name__}), so some input may have been lost")

    def advance(self) -> State:
        """Brings the monitor up to now. Only this counts as progress."""
        self.follow_the_calendar()
        if time.monotonic() - self._stumbled_s > _MENDED_AFTER_S:
            self.report("monitor", None)
        self.recorder.advance(self.clock.now_s())
        self.news.clear()
        self.pressing_news.clear()
        self._state = self.monitor.state()
        self._state_s = self._progress_s = time.monotonic()
        return self._state

    def recent_state(self) -> State:
        if self.news.is_set() and self.healthy and time.monotonic() - self._state_s > _RECENT_S:
            self._state, self._state_s = self.monitor.state(), time.monotonic()
        return self._state

    def follow_the_calendar(self) -> None:
        start_unix_s = self.clock.start_unix_s()
        if abs(start_unix_s - self._start_unix_s) >= _LEAST_CLOCK_STEP_S:
            self._start_unix_s = start_unix_s
            self.apply(ClockStep(self.unix_s))
