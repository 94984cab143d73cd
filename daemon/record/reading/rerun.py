"""A monitor started again from the record, and the recorded inputs to feed it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from daemon.alarms.settings import AlarmSettings
from daemon.monitor.inputs import Input
from daemon.monitor.monitor import Monitor
from daemon.monitor.saved import SavedState
from daemon.record.formats.database import Block, RecordFile
from daemon.record.formats.header import Snapshot
from daemon.record.reading.catalogue import Catalogue, Part
from daemon.vessel.load import vessel_from_files


class Rerun:
    """From the start of a run it repeats the live monitor exactly. From a later snapshot it is like a restart:
    it has what was entered and the alerts, but its filters and delays begin afresh.
    """

    def __init__(self, file: RecordFile, snapshot: Snapshot) -> None:
        header = file.header
        self.snapshot = snapshot
        self.at_ms = snapshot.at_ms
        self.failures, self.first_failure = 0, ""
        # Whole seconds, so that alarms are judged at the same moments as they were.
        self._base_ms = snapshot.at_ms // 1000 * 1000
        with file.reading():
            alarms = AlarmSettings.model_validate(header.alarms)
            saved = SavedState.model_validate_json(snapshot.state) if snapshot.state else None
        unix_s = snapshot.origin_s + self._base_ms / 1000
        if saved and not snapshot.starts_run:
            # A state that seems to come from the future would not be given its roll history.
            saved = saved.model_copy(update={"unix_s": unix_s})
        self.monitor = Monitor(
            vessel_from_files(file.vessel_files()),
            header.condition,
            unix_s=unix_s,
            alarms=alarms,
            policies=header.policies,
            saved=saved,
            next_event=snapshot.next_event,
        )

    def apply(self, at_ms: int, item: Input) -> None:
        self.at_ms = at_ms
        try:
            self.monitor.apply((at_ms - self._base_ms) / 1000, item)
        except Exception as error:
            self._stumble(error)

    def advance(self, at_ms: int) -> None:
        self.at_ms = max(at_ms, self.at_ms)
        try:
            self.monitor.advance((self.at_ms - self._base_ms) / 1000)
        except Exception as error:
            self._stumble(error)

    def _stumble(self, error: Exception) -> None:
        """The daemon outlives a fault in the monitor, so its record may hold the input that causes one."""
        self.failures += 1
        self.first_failure = self.first_failure or f"{type(error).__name__}: {error}"


class Step(NamedTuple):
    """Inputs for a monitor. A step with no block comes first from each monitor, and last in each file."""

    part: Part
    rerun: Rerun
    block: Block | None
    ends_file: bool = False


def steps(catalogue: Catalogue, parts: Sequence[Part], first: Snapshot | None = None) -> Iterator[Step]:
    """One monitor goes on for as long as the inputs are numbered without a break; then the next snapshot starts one."""
    rerun: Rerun | None = None
    run, next_input = None, 0
    for part in parts:
        if part.extent.thinned:
            continue
        with catalogue.noting_damage(), part.open() as file:
            snapshots = [each for each in file.snapshots() if each.at_ms <= part.extent.last_ms]
            start: Snapshot | None = first or snapshots[0]
            if rerun and run == part.header.run and snapshots[0].next_input <= next_input:
                start = None
            first, run = None, part.header.run
            while start or rerun:
                if start:
                    rerun, next_input = Rerun(file, start), start.next_input
                    yield Step(part, rerun, None)
                assert rerun
                block = next(file.blocks(next_input, around_each=catalogue.noting_damage), None)
                if block is None or block.entries[0][0] > part.extent.last_ms:
                    yield Step(part, rerun, None, ends_file=True)
                    break
                if block.first_input == next_input:
                    start, next_input = None, next_input + len(block.entries)
                    yield Step(part, rerun, block)
                else:
                    rerun, start = None, next((s for s in snapshots if s.next_input >= block.first_input), None)
