"""Where the display gets its messages from: a broker, a record, or anything else of this shape."""

from typing import Protocol

from daemon.messages.base import Message
from daemon.messages.commands import Command


class Receiver(Protocol):
    def receive(self, vessel_id: str, topic: str, payload: bytes | Message, retained: bool = False) -> None:
        """`topic` is the part after the vessel's id, such as `state`."""

    def link(self, problem: str | None) -> None:
        """Why nothing can arrive, or None once it can."""


class Feed(Protocol):
    async def run(self, receiver: Receiver) -> None:
        """Deliver messages until cancelled."""

    async def send(self, vessel_id: str, command: Command) -> None:
        """Raises ConnectionError if the command cannot go. Its reply comes as a message on `reply`."""


class Playback(Protocol):
    """The controls of a feed that plays a record. Times are Unix seconds."""

    paused: bool
    speed: float
    seeking: bool
    """The figures delivered so far are not yet those of `position_s`."""

    @property
    def start_s(self) -> float: ...

    @property
    def end_s(self) -> float: ...

    @property
    def position_s(self) -> float: ...

    def seek(self, unix_s: float) -> None:
        """Returns at once; the feed catches up as it runs."""
