"""The monitor with its record around it. What goes in is recorded exactly as the monitor gets it."""

import asyncio
import secrets
from collections import deque
from collections.abc import Iterable
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Self

from pydantic import JsonValue

from daemon.alarms.settings import AlarmSettings
from daemon.messages.alarms import Event
from daemon.messages.base import utc
from daemon.messages.commands import Reply, StartVoyage
from daemon.monitor.inputs import ClockStep, Input, Note, SystemFault
from daemon.monitor.monitor import Monitor
from daemon.record.formats.header import Header, Snapshot, without_secrets
from daemon.record.formats.state_file import StateFile
from daemon.record.formats.summary import VERDICTS_BEST_FIRST, summarise
from daemon.record.reading.past import recorded_events, survey
from daemon.record.settings import RecordSettings
from daemon.record.writing.backlog import EventRow, NewFile, SummaryRow
from daemon.record.writing.lock import DirectoryLock
from daemon.record.writing.rejections import RejectionLimiter
from daemon.record.writing.writer import Writer
from daemon.vessel.vessel import Vessel
from physics.loading import Loading
from sensors.reading import Reading, Rejection, SensorPolicy

_DAY_S = 86_400
_SAVE_EVERY_MS = 60_000
# A driver at many times real speed brings minutes of readings between two of its ticks.
_LONGEST_UNTICKED_MS = 2000
_SNAPSHOT_EVERY_MS = 600_000
# A clock that jumps to and fro must not make a file each time.
_SHORTEST_FILE_MS = 10_000
# A busy SD card can take a second or two over one commit. One that takes this long counts as failed.
_HUNG_S = 5.0
_STATE_PART = "saved state"


