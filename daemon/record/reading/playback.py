"""The record played to a display, with pause, speed and seek."""

import asyncio
import time
from collections.abc import Generator, Iterator
from typing import NamedTuple, Protocol

from daemon.messages.base import Message
from daemon.messages.commands import Command
from daemon.record.reading.catalogue import Catalogue, Part
from daemon.record.reading.rerun import Rerun, steps
from sensors.errors import InputError

_FRAME_S = 0.1
_MOMENT_MS = 100
# After a jump the monitor runs this long unseen, so that its filters and alarm delays have settled.
_SETTLE_S = 300.0
# Further ahead than this, starting again from a snapshot is quicker than playing through.
_PLAY_THROUGH_S = 900.0


class Receiver(Protocol):
    def receive(self, vessel_id: str, topic: str, payload: bytes | Message, retained: bool = False) -> None: ...
    def link(self, problem: str | None) -> None: ...


class _Moment(NamedTuple):
    position_s: float
    vessel_id: str
    rerun: Rerun


class Playback:
    """Positions are wall-clock times, except that they never run backwards, as the recorded clock may have."""

    def __init__(self, catalogue: Catalogue, speed: float = 1.0) -> None:
        self.paused, self.speed = False, speed
        self.seeking = True
        self._catalogue = catalogue
        self._parts = [part for part in catalogue.parts if not part.extent.thinned]
        if not self._parts:
            raise InputError("The readings of that time have been dropped, so it cannot be replayed. Try `log report`.")
        self._origins_s: dict[int, float] = {}
        end_s, reached_ms = -float("inf"), dict[str, int]()
        for part in self._parts:
            first_ms = max(part.extent.first_ms, reached_ms.get(part.header.run, 0))
            end_s = max(part.extent.last_s, end_s + (part.extent.last_ms - first_ms) / 1000)
            reached_ms[part.header.run] = part.extent.last_ms
            self._origins_s[id(part)] = end_s - part.extent.last_ms / 1000
        self.start_s = max(self._position_s(self._parts[0], self._parts[0].extent.first_ms), catalogue.selection.from_s)
        self.end_s = max(min(end_s, catalogue.selection.to_s), self.start_s)
        self.position_s = self.start_s
        self._sought_s: float | None = self.start_s
        self._moment: _Moment | None = None
        self._moments = self._from_snapshot_before(self.start_s)

    def seek(self, unix_s: float) -> None:
        self.position_s = self._sought_s = min(max(unix_s, self.start_s), self.end_s)
        self.seeking = True

    async def send(self, vessel_id: str, command: Command) -> None:
        raise ConnectionError("This is a replay; it takes no commands.")

    async def run(self, receiver: Receiver) -> None:
        receiver.link(None)
        try:
            await self._play(receiver)
        finally:
            # It holds a file open, which SQLite lets only this thread close.
            self._moments.close()

    async def _play(self, receiver: Receiver) -> None:
        last_frame_s = time.monotonic()
        while True:
            elapsed_s, last_frame_s = min(time.monotonic() - last_frame_s, 1.0), time.monotonic()
            if self._sought_s is not None:
                await self._catch_up()
                self._deliver(receiver)
                self.seeking, last_frame_s = False, time.monotonic()
            elif not self.paused:
                wanted_s = min(self.position_s + elapsed_s * self.speed, self.end_s)
                reached = self._play_to(wanted_s, _FRAME_S)
                if self._moment:
                    # Time in which nothing was recorded is jumped; a speed that cannot be kept up is not owed.
                    ahead = self._moment.position_s > wanted_s + 1
                    self.position_s = min(self._moment.position_s, self.end_s) if ahead or not reached else wanted_s
                self.paused = self.position_s >= self.end_s
                self._deliver(receiver)
            await asyncio.sleep(_FRAME_S)

    async def _catch_up(self) -> None:
        while (target_s := self._sought_s) is not None:
            self._sought_s = None
            if not (self._moment and 0 <= target_s - self._moment.position_s < _PLAY_THROUGH_S):
                self._moments.close()
                self._moment, self._moments = None, self._from_snapshot_before(target_s - _SETTLE_S)
            while self._sought_s is None and not self._play_to(target_s, 0.02):  # noqa: ASYNC110 (it is working)
                await asyncio.sleep(0)
        if self._moment and self._moment.position_s > self.position_s + 1:
            self.position_s = min(self._moment.position_s, self.end_s)

    def _play_to(self, position_s: float, allowance_s: float) -> bool:
        """False if the time allowed ran out first."""
        deadline_s = time.monotonic() + allowance_s
        while self._moment is None or self._moment.position_s < position_s:
            if time.monotonic() > deadline_s:
                return False
            if (moment := next(self._moments, None)) is None:
                break
            self._moment = moment
        return True

    def _deliver(self, receiver: Receiver) -> None:
        if self._moment:
            monitor = self._moment.rerun.monitor
            monitor.take_events()
            messages = {
                "state": monitor.state(),
                "alarms": monitor.alarms(),
                "motion": monitor.motion_trace(),
                "trends": monitor.trends(),
                "history": monitor.history(),
            }
            for topic, message in messages.items():
                receiver.receive(self._moment.vessel_id, topic, message)

    def _from_snapshot_before(self, position_s: float) -> Generator[_Moment, None, None]:
        begun = sum(self._position_s(part, part.extent.first_ms) <= position_s for part in self._parts)
        parts = self._parts[max(begun - 1, 0) :]
        first = None
        with self._catalogue.noting_damage(), parts[0].open() as file:
            earlier = [each for each in file.snapshots() if self._position_s(parts[0], each.at_ms) <= position_s]
            first = earlier[-1] if earlier else None
        for part, rerun, block, ends_file in steps(self._catalogue, parts, first):
            if block is None:
                yield from self._until(part, rerun, part.extent.last_ms if ends_file else rerun.at_ms)
                rerun.advance(part.extent.last_ms if ends_file else rerun.at_ms)
                yield _Moment(self._position_s(part, rerun.at_ms), part.header.vessel_id, rerun)
            for at_ms, item in block.entries if block else ():
                yield from self._until(part, rerun, at_ms)
                rerun.apply(at_ms, item)

    def _until(self, part: Part, rerun: Rerun, at_ms: int) -> Iterator[_Moment]:
        for moment_ms in range((rerun.at_ms // _MOMENT_MS + 1) * _MOMENT_MS, at_ms + 1, _MOMENT_MS):
            rerun.advance(moment_ms)
            yield _Moment(self._position_s(part, moment_ms), part.header.vessel_id, rerun)

    def _position_s(self, part: Part, at_ms: int) -> float:
        return self._origins_s[id(part)] + at_ms / 1000
