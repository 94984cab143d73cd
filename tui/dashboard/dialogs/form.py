"""A form, and the question that is put before anything is changed."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from pydantic import ValidationError

from tui.dashboard.dialogs.fields import Field
from tui.dashboard.drawing.canvas import Area, wrap
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.page import Dialog

Values = dict[str, Any]
_WIDTH = 74


class Form(Dialog):
    """`submit` gets the values by name. If it raises ValueError, the form stays open and says why."""

    def __init__(self, title: str, fields: Sequence[Field], submit: Callable[[Values], object], note: str = "") -> None:
        self.title, self.error = title, ""
        self._fields, self._submit, self._note = fields, submit, note
        self._focus = 0

    def press(self, key: str) -> None:
        last = self._focus >= len(self._fields) - 1
        if key == "escape":
            self.close()
        elif key == "enter" and last:
            self._finish()
        elif self._fields and key in ("enter", "tab", "down", "shift+tab", "up"):
            self._focus = (self._focus + (-1 if key in ("shift+tab", "up") else 1)) % len(self._fields)
        elif self._fields:
            self._fields[self._focus].press(key)

    def paint(self, area: Area) -> None:
        note_rows = len(wrap(self._note, _WIDTH - 4))
        key_rows = max((len(field.touch_keys) for field in self._fields), default=0)
        fixed = 7 + note_rows + key_rows
        pitch = 2 if fixed + 2 * len(self._fields) <= area.height else 1
        inside = area.middle(_WIDTH, fixed + pitch * len(self._fields)).box(self.title)
        rest = inside.paragraph(self._note, Ink.DIM).part(y=1)
        indent = 3 + max((len(field.label) for field in self._fields), default=0)
        for index, field in enumerate(self._fields):
            row, focused = rest.part(y=pitch * index, height=1), index == self._focus
            row.on_click(partial(setattr, self, "_focus", index))
            row.text(0, 0, f"{'►' if focused else ' '} {field.label}", Ink.ACCENT if focused else Ink.TEXT)
            field.paint(row.part(indent), focused)
        rest = rest.part(y=pitch * len(self._fields))
        rest.part(height=2).paragraph(self.error and f"▲ {self.error}", Ink.WARNING, bold=True)
        self._paint_touch_keys(rest.part(y=2, height=key_rows))
        x = inside.button(0, inside.height - 1, "enter", "OK", self._finish)
        inside.button(x, inside.height - 1, "esc", "Cancel", self.close)

    def _paint_touch_keys(self, area: Area) -> None:
        for y, keys in enumerate(self._fields[self._focus].touch_keys if self._fields else ()):
            x = 0
            for key in [*keys, *(["backspace"] if y == 0 else [])]:
                label = {" ": "space", "backspace": "erase"}.get(key, key)
                x = area.button(x, y, "", label, partial(self.press, key))

    def _finish(self) -> None:
        values: Values = {}
        for index, field in enumerate(self._fields):
            try:
                values[field.name] = field.read()
            except ValueError as error:
                self._focus, self.error = index, f"{field.label}: {error}."
                return
        try:
            self._submit(values)
        except ValidationError as error:
            self._blame(error)
        except ValueError as error:
            self.error = str(error)
        else:
            self.error = ""
            self.close()

    def _blame(self, error: ValidationError) -> None:
        fault = error.errors()[0]
        self.error = f"{fault['msg'].removeprefix('Value error, ')}."
        for index, field in enumerate(self._fields):
            if field.name in fault["loc"]:
                self._focus, self.error = index, f"{field.label}: {self.error.removeprefix('Input ')}"


class Confirmation(Dialog):
    """Enter does not confirm, so that one press too many at the end of a form changes nothing."""

    def __init__(
        self, title: str, question: str, confirm: Callable[[], object], back: Callable[[], object] | None = None
    ) -> None:
        self._title, self._question, self._confirm, self._back = title, question, confirm, back

    def press(self, key: str) -> None:
        if key in ("y", "Y"):
            self.close()
            self._confirm()
        elif key in ("n", "N", "escape"):
            self.close()
            if self._back:
                self._back()

    def paint(self, area: Area) -> None:
        inside = area.middle(_WIDTH, 6 + len(wrap(self._question, _WIDTH - 4))).box(self._title, Ink.CAUTION)
        inside.part(y=1, height=inside.height - 3).paragraph(self._question, bold=True)
        x = inside.button(0, inside.height - 1, "y", "Confirm", partial(self.press, "y"))
        inside.button(x, inside.height - 1, "n", "Go back", partial(self.press, "n"))
