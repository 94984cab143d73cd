"""What a starting daemon needs from the runs before it. A file that cannot be read is passed over."""

from contextlib import suppress
from itertools import islice, takewhile
from pathlib import Path
from typing import NamedTuple

from daemon.messages.alarms import Event
from daemon.record.formats import layout
from daemon.record.formats.chain import Chain
from daemon.record.formats.database import RecordFile, UnreadableError


class Past(NamedTuple):
    last_sequence: int = 0
    last_event: int = 0
    voyage: str | None = None


def survey(data_dir: Path) -> Past:
    """The chain remembers the numbers of files that are gone, so that none is used twice."""
    folder = data_dir / layout.RECORD
    names, links = [], []
    with suppress(OSError):
        names = layout.file_names(folder)
        links = Chain.read(folder / layout.CHAIN).links
    chained = [name for link in links if (name := layout.parse_name(link.file))]
    last_sequence = max((name.sequence for name in names + chained), default=0)
    last_event = max((link.last_event or 0 for link in links), default=0)
    for name in reversed(names):
        with suppress(UnreadableError), RecordFile.named(folder, name) as file:
            return Past(last_sequence, max(last_event, file.last_event()), file.header.voyage)
    return Past(last_sequence, last_event)


def recorded_events(data_dir: Path, first: int, last: int, limit: int) -> dict[int, Event]:
    """At least the `limit` lowest numbers in the range, of those that are there."""
    folder = data_dir / layout.RECORD
    found: dict[int, Event] = {}
    with suppress(OSError):
        for name in reversed(layout.file_names(folder)):
            with suppress(UnreadableError), RecordFile.named(folder, name) as file:
                wanted = takewhile(lambda row: row[1].number <= last, file.events(first))
                found |= {event.number: event for _, event in islice(wanted, limit)}
                found = {number: found[number] for number in sorted(found)[:limit]}
                if file.header.next_event <= first and first in found:
                    break
    return found
