"""A rate limit for each MQTT topic, so that one runaway publisher costs only its own readings."""

import math
import time
from collections.abc import Callable

from sensors.transports.rate import RateLimit

MESSAGES_PER_S = 1000
BURST_MESSAGES = 10_000
FLOODING = f"messages dropped: more than the limit of {MESSAGES_PER_S} a second on one topic"

_BYTES_A_MESSAGE = 512
_MOST_TOPICS = 4096
# While a flood lasts, a tenth of the limit shows its value well enough, and spares a small computer.
_FLOOD_COST = 10


class _TopicLimit:
    def __init__(self, slack: float, clock: Callable[[], float]) -> None:
        self._clock = clock
        self._limit = RateLimit(slack * MESSAGES_PER_S, slack * BURST_MESSAGES, clock)
        self._flooding_until_s = -math.inf

    def allows(self, cost: int) -> bool:
        now_s = self._clock()
        if self._limit.allows(max(cost, _FLOOD_COST) if now_s < self._flooding_until_s else cost):
            return True
        self._flooding_until_s = now_s + 1
        return False


class TopicLimits:
    """A long payload counts as several messages. Topics past the first few thousand share one limit."""

    def __init__(self, clock: Callable[[], float] = time.monotonic, slack: float = 1.0) -> None:
        self._clock, self._slack = clock, slack
        self._limits: dict[str, _TopicLimit] = {}
        self._others = _TopicLimit(slack, clock)
        self._reports = RateLimit(1, 1, clock)

    def allows(self, topic: str, size_bytes: int) -> bool:
        limit = self._limits.get(topic, self._others)
        if limit is self._others and len(self._limits) < _MOST_TOPICS and len(topic) <= 256:
            limit = self._limits[topic] = _TopicLimit(self._slack, self._clock)
        # An oversized payload is refused unread, so it costs no more than the largest that is read.
        return limit.allows(1 + min(size_bytes // _BYTES_A_MESSAGE, 128))

    def should_report(self) -> bool:
        """Once a second: a report for each dropped message would be a flood of its own."""
        return self._reports.allows()
