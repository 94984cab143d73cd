"""One tool at work: what has been asked of it, and its latest answer."""

from collections.abc import Callable
from typing import Any

from pydantic import ValidationError

from daemon.messages.commands import Plan, Reply
from daemon.messages.state import State
from daemon.planning.page import Answer
from daemon.planning.tools import Tool
from tui.dashboard.desk import Desk
from tui.dashboard.page import order

# She has moved on from a plan when one of these has changed by more.
_GM_M, _DISPLACEMENT_SHARE, _HEEL_DEG, _TRIM_M = 0.02, 0.003, 1.0, 0.1


class Session:
    """`arguments` and `answer` always belong together: what is refused changes neither."""

    def __init__(self, desk: Desk, tool: Tool) -> None:
        self.tool = tool
        self.arguments: dict[str, Any] = {}
        self.answer: Answer | None = None
        self.refusal: str | None = None
        self.answered_s = 0.0
        self._desk = desk
        self._awaited: str | None = None
        self._asked_in: State | None = None

    @property
    def is_busy(self) -> bool:
        return self._awaited is not None

    @property
    def entries(self) -> list[dict[str, Any]]:
        return list(self.arguments.get("entries", []))

    def ask(self, arguments: dict[str, Any], refused: Callable[[str], bool] | None = None) -> None:
        """`refused` may show a refusal in its own way, and returns whether it did."""
        command, state = order(Plan, tool=self.tool.name, arguments=arguments), self._desk.watch.state

        def answered(reply: Reply) -> None:
            if reply.id != self._awaited:
                return
            self._awaited, text = None, reply.text.removeprefix("Refused: ")
            try:
                answer = Answer.model_validate(reply.data) if reply.ok else None
            except ValidationError:
                answer, text = None, "The monitor's answer cannot be read: update this display."
            if answer is not None:
                self.answer, self.arguments, self._asked_in = answer, dict(answer.arguments or arguments), state
                self.answered_s = self._desk.clock()
            elif not (refused and refused(text)):
                self.refusal = text

        self._awaited, self.refusal = command.id, None
        self._desk.send(command, answered)

    def is_overtaken(self, now: State) -> bool:
        """A test moves her on purpose, so it is never overtaken."""
        then = self._asked_in
        if then is None or self.tool.is_guided:
            return False
        most = (_GM_M, _HEEL_DEG, _TRIM_M, _DISPLACEMENT_SHARE * (_figures(then)[-1] or 0.0))
        return any(
            (old is None) != (new is None) or abs((new or 0.0) - (old or 0.0)) > limit
            for old, new, limit in zip(_figures(then), _figures(now), most, strict=True)
        )


def _figures(state: State) -> tuple[float | None, ...]:
    afloat = (state.loading.trim_m, state.loading.displacement_t) if state.loading else (None, None)
    return state.gm_m, state.listing.heel_deg, *afloat
