"""A list of actions to choose from."""

from collections.abc import Sequence
from functools import partial

from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.page import Action, Dialog


class Menu(Dialog):
    def __init__(self, title: str, actions: Sequence[Action]) -> None:
        self._title, self._actions, self._index = title, actions, 0

    def press(self, key: str) -> None:
        by_key = {action.key: action for action in self._actions}
        if key == "escape" or not self._actions:
            self.close()
        elif key in ("up", "down"):
            self._index = (self._index + (1 if key == "down" else -1)) % len(self._actions)
        elif key == "enter" or key in by_key:
            self._run(by_key.get(key, self._actions[self._index]))

    def paint(self, area: Area) -> None:
        area.on_click(self.close)
        pitch = 2 if 2 * len(self._actions) + 4 <= area.height else 1
        width = max(40, *(len(action.label) + 12 for action in self._actions), len(self._title) + 8)
        inside = area.middle(width, pitch * len(self._actions) + 4).box(self._title)
        first = max(0, self._index - (inside.height - 3))
        rows = inside.part(y=pitch - 1, height=inside.height - 1 - pitch)
        for y, action in enumerate(self._actions[first:]):
            row = rows.part(y=pitch * y, height=1)
            if first + y == self._index:
                row.fill(Ink.PANEL)
                row.text(0, 0, "►", Ink.ACCENT)
            row.text(2, 0, action.key, Ink.ACCENT, bold=True)
            row.text(5, 0, action.label)
            row.on_click(partial(self._run, action))
        inside.button(0, inside.height - 1, "esc", "Close", self.close)

    def _run(self, action: Action) -> None:
        self.close()
        action.run()
