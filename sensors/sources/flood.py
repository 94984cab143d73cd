"""A rate limit for each MQTT topic, so that one runaway publisher costs only its own readings."""

import time
from collections.abc import Callable
from functools import partial

from sensors.transports.rate import RateLimit

MESSAGES_PER_S = 1000
BURST_MESSAGES = 10_000
FLOODING = f"messages dropped: more than the limit of {MESSAGES_PER_S} a second on one topic"

_BYTES_A_MESSAGE = 512
_MOST_TOPICS = 4096


class TopicLimits:
    """A long payload counts as several messages. Topics past the first few thousand share one limit."""

    def __init__(self, clock: Callable[[], float] = time.monotonic, slack: float = 1.0) -> None:
        self._new_limit = partial(RateLimit, slack * MESSAGES_PER_S, slack * BURST_MESSAGES, clock)
        self._limits: dict[str, RateLimit] = {}
        self._others = self._new_limit()
        self._reports = RateLimit(1, 1, clock)

    def allows(self, topic: str, size_bytes: int) -> bool:
        limit = self._limits.get(topic, self._others)
        if limit is self._others and len(self._limits) < _MOST_TOPICS and len(topic) <= 256:
            limit = self._limits[topic] = self._new_limit()
        # An oversized payload is refused unread, so it costs no more than the largest that is read.
        return limit.allows(1 + min(size_bytes // _BYTES_A_MESSAGE, 128))

    def should_report(self) -> bool:
        """Once a second: a report for each dropped message would be a flood of its own."""
        return self._reports.allows()
