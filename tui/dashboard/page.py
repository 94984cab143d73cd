"""What a page, a dialog and an action are."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, TypeVar
from uuid import uuid4

from daemon.messages.commands import Command
from daemon.messages.state import State
from tui.dashboard.drawing.canvas import Area

if TYPE_CHECKING:
    from tui.dashboard.desk import Desk

Kind = TypeVar("Kind", bound=Command)


@dataclass(frozen=True)
class Action:
    key: str
    label: str
    run: Callable[[], object]
    commands: bool = False
    """It sends the monitor a command, so a read-only display does not offer it."""


class Page(ABC):
    title: ClassVar[str]
    purpose: ClassVar[str]
    """One line for the help."""

    def __init__(self, desk: "Desk") -> None:
        self.desk = desk

    def offered(self, state: State) -> bool:
        return True

    def actions(self, state: State) -> list[Action]:
        return []

    def press(self, key: str) -> None:  # noqa: B027 (most pages have no other keys)
        """A key that no action has."""

    @abstractmethod
    def paint(self, area: Area, state: State) -> None: ...


class Dialog(ABC):
    """Lies over the page, never over the top alert, and takes the keys until it is closed."""

    closed = False

    def close(self) -> None:
        self.closed = True

    @abstractmethod
    def paint(self, area: Area) -> None:
        """`area` is the whole page."""

    @abstractmethod
    def press(self, key: str) -> None:
        """A printable character, or a name such as `enter`."""


def order(kind: type[Kind], **values: object) -> Kind:
    """A command with an id of its own. Raises ValidationError."""
    return kind.model_validate({"id": uuid4().hex, **values})
