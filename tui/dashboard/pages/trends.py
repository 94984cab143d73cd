"""What has been changing, over ten minutes to a day."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from daemon.messages.history import Trends
from daemon.messages.state import Power, State
from tui.dashboard.desk import Desk
from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.drawing.plot import Plot, span_of
from tui.dashboard.drawing.table import facts
from tui.dashboard.page import Action, Page
from tui.dashboard.wording import figure, sentence


@dataclass(frozen=True)
class Line:
    name: str
    label: str = ""
    ink: Ink = Ink.ACCENT
    dashed: bool = False


@dataclass(frozen=True)
class Chart:
    title: str
    least_span: float
    places: int
    lines: tuple[Line, ...]
    """The last is drawn on top."""


@dataclass(frozen=True)
class TimeSpan:
    label: str
    seconds: float
    tick_s: float


SPANS = (
    TimeSpan("10 min", 600, 120),
    TimeSpan("1 h", 3600, 900),
    TimeSpan("6 h", 21_600, 3600),
    TimeSpan("24 h", 86_400, 21_600),
)

GM_CHART = Chart(
    "GM, m",
    0.2,
    2,
    (
        Line("gm_required_m", "limit", Ink.ALARM, dashed=True),
        Line("gm_roll_m", "roll", Ink.SECOND, dashed=True),
        Line("gm_calculated_m", "calc.", Ink.ACCENT),
        Line("gm_m", "GM", Ink.TEXT),
    ),
)
_HEEL = Chart("Heel to starboard, °", 2, 1, (Line("heel_deg"),))
_TRIM = Chart("Trim by the head, m", 0.2, 2, (Line("trim_m"),))
_DRAUGHTS = Chart("Draught, m", 0.2, 2, (Line("draught_aft_m", "aft", Ink.SECOND, True), Line("draught_fwd_m", "fwd")))
_DISPLACEMENT = Chart("Displacement, t", 10, 0, (Line("displacement_t"),))
_AMPLITUDE = Chart("Roll amplitude, °", 4, 1, (Line("roll_amplitude_deg"),))
_PERIOD = Chart("Natural roll period, s", 2, 1, (Line("roll_period_s"),))
_RESISTANCE = Chart("Resistance over the expected, %", 10, 0, (Line("added_resistance_percent"),))
_POWER = Chart(
    "Power, kW", 20, 0, (Line("expected_power_kw", "expected", Ink.SECOND, True), Line("measured_power_kw", "measured"))
)
_SHAFT = Chart(
    "Shaft, rpm", 10, 0, (Line("expected_rpm", "expected", Ink.SECOND, True), Line("measured_rpm", "measured"))
)


class TrendsPage(Page):
    title = "Trends"
    purpose = "GM, heel, draughts, roll and power, up to a day back"

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._span, self._subject = 1, 0

    def actions(self, state: State) -> list[Action]:
        return [Action("t", "Time span", self._next_span), Action("n", "Next subject", partial(self._turn, 1))]

    def press(self, key: str) -> None:
        self._turn({"down": 1, "up": -1}.get(key, 0))

    def paint(self, area: Area, state: State) -> None:
        subjects = _subjects(state)
        self._subject %= len(subjects)
        x = 0
        for index, name in enumerate(subjects):
            chosen = index == self._subject
            x = area.button(x, 0, "", f"►{name}" if chosen else name, partial(setattr, self, "_subject", index), chosen)
        x = area.width - sum(len(span.label) + 3 for span in SPANS)
        for index, span in enumerate(SPANS):
            chosen = index == self._span
            x = area.button(x, 0, "", "►" * chosen + span.label, partial(setattr, self, "_span", index), chosen)
        name, charts = list(subjects.items())[self._subject]
        area = area.part(y=1 + (area.height > 20))
        if name == "Power" and state.power:
            area, side = area.columns(5, 2) if area.width < 150 else area.columns(3, 1, gap=4)
            _paint_power(side, state.power)
        if name == "GM" and area.height >= 36:
            area, below = area.rows(3, 2, gap=1)
            others = [_HEEL, _DRAUGHTS if state.vessel.calculates else _PERIOD, _AMPLITUDE]
            for place, chart in zip(below.columns(1, 1, 1, gap=3), others, strict=True):
                paint_chart(place, chart, self.desk.watch.trends, SPANS[self._span])
        columns = area.columns(1, 1) if len(charts) > 2 else [area]
        places = [place for column in columns for place in column.rows(*[1] * (len(charts) // len(columns)))]
        for place, chart in zip(places, charts, strict=True):
            paint_chart(place, chart, self.desk.watch.trends, SPANS[self._span])

    def _next_span(self) -> None:
        self._span = (self._span + 1) % len(SPANS)

    def _turn(self, step: int) -> None:
        self._subject += step


def _subjects(state: State) -> dict[str, list[Chart]]:
    subjects = {
        "GM": [GM_CHART],
        "Afloat": [_HEEL, _TRIM, _DRAUGHTS, _DISPLACEMENT] if state.vessel.calculates else [_HEEL],
        "Roll": [_AMPLITUDE, _PERIOD],
    }
    if power := state.power:
        by_shaft = power.measured_power_kw is None and power.measured_rpm is not None
        subjects["Power"] = [_SHAFT if by_shaft else _POWER, _RESISTANCE]
    return subjects


def paint_chart(area: Area, chart: Chart, trends: Trends | None, span: TimeSpan, title: str = "") -> None:
    title = title or chart.title
    field = area.heading(title)
    if trends is None:
        field.notice("No trends have been received")
        return
    series = trends.hour if span.seconds <= 3600 else trends.day
    count = int(span.seconds / series.step_s) + 1
    recent = {line: series.values.get(line.name, [])[-count:] for line in chart.lines}
    known = {line: values for line, values in recent.items() if any(value is not None for value in values)}
    if not known:
        field.notice(f"Not known in the last {span.label}")
        return
    everything = [value for values in known.values() for value in values]
    low, high = span_of(everything, chart.least_span)
    if chart is _AMPLITUDE:
        low, high = 0.0, max(high, chart.least_span)
    ends = {line: next(value for value in reversed(values) if value is not None) for line, values in known.items()}
    # A line that has stopped is named, but its last value is not given as if it were the present one.
    labels = [
        (end, f"{line.label} {figure(known[line][-1], chart.places)}".strip(), line.ink) for line, end in ends.items()
    ]
    margin = field.part(field.width - 1 - max(len(label) for _, label, _ in labels))
    plot = Plot(field.part(width=field.width - margin.width), (-span.seconds, 0), (low, high), _time_ticks(span))
    for line, values in known.items():
        plot.line(series.step_s * np.arange(1.0 - len(values), 1), values, line.ink, line.dashed)
    plot.label_ends(margin, labels)


def _time_ticks(span: TimeSpan) -> dict[float, str]:
    unit_s, unit = (60, "min") if span.seconds <= 3600 else (3600, "h")
    ago = (count * span.tick_s for count in range(round(span.seconds / span.tick_s), 0, -1))
    return {-seconds: f"-{seconds / unit_s:g} {unit}" for seconds in ago} | {0.0: "now"}


def _paint_power(area: Area, power: Power) -> None:
    area = facts(
        area.heading("Expected"),
        [
            ("At", figure(power.speed_kn, 1, "kn")),
            ("Resistance", figure(power.resistance_n and power.resistance_n / 1000, 1, "kN")),
            ("Power", figure(power.expected_power_kw, 0, "kW")),
            ("Shaft", figure(power.expected_rpm, 0, "rpm")),
        ],
    )
    area = facts(
        area.part(y=1).heading("Measured"),
        [
            ("Power", figure(power.measured_power_kw, 0, "kW")),
            ("Shaft", figure(power.measured_rpm, 0, "rpm")),
            ("Running", "steady" if power.steady else "not steady"),
            ("Added", figure(power.added_resistance_percent, 0, "%", signed=True), Ink.ACCENT),
        ],
    ).part(y=1)
    if not power.in_range:
        area = area.paragraph("Outside the method's range.", Ink.CAUTION)
    area.paragraph(sentence(power.reason or ""), Ink.DIM)
