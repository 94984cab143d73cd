"""Pages paint with inks, which say what a colour means. A palette gives each ink its colour."""

from enum import IntEnum, StrEnum, auto
from functools import cache

from rich.style import Style


class Ink(IntEnum):
    GROUND = 0
    PANEL = auto()
    RULE = auto()
    DIM = auto()
    TEXT = auto()
    GOOD = auto()
    CAUTION = auto()
    WARNING = auto()
    ALARM = auto()
    ON_ALARM = auto()
    ACCENT = auto()
    SECOND = auto()
    SHADE = auto()
    """The area under a curve."""
    DANGER = auto()
    """The wrong side of a limit."""
    SEA = auto()
    HULL = auto()
    BOTTOM = auto()
    HOUSE = auto()


class Palette(StrEnum):
    DAY = "day"
    DUSK = "dusk"
    NIGHT = "night"


class Depth(IntEnum):
    """How many colours the terminal has."""

    FULL = 0
    INDEXED = 1
    CONSOLE = 2


PALETTES: tuple[str, ...] = tuple(Palette)

# Day, dusk and night at each depth. The nearest of 256 colours would not do: it turns the night's red to orange.
# On the console, + is the bright one of a pair.
_COLOURS = {
    Ink.GROUND: "#f4f6f8 #0d1520 #000000  231 233  16  black    black    black",
    Ink.PANEL: "#dde4ea #1a2736 #140d07  254 235 233  blue     black    black",
    Ink.RULE: "#aab6c2 #33465b #36240f  249 238 235  +black   +black   +black",
    Ink.DIM: "#526170 #8497ab #86602f  241 103  94  white    cyan     yellow",
    Ink.TEXT: "#111b26 #d9e2ec #b98a4a  233 253 137  +white   white    yellow",
    Ink.GOOD: "#0a7540 #4cc790 #5c8f45   28  78  64  +green   green    green",
    Ink.CAUTION: "#806600 #e6cf5c #c4a020   94 221 178  +yellow  +yellow  +yellow",
    Ink.WARNING: "#b04e00 #f5a142 #d0741c  130 215 166  +yellow  +yellow  +yellow",
    Ink.ALARM: "#c4161c #ff5d5d #e0352b  160 203 160  +red     +red     +red",
    Ink.ON_ALARM: "#ffffff #140404 #000000  231  16  16  +white   +white   white",
    Ink.ACCENT: "#0b62a8 #5db4ee #a87a3c   25  75 136  +cyan    +cyan    yellow",
    Ink.SECOND: "#7a3fb0 #bd9bf0 #96606a   91 141  95  +magenta +magenta magenta",
    Ink.SHADE: "#c5dcf0 #1c3a55 #2b1d0c  153  24 234  blue     blue     black",
    Ink.DANGER: "#f3d0d0 #40202a #2a0b08  224  52  52  black    black    black",
    Ink.SEA: "#b5d6ee #143550 #0a1218  153  24 233  blue     blue     blue",
    Ink.HULL: "#3d4c5c #8fa3b8 #664722  239 110  94  white    white    yellow",
    Ink.BOTTOM: "#a8564e #7d4a50 #3d1c12  131  95  52  red      red      red",
    Ink.HOUSE: "#8798a8 #566b82 #3f2c15  246  60 236  cyan     cyan     yellow",
}

_FADED = {
    **dict.fromkeys(Ink, Ink.DIM),
    **{ink: ink for ink in (Ink.GROUND, Ink.PANEL, Ink.RULE)},
    **dict.fromkeys((Ink.SHADE, Ink.DANGER, Ink.SEA), Ink.PANEL),
    **dict.fromkeys((Ink.BOTTOM, Ink.HOUSE), Ink.RULE),
    Ink.ON_ALARM: Ink.GROUND,
}


def faded(ink: Ink) -> Ink:
    """The ink for the same thing once it is no longer live."""
    return _FADED[ink]


@cache
def style(palette: str, depth: Depth, ink: Ink, on: Ink, bold: bool) -> Style:
    column = PALETTES.index(palette) + len(PALETTES) * depth
    colour, ground = (_COLOURS[each].split()[column] for each in (ink, on))
    if depth == Depth.INDEXED:
        return Style(color=f"color({colour})", bgcolor=f"color({ground})", bold=bold)
    if depth == Depth.CONSOLE:
        # The console has no bright grounds, and shows bold by changing the colour.
        return Style(color=colour.replace("+", "bright_"), bgcolor=ground.removeprefix("+"))
    return Style(color=colour, bgcolor=ground, bold=bold)
