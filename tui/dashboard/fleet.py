"""Every vessel on the broker, and what is known of one that sends only a summary."""

import time
from dataclasses import dataclass
from functools import partial

from daemon.messages.state import State
from daemon.messages.summary import Summary, TopAlert
from tui.dashboard.desk import Desk
from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.large import paint_digits, paint_word
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.drawing.table import Cell, Column, Table, facts
from tui.dashboard.page import Action
from tui.dashboard.watch import LINK_DELAY_S, Watch
from tui.dashboard.wording import (
    ALERT_STATES,
    BASES,
    GM_SOURCES,
    PRIORITIES,
    UNKNOWN,
    VERDICTS,
    clock_time,
    duration,
    figure,
    gm_figure,
    heel_words,
    sided,
    verdict_word,
)


@dataclass(frozen=True)
class _Report:
    """The newer of a vessel's state and summary."""

    vessel_id: str
    latest: State | Summary | None
    name: str
    age_s: float | None
    doubt: str
    """Why it is not to be taken as how she is now; empty if it is."""
    alert: TopAlert | None
    alerts: int

    @property
    def rank(self) -> tuple[int, int, float, str]:
        """Known danger comes first, and then silence, which may be anything."""
        latest = self.latest
        verdict = list(VERDICTS).index(latest.verdict if latest else "unknown")
        priority = list(PRIORITIES).index(self.alert.priority) if self.alert else len(PRIORITIES)
        gravity = min(verdict, priority + (priority > 0), 1 if self.doubt else verdict)
        known = latest is not None and latest.gm_m is not None
        margin_m = (latest.gm_m or 0) - (latest.gm_required_m or 0) if latest and known else 0.0
        return gravity, priority, round(margin_m, 1), self.name


def _report(watch: Watch) -> _Report:
    summary, state = watch.summary, watch.state
    if summary and watch.summary_is_newer:
        age_s = max(time.time() - summary.time.timestamp(), watch.since_s("summary"))
        late = age_s > 2 * summary.interval_s + LINK_DELAY_S
        # With her clock ahead of ours, a summary that the broker has held for days would pass as new.
        undated = summary.time.timestamp() > time.time() + LINK_DELAY_S and watch.retained("summary")
        doubt = "OFFLINE" if watch.offline else "OVERDUE" if late else "UNDATED" if undated else ""
        count = summary.alarms + summary.warnings + summary.cautions
        return _Report(watch.vessel_id, summary, summary.name, age_s, doubt, summary.top_alert, count)
    if state is None:
        return _Report(
            watch.vessel_id, None, watch.vessel_id, None, "GARBLED" if watch.unreadable else "NO DATA", None, 0
        )
    age_s = max(time.time() - state.time.timestamp(), watch.since_s("state"))
    doubt = "OFFLINE" if watch.offline else "SILENT" if not watch.live else "DELAYED" if watch.delayed else ""
    alarms = watch.alarms.alarms if watch.alarms else []
    alert = TopAlert.model_validate(alarms[0], from_attributes=True) if alarms else None
    return _Report(watch.vessel_id, state, state.vessel.name, age_s, doubt, alert, len(alarms))


class Fleet:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._table = Table(
            Column("Vessel", 13, grow=20),
            Column("Verdict", 12),
            Column("GM, m", 5, right=True),
            Column("Limit", 6, right=True),
            Column(" Heel", 19, from_width=110),
            Column("Age", 8, right=True, grow=2),
            Column("Data", 7, grow=2),
            Column("Top alert", 18, grow=8),
            Column("Position", 22, from_width=140),
        )

    def actions(self) -> list[Action]:
        chosen = self._table.chosen
        return [Action("enter", "Open", partial(self._desk.watch_vessel, chosen))] if chosen else []

    def press(self, key: str) -> None:
        self._table.press(key)

    def paint(self, area: Area) -> None:
        reports = sorted(map(_report, self._desk.watches.values()), key=lambda report: report.rank)
        unheard = sum(bool(report.doubt) for report in reports)
        area = area.heading(f"Vessels: {len(reports)}", f"{unheard} not up to date" if unheard else "", Ink.WARNING)
        if reports:
            self._table.paint(area, reports, _cells, lambda report: report.vessel_id)
        else:
            area.notice("No vessel has published on this broker.")


