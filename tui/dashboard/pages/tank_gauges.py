"""Tanks as upright gauge glasses, where the screen has room to spare."""

from collections.abc import Sequence

from daemon.messages.state import TankState
from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.wording import BASES, figure, tank_title

_NARROWEST, _WIDEST = 7, 16


def paint_gauges(area: Area, tanks: Sequence[TankState]) -> None:
    area = area.heading("Levels").part(y=1)
    tiers = -(-len(tanks) // max(1, area.width // _NARROWEST))
    across = -(-len(tanks) // tiers)
    width = min(area.width // across, _WIDEST)
    rows = area.rows(*[1] * tiers)
    for index, tank in enumerate(tanks):
        _paint_gauge(rows[index // across].part(index % across * width, width=width - 1), tank)


def _paint_gauge(area: Area, tank: TankState) -> None:
    live = tank.basis == "live"
    ink = Ink.ALARM if tank.high_level else Ink.ACCENT if live else BASES[tank.basis][1]
    glass, caption = area.cut(area.height - 4)
    glass = glass.part(width=glass.width - 1)
    glass.fill(Ink.PANEL)
    steps = " ▄█" if area.plain else " ▁▂▃▄▅▆▇█"
    for y in range(glass.height):
        share = min(max(tank.percent / 100 * glass.height - y, 0), 1)
        glyph = steps[round(share * (len(steps) - 1))] if live else " ▒"[round(share)]
        glass.text(0, glass.height - 1 - y, glyph * glass.width, ink)
    arrow = "" if not tank.rate_t_h else "▲" if tank.rate_t_h > 0 else "▼"
    caption.text(0, 0, f"{figure(tank.percent, 0, '%')}{arrow}", Ink.TEXT if live else ink, bold=True)
    caption.part(y=1, height=2).paragraph(tank_title(tank), Ink.DIM)
