"""A sensor log of any format, opened by what is in it."""

from collections import Counter
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import islice
from pathlib import Path

from sensors.decoders.frames import may_hold_attitude
from sensors.decoders.line import LineDecoder
from sensors.decoders.signal import BadInput, Decoded
from sensors.decoders.signalk import context_aboard
from sensors.decoders.values import document
from sensors.logs.lines import read_lines
from sensors.logs.table import read_roll_table
from sensors.logs.timing import Timeline
from sensors.reading import Reading, Rejection
from sensors.sources.mapping import Mapper
from sensors.sources.settings import InstrumentSettings

TABLE = "csv"
_SAMPLE_LINES = 300


class Log:
    """`protocol` is nmea0183, nmea2000, signalk, readings (as `decode` writes them) or, failing those, csv."""

    def __init__(self, path: Path, *, attitude_only: bool = False) -> None:
        """With `attitude_only`, lines that cannot hold roll or pitch may be passed over unread."""
        self.path = path
        with closing(read_lines(path)) as lines:
            sample = list(islice((line for line in lines if line.strip() and line[0] != "#"), _SAMPLE_LINES))
        scout, protocols = LineDecoder(), Counter[str]()
        self._first_clock_s = None
        for line in sample:
            scout.decode(line)
            protocols.update([scout.protocol] if scout.protocol else [])
            self._first_clock_s = self._first_clock_s or scout.nmea0183.clock_s
        self.protocol = protocols.most_common(1)[0][0] if protocols else TABLE
        self._sifts = attitude_only and set(protocols) == {"nmea2000"}
        # So that a damaged first sentence is judged by its sender's habit, like any later one.
        self._checksum_senders = scout.nmea0183.checksum_senders
        self._context = _own_context(sample) if protocols["signalk"] else None

    def signals(self, context: str | None = None) -> Iterator[Decoded]:
        """`context` names our own vessel in Signal K."""
        if self.protocol == TABLE:
            return read_roll_table(self.path).signals()
        return Timeline(self._first_clock_s).follow(self._decoded_lines(context))

    def readings(self, mapper: Mapper | None = None, context: str | None = None) -> Iterator[Reading | Rejection]:
        mapper = mapper or Mapper(InstrumentSettings(), self.protocol, unnamed_tanks=True)
        for item in self.signals(context):
            yield from mapper.read([item])

    def _decoded_lines(self, context: str | None) -> Iterator[tuple[float | None, list[Decoded]]]:
        decoder = LineDecoder(context)
        decoder.nmea0183.checksum_senders |= self._checksum_senders
        decoder.signalk.context = decoder.signalk.context or self._context
        lines = read_lines(self.path)
        for line in filter(may_hold_attitude, lines) if self._sifts else lines:
            decoded = decoder.decode(line)
            yield decoder.nmea0183.clock_s, decoded


def _own_context(sample: list[str]) -> str | None:
    """The vessel with the most data from aboard. A greeting in the log overrules it."""
    contexts: Counter[str] = Counter()
    for line in sample:
        with suppress(BadInput):
            delta = document(line[line.find("{") :])
            if isinstance(delta, dict) and (context := context_aboard(delta)):
                contexts[context] += 1
    return contexts.most_common(1)[0][0] if contexts else None
