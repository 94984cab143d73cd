"""What waits for the disk. Each kind has a bound of its own, so readings can never crowd out events."""

import threading
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from daemon.monitor.inputs import Input
from daemon.record.formats.blocks import Entry
from daemon.record.formats.header import Header, Snapshot
from sensors.reading import Reading, Rejection


@dataclass
class Stretch:
    """Consecutive inputs under one setting of the wall clock."""

    first_input: int
    origin_s: float
    entries: list[Entry] = field(default_factory=list)
    cost: int = 0

    @property
    def next_input(self) -> int:
        return self.first_input + len(self.entries)

    def leads_to(self, first_input: int, origin_s: float) -> bool:
        return (self.next_input, self.origin_s) == (first_input, origin_s)


class EventRow(NamedTuple):
    number: int
    at_ms: int
    unix_s: float
    json: str


class SummaryRow(NamedTuple):
    at_ms: int
    unix_s: float
    json: str


class NewFile(NamedTuple):
    header: Header
    snapshot: Snapshot


Job = Stretch | EventRow | SummaryRow | Snapshot | NewFile

# Inputs are counted in readings, new files one by one, the rest in bytes.
_LIMITS: dict[type, int] = {
    Stretch: 30_000,
    EventRow: 4_000_000,
    SummaryRow: 2_000_000,
    Snapshot: 2_000_000,
    NewFile: 30,
}
_RARE_INPUT_COST = 50


class Backlog:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._jobs: list[Job] = []
        self._stretch: Stretch | None = None
        self._held: Counter[type] = Counter()

    @property
    def fullness(self) -> float:
        """Of the room for inputs, from 0 to 1."""
        return self._held[Stretch] / _LIMITS[Stretch]

    def add_input(self, number: int, origin_s: float, at_ms: int, item: Input) -> bool:
        cost = 1 if isinstance(item, (Reading, Rejection)) else _RARE_INPUT_COST
        with self._lock:
            if self._held[Stretch] + cost > _LIMITS[Stretch]:
                return False
            stretch = self._stretch
            if stretch is None or not stretch.leads_to(number, origin_s):
                stretch = self._stretch = Stretch(number, origin_s)
                self._jobs.append(stretch)
            stretch.entries.append((at_ms, item))
            stretch.cost += cost
            self._held[Stretch] += cost
        return True

    def add(self, job: EventRow | SummaryRow | Snapshot | NewFile) -> bool:
        with self._lock:
            if self._held[type(job)] >= _LIMITS[type(job)]:
                return False
            if isinstance(job, NewFile):
                self._stretch = None
            self._held[type(job)] += _cost(job)
            self._jobs.append(job)
        return True

    def take(self) -> list[Job]:
        """The jobs count against the bounds until they are released."""
        with self._lock:
            jobs, self._jobs, self._stretch = self._jobs, [], None
        return jobs

    def release(self, jobs: Iterable[Job]) -> None:
        with self._lock:
            for job in jobs:
                self._held[type(job)] -= _cost(job)


def _cost(job: Job) -> int:
    if isinstance(job, Stretch):
        return job.cost
    if isinstance(job, Snapshot):
        return len(job.state or b"")
    return 1 if isinstance(job, NewFile) else len(job.json)
