"""Every sensor that has been heard or is expected, its health, and which of several is in use."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from sensors.health.stamps import Sequence
from sensors.reading import QUANTITIES, Reading, SensorPolicy, sensor_name

Condition = Literal["good", "stale", "out-of-range", "suspect"]

DEFAULT_TIMEOUT_S = {
    "attitude": 5.0,
    "draught": 15.0,
    "tank": 30.0,
    "navigation": 15.0,
    "wind": 30.0,
    "shaft": 30.0,
    "water": 3600.0,
    "stabilisers": 3600.0,
}
MOST_SOURCES_A_SENSOR = 8
_DEFAULT_PRIORITY = 100
# A preferred sensor that comes back must prove itself before it takes over, or a loose wire would swap them for ever.
_PROBATION_S = 10.0
_RATE_WINDOW_S = 10.0


class Channel:
    """One instrument: a sensor's name and the source that it comes from."""

    def __init__(self, sensor: str, source: str, policy: SensorPolicy, at_s: float) -> None:
        self.sensor = sensor
        self.source = source
        self.timeout_s = policy.timeout_s or DEFAULT_TIMEOUT_S[sensor.partition("/")[0]]
        self.priority = _DEFAULT_PRIORITY if policy.priority is None else policy.priority
        self.is_awaited = True
        self.gives_roll = False
        self.sequence = Sequence()
        self.heard_s = self.sound_since_s = at_s
        self.good_s: float | None = None
        self.range_fault: str | None = None
        self.doubt: str | None = None
        self.errors = 0
        self.rate_hz = 0.0
        self._paced_by: str | None = None
        self._window = (at_s, 0)

    def condition(self, at_s: float) -> Condition:
        if at_s - self.heard_s > self.timeout_s:
            return "stale"
        if self.range_fault:
            return "out-of-range"
        return "suspect" if self.doubt else "good"

    def hear(self, at_s: float, quantity: str) -> None:
        if at_s - self.heard_s > self.timeout_s:
            self.sound_since_s, self._window, self._paced_by = at_s, (at_s, 0), None
        self.heard_s = at_s
        # Roll and pitch in one sentence are one report, so the rate counts one quantity only.
        if self._paced_by is None:
            self._paced_by, self._window = quantity, (at_s, 0)
        elif quantity == self._paced_by:
            start_s, count = self._window
            if at_s - start_s >= (_RATE_WINDOW_S if self.rate_hz else 1.0):
                rate_hz = (count + 1) / (at_s - start_s)
                self.rate_hz, self._window = round(rate_hz, 1 if rate_hz > 0.5 else 3), (at_s, 0)
            else:
                self._window = (start_s, count + 1)

    def refuse(self, at_s: float, reason: str) -> None:
        self.range_fault, self.sound_since_s = reason, at_s
        self.errors += 1


class _Seat:
    """The one instrument at a time that gives a quantity."""

    __slots__ = ("channel", "used_s")

    def __init__(self) -> None:
        self.channel: Channel | None = None
        self.used_s = 0.0

    def offer(self, channel: Channel, at_s: float) -> bool:
        holder = self.channel
        if not (holder is None or holder is channel or self._should_yield(holder, channel, at_s)):
            return False
        self.channel, self.used_s = channel, at_s
        return True

    def _should_yield(self, holder: Channel, rival: Channel, at_s: float) -> bool:
        if at_s - self.used_s > holder.timeout_s:
            return True
        if rival.doubt:
            return False
        proven = at_s - rival.sound_since_s >= _PROBATION_S or at_s < _PROBATION_S
        return holder.doubt is not None or (rival.priority < holder.priority and proven)


class _Route(NamedTuple):
    channel: Channel
    seat: _Seat
    low: float
    high: float


