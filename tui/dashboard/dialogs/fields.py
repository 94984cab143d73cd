"""The lines of a form."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import partial
from typing import ClassVar

from sensors.text.numbers import parse_number
from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink

_LONGEST = 200


class Field(ABC):
    touch_keys: ClassVar[tuple[str, ...]] = ()
    """Rows of keys to put on the screen, for a display with no keyboard."""

    def __init__(self, name: str, label: str) -> None:
        self.name, self.label = name, label

    @abstractmethod
    def read(self) -> object:
        """Raises ValueError with what to tell the officer."""

    @abstractmethod
    def press(self, key: str) -> None: ...

    @abstractmethod
    def paint(self, area: Area, focused: bool) -> None: ...


class Words(Field):
    """What is there at first is replaced by typing, or edited after a cursor key or a backspace."""

    touch_keys: ClassVar[tuple[str, ...]] = ("1234567890-. ", "abcdefghijklm", "nopqrstuvwxyz")

    def __init__(self, name: str, label: str, value: str = "", optional: bool = False) -> None:
        super().__init__(name, label)
        self._text, self._cursor, self._untouched, self._optional = value, len(value), True, optional

    def read(self) -> object:
        if not self._text.strip() and not self._optional:
            raise ValueError("fill this in")
        return self._text.strip() or None

    def press(self, key: str) -> None:
        before, after = self._text[: self._cursor], self._text[self._cursor :]
        if len(key) == 1:
            if self._untouched:
                before = after = ""
            before += key if len(before + after) < _LONGEST else ""
        before, after = {
            "backspace": (before[:-1], after),
            "delete": (before, after[1:]),
            "left": (before[:-1], before[-1:] + after),
            "right": (before + after[:1], after[1:]),
            "home": ("", before + after),
            "end": (before + after, ""),
            "ctrl+u": ("", ""),
        }.get(key, (before, after))
        self._text, self._cursor, self._untouched = before + after, len(before), False

    def paint(self, area: Area, focused: bool) -> None:
        area.fill(Ink.PANEL)
        if area.plain:
            area.text(0, 0, "_" * area.width, Ink.RULE)
        if not focused:
            area.text(0, 0, self._text or ("optional" if self._optional else ""), Ink.TEXT if self._text else Ink.DIM)
            return
        before, after = self._text[: self._cursor], self._text[self._cursor :]
        while before and area.measure(before) > area.width - 2:
            before = before[1:]
        x = area.text(0, 0, before, bold=True)
        area.text(area.text(x, 0, after[:1] or " ", Ink.GROUND, Ink.ACCENT), 0, after[1:], bold=True)


class Number(Words):
    touch_keys = ("1234567890.-",)

    def __init__(
        self, name: str, label: str, unit: str = "", value: float | None = None, optional: bool = False
    ) -> None:
        super().__init__(name, label, "" if value is None else f"{value:.10g}", optional)
        self._unit = unit

    def read(self) -> float | None:
        if super().read() is None:
            return None
        number = parse_number(self._text)
        if number is None:
            raise ValueError(f"{self._text.strip()} is not a number")
        return number

    def paint(self, area: Area, focused: bool) -> None:
        super().paint(area.part(width=12), focused)
        area.text(13, 0, self._unit, Ink.DIM)


class Choice(Field):
    """`options` gives the value for each label. The arrows step through them, and typing spells one out."""

    def __init__(self, name: str, label: str, options: Mapping[str, object], value: object = None) -> None:
        super().__init__(name, label)
        self._labels, self._values = list(options), list(options.values())
        self._index = self._values.index(value) if value in self._values else 0
        self._typed = ""

    def read(self) -> object:
        if not self._values:
            raise ValueError("there is nothing to choose")
        return self._values[self._index]

    def press(self, key: str) -> None:
        count = len(self._labels)
        onward = [(self._index + step) % count for step in range(1, count + 1)]
        typed, self._typed = self._typed + key.lower(), ""
        spelt = [index for index in range(count) if self._labels[index].lower().startswith(typed)]
        if len(key) == 1 and len(typed) > 1 and spelt:
            found, self._typed = spelt, typed
        elif key in ("right", " "):
            found = onward
        elif key == "left":
            found = onward[-2:]
        else:
            found = [index for index in onward if self._labels[index][:1].lower() == key.lower()]
            self._typed = key.lower() if found else ""
        self._index = found[0] if found else self._index

    def paint(self, area: Area, focused: bool) -> None:
        area.fill(Ink.PANEL)
        area.text(0, 0, " ◄", Ink.ACCENT)
        area.right(0, "► ", Ink.ACCENT)
        area.inset(3).text(0, 0, self._labels[self._index] if self._labels else "", bold=focused)
        area.part(width=3).on_click(partial(self.press, "left"))
        area.part(area.width - 3).on_click(partial(self.press, "right"))
