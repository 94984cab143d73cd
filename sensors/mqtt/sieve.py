"""Takes a flood out of a broker's stream before paho sees it.

paho reads one packet in each turn of the event loop. A runaway publisher can outrun that, and then every other
topic, and the broker's own acknowledgements, wait behind it. Here a packet is dropped for a small part of that cost.
"""

from collections.abc import Callable
from typing import Any

from sensors.sources.flood import TopicLimits

MAX_MESSAGE_BYTES = 16_000_000

_CHUNK_BYTES = 16_384
# A little more is let through than a reader will take, so that it sees the flood and reports it.
_SLACK = 1.1
_PUBLISH_AT_MOST_ONCE = (0x30, 0x31)


class Sieve:
    """Drops only whole QoS 0 messages, for which no answer is owed."""

    def __init__(self, allows: Callable[[bytes], bool]) -> None:
        self._allows = allows
        self._head = b""
        self._owed_bytes = 0
        self._keeping = True

    def sift(self, data: bytes) -> bytes:
        start = min(self._owed_bytes, len(data))
        kept = [data[:start]] if self._keeping else []
        self._owed_bytes -= start
        if self._owed_bytes == 0:
            data, start = self._head + data[start:], 0
            while start < len(data) and (end := self._judge(data, start)):
                if self._keeping:
                    kept.append(data[start:end])
                start = end
            self._head, self._owed_bytes = data[start:], max(start - len(data), 0)
        return b"".join(kept)

    def _judge(self, data: bytes, start: int) -> int | None:
        """Where the packet ends, or None until enough of it has come to judge it."""
        length = 0
        for count, byte in enumerate(data[start + 1 : start + 5]):
            length |= (byte & 0x7F) << 7 * count
            if byte < 0x80 or count == 3:
                break
        else:
            return None
        body = start + 2 + count
        if data[start] not in _PUBLISH_AT_MOST_ONCE or length < 2:
            self._keeping = True
            return body + length
        topic_end = min(body + 2 + int.from_bytes(data[body : body + 2]), body + length)
        if topic_end > len(data):
            return None
        self._keeping = length <= MAX_MESSAGE_BYTES and self._allows(data[body + 2 : topic_end])
        return body + length


class SiftedReader:
    """Puts a sieve between a paho client and its socket, and has it read all that has come in one turn."""

    def __init__(self, client: Any) -> None:
        limits = TopicLimits(slack=_SLACK)
        self._sieve = Sieve(lambda topic: limits.allows(topic.decode("latin-1"), 0))
        self._receive, self._read_packet = client._sock_recv, client.loop_read
        client._sock_recv, client.loop_read = self._take, self._read_packets
        self._kept, self._taken = b"", 0
        self._may_receive = False

    def _read_packets(self) -> Any:
        self._may_receive = True
        while (code := self._read_packet()) == 0 and self._taken < len(self._kept):
            pass
        return code

    def _take(self, size: int) -> bytes:
        if self._taken == len(self._kept) and self._may_receive:
            self._may_receive = False
            if not (data := self._receive(_CHUNK_BYTES)):
                return b""
            self._kept, self._taken = self._sieve.sift(data), 0
        if not (part := self._kept[self._taken : self._taken + size]):
            raise BlockingIOError
        self._taken += len(part)
        return part
