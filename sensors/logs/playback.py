"""A log's readings as messages for the native sensor topics, each with the moment at which it is due."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sensors.errors import InputError
from sensors.mqtt.native import CORRECTED, MAX_NAME_LENGTH, NATIVE_SOURCE, encode_native
from sensors.reading import QUANTITIES, Reading

LONGEST_PAUSE_S = 60.0


class Due(NamedTuple):
    """`at_s` counts from the start of the log; `name` is the topic after `sensor/`."""

    at_s: float
    name: str
    payload: bytes


def playback(readings: Iterable[Reading], *, corrected: bool = False) -> Iterator[Due]:
    """The log's own times go with the readings, so the roll period is true at any speed."""
    pace = _Pace()
    prefix = CORRECTED if corrected else "log."
    for report in _reports(readings):
        # Each instrument keeps a name of its own, or the monitor would take two roll sensors for one.
        device = report[0].source.replace("/", ".")[len(prefix) - MAX_NAME_LENGTH :]
        at_s, time = pace.place(report[0])
        sent = (reading._replace(time=time, source=f"{NATIVE_SOURCE}/{prefix}{device}") for reading in report)
        for name, payload in encode_native(sent):
            yield Due(at_s, name, payload)


def timed(readings: Iterable[Reading], rate_hz: float | None) -> Iterator[Reading]:
    """Gives roll and pitch their times by `rate_hz`, where the log has none. A guessed rate would be a wrong GM."""
    counts: Counter[tuple[str, str]] = Counter()
    for reading in readings:
        if reading.time is None and QUANTITIES[reading.quantity].kind == "attitude":
            if rate_hz is None:
                raise InputError("This log has no times. Give the roll sensor's samples a second, such as --rate 10.")
            reading = reading._replace(time=counts[reading.source, reading.quantity] / rate_hz)
            counts[reading.source, reading.quantity] += 1
        yield reading


def _reports(readings: Iterable[Reading]) -> Iterator[list[Reading]]:
    """What one instrument said at one time. A quantity that comes again starts a new report."""
    report: dict[tuple[str, str | None], Reading] = {}
    said_by = None
    for reading in readings:
        key = (reading.quantity, reading.id)
        if report and (key in report or (reading.time, reading.source) != said_by):
            yield list(report.values())
            report = {}
        report[key], said_by = reading, (reading.time, reading.source)
    if report:
        yield list(report.values())


class _Pace:
    """Each instrument is followed by its own clock, as those in one log may be years apart."""

    def __init__(self) -> None:
        self._now_s = 0.0
        self._latest: dict[str, tuple[float, float]] = {}
        self._shift_s = 0.0

    def place(self, reading: Reading) -> tuple[float, float | None]:
        """When the reading is due, and the time to send with it, which a payload cannot have negative."""
        if reading.time is None:
            return self._now_s, None
        time, due_s = self._latest.get(reading.source, (reading.time, self._now_s))
        step_s = reading.time - time
        if step_s < -LONGEST_PAUSE_S:
            time, due_s = reading.time, self._now_s
        elif step_s > 0:
            time, due_s = reading.time, due_s + min(step_s, LONGEST_PAUSE_S)
        self._latest[reading.source] = (time, due_s)
        self._now_s = max(self._now_s, due_s)
        self._shift_s = max(self._shift_s, -reading.time)
        return self._now_s, reading.time + self._shift_s
