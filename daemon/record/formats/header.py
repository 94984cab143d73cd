"""What a file holds besides its inputs, so that it stands alone."""

import re
from datetime import datetime
from typing import NamedTuple

from pydantic import JsonValue

from daemon.messages.base import Message
from physics.loading import Loading
from sensors.reading import SensorPolicy

_SECRET_KEY = re.compile(r"passw|passphrase|secret|token", re.IGNORECASE)
_CREDENTIALS = re.compile(r"(?<=://).*@|(?<=[?&]token=)[^&]*", re.DOTALL)


class Header(Message):
    release: str
    """The Keelwatch that wrote the file."""
    run: str
    """The same in all the files between one start of the daemon and its stop."""
    vessel_id: str
    vessel_name: str
    voyage: str | None
    opened: datetime
    next_event: int
    condition: Loading | None
    """As given at the start of the run. Later changes are among the inputs and in the snapshots."""
    alarms: dict[str, JsonValue]
    policies: list[SensorPolicy]
    settings: JsonValue
    summary_interval_s: float


class Snapshot(NamedTuple):
    """A place from which a monitor can be started: just before input number `next_input` of the run."""

    at_ms: int
    origin_s: float
    """The wall clock at `at_ms` 0, in Unix seconds."""
    next_input: int
    next_event: int
    state: bytes | None
    """The monitor's saved state as JSON; None for a run that began with none."""

    @property
    def starts_run(self) -> bool:
        return self.at_ms == 0 and self.next_input == 0


class Extent(Message):
    """What one file covers. The times are the earliest and latest by the wall clock, however it stepped."""

    first_s: float
    last_s: float
    first_ms: int
    last_ms: int
    inputs: int
    summaries: int
    events: int
    first_event: int | None
    last_event: int | None
    ending: str | None
    """`rotated` or `stopped`; None while the file is written, or if the daemon was cut off."""
    thinned: bool = False


def without_secrets(settings: JsonValue) -> JsonValue:
    if isinstance(settings, dict):
        return {key: without_secrets(value) for key, value in settings.items() if not _SECRET_KEY.search(key)}
    if isinstance(settings, list):
        return [without_secrets(value) for value in settings]
    return _CREDENTIALS.sub("", settings) if isinstance(settings, str) else settings