def _cells(report: _Report) -> list[Cell]:
    latest, ink = report.latest, Ink.DIM if report.doubt else Ink.TEXT
    if latest is None:
        return [report.name, (UNKNOWN, ink), "", "", "", "", (report.doubt, Ink.WARNING), "", ""]
    word = verdict_word(latest.verdict, latest.gm_m)
    verdict = (word, VERDICTS[latest.verdict])
    if report.doubt:
        verdict = (f"was {word.lower()}", Ink.ALARM if latest.verdict == "unsafe" else Ink.DIM)
    alert = ("", ink)
    if report.alert:
        badge, alert_ink = PRIORITIES[report.alert.priority]
        more = f" +{report.alerts - 1}" if report.alerts > 1 else ""
        alert = (f"{badge[0]} {report.alert.title}{more}", alert_ink)
    heel_deg = latest.heel_deg if isinstance(latest, Summary) else latest.listing.heel_deg
    return [
        report.name,
        verdict,
        (gm_figure(latest.gm_m, latest.gm_required_m), ink),
        (figure(latest.gm_required_m), Ink.DIM),
        (f" {heel_words(heel_deg)}", ink),
        duration(report.age_s),
        (report.doubt, Ink.WARNING)
        if report.doubt
        else ("summary" if isinstance(latest, Summary) else "live", Ink.DIM),
        alert,
        (_position(latest), Ink.DIM),
    ]


def _position(latest: State | Summary) -> str:
    fix = latest if isinstance(latest, Summary) else latest.navigation
    if fix.latitude_deg is None or fix.longitude_deg is None:
        return UNKNOWN
    return f"{sided(fix.latitude_deg, 3, '°', 'S', '0°', 'N')} {sided(fix.longitude_deg, 3, '°', 'W', '0°', 'E')}"


def paint_report(area: Area, watch: Watch) -> None:
    report, summary = _report(watch), watch.summary
    if summary is None:
        area.notice("Nothing that can be read has come from this vessel.")
        return
    age = f"{report.doubt} {duration(report.age_s)} old".strip()
    area = area.heading(
        f"{summary.name}: summary of {clock_time(summary.time, '%d %b %H:%M')} UTC",
        age,
        Ink.WARNING if report.doubt else Ink.TEXT,
    )
    top, rest = area.part(y=1).cut(max(5, area.height // 4), gap=1)
    ink = Ink.DIM if report.doubt else VERDICTS[summary.verdict]
    left, right = top.columns(43, 57, gap=3)
    paint_digits(left, gm_figure(summary.gm_m, summary.gm_required_m).replace(" ", ""), ink, hatched=bool(report.doubt))
    paint_word(right, "NOT LIVE" if report.doubt else verdict_word(summary.verdict, summary.gm_m), ink)
    left, right = rest.columns(43, 57, gap=3)
    facts(
        left.heading("Then"),
        [
            ("Verdict", verdict_word(summary.verdict, summary.gm_m).lower()),
            (f"GM {GM_SOURCES[summary.gm_source] if summary.gm_source else ''}", figure(summary.gm_m, 2, "m")),
            ("Its weakest input", BASES[summary.gm_basis][0] if summary.gm_basis else UNKNOWN),
            ("Limit", figure(summary.gm_required_m, 2, "m")),
            ("Heel", heel_words(summary.heel_deg)),
            ("Position", _position(summary)),
            ("Sent every", duration(summary.interval_s)),
        ],
    )
    right = right.heading("Alerts", str(report.alerts))
    if top_alert := summary.top_alert:
        badge, ink = PRIORITIES[top_alert.priority]
        right = right.paragraph(f"{badge} {top_alert.title} ({ALERT_STATES[top_alert.state]})", ink, bold=True)
    counts = {"Alarms": summary.alarms, "Warnings": summary.warnings, "Cautions": summary.cautions}
    facts(right, [(label, str(count)) for label, count in counts.items()])
