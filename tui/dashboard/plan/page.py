"""The Plan page: a list of tools, or one tool's answer, inside a frame that no live page has."""

from functools import partial

from daemon.messages.commands import COMMANDS
from daemon.messages.state import State
from daemon.planning.page import Offer
from daemon.planning.tools import TOOLS, Tool
from tui.dashboard.desk import Desk
from tui.dashboard.dialogs.menu import Menu
from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.orders import confirm
from tui.dashboard.page import Action, Page, order
from tui.dashboard.plan.forms import add_entry, edit_settings
from tui.dashboard.plan.session import Session
from tui.dashboard.plan.sheet import Sheet
from tui.dashboard.wording import duration
from tui.planning.fields import questions

_BANNER = "PLAN - NOT THE LIVE SHIP"


class PlanPage(Page):
    title = "Plan"
    purpose = "Try it first: what if, ballast advice, surveys, damage"

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._sessions: dict[str, Session] = {}
        self._open: Session | None = None
        self._vessel_id = ""
        self._chosen = 0
        self._sheet = Sheet()

    def offered(self, state: State) -> bool:
        return not self.desk.read_only

    def actions(self, state: State) -> list[Action]:
        session = self._open
        if session is None:
            return []
        tool, offer = session.tool, session.answer.offer if session.answer else None
        is_idle = not session.is_busy
        possible = [
            (True, Action("t", "Tools", partial(self._show, None))),
            (is_idle and tool.entry_kinds, Action("n", f"New {tool.entry}", partial(self._add, session), True)),
            (is_idle and session.entries, Action("u", "Undo", partial(self._undo, session), True)),
            (
                is_idle and questions(tool.arguments),
                Action("e", "Edit", partial(edit_settings, self.desk, session), True),
            ),
            (
                is_idle and not (offer and tool.is_guided),
                Action("r", "Again", partial(session.ask, session.arguments), True),
            ),
            (is_idle and session.entries, Action("x", "Clear", partial(self._begin, tool), True)),
        ]
        actions = [action for is_possible, action in possible if is_possible]
        if offer and is_idle:
            actions.append(Action("c", offer.label, partial(self._propose, tool, offer), True))
        return actions

    def press(self, key: str) -> None:
        tools = list(TOOLS.values())
        if self._open is not None:
            self._sheet.press(key)
            self._open = None if key == "escape" else self._open
        elif key in ("up", "down"):
            self._chosen = (self._chosen + (1 if key == "down" else -1)) % len(tools)
        elif key == "enter":
            self._choose(tools[self._chosen])

    def paint(self, area: Area, state: State) -> None:
        if state.vessel.id != self._vessel_id:
            self._sessions, self._open, self._vessel_id = {}, None, state.vessel.id
        session = self._open
        inside = _paint_frame(area, session.tool.title if session else "Choose a tool", self._age(session))
        if session is None:
            self._paint_tools(inside)
        else:
            self._sheet.paint(inside, session, session.is_overtaken(state))

    def _age(self, session: Session | None) -> str:
        if session and session.is_busy:
            return "calculating…"
        return f"made {duration(self.desk.clock() - session.answered_s)} ago" if session and session.answer else ""

    def _paint_tools(self, area: Area) -> None:
        rest = area.part(y=1).paragraph("Each starts from the ship as she is now, and alters nothing unasked.", Ink.DIM)
        pitch = 2 if rest.height > 2 * len(TOOLS) else 1
        for index, tool in enumerate(TOOLS.values()):
            row = rest.part(y=1 + pitch * index, height=1)
            row.on_click(partial(self._choose, tool))
            row.text(0, 0, "►" * (index == self._chosen), Ink.SECOND)
            row.button(2, 0, tool.key, f"{tool.title:<16}", partial(self._choose, tool))
            row.text(24, 0, tool.purpose, Ink.DIM)

    def _show(self, session: Session | None) -> None:
        self._open, self._sheet = session, Sheet()

    def _choose(self, tool: Tool) -> None:
        self._chosen = list(TOOLS).index(tool.name)
        session = self._sessions.get(tool.name)
        if session is None or not session.entries:
            self._begin(tool)
        else:
            self._show(session)

    def _begin(self, tool: Tool) -> None:
        session = self._sessions[tool.name] = Session(self.desk, tool)
        self._show(session)
        if any(question.required for question in questions(tool.arguments)):
            edit_settings(self.desk, session)
        else:
            session.ask({})

    def _add(self, session: Session) -> None:
        kinds = session.tool.entry_kinds
        if len(kinds) == 1:
            add_entry(self.desk, session, *kinds)
            return
        keys: list[str] = []
        for name in kinds:
            keys.append(next(letter for letter in name + "abcdefghijklmnopqrstuvwxyz" if letter not in keys))
        choices = [
            Action(
                key, (kind.__doc__ or name).split(":")[0].split(";")[0], partial(add_entry, self.desk, session, name)
            )
            for key, (name, kind) in zip(keys, kinds.items(), strict=True)
        ]
        self.desk.open(Menu(f"PLAN: new {session.tool.entry}", choices))

    def _undo(self, session: Session) -> None:
        session.ask(session.arguments | {"entries": session.entries[:-1]})

    def _propose(self, tool: Tool, offer: Offer) -> None:
        command = order(COMMANDS[offer.command], **offer.arguments)
        confirm(self.desk, f"{tool.title}: this alters the LIVE monitor", command, offer.question)


def _paint_frame(area: Area, title: str, note: str) -> Area:
    """Solid above and hatched down both sides, so that it is told from a live page without colour."""
    top, rest = area.cut(1)
    top.fill(Ink.SECOND)
    x = top.text(1, 0, _BANNER, Ink.GROUND, bold=True)
    top.right(0, f"{note} ", Ink.GROUND).text(x + 3, 0, title, Ink.GROUND)
    for y in range(rest.height):
        rest.put(0, y, "▒", Ink.SECOND)
        rest.put(rest.width - 1, y, "▒", Ink.SECOND)
    return rest.inset(2)
