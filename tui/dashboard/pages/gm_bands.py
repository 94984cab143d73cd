"""Each view of GM as a band on one scale, against the limit."""

from dataclasses import dataclass

from daemon.messages.state import State
from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.drawing.plot import ticks
from tui.dashboard.wording import duration, figure, gm_figure, limit_words, sentence

OLD_AFTER_S = 600.0
_LABEL_WIDTH = 11


@dataclass(frozen=True)
class Band:
    label: str
    ink: Ink
    gm_m: float | None
    interval_m: tuple[float, float] | None = None
    note: str = ""
    """What qualifies the figure, or why there is none."""
    fresh: bool = True


def bands_of(state: State) -> list[Band]:
    bands = [_calculated(state)] if state.vessel.calculates else []
    bands.append(_rolling(state))
    if test := state.inclining:
        label, interval_m = "Turn" if test.source == "turn" else "Inclining", (test.gm_low_m, test.gm_high_m)
        bands.append(Band(label, Ink.SECOND, test.gm_m, interval_m, _age(test.age_s), test.age_s < OLD_AFTER_S))
    return bands


def _calculated(state: State) -> Band:
    if state.loading is None or state.loading.gm_m is None:
        reason = state.loading.reason if state.loading else state.gm_reason
        return Band("Calculated", Ink.ACCENT, None, note=reason or "no loading condition")
    stale = sum(tank.basis == "stale" for tank in state.tanks)
    note = f"{stale} stale tank{'s' * (stale > 1)}" if stale else ""
    return Band("Calculated", Ink.ACCENT, state.loading.gm_m, note=note, fresh=not stale)


def _rolling(state: State) -> Band:
    roll = state.roll
    if roll.gm_m is None or roll.gm_low_m is None or roll.gm_high_m is None:
        return Band("Rolling", Ink.SECOND, None, note=roll.reason or "no figure yet")
    fresh = roll.usable and (roll.age_s or 0) < OLD_AFTER_S
    notes = ([] if roll.calibrated else ["uncalibrated"]) + ([] if fresh else [_age(roll.age_s)])
    return Band("Rolling", Ink.SECOND, roll.gm_m, (roll.gm_low_m, roll.gm_high_m), ", ".join(notes), fresh)


def _age(age_s: float | None) -> str:
    return f"{duration(age_s)} old"


def paint_bands(area: Area, state: State, bands: list[Band]) -> None:
    """The last row is the scale; the bands share the others."""
    captions = [_caption(band, state.gm_required_m, brief=area.width < 90) for band in bands]
    caption_width = max([13, *(len(c) + len(b.note) + 2 for c, b in zip(captions, bands, strict=True) if c)])
    track = area.part(_LABEL_WIDTH, 0, area.width - _LABEL_WIDTH - min(caption_width, area.width // 2) - 2)
    scale = _Scale(state, bands, track.width)
    pitch = 2 if area.height == 2 * len(bands) > 2 else max(1, (area.height - 1) // len(bands))
    rows = track.part(height=pitch * len(bands) - (pitch == 2))
    scale.paint_ground(rows, track.part(y=rows.height))
    for index, (band, caption) in enumerate(zip(bands, captions, strict=True)):
        y = index * pitch + pitch // 2 - (pitch == 2)
        area.text(0, y, band.label, band.ink if band.gm_m is not None else Ink.DIM, bold=True)
        if band.gm_m is None:
            start = _LABEL_WIDTH + scale.limit_column + 2 if scale.limit_column < track.width // 2 else _LABEL_WIDTH
            area.text(start, y, f" {sentence(band.note)} ", Ink.DIM, Ink.GROUND)
            continue
        scale.paint_band(track.part(y=y, height=1), band, band.gm_m)
        x = area.text(_LABEL_WIDTH + track.width + 2, y, caption, Ink.TEXT if band.fresh else Ink.DIM, bold=True)
        area.text(x + 1, y, band.note, Ink.CAUTION)


def _caption(band: Band, required_m: float | None, brief: bool) -> str:
    if band.gm_m is None:
        return ""
    if band.interval_m is None:
        return gm_figure(band.gm_m, required_m, "m")
    interval = f"{figure(band.interval_m[0])}–{figure(band.interval_m[1], 2, 'm')}"
    return interval if brief else f"{gm_figure(band.gm_m, required_m, 'm')} ({interval.removesuffix(' m')})"


class _Scale:
    def __init__(self, state: State, bands: list[Band], width: int) -> None:
        self._state, self._width = state, width
        ends = [gm_m for band in bands if band.gm_m is not None for gm_m in band.interval_m or (band.gm_m,)]
        top = max(0.5, 1.05 * max(ends, default=0), 1.5 * (state.gm_required_m or 0))
        # Coarse steps keep the scale still while the figures wander.
        step = 0.25 if top < 1.5 else 1.0
        self._span = (min(0.0, min(ends, default=0) // step * step), -(-top // step) * step)
        self.limit_column = -1 if state.gm_required_m is None else self._column(state.gm_required_m)

    def _column(self, gm_m: float) -> int:
        return round((gm_m - self._span[0]) / (self._span[1] - self._span[0]) * (self._width - 1))

    def paint_ground(self, rows: Area, axis: Area) -> None:
        for y in range(rows.height):
            if rows.plain:
                rows.text(0, y, "·" * rows.width, Ink.RULE)
                rows.text(0, y, "░" * self.limit_column, Ink.ALARM)
            else:
                rows.part(y=y, height=1).fill(Ink.PANEL)
                rows.part(0, y, self.limit_column, 1).fill(Ink.DANGER)
            rows.put(self.limit_column, y, "║" if rows.plain else "┃", Ink.ALARM)
        label = ("▲ " if self.limit_column >= 0 else "") + limit_words(self._state)
        start = max(self.limit_column, 0)
        if start + len(label) > axis.width:
            label = f"{label[2:]} ▲"
            start = max(0, start - len(label) + 1)
        axis.text(start, 0, label, Ink.TEXT)
        for gm_m, number in ticks(self._span, axis.width // 7).items():
            x = max(0, min(self._column(gm_m) - len(number) // 2, axis.width - len(number)))
            if x + len(number) < start - 1 or x > start + len(label) + 1:
                axis.text(x, 0, number, Ink.DIM)

    def paint_band(self, row: Area, band: Band, gm_m: float) -> None:
        first, last = sorted(self._column(end) for end in band.interval_m or (0.0, gm_m))
        body = "▒" if not band.fresh else "█" if band.interval_m else "═" if row.plain else "━"
        for x in range(max(first, 0), min(last, row.width - 1) + 1):
            if x != self.limit_column:
                row.put(x, 0, body, band.ink)
        if band.interval_m:
            row.text(self._column(gm_m), 0, "◆", Ink.GROUND, band.ink)
        else:
            row.put(self._column(gm_m), 0, "█", band.ink)
