"""Everything in the selected part of a record, in the order in which it happened, whatever the wall clock did."""

import heapq
from collections.abc import Collection, Iterator
from operator import itemgetter
from typing import Literal

from daemon.messages.alarms import Event
from daemon.monitor.inputs import Input
from daemon.record.formats.database import RecordFile
from daemon.record.formats.header import Header
from daemon.record.formats.summary import StateSummary
from daemon.record.reading.catalogue import Catalogue, Part, Progress

Kind = Literal["headers", "inputs", "summaries", "events"]
Content = Header | Input | StateSummary | Event
_Row = tuple[int, float, Content]


def rows(catalogue: Catalogue, kinds: Collection[Kind], progress: Progress) -> Iterator[tuple[Part, float, Content]]:
    """Each with its file and its time by the wall clock. Only one block is in memory at a time."""
    parts, selection = catalogue.parts, catalogue.selection
    for done, part in enumerate(parts):
        first_ms, last_ms = part.extent.first_ms, part.extent.last_ms
        with catalogue.noting_damage(), part.open() as file:
            if "headers" in kinds:
                yield part, part.header.opened.timestamp(), part.header
            for count, (at_ms, unix_s, content) in enumerate(_merged(file, kinds, catalogue)):
                if at_ms > last_ms:
                    break
                if count % 500 == 0:
                    progress((done + (at_ms - first_ms) / max(last_ms - first_ms, 1)) / len(parts))
                if selection.holds(unix_s):
                    yield part, unix_s, content


def _merged(file: RecordFile, kinds: Collection[Kind], catalogue: Catalogue) -> Iterator[_Row]:
    """Damage to one table, or to one block, hides nothing else."""

    def as_far_as_sound(source: Iterator[_Row]) -> Iterator[_Row]:
        with catalogue.noting_damage():
            yield from source

    selection = catalogue.selection
    sources: dict[Kind, Iterator[_Row]] = {
        "inputs": (
            (at_ms, round(block.origin_s + at_ms / 1000, 3), item)
            for block in file.blocks(0, selection.from_s, selection.to_s, catalogue.noting_damage)
            for at_ms, item in block.entries
        ),
        "events": ((at_ms, event.time.timestamp(), event) for at_ms, event in file.events()),
        "summaries": file.summaries(),
    }
    return heapq.merge(*(as_far_as_sound(sources[kind]) for kind in sources if kind in kinds), key=itemgetter(0))
