"""What an output may know of the running monitor, and the two shapes that an output can take."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, Protocol

from daemon.messages.alarms import Alarms
from daemon.messages.commands import Command, Reply
from daemon.messages.state import State

# How a part that runs by itself says what is wrong with it, or with None that it works.
Report = Callable[[str | None], None]


class Watch(Protocol):
    @property
    def alarms(self) -> Alarms: ...

    @property
    def last_event(self) -> int: ...

    @property
    def healthy(self) -> bool:
        """False once the monitor has stopped making progress, when its last state must not be passed on as live."""

    @property
    def counts(self) -> Mapping[str, int]:
        """Running totals, such as `readings`."""

    def recent_state(self) -> State:
        """A state no more than a fraction of a second old."""

    def carry_out(self, command: Command) -> Reply: ...


class Publication(NamedTuple):
    topic: str
    payload: bytes
    retain: bool = True
    qos: int = 0


class Publisher(Protocol):
    """An output that goes to the broker. It is asked after each state, with the monotonic time."""

    def due(self, watch: Watch, now_s: float) -> Iterable[Publication]: ...