class Recorder:
    """No method raises for a fault of the disk, and none waits for it unless it says that it blocks."""

    def __init__(
        self,
        data_dir: Path,
        vessel: Vessel,
        loading: Loading | None,
        *,
        unix_s: float,
        settings: RecordSettings | None = None,
        alarms: AlarmSettings | None = None,
        policies: Iterable[SensorPolicy] = (),
        site: JsonValue = None,
    ) -> None:
        settings, alarms, policies = settings or RecordSettings(), alarms or AlarmSettings(), list(policies)
        lock, state_file = DirectoryLock(data_dir), StateFile(data_dir, vessel.id)
        with suppress(OSError):  # The writer tries again, and reports it.
            lock.hold()
        try:
            saved, note = state_file.load()
            past = survey(data_dir)
            self.monitor = Monitor(
                vessel,
                loading,
                unix_s=unix_s,
                alarms=alarms,
                policies=policies,
                saved=saved,
                next_event=past.last_event + 1,
            )
        except BaseException:
            lock.release()
            raise
        self.last_event = max(past.last_event, saved.next_event - 1 if saved else 0)
        self.fault: str | None = None
        self._data_dir, self._origin_s = data_dir, unix_s
        self._at_ms = self._ticked_ms = self._next_input = self._lost_inputs = 0
        self._summary_ms = round(settings.summary_interval_s * 1000)
        self._summarised_ms = self._saved_ms = self._snapshot_ms = self._opened_ms = 0
        self._summarised_rank = -1
        self._unopened = False
        self._rejections = RejectionLimiter()
        self._untaken: list[Event] = []
        self._recent: deque[Event] = deque(maxlen=1000)
        self._writer = Writer(data_dir, lock, state_file, vessel.files, settings, past.last_sequence)
        # The state reaches the disk first, so after a cut it may hold the only copy of the last events.
        stranded = [event for event in saved.events if event.number > past.last_event] if saved else []
        self._header = Header(
            release=version("keelwatch"),
            run=secrets.token_hex(8),
            vessel_id=vessel.id,
            vessel_name=vessel.name,
            voyage=past.voyage,
            opened=utc(unix_s),
            next_event=stranded[0].number if stranded else self.last_event + 1,
            condition=loading,
            alarms=alarms.model_dump(mode="json"),
            policies=policies,
            settings=without_secrets(site),
            summary_interval_s=settings.summary_interval_s,
        )
        state_json = saved.model_dump_json().encode() if saved else None
        self._writer.backlog.add(NewFile(self._header, Snapshot(0, unix_s, 0, self.last_event + 1, state_json)))
        for event in stranded:
            self._keep(event)
        if note:
            self.apply(0.0, note)
            self.apply(0.0, SystemFault(_STATE_PART, note.text))
        self._state_in_doubt = note is not None
        self._commit = self._writer.commit()
        if stranded:
            self.flush(_HUNG_S)  # They are about to be published.

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def apply(self, at_s: float, item: Input) -> Reply | None:
        """Times go to the millisecond and values to six decimals before the monitor sees them, so they pack well."""
        at_ms = self._at_ms = max(round(at_s * 1000), self._at_ms)
        if isinstance(item, Reading):
            item = Reading(item.time, item.source, item.quantity, item.id, round(float(item.value), 6) + 0.0)
        elif isinstance(item, Rejection):
            item = self._rejections.limit(at_ms / 1000, item)
        elif isinstance(item, ClockStep):
            self._origin_s = item.unix_s - at_ms / 1000
        if self._lost_inputs or not self._writer.backlog.add_input(self._next_input, self._origin_s, at_ms, item):
            self._lost_inputs += 1
        self._next_input += 1
        if self._next_input % 5000 == 0:
            self._writer.commit()
        reply = self.monitor.apply(at_ms / 1000, item)
        if at_ms - self._ticked_ms > _LONGEST_UNTICKED_MS:
            self.advance(at_s)
        return reply

    def advance(self, at_s: float) -> None:
        """Time passes. To be called at least once a second."""
        at_ms = self._at_ms = self._ticked_ms = max(round(at_s * 1000), self._at_ms)
        self.monitor.advance(at_ms / 1000)
        self._report_on_disk_health()
        if self._state_in_doubt:
            self._let_go_once_acknowledged()
        self._store_events()
        if self._file_is_finished():
            self._rotate(self._header.voyage)
        elif self._writer.wants_snapshot or at_ms - self._snapshot_ms >= _SNAPSHOT_EVERY_MS:
            self._writer.wants_snapshot = False
            self._writer.backlog.add(self._snapshot())
        if at_ms - self._saved_ms >= _SAVE_EVERY_MS:
            self._save_state()
        if self._summary_is_due():
            self._store_summary()

    def take_events(self) -> list[Event]:
        self._store_events()
        events, self._untaken = self._untaken, []
        return events

    async def on_disk(self) -> bool:
        """Whether the events taken so far, and the state they left, are safe. Never waits for a failed disk."""
        commit = self._commit
        while not commit.done() and not self._disk_trouble:
            await asyncio.wait([asyncio.wrap_future(commit)], timeout=0.5)
        return commit.done() and (commit.result() or not self._writer.trouble)

    def events_between(self, first: int, last: int | None = None, limit: int = 1000) -> list[Event]:
        """Blocks, and may be called from any thread."""
        last = self.last_event if last is None else min(last, self.last_event)
        found = {event.number: event for event in self._recent.copy() if first <= event.number <= last}
        if len(found) <= last - max(first, 1):
            found |= recorded_events(self._data_dir, first, last, limit)
        return [found[number] for number in sorted(found)[:limit]]

    def flush(self, timeout_s: float = 30.0) -> bool:
        """Blocks until everything is on disk, so that a driver at full speed does not outrun it."""
        with suppress(TimeoutError):
            return self._writer.commit().result(timeout_s)
        return False

    def close(self, timeout_s: float = 10.0) -> None:
        """Blocks. What is not sealed in time is sealed at the next start."""
        self._store_events()
        if self._at_ms > self._summarised_ms:
            self._store_summary()
        self._save_state()
        self._writer.stop(timeout_s)

    def _store_events(self) -> None:
        events = self.monitor.take_events()
        if not (events or self.monitor.unsaved):
            return
        self.last_event = events[-1].number if events else self.last_event
        self._save_state()
        for event in events:
            if (event.kind, event.id) == ("command", StartVoyage.command) and "name" in event.data:
                self._rotate(str(event.data["name"]), event.number)
            self._keep(event)
        self._untaken += events
        self._commit = self._writer.commit()

    def _keep(self, event: Event) -> None:
        self._writer.backlog.add(EventRow(event.number, self._at_ms, event.time.timestamp(), event.model_dump_json()))
        self._recent.append(event)

    def _summary_is_due(self) -> bool:
        """A worse verdict does not wait for the interval, or a short one would be missing from the report."""
        worse = VERDICTS_BEST_FIRST.index(self.monitor.judged.verdict) > self._summarised_rank
        on_time = self._at_ms // self._summary_ms > self._summarised_ms // self._summary_ms
        return self._at_ms >= 1000 and (worse or on_time)

    def _store_summary(self) -> None:
        self._summarised_ms = self._at_ms
        self._summarised_rank = VERDICTS_BEST_FIRST.index(self.monitor.judged.verdict)
        summary = summarise(self.monitor.judged, self.monitor.alarms())
        self._writer.backlog.add(SummaryRow(self._at_ms, self._unix_s, summary.model_dump_json(exclude_defaults=True)))

    def _save_state(self) -> bytes:
        self._saved_ms = self._at_ms
        state_json = self.monitor.saved().model_dump_json().encode()
        self._writer.save_state(state_json)
        return state_json

    def _snapshot(self) -> Snapshot:
        self._snapshot_ms = self._at_ms
        return Snapshot(self._at_ms, self._origin_s, self._next_input, self.last_event + 1, self._save_state())

    def _file_is_finished(self) -> bool:
        age_ms = self._at_ms - self._opened_ms
        new_day = self._unix_s // _DAY_S != self._header.opened.timestamp() // _DAY_S
        wanted = self._unopened or self._writer.wants_new_file
        return age_ms >= _SHORTEST_FILE_MS and (wanted or new_day or age_ms > _DAY_S * 1000)

    def _rotate(self, voyage: str | None, next_event: int | None = None) -> None:
        self._opened_ms = self._at_ms
        changes = {"voyage": voyage, "opened": utc(self._unix_s), "next_event": next_event or self.last_event + 1}
        self._header = self._header.model_copy(update=changes)
        self._writer.wants_new_file = False
        self._unopened = not self._writer.backlog.add(NewFile(self._header, self._snapshot()))

    def _report_on_disk_health(self) -> None:
        writer, at_s = self._writer, self._at_ms / 1000
        if self._lost_inputs and writer.backlog.fullness < 0.5:
            lost, self._lost_inputs = self._lost_inputs, 0
            self._store_events()
            writer.backlog.add(self._snapshot())
            self.apply(at_s, Note("record-gap", f"{lost} readings could not be recorded.", {"inputs": lost}))
        cause = self._disk_trouble or ("the disk is too slow" if self._lost_inputs else None)
        fault = cause and f"it is not being written: {cause}."
        fault = fault or (writer.archive.trouble and f"it cannot be sealed or thinned: {writer.archive.trouble}.")
        if fault != self.fault:
            self.fault = fault
            self.apply(at_s, SystemFault("record", fault))
        while writer.archive.notes:
            self.apply(at_s, writer.archive.notes.popleft())

    def _let_go_once_acknowledged(self) -> None:
        """Nothing else can show that someone has seen that entries may have been lost."""
        if any(_STATE_PART in each.subjects and each.state == "acknowledged" for each in self.monitor.alarms().alarms):
            self._state_in_doubt = False
            self.apply(self._at_ms / 1000, SystemFault(_STATE_PART, None))

    @property
    def _disk_trouble(self) -> str | None:
        return self._writer.trouble or ("the disk does not answer" if self._writer.busy_s > _HUNG_S else None)

    @property
    def _unix_s(self) -> float:
        return round(self._origin_s + self._at_ms / 1000, 3)
