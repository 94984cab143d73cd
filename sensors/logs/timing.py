"""Times for the lines of a log that has no logger's stamp on each."""

from collections import Counter
from collections.abc import Iterable, Iterator

from sensors.decoders.line import DAY_S
from sensors.decoders.signal import Decoded, Signal

_MAX_WAITING = 200_000
# ZDA and RMC of one fix may differ a little; a larger step back is a new recording.
_CLOCK_JITTER_S = 2.0
_LONGEST_FIRST_STEP_S = 10.0

_Channel = tuple[str, str]


class Timeline:
    """Spreads each channel's samples evenly between the ticks of ZDA or RMC, and gives a time of day its date.

    Without the spreading, ten roll samples a second would all fall on the whole second.
    """

    def __init__(self, first_clock_s: float | None) -> None:
        self._latest_s = first_clock_s
        self._tick_s: float | None = None
        self._lead_in: list[Decoded] = []
        self._waiting: list[Decoded] = []
        self._steps_s: dict[_Channel, float] = {}

    def follow(self, lines: Iterable[tuple[float | None, list[Decoded]]]) -> Iterator[Decoded]:
        """Each line is the clock as it stood after that line, and what the line held."""
        for clock_s, decoded in lines:
            if clock_s is not None and (self._tick_s is None or not 0 <= self._tick_s - clock_s <= _CLOCK_JITTER_S):
                yield from self._tick(clock_s)
            for item in map(self._dated, decoded):
                if self._waiting or self._lead_in or (isinstance(item, Signal) and item.time is None):
                    self._waiting.append(item)
                else:
                    yield item
            if len(self._waiting) > _MAX_WAITING:
                # The clock has stopped, or there is none: no time is better than a wrong one.
                yield from self._lead_in + self._waiting
                self._lead_in, self._waiting, self._tick_s = [], [], None
        yield from self._release(None)

    def _dated(self, item: Decoded) -> Decoded:
        if not isinstance(item, Signal) or item.time is None:
            return item
        if item.time <= DAY_S and self._latest_s is not None:
            item = item._replace(time=item.time + DAY_S * round((self._latest_s - item.time) / DAY_S))
        self._latest_s = item.time
        return item

    def _tick(self, clock_s: float) -> Iterator[Decoded]:
        if self._tick_s is None:
            self._lead_in, self._waiting = self._waiting, []
        else:
            yield from self._release(clock_s - self._tick_s if clock_s > self._tick_s else None)
        self._tick_s = self._latest_s = clock_s

    def _release(self, span_s: float | None) -> Iterator[Decoded]:
        lead_in, waiting = self._lead_in, self._waiting
        self._lead_in, self._waiting = [], []
        if self._tick_s is None:
            yield from waiting
            return
        for channel, count in _untimed(waiting).items():
            usual_s = self._steps_s.get(channel)
            # A step much longer than usual is a gap in the recording, not a slow sensor.
            if span_s and span_s / count <= (3 * usual_s if usual_s else _LONGEST_FIRST_STEP_S):
                self._steps_s[channel] = span_s / count
            elif usual_s is None:
                self._steps_s[channel] = 1 / count
        yield from self._spread(lead_in, self._tick_s, Counter({key: -n for key, n in _untimed(lead_in).items()}))
        yield from self._spread(waiting, self._tick_s, Counter())

    def _spread(self, items: list[Decoded], tick_s: float, position: Counter[_Channel]) -> Iterator[Decoded]:
        for item in items:
            if isinstance(item, Signal) and item.time is None:
                channel = (item.device, item.name)
                item = item._replace(time=round(tick_s + position[channel] * self._steps_s.get(channel, 1.0), 4))
                position[channel] += 1
            yield item


def _untimed(items: list[Decoded]) -> Counter[_Channel]:
    return Counter((item.device, item.name) for item in items if isinstance(item, Signal) and item.time is None)
