"""A record boiled down to what the report shows. Memory does not grow with the number of summaries."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import chain, repeat

from pydantic_core import to_json

from daemon.messages.alarms import Event
from daemon.record.formats.summary import VERDICTS_BEST_FIRST, CriterionSummary, StateSummary
from daemon.record.reading.catalogue import Catalogue, Progress
from daemon.record.reading.rows import rows
from daemon.record.report.timeline import Timeline

_BINS = 700
_PRIORITIES = ("caution", "warning", "alarm")


@dataclass
class Bin:
    """The least and the greatest in one column of a plot, so that no dip is averaged away."""

    spell: int
    place: float
    low: float
    high: float


@dataclass
class CriterionHistory:
    title: str
    unit: str
    failed_s: float = 0.0
    failed: bool = False
    assessed: int = 0
    margin: float = math.inf
    worst: tuple[float, float, float] | None = None
    """The time, value and limit at the least margin."""

    def add(self, unix_s: float, criterion: CriterionSummary) -> None:
        value, limit, passed = criterion.value, criterion.limit, criterion.passed
        self.assessed += passed is not None
        self.failed |= passed is False
        if passed is not None and value is not None and limit is not None:
            margin = abs(value - limit) * (1 if passed else -1)
            if margin < self.margin:
                self.margin, self.worst = margin, (unix_s, value, limit)


@dataclass
class Episode:
    """One alert from when it was raised until it cleared, with the text of its highest priority."""

    id: str
    priority: str
    text: str
    raised_s: float
    acknowledged_s: float | None = None
    cleared_s: float | None = None


@dataclass
class Digest:
    timeline: Timeline
    series: dict[str, list[Bin | None]] = field(default_factory=lambda: defaultdict(list))
    """None stands where the value was not known."""
    verdicts: list[tuple[int, float, str]] = field(default_factory=list)
    """The spell, the place and the worst verdict of each column."""
    verdict_s: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    criteria: dict[str, CriterionHistory] = field(default_factory=dict)
    conditions: dict[str, None] = field(default_factory=dict)
    summaries: int = 0
    alerts_at_start: list[str] = field(default_factory=list)
    least_gm: tuple[float, StateSummary] | None = None
    episodes: list[Episode] = field(default_factory=list)
    raisings: dict[tuple[float, str], None] = field(default_factory=dict)
    """The place and priority of each alarm and warning."""
    other_events: list[Event] = field(default_factory=list)
    _latest: dict[str, Episode] = field(default_factory=dict)

    def add_summary(self, spell: int, unix_s: float, summary: StateSummary) -> None:
        place = round(self.timeline.place(self.timeline.spells[spell], unix_s) * _BINS) / _BINS
        if not self.summaries:
            self.alerts_at_start = [id for id in summary.alarms if id not in self._latest]
        self.summaries += 1
        for name, value in summary:
            is_unreliable = name.startswith("measured_draught") and not summary.draughts_reliable
            if value is None or is_unreliable or (name.startswith("expected_") and summary.power_in_range is False):
                self._add_value(name, spell, place, None)
            elif isinstance(value, float):
                self._add_value(name, spell, place, value)
        self._add_verdict(spell, place, summary.verdict)
        self.verdict_s.setdefault(summary.verdict, 0.0)
        if summary.condition:
            self.conditions[summary.condition] = None
        if summary.gm_m is not None and (not self.least_gm or summary.gm_m < (self.least_gm[1].gm_m or 0.0)):
            self.least_gm = unix_s, summary
        for id, criterion in summary.criteria.items():
            self.criteria.setdefault(id, CriterionHistory(criterion.title, criterion.unit)).add(unix_s, criterion)

    def add_time(self, summary: StateSummary, seconds: float) -> None:
        """A summary stands until the next one."""
        self.verdict_s[summary.verdict] += seconds
        for id, criterion in summary.criteria.items():
            self.criteria[id].failed_s += seconds * (criterion.passed is False)

    def add_event(self, event: Event) -> None:
        if event.kind != "alarm":
            self.other_events.append(event)
            return
        unix_s, episode = event.time.timestamp(), self._latest.get(event.id)
        clearing = event.state in ("rectified", "normal")
        if episode is None and clearing:
            self.other_events.append(event)  # It was raised before the period.
            return
        if episode is None or (episode.cleared_s is not None and not clearing):
            episode = self._latest[event.id] = Episode(event.id, event.priority or "caution", event.text, unix_s)
            self.episodes.append(episode)
        if clearing:
            if episode.cleared_s is not None and event.state == "normal":
                episode.acknowledged_s = episode.acknowledged_s or unix_s
            episode.cleared_s = episode.cleared_s or unix_s
        elif event.priority and _PRIORITIES.index(event.priority) > _PRIORITIES.index(episode.priority):
            episode.priority, episode.text, episode.acknowledged_s = event.priority, event.text, None
        if event.state == "unacknowledged":
            self.raisings[self.verdicts[-1][1] if self.verdicts else 0.0, episode.priority] = None
        if event.state == "acknowledged" and event.priority != "caution":
            episode.acknowledged_s = episode.acknowledged_s or unix_s

    def as_json(self) -> str:
        least_s, least = self.least_gm or (None, None)
        figures = {
            "recorded_s": round(self.timeline.recorded_s, 3),
            "verdict_s": {verdict: round(seconds, 3) for verdict, seconds in self.verdict_s.items()},
            "least_gm_m": least and least.gm_m,
            "least_gm_time_s": least_s,
            "criteria": [
                {
                    "id": id,
                    "title": each.title,
                    "unit": each.unit,
                    "failed": each.failed,
                    "failed_s": round(each.failed_s, 3),
                }
                | {"assessed_share": round(each.assessed / self.summaries, 4)}
                | dict(zip(("time_s", "value", "limit"), each.worst or (None,) * 3, strict=True))
                for id, each in self.criteria.items()
            ],
            "alerts": self.episodes,
            "departure_checks": [event for event in self.other_events if event.id == "departure-check"],
            "gaps": [gap._asdict() for gap in self.timeline.gaps],
        }
        return to_json(figures, inf_nan_mode="null").decode()

    def _add_value(self, name: str, spell: int, place: float, value: float | None) -> None:
        bins = self.series[name]
        last = bins[-1] if bins else None
        same = next((each for each in bins[-2:] if each and (each.spell, each.place) == (spell, place)), None)
        if value is None:
            bins += [None] if last else []
        elif same:
            same.low, same.high = min(same.low, value), max(same.high, value)
        else:
            bins.append(Bin(spell, place, value, value))

    def _add_verdict(self, spell: int, place: float, verdict: str) -> None:
        if self.verdicts and self.verdicts[-1][:2] == (spell, place):
            verdict = max(verdict, self.verdicts.pop()[2], key=VERDICTS_BEST_FIRST.index)
        self.verdicts.append((spell, place, verdict))


def digest(catalogue: Catalogue, progress: Progress) -> Digest:
    result = Digest(Timeline(catalogue))
    spells = chain.from_iterable(repeat(index, spell.summaries) for index, spell in enumerate(result.timeline.spells))
    last: tuple[int, float, StateSummary] | None = None
    for _, unix_s, content in rows(catalogue, ["summaries", "events"], progress):
        if isinstance(content, Event):
            result.add_event(content)
        elif isinstance(content, StateSummary) and (spell := next(spells, None)) is not None:
            if last and last[0] == spell:
                result.add_time(last[2], max(unix_s - last[1], 0.0))
            result.add_summary(spell, unix_s, content)
            last = spell, unix_s, content
    return result
