"""The keys and the signs, on one screen."""

from collections.abc import Sequence

from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.page import Dialog, Page

_KEYS = (
    ("a", "Acknowledge the top alert", "m", "Menu: mode, density, calibration"),
    ("s", "Silence for 30 s (F9 in a form)", "p", "Day, dusk or night palette"),
    ("↑↓", "Choose a row", "q", "Quit; the monitor runs on"),
)
# Column and row, the sign with its ink, and its meaning.
_SIGNS = (
    (0, 0, "▲ ALARM", Ink.ALARM, "Act now. Three beeps. It flashes until acknowledged."),
    (0, 1, "• WARNING", Ink.WARNING, "Attend now. Two beeps."),
    (38, 1, "■ CAUTION", Ink.CAUTION, "Be aware. Silent."),
    (0, 2, "▒▒▒", Ink.DIM, "Hatched is not live: stale, assumed or entered by hand."),
    (0, 3, "███◆███", Ink.SECOND, "A measured GM, and where the truth lies 9 times in 10."),
)


class Help(Dialog):
    def __init__(self, pages: Sequence[tuple[int, Page]]) -> None:
        self._pages = pages

    def press(self, key: str) -> None:
        self.close()

    def paint(self, area: Area) -> None:
        inside = area.middle(78, len(self._pages) + len(_KEYS) + _SIGNS[-1][1] + 5).box("Help: any key closes this")
        area.on_click(self.close)
        for y, (number, page) in enumerate(self._pages):
            inside.text(0, y, str(number), Ink.ACCENT, bold=True)
            inside.text(3, y, page.title, bold=True)
            inside.text(14, y, page.purpose)
        rest = inside.part(y=len(self._pages)).heading("Keys", "every button also takes a click or a touch", Ink.DIM)
        for y, row in enumerate(_KEYS):
            for x, key, purpose in ((0, *row[:2]), (38, *row[2:])):
                rest.text(x, y, key, Ink.ACCENT, bold=True)
                rest.text(x + 3, y, purpose)
        rest = rest.part(y=len(_KEYS)).heading("Signs")
        for x, y, sign, ink, meaning in _SIGNS:
            rest.text(x, y, sign, ink, bold=True)
            rest.text(x + 14, y, meaning)
