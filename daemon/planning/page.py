"""A tool's answer: figures for a script, and a page that a terminal or the display can lay out at its own size."""

from typing import Annotated, Literal

from pydantic import Field, JsonValue

from daemon.messages.base import FORMAT, Message

Status = Literal["info", "ok", "caution", "danger"]


class Text(Message):
    kind: Literal["text"] = "text"
    text: str
    status: Status = "info"


class Row(Message):
    cells: list[str]
    status: Status = "info"


class Table(Message):
    """`align` has `<` or `>` for each column. The first row is the heading."""

    kind: Literal["table"] = "table"
    align: str
    rows: list[Row]


class Curve(Message):
    label: str
    x: list[float]
    y: list[float]


class Chart(Message):
    """`points` are numbered from 1; `marks` are upright lines, by label."""

    kind: Literal["chart"] = "chart"
    x_label: str
    y_label: str
    curves: list[Curve] = Field(default=[])
    points: list[tuple[float, float]] = Field(default=[])
    marks: dict[str, float] = Field(default={})


class Polar(Message):
    """North is up, and speed grows outwards. Each ring is a string with a sign for each equal step of heading."""

    kind: Literal["polar"] = "polar"
    top_speed_kn: float
    rings: list[str]
    marks: dict[str, tuple[float, float]]
    """The heading and speed of each sign that stands alone."""
    key: dict[str, Text]


Block = Annotated[Text | Table | Chart | Polar, Field(discriminator="kind")]


class Offer(Message):
    """A command that the result suggests. It is sent only if the officer confirms the question."""

    label: str
    question: str
    command: str
    arguments: dict[str, JsonValue]


class Finding(Message):
    """What a tool works out."""

    status: Status
    text: str
    figures: dict[str, JsonValue] = Field(default={})
    blocks: list[Block] = Field(default=[])
    arguments: dict[str, JsonValue] | None = None
    """As asked, with any readings that were taken filled in. Send these back to go on."""
    offer: Offer | None = None
    record: str | None = None
    """The id of the event under which a running monitor puts the figures into the voyage record."""


class Answer(Finding):
    """The `data` of the reply to a `plan` command."""

    format: int = FORMAT
    tool: str
    vessel: str
    start: str
    """The condition that it starts from, in words."""
    live: bool
    assumptions: list[str] = Field(default=[])
    names: dict[str, dict[str, str]] = Field(default={})
    """What may be named in the arguments: under `tanks`, `weights` and `spaces`, a label for each id."""

    def as_json(self) -> dict[str, JsonValue]:
        head = self.model_dump(include={"format", "tool", "vessel", "start", "live", "status", "text", "assumptions"})
        return {**head, **self.figures, **self.model_dump(include={"arguments", "offer"})}
