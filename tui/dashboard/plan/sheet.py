"""An answer on the screen: its verdict stays in sight, and the rest scrolls."""

from functools import partial

from daemon.planning.page import Answer
from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.plan.session import Session
from tui.planning.layout import page_lines, verdict_lines
from tui.planning.pictures import Line, Look

_INKS: dict[Look, Ink] = {
    "heading": Ink.DIM,
    "info": Ink.TEXT,
    "ok": Ink.SECOND,  # Green is kept for the live ship.
    "caution": Ink.CAUTION,
    "danger": Ink.ALARM,
}
_OVERTAKEN = "▲ OUT OF DATE: she has changed since this was worked out. Press r."
_BRAILLE = dict.fromkeys(range(0x2801, 0x2900), "·")


class Sheet:
    def __init__(self) -> None:
        self._first, self._rows = 0, 1
        self._laid: tuple[Answer, int, list[Line]] | None = None

    def press(self, key: str) -> None:
        page = max(self._rows - 1, 1)
        self._first += {
            "up": -1,
            "down": 1,
            "pageup": -page,
            "pagedown": page,
            " ": page,
            "home": -999,
            "end": 999,
        }.get(key, 0)

    def paint(self, area: Area, session: Session, is_overtaken: bool) -> None:
        answer = session.answer
        if session.refusal:
            area = area.paragraph(f"▲ NO ANSWER. {session.refusal}", Ink.WARNING, bold=True).part(y=1)
        if answer is None:
            return
        if is_overtaken:
            area = area.paragraph(_OVERTAKEN, Ink.WARNING, bold=True)
        verdict = verdict_lines(answer, area.width)
        _paint_lines(area, verdict, bold=True)
        self._paint_page(area.part(y=len(verdict)), answer)
        if is_overtaken or session.refusal or session.is_busy:
            area.fade()

    def _paint_page(self, area: Area, answer: Answer) -> None:
        rule, body = area.cut(1)
        if self._laid is None or self._laid[0] is not answer or self._laid[1] != body.width:
            self._first = 0
            self._laid = answer, body.width, page_lines(answer, body.width, min(body.height, 27))
        lines, self._rows = self._laid[2], body.height
        self._first = max(min(self._first, len(lines) - body.height), 0)
        _paint_lines(body, lines[self._first : self._first + body.height])
        rule.text(0, 0, "─" * rule.width, Ink.RULE)
        if len(lines) > body.height:
            below = len(lines) - body.height - self._first
            rule.right(0, f" {'↑ ' * bool(self._first)}{f'↓ {below} more lines' if below else 'end'}", Ink.ACCENT)
            for half, key in zip(area.rows(1, 1), ("pageup", "pagedown"), strict=True):
                half.on_click(partial(self.press, key))


def _paint_lines(area: Area, lines: list[Line], bold: bool = False) -> None:
    for y, line in enumerate(lines):
        x = 0
        for text, look in line:
            x = area.text(x, y, text.translate(_BRAILLE) if area.plain else text, _INKS[look], bold=bold)