class SensorBank:
    def __init__(self, policies: Iterable[SensorPolicy] = ()) -> None:
        self._policies = tuple(policies)
        self._channels: dict[str, dict[str, Channel]] = {}
        self._seats: dict[str, dict[str, _Seat]] = {}
        self._routes: dict[tuple[str, str, str | None], _Route] = {}
        self.shelved_until_s: dict[str, float] = {}
        for policy in self._policies:
            self.expect(policy.sensor, policy.source)

    def __iter__(self) -> Iterator[Channel]:
        return (channel for channels in self._channels.values() for channel in channels.values())

    def __contains__(self, sensor: str) -> bool:
        return sensor in self._channels

    def expect(self, sensor: str, source: str | None = None) -> None:
        """Miss this sensor even if it never reports."""
        channels = self._channels.setdefault(sensor, {})
        if source is not None:
            channels.pop("", None)
        if source is not None or not channels:
            channels[source or ""] = Channel(sensor, source or "", self._policy(sensor, source or ""), 0.0)

    def forget(self, sensor: str) -> None:
        self._channels.pop(sensor, None)
        self._seats.pop(sensor, None)
        self.shelved_until_s.pop(sensor, None)
        self._routes = {key: route for key, route in self._routes.items() if route.channel.sensor != sensor}

    def hear(self, at_s: float, reading: Reading) -> Channel | None:
        """The reading's channel, or None if the reading is out of range, no news, or from one source too many."""
        route = self._routes.get(reading[1:4]) or self._open_route(at_s, reading)
        if route is None:
            return None
        channel, _, low, high = route
        if channel.gives_roll and reading.quantity == "pitch_deg":
            # Its health is that of its roll: pitch alone must not keep it alive.
            return channel if low <= reading.value <= high else None
        stamp_s = reading.time if reading.id else None
        if stamp_s is not None and not channel.sequence.is_news(at_s, stamp_s, reading.value, channel.timeout_s):
            channel.errors += 1
            return None
        channel.hear(at_s, reading.quantity)
        if not low <= reading.value <= high:
            channel.refuse(at_s, f"{reading.quantity} {reading.value:g} is outside {low:g} to {high:g}")
            return None
        return channel

    def admit(self, at_s: float, reading: Reading) -> bool:
        """Take a reading that was heard and found sound. True if its instrument is the one in use."""
        channel, seat, _, _ = self._routes[reading[1:4]]
        if not (channel.gives_roll and reading.quantity == "pitch_deg"):
            channel.good_s, channel.range_fault = at_s, None
        return channel.sensor not in self.shelved_until_s and seat.offer(channel, at_s)

    def count_error(self, sensor: str | None, source: str) -> None:
        for channel in self if sensor is None else self._channels.get(sensor, {}).values():
            if _covers(source, channel.source):
                channel.errors += 1

    def in_use(self, sensor: str) -> Channel | None:
        """The instrument that a sensor's figures come from, or last came from."""
        channels = self._channels.get(sensor)
        if channels and len(channels) == 1:
            return next(iter(channels.values()))
        seats = self._seats.get(sensor, {})
        seat = seats.get("roll_deg") or next(iter(seats.values()), None)
        if seat is not None and seat.channel is not None:
            return seat.channel
        return next(iter(channels.values())) if channels else None

    def is_used(self, channel: Channel) -> bool:
        if len(self._channels[channel.sensor]) == 1:
            return True
        seats = self._seats.get(channel.sensor, {}).values()
        return any(seat.channel is channel for seat in seats) or self.in_use(channel.sensor) is channel

    def is_live(self, sensor: str, at_s: float) -> bool:
        channel = self.in_use(sensor)
        if channel is None or channel.good_s is None or sensor in self.shelved_until_s:
            return False
        return at_s - channel.good_s <= channel.timeout_s

    def _policy(self, sensor: str, source: str, quantity: str | None = None) -> SensorPolicy:
        """Each setting comes from the most particular policy that gives it."""
        found = [p for p in self._policies if p.sensor == sensor and _covers(p.source, source)]
        found.sort(key=lambda policy: -len(policy.source or ""))
        ranged = [policy for policy in found if policy.quantity in (None, quantity)]
        return SensorPolicy(
            sensor,
            timeout_s=next((p.timeout_s for p in found if p.timeout_s is not None), None),
            priority=next((p.priority for p in found if p.priority is not None), None),
            minimum=next((p.minimum for p in ranged if p.minimum is not None), None),
            maximum=next((p.maximum for p in ranged if p.maximum is not None), None),
        )

    def _make_room(self, at_s: float, channels: dict[str, Channel]) -> bool:
        """An instrument that changes its address leaves a silent channel behind each time."""
        silent = [c for c in channels.values() if c.condition(at_s) == "stale" and not self.is_used(c)]
        oldest = min(silent, key=lambda channel: channel.heard_s, default=None)
        if oldest:
            del channels[oldest.source]
            self._routes = {key: route for key, route in self._routes.items() if route.channel is not oldest}
        return oldest is not None

    def _open_route(self, at_s: float, reading: Reading) -> _Route | None:
        sensor, source = sensor_name(reading.quantity, reading.id), reading.source
        channels = self._channels.setdefault(sensor, {})
        if source not in channels:
            for awaited in [c for c in channels.values() if c.is_awaited and _covers(c.source, source)]:
                del channels[awaited.source]
            if len(channels) >= MOST_SOURCES_A_SENSOR and not self._make_room(at_s, channels):
                return None
            channels[source] = Channel(sensor, source, self._policy(sensor, source), at_s)
        channels[source].is_awaited = False
        channels[source].gives_roll |= reading.quantity == "roll_deg"
        # A tank is one thing however it is measured; speed and heading come from different instruments.
        seat = self._seats.setdefault(sensor, {}).setdefault("" if reading.id else reading.quantity, _Seat())
        possible, policy = QUANTITIES[reading.quantity], self._policy(sensor, source, reading.quantity)
        low = possible.minimum if policy.minimum is None else max(possible.minimum, policy.minimum)
        high = possible.maximum if policy.maximum is None else min(possible.maximum, policy.maximum)
        route = self._routes[reading[1:4]] = _Route(channels[source], seat, low, high)
        return route


def _covers(named: str | None, source: str) -> bool:
    return not named or source == named or source.startswith(f"{named}/")
