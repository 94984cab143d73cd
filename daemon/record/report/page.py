"""The report's page. It has no scripts and loads nothing, and every text from the record is escaped."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from html import escape
from importlib.metadata import version
from importlib.resources import files
from typing import NamedTuple

from pydantic import JsonValue

from daemon.messages.alarms import Event
from daemon.record.formats import layout
from daemon.record.formats.chain import Chain
from daemon.record.reading.catalogue import Catalogue, clock_text, duration_text
from daemon.record.report.digest import CriterionHistory, Digest, Episode
from daemon.record.report.plots import Line, Plot, figure, verdict_strip

_BLACK, _BLUE, _ORANGE, _RED = "#14202b", "#1565c0", "#d9730d", "#b3261e"
_DASHED, _DOTTED = "6 4", "1 3.5"
_MOST_ROWS = 2000

_PLOTS = (
    Plot(
        "GM, m",
        [
            Line("gm_required_m", "required", _RED, _DASHED),
            Line("gm_roll_m", "from the roll period", _ORANGE, _DOTTED, 1.8),
            Line("gm_calculated_m", "calculated", _BLUE, width=1.0),
            Line("gm_m", "governing", _BLACK, width=2.0),
        ],
        least_span=0.2,
        height=210,
    ),
    Plot(
        "Draughts, m",
        [
            Line("measured_draught_aft_m", "aft, gauged", _ORANGE, _DOTTED, 2.4),
            Line("measured_draught_fwd_m", "forward, gauged", _BLUE, _DOTTED, 2.4),
            Line("draught_aft_m", "aft, calculated", _ORANGE, _DASHED),
            Line("draught_fwd_m", "forward, calculated", _BLUE),
        ],
        least_span=0.2,
    ),
    Plot(
        "Roll and heel, degrees",
        [
            Line("heel_deg", "steady heel, + to starboard", _BLACK, width=2.0),
            Line("roll_amplitude_deg", "roll amplitude", _BLUE, width=1.0),
        ],
        least_span=4,
    ),
    Plot("Natural roll period, s", [Line("roll_period_s", "measured", _BLUE)], least_span=2, height=130),
    Plot(
        "Power, kW",
        [Line("expected_power_kw", "expected", _BLACK, _DASHED), Line("measured_power_kw", "measured", _BLUE)],
        least_span=10,
    ),
    Plot(
        "Shaft revolutions a minute",
        [Line("expected_rpm", "expected", _BLACK, _DASHED), Line("measured_rpm", "measured", _BLUE)],
        least_span=10,
        height=130,
    ),
    Plot(
        "Added resistance, %", [Line("added_resistance_percent", "in steady running", _BLUE)], least_span=10, height=130
    ),
)


class _Row(NamedTuple):
    cells: Sequence[str]
    bad: bool = False


def page(catalogue: Catalogue, digest: Digest) -> str:
    headers = [part.header for part in catalogue.parts]
    title = escape(f"Voyage report: {', '.join(dict.fromkeys(header.vessel_name for header in headers))}")
    checks = [event for event in digest.other_events if event.id == "departure-check"]
    others = [event for event in digest.other_events if event.id not in ("departure-check", "record-sealed")]
    body = [
        f"<h1>{title}</h1>",
        _facts(_overview(catalogue, digest)),
        "<h2>Stability</h2>",
        *_figures(digest),
        "<h2>Criteria</h2>",
        _table(
            ["Criterion", "Result", "At its worst", "Limit", "When"],
            [_criterion(id, history, digest.summaries) for id, history in digest.criteria.items()],
            "No criterion was assessed.",
        ),
        "<h2>Alerts</h2>",
        _table(
            ["Raised", "Priority", "Alert", "Acknowledged", "Cleared"],
            list(map(_alert, digest.episodes)),
            "None was raised.",
        ),
        "<h2>Departure checks</h2>",
        "".join(map(_departure_check, checks)) or "<p>None was made.</p>",
        "<h2>Gaps</h2>",
        _table(["From", "To", "Cause"], list(_gaps(catalogue, digest)), "None."),
        "<h2>Entries and other events</h2>",
        _table(["Time", "No.", "Event"], [_Row([_time(e), str(e.number), e.text]) for e in others], "None."),
        f"<footer>{escape(_provenance(catalogue))}</footer>",
    ]
    style = files(__package__).joinpath("style.css").read_text(encoding="utf-8")
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{title}</title><style>{style}</style></head><body>\n" + "\n".join(body) + "\n</body></html>\n"
    )


def _overview(catalogue: Catalogue, digest: Digest) -> Iterator[tuple[str, str]]:
    spells = digest.timeline.spells
    if voyages := dict.fromkeys(part.header.voyage for part in catalogue.parts if part.header.voyage):
        yield "Voyage", ", ".join(voyages)
    if spells:
        yield "Period, UTC", f"{clock_text(spells[0].start_s)} to {clock_text(spells[-1].end_s)}"
    yield "Recorded", f"{duration_text(digest.timeline.recorded_s)}; gaps: {len(list(_gaps(catalogue, digest)))}"
    if digest.conditions:
        yield "Loading", ", ".join(digest.conditions)
    if digest.least_gm:
        unix_s, summary = digest.least_gm
        required = "not known" if summary.gm_required_m is None else f"{summary.gm_required_m:.2f} m"
        basis = ", ".join(filter(None, (summary.gm_source, summary.gm_basis)))
        yield "Least GM", f"{summary.gm_m:.2f} m ({basis}) at {clock_text(unix_s)}; required {required}"
    else:
        yield "Least GM", "GM was never known"
    yield "Verdict", "; ".join(f"{name} for {duration_text(s)}" for name, s in digest.verdict_s.items()) or "none"
    counts = [
        sum(episode.priority == priority for episode in digest.episodes) for priority in ("alarm", "warning", "caution")
    ]
    yield "Alerts", "alarms: {}; warnings: {}; cautions: {}".format(*counts)
    if standing := digest.alerts_at_start:
        yield "Standing at the start", ", ".join(standing)


def _figures(digest: Digest) -> Iterator[str]:
    if not digest.summaries:
        yield "<p>No state summary falls in this period.</p>"
        return
    yield verdict_strip(digest)
    yield from (figure(digest, plot) for plot in _PLOTS)
    yield (
        '<p class="note">Times are UTC. A line breaks where its value was not known; gauged draughts are drawn only '
        "while reliable, and expected power only within its method's range. Grey bands are gaps in the record, and "
        "long ones are drawn short.</p>"
    )


def _criterion(id: str, history: CriterionHistory, summaries: int) -> _Row:
    results = [f"FAILED for {duration_text(history.failed_s)}"] if history.failed else []
    if history.assessed < summaries:
        share = max(round(100 * (1 - history.assessed / summaries)), 1)
        results += ["not assessed"] if not history.assessed else [f"not assessed {share} % of the time"]
        results += ["otherwise met"] if history.assessed and not history.failed else []
    cells = [history.title or id, "; ".join(results) or "met throughout", "–", "–", "–"]
    if history.worst:
        unix_s, value, limit = history.worst
        cells[2:] = _measure(value, history.unit), _measure(limit, history.unit), clock_text(unix_s)
    return _Row(cells, history.failed)


def _measure(value: float, unit: str) -> str:
    return (f"{value:.1f}°" if unit == "°" else f"{value:.3f} {unit}").replace("-", "−")


def _alert(episode: Episode) -> _Row:
    def after(unix_s: float | None, otherwise: str) -> str:
        if unix_s is None:
            return otherwise
        return f"after {duration_text(unix_s - episode.raised_s)}" if unix_s >= episode.raised_s else clock_text(unix_s)

    acknowledged = after(episode.acknowledged_s, "–" if episode.priority == "caution" else "no")
    text = f"{episode.id}: {episode.text}"
    cells = [
        clock_text(episode.raised_s),
        episode.priority,
        text,
        acknowledged,
        after(episode.cleared_s, "not cleared"),
    ]
    return _Row(cells, episode.priority == "alarm")


def _departure_check(event: Event) -> str:
    return f"<h3>{_time(event)}</h3><p>{escape(event.text)}</p>{_facts(_flattened(event.data))}"


def _flattened(data: dict[str, JsonValue]) -> Iterator[tuple[str, str]]:
    for key, value in data.items():
        for index, each in enumerate(value if isinstance(value, list) else [value]):
            yield "" if index else key.replace("_", " ").capitalize(), _plain(each)


def _plain(value: JsonValue) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{key.replace('_', ' ')}: {_plain(each)}" for key, each in value.items() if each is not None)
    if isinstance(value, list):
        return ", ".join(map(_plain, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "–" if value is None else f"{round(value, 3):g}" if isinstance(value, float) else str(value)


def _gaps(catalogue: Catalogue, digest: Digest) -> Iterator[_Row]:
    yield from (_Row([clock_text(gap.from_s), clock_text(gap.to_s), gap.cause]) for gap in digest.timeline.gaps)
    yield from (_Row(["–", _time(event), event.text]) for event in digest.other_events if event.id == "record-gap")
    yield from (_Row(["–", "–", str(fault)], bad=True) for fault in catalogue.faults)


def _provenance(catalogue: Catalogue) -> str:
    names = [part.path.name for part in catalogue.parts]
    text = f"Made by Keelwatch {version('keelwatch')} from {names[0]}{f' to {names[-1]}' if names[1:] else ''}."
    with suppress(OSError):
        if head := Chain.read(catalogue.folder / layout.CHAIN).head:
            text += f" Head of the hash chain, for keelwatch log verify --head: {head}."
    return f"{text} Keelwatch is an aid, not an approved loading instrument or a voyage data recorder."


def _time(event: Event) -> str:
    return clock_text(event.time.timestamp())


def _facts(facts: Iterator[tuple[str, str]]) -> str:
    return (
        f"<table>{''.join(f'<tr><th>{escape(name)}</th><td>{escape(text)}</td></tr>' for name, text in facts)}</table>"
    )


def _table(headings: Sequence[str], rows: Sequence[_Row], if_empty: str) -> str:
    if not rows:
        return f"<p>{if_empty}</p>"
    lines = [f"<table><thead><tr>{''.join(f'<th>{heading}</th>' for heading in headings)}</tr></thead>"]
    for row in rows[:_MOST_ROWS]:
        cells = "".join(f"<td{' class=short' * (len(cell) <= 20)}>{escape(cell)}</td>" for cell in row.cells)
        lines.append(f"<tr{' class=bad' * row.bad}>{cells}</tr>")
    lines.append("</table>")
    if len(rows) > _MOST_ROWS:
        lines.append(f"<p>And {len(rows) - _MOST_ROWS} more. Report on a shorter period, or use log export.</p>")
    return "\n".join(lines)
