"""The record through the monitor again at full speed, with the events compared."""

import gc
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from daemon.messages.alarms import Event
from daemon.record.formats.database import Block
from daemon.record.reading.catalogue import Catalogue, Part, Progress
from daemon.record.reading.rerun import Rerun, Step, steps

# Where the record breaks off, inputs and the events they caused may lie on either side of the last commit.
_RAGGED_END_S = 2.0


class Outcome(NamedTuple):
    event: Event
    recorded: bool
    replayed: bool


@dataclass(frozen=True)
class Comparison:
    """Of one unbroken stretch. It is `exact` if it began where the live monitor did, and should then agree in full."""

    exact: bool
    release: str
    start_s: float
    duration_s: float
    inputs: int
    failures: int
    first_failure: str
    outcomes: list[Outcome]

    @property
    def differences(self) -> int:
        return sum(outcome.recorded != outcome.replayed for outcome in self.outcomes)


def replay(catalogue: Catalogue, progress: Progress = lambda _: None, *, quick: bool = False) -> Iterator[Comparison]:
    """Starts from the beginning of each run that is touched, unless `quick`, and reports on the selection only."""
    parts = catalogue.parts if quick else _with_lead_in(catalogue)
    for rerun, stretch in groupby(steps(catalogue, parts), key=lambda step: step.rerun):
        with _collecting_seldom():
            comparison = _compare(catalogue, rerun, _reporting(stretch, parts, progress))
        if comparison:
            yield comparison


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """Each block makes thousands of tuples at once. Searching them for cycles would take a tenth of the time."""
    usual = gc.get_threshold()
    gc.set_threshold(100_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _with_lead_in(catalogue: Catalogue) -> list[Part]:
    chosen: list[Part] = []
    for _, files in groupby(catalogue.every_part, key=lambda part: part.header.run):
        run = list(files)
        touched = [index for index, part in enumerate(run) if catalogue.selection.touches(part)]
        if touched:
            whole = not any(part.extent.thinned for part in run[: touched[0]])
            chosen += run[0 if whole else touched[0] : touched[-1] + 1]
    return chosen


def _reporting(stretch: Iterable[Step], parts: list[Part], progress: Progress) -> Iterator[Step]:
    total_s = sum(part.duration_s for part in parts) or 1.0
    for step in stretch:
        before_s = sum(part.duration_s for part in parts[: parts.index(step.part)])
        progress((before_s + (step.rerun.at_ms - step.part.extent.first_ms) / 1000) / total_s)
        yield step


def _compare(catalogue: Catalogue, rerun: Rerun, stretch: Iterable[Step]) -> Comparison | None:
    selection, snapshot = catalogue.selection, rerun.snapshot
    replayed: list[Event] = []
    parts: list[Part] = []
    inputs, stopped = 0, False
    for part, _, block, ends_file in stretch:
        parts += [] if part in parts[-1:] else [part]
        stopped = ends_file and part.extent.ending == "stopped"
        if block and _is_past(block, part, catalogue):
            break
        last_ms = part.extent.last_ms
        for at_ms, item in block.entries if block else ():
            if at_ms <= last_ms:
                rerun.apply(at_ms, item)
                inputs += 1
        if ends_file:
            rerun.advance(last_ms)
        replayed += rerun.monitor.take_events()
    wanted = [part for part in parts if selection.touches(part)]
    if not wanted:
        return None

    outcomes = _match(_recorded(catalogue, parts, rerun), replayed, snapshot.starts_run)
    if not stopped:
        ragged_s = rerun.monitor.judged.time.timestamp() - _RAGGED_END_S
        while outcomes and not outcomes[-1].recorded and outcomes[-1].event.time.timestamp() >= ragged_s:
            outcomes.pop()
    first_event = wanted[0].header.next_event
    return Comparison(
        exact=snapshot.starts_run,
        release=parts[0].header.release,
        start_s=snapshot.origin_s + snapshot.at_ms / 1000,
        duration_s=(rerun.at_ms - snapshot.at_ms) / 1000,
        inputs=inputs,
        failures=rerun.failures,
        first_failure=rerun.first_failure,
        outcomes=[o for o in outcomes if o.event.number >= first_event and selection.holds(o.event.time.timestamp())],
    )


def _is_past(block: Block, part: Part, catalogue: Catalogue) -> bool:
    """Whether the rest can be skipped, which is certain only in the last file and if its clock never stepped."""
    steady = abs(part.extent.last_s - part.extent.first_s - part.duration_s) < 1
    late = block.origin_s + block.entries[0][0] / 1000 > catalogue.selection.to_s + _RAGGED_END_S
    return steady and late and part is catalogue.parts[-1]


def _recorded(catalogue: Catalogue, parts: list[Part], rerun: Rerun) -> list[Event]:
    events = []
    for part in parts:
        with catalogue.noting_damage(), part.open() as file:
            events += [event for at_ms, event in file.events(rerun.snapshot.next_event) if at_ms <= rerun.at_ms]
    return events


def _match(recorded: list[Event], replayed: list[Event], exact: bool) -> list[Outcome]:
    """Numbers are left out of it, so that one extra event is one difference and does not shift all the rest."""

    def likeness(event: Event) -> object:
        return event.model_dump_json(exclude={"number"}) if exact else (event.id, event.priority, event.state)

    unmatched = Counter(map(likeness, replayed))
    outcomes = []
    for event in recorded:
        found = unmatched[likeness(event)] > 0
        unmatched[likeness(event)] -= found
        outcomes.append(Outcome(event, recorded=True, replayed=found))
    for event in reversed(replayed):
        if unmatched[likeness(event)] > 0:
            unmatched[likeness(event)] -= 1
            outcomes.append(Outcome(event, recorded=False, replayed=True))
    return sorted(outcomes, key=lambda outcome: outcome.event.number)
