"""The spells in which the monitor was recording, the gaps between them, and a time axis over them."""

from dataclasses import dataclass
from typing import NamedTuple

from daemon.record.reading.catalogue import Catalogue, Part, duration_text

_TICKS_S = (
    10,
    30,
    60,
    120,
    300,
    600,
    900,
    1800,
    3600,
    7200,
    10_800,
    21_600,
    43_200,
    86_400,
    172_800,
    604_800,
    2_419_200,
)


@dataclass
class Spell:
    """Summaries follow each other at their interval, under one setting of the clock."""

    start_s: float
    end_s: float
    summaries: int = 1
    offset_s: float = 0.0
    """Where it starts on the axis."""


class Gap(NamedTuple):
    from_s: float
    to_s: float
    cause: str


class Timeline:
    """Spells are in the order recorded. A long gap or a step of the clock is drawn short, so it cannot squash them."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.spells: list[Spell] = []
        self.gaps: list[Gap] = []
        self._last: tuple[Part, int] | None = None
        for part in catalogue.parts:
            with catalogue.noting_damage(), part.open() as file:
                for at_ms, unix_s in file.summary_times():
                    if at_ms <= part.extent.last_ms and catalogue.selection.holds(unix_s):
                        self._add(part, at_ms, unix_s)
        self.recorded_s = sum(spell.end_s - spell.start_s for spell in self.spells)
        longest_s = max(self.recorded_s, 1.0) * min(0.06, 0.5 / max(len(self.gaps), 1))
        for before, spell in zip(self.spells, self.spells[1:], strict=False):
            gap_s = min(abs(spell.start_s - before.end_s), longest_s)
            spell.offset_s = before.offset_s + before.end_s - before.start_s + gap_s
        last = self.spells[-1] if self.spells else Spell(0, 0)
        self.length_s = max(last.offset_s + last.end_s - last.start_s, 1.0)

    def place(self, spell: Spell, unix_s: float) -> float:
        """From 0 at the left to 1 at the right."""
        return (spell.offset_s + unix_s - spell.start_s) / self.length_s

    def ticks(self) -> list[tuple[float, float]]:
        """Places with their round times, far enough apart for a label."""
        step_s = next((step for step in _TICKS_S if self.length_s / step <= 8), _TICKS_S[-1] * 3)
        ticks: list[tuple[float, float]] = []
        for spell in self.spells:
            times = range(-int(-spell.start_s // step_s) * step_s, int(spell.end_s) + 1, step_s)
            for unix_s in times or [spell.start_s]:
                if not ticks or self.place(spell, unix_s) - ticks[-1][0] > 0.09:
                    ticks.append((self.place(spell, unix_s), unix_s))
        return ticks

    def _add(self, part: Part, at_ms: int, unix_s: float) -> None:
        cause = self._last and self._break_before(*self._last, part, at_ms, unix_s)
        if cause:
            self.gaps.append(Gap(self.spells[-1].end_s, unix_s, cause))
        if cause or not self.spells:
            self.spells.append(Spell(unix_s, unix_s))
        else:
            self.spells[-1].end_s = max(unix_s, self.spells[-1].end_s)
            self.spells[-1].summaries += 1
        self._last = part, at_ms

    def _break_before(self, before: Part, before_ms: int, part: Part, at_ms: int, unix_s: float) -> str | None:
        if before.header.run != part.header.run:
            ending = "was stopped" if before.extent.ending == "stopped" else "was cut off (power loss or a crash)"
            return f"The monitor {ending}" + ("; the clock then read earlier" if unix_s < self.spells[-1].end_s else "")
        elapsed_s = (at_ms - before_ms) / 1000
        step_s = unix_s - self.spells[-1].end_s - elapsed_s
        if abs(step_s) > 5:
            return f"The clock stepped {'forward' if step_s > 0 else 'back'} by {duration_text(abs(step_s))}"
        interval_s = max(part.header.summary_interval_s, 60 if part.extent.thinned or before.extent.thinned else 0)
        return "The monitor ran, but there is no record of it" if elapsed_s > 2 * interval_s + 5 else None
