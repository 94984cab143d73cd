"""An account of every signal that was heard."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from sensors.decoders.signal import Decoded, Signal
from sensors.logs.tally import Tally

MOST_SIGNALS = 2000
_LONGEST_NAME = 200


class Origin(NamedTuple):
    """What a `[[source]]` would be: its protocol, and its other keys."""

    protocol: str
    keys: tuple[tuple[str, Any], ...] = ()


@dataclass(slots=True)
class Heard:
    """`address` holds the `[[sensor]]` keys that pick the signal out, where its name does not."""

    origin: Origin
    latest: Signal
    address: dict[str, Any]
    minimum: float
    maximum: float
    first_s: float | None
    last_s: float | None
    count: int = 0
    live: bool = False

    @property
    def rate_hz(self) -> float | None:
        if self.first_s is None or self.last_s is None or self.last_s - self.first_s < 0.5:
            return None
        return (self.count - 1) / (self.last_s - self.first_s)


class Survey:
    def __init__(self) -> None:
        self._heard: dict[tuple[Origin, str, str], Heard] = {}
        self.problems = Tally()

    @property
    def heard(self) -> list[Heard]:
        return sorted(self._heard.values(), key=lambda h: (h.origin.protocol, h.latest.device, h.latest.name))

    def note(
        self,
        origin: Origin,
        decoded: Iterable[Decoded],
        at_s: float | None = None,
        *,
        address: dict[str, Any] | None = None,
        retained: bool = False,
    ) -> None:
        """Without `at_s`, rates come from the signals' own times."""
        for item in decoded:
            if not isinstance(item, Signal):
                self.problems.drop(item.reason)
                continue
            time = item.time if at_s is None else at_s
            heard = self._heard.get((origin, item.device, item.name))
            if heard is None:
                if len(self._heard) >= MOST_SIGNALS:
                    self.problems.drop(f"only the first {MOST_SIGNALS} signals are listed")
                    continue
                if len(item.name) > _LONGEST_NAME or not (item.name + item.device).isprintable():
                    self.problems.drop(f"a name is unprintable, or over {_LONGEST_NAME} characters")
                    continue
                heard = Heard(origin, item, address or {}, item.value, item.value, time, time)
                self._heard[origin, item.device, item.name] = heard
            heard.latest, heard.last_s, heard.count = item, time, heard.count + 1
            heard.minimum, heard.maximum = min(heard.minimum, item.value), max(heard.maximum, item.value)
            heard.live |= not retained

    def place(self, origin: Origin) -> None:
        """For a port, whose protocol is known only once it has been heard."""
        for heard in self._heard.values():
            heard.origin = origin
