"""A log read through a site's settings, as if it came from the source it was recorded from."""

from collections.abc import Iterator

from sensors.errors import InputError
from sensors.logs.log import Log
from sensors.reading import Reading, Rejection
from sensors.sources.mapping import Mapper
from sensors.sources.settings import InstrumentSettings, SourceSettings


def mapped_readings(
    log: Log, settings: InstrumentSettings, source_name: str | None = None
) -> Iterator[Reading | Rejection]:
    source = _recorded_source(log, settings, source_name)
    mapper = Mapper(settings, source.name if source else log.protocol, unnamed_tanks=True)
    return log.readings(mapper, source.context if source else None)


def _recorded_source(log: Log, settings: InstrumentSettings, name: str | None) -> SourceSettings | None:
    if name is None:
        sources = [source for source in settings.source if source.protocol == log.protocol]
    elif not (sources := [source for source in settings.source if source.name == name]):
        known = ", ".join(source.name for source in settings.source) or "none"
        raise InputError(f"--source {name}: the settings have no such [[source]]; they have {known}.")
    if len(sources) > 1:
        names = " or ".join(source.name for source in sources)
        raise InputError(f"Was {log.path} recorded from {names}? Say which with --source.")
    return sources[0] if sources else None
