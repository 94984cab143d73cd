"""Plots against time as inline SVG. Lines differ by dash as well as colour, for printers without colour."""

import math
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from html import escape
from itertools import groupby, pairwise
from typing import NamedTuple

from daemon.record.report.digest import Bin, Digest
from daemon.record.report.timeline import Timeline

_WIDTH, _LEFT, _RIGHT = 760, 52, 28
_TOP, _BOTTOM = 8, 32
_STRIP = 44


class Line(NamedTuple):
    series: str
    label: str
    colour: str
    dashes: str = "none"
    width: float = 1.4


class Plot(NamedTuple):
    title: str
    lines: Sequence[Line]
    least_span: float
    """Keeps noise from filling the plot and looking like a change."""
    height: int = 170


def figure(digest: Digest, plot: Plot) -> str:
    """Empty if none of its values was ever known."""
    lines = [line for line in plot.lines if any(digest.series.get(line.series, []))]
    if not lines:
        return ""
    bins = [each for line in lines for each in digest.series[line.series] if each]
    levels = _levels(min(each.low for each in bins), max(each.high for each in bins), plot.least_span)
    bottom = plot.height - _BOTTOM
    decimals = max(math.ceil(-math.log10(levels[1] - levels[0]) - 1e-6), 0)

    def y(value: float) -> float:
        return bottom - (value - levels[0]) / (levels[-1] - levels[0]) * (bottom - _TOP)

    marks = list(_time_axis(digest.timeline, bottom))
    for level in levels:
        marks.append(f'<path class="{"grid" if level else "zero"}" d="M{_LEFT} {y(level):.1f}H{_x(1)}"/>')
        label = f"{level:.{decimals}f}".replace("-", "−")
        marks.append(f'<text x="{_LEFT - 6}" y="{y(level) + 4:.1f}" text-anchor="end">{label}</text>')
    for line in lines:
        path = ""
        for spell, run in groupby(digest.series[line.series], key=lambda each: each and each.spell):
            if spell is not None:
                path += "M" + "L".join(f"{_x(place)} {y(value):.1f}" for place, value in _points(run)) + "h.01"
        marks.append(f'<path class="line" {_stroke(line)} d="{path}"/>')
    key = "".join(
        f'<span><svg width="28" height="8"><path class="line" {_stroke(line)} d="M1 4H27"/></svg> '
        f"{escape(line.label)}</span>"
        for line in reversed(lines)
    )
    return _framed(plot.title, key, plot.height, marks)


def verdict_strip(digest: Digest) -> str:
    """The worse the verdict the taller its bar, so it reads without colour."""
    heights = {"safe": 6, "marginal": 13, "unknown": 13, "unsafe": 24}
    marks = list(_time_axis(digest.timeline, _STRIP))
    for _, spell in groupby(digest.verdicts, key=lambda each: each[0]):
        columns = list(spell)
        changes = [next(run) for _, run in groupby(columns, key=lambda each: each[2])]
        for (_, start, verdict), (_, end, _) in pairwise([*changes, columns[-1]]):
            size = f'width="{max(_x(end) - _x(start), 1):.1f}" height="{heights[verdict]}"'
            marks.append(f'<rect class="{verdict}" x="{_x(start)}" y="{_STRIP - heights[verdict]}" {size}/>')
    alarms_on_top = sorted(digest.raisings, key=lambda raising: raising[1] == "alarm")
    marks += [_flag(priority, _x(place), _TOP) for place, priority in alarms_on_top]
    key = "".join(
        f'<span><svg width="12" height="12"><rect class="{name}" y="{12 - height / 2}" width="12" height="12"/>'
        f"</svg> {name}</span>"
        for name, height in heights.items()
    )
    key += "".join(
        f'<span><svg width="12" height="12">{_flag(name, 6, 2)}</svg> {name} raised</span>'
        for name in ("warning", "alarm")
    )
    return _framed("Verdict", key, _STRIP + _BOTTOM, marks)


def _flag(priority: str, x: float, y: float) -> str:
    return f'<path class="{priority}" d="M{x - 4.5:.1f} {y}h9l-4.5 9z"/>'


def _framed(title: str, key: str, height: int, marks: list[str]) -> str:
    return (
        f"<figure><figcaption><b>{escape(title)}</b>{key}</figcaption>"
        f'<svg viewBox="0 0 {_WIDTH} {height}" role="img" aria-label="{escape(title)}">{"".join(marks)}</svg></figure>'
    )


def _time_axis(timeline: Timeline, bottom: int) -> Iterator[str]:
    for before, after in zip(timeline.spells, timeline.spells[1:], strict=False):
        left, right = _x(timeline.place(before, before.end_s)), _x(timeline.place(after, after.start_s))
        yield f'<rect class="gap" x="{left}" y="{_TOP}" width="{max(right - left, 1):.1f}" height="{bottom - _TOP}"/>'
    day = None
    for place, unix_s in timeline.ticks():
        moment, x = datetime.fromtimestamp(unix_s, UTC), _x(place)
        yield f'<path class="grid" d="M{x} {_TOP}V{bottom + 3}"/>'
        clock = moment.strftime("%H:%M:%S" if timeline.length_s <= 240 else "%H:%M")
        yield f'<text x="{x}" y="{bottom + 15}" text-anchor="middle">{clock}</text>'
        if moment.date() != day:
            day = moment.date()
            yield f'<text x="{x}" y="{bottom + 27}" text-anchor="middle">{day}</text>'


def _points(run: Iterator[Bin | None]) -> Iterator[tuple[float, float]]:
    last = 0.0
    for each in filter(None, run):
        values = sorted({each.low, each.high}, key=lambda value: abs(value - last))
        yield from ((each.place, value) for value in values)
        last = values[-1]


def _levels(low: float, high: float, least_span: float) -> list[float]:
    """Round values that enclose the range. What is never negative is not given a negative axis."""
    spare = max(least_span - (high - low), 0) / 2
    low, high = (max(low - spare, 0) if low >= 0 else low - spare), high + spare
    power = 10.0 ** math.floor(math.log10((high - low) / 5))
    step = next(power * factor for factor in (1, 2, 5, 10) if (high - low) / (power * factor) <= 5)
    return [round(index * step, 9) for index in range(math.floor(low / step), math.ceil(high / step) + 1)]


def _stroke(line: Line) -> str:
    return f'stroke="{line.colour}" stroke-width="{line.width}" stroke-dasharray="{line.dashes}"'


def _x(place: float) -> float:
    return round(_LEFT + place * (_WIDTH - _LEFT - _RIGHT), 1)
