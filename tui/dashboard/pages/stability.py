"""The GZ curve, and each criterion with its margin."""

from functools import partial

from daemon.messages.loading import CriterionState, LoadingState
from daemon.messages.measurements import Measured
from daemon.messages.state import State
from tui.dashboard.desk import Desk
from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.drawing.plot import Plot, ticks
from tui.dashboard.drawing.table import Cell, Column, Fact, Table, facts
from tui.dashboard.page import Action, Page
from tui.dashboard.wording import BASES, across_words, figure, gm_figure, sentence, sided, trim_words

_RESULTS = {False: ("✗ FAILS", Ink.ALARM), None: ("? unknown", Ink.CAUTION), True: ("✓ met", Ink.GOOD)}
"""The worst first."""


class StabilityPage(Page):
    title = "Stability"
    purpose = "The GZ curve, each criterion's margin, and the figures"

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._figures = False
        self._table = Table(
            Column("Criterion", 24, grow=26),
            Column("Value", 7, right=True),
            Column("Limit", 7, right=True),
            Column("Margin", 7, right=True),
            Column("", 6),
            Column("Result", 9),
            Column("", 10, grow=14, from_width=90),
            Column("", 0, grow=90, from_width=130),
            selectable=False,
        )

    def offered(self, state: State) -> bool:
        return state.vessel.calculates

    def actions(self, state: State) -> list[Action]:
        label = "Curve and criteria" if self._figures else "Figures and notes"
        return [Action("f", label, partial(setattr, self, "_figures", not self._figures))]

    def press(self, key: str) -> None:
        self._table.press(key)

    def paint(self, area: Area, state: State) -> None:
        loading = state.loading
        if loading is None:
            area.notice(sentence(state.gm_reason or "There is no loading condition."))
        elif self._figures:
            _paint_figures(area, state, loading)
        else:
            rows = min(len(loading.criteria) + 2, max(area.height // 2, area.height - 12))
            top, bottom = area.cut(area.height - rows)
            curve, side = top.columns(5, 2) if area.width < 150 else top.columns(3, 1, gap=4)
            follows = f"follows the measured GM of {figure(state.gm_m, 2, 'm')}" if loading.kg_rise_m > 0 else ""
            paint_gz(curve.heading(f"GZ to {loading.gz.side}, m", follows, Ink.WARNING), loading)
            rest = facts(side.heading("Stability"), _stability_facts(state, loading))
            if rest.height > 9:
                rest = facts(rest.part(y=1).heading("Loading"), _weight_facts(state, loading))
                _paint_notes(rest.part(y=1), state, loading)
            criteria = sorted(loading.criteria, key=lambda criterion: list(_RESULTS).index(criterion.passed))
            met = f"{sum(each.passed is True for each in criteria)} of {len(criteria)} met"
            self._table.paint(bottom.heading("Criteria", met), criteria, _criterion_cells)


def paint_gz(area: Area, loading: LoadingState) -> None:
    heel_deg, gz_m = loading.gz.heel_deg, loading.gz.gz_m
    if len(gz_m) < 2:
        area.notice(f"There is no GZ curve. {sentence(loading.reason or '')}", Ink.WARNING)
        return
    # The top row is left for the labels.
    top_m = (1 + 1.5 / max(area.height - 2, 5)) * max(*gz_m, loading.wind_lever_m or 0, 0.1)
    x_span = (min(heel_deg[0], 0), heel_deg[-1])
    x_ticks = {value: f"{label}°" for value, label in ticks(x_span, area.width // 6).items()}
    plot = Plot(area, x_span, (min(0, max(min(gz_m), -top_m / 3)), top_m), x_ticks)
    plot.shade(heel_deg, gz_m)
    if min(gz_m) < -0.005:
        plot.level(0)
    if (wind_m := loading.wind_lever_m) is not None:
        plot.line(x_span, (wind_m, wind_m), Ink.CAUTION, dashed=True)
    plot.line(heel_deg, [lever if lever >= plot.y_span[0] - 1e-6 else None for lever in gz_m], Ink.ACCENT)
    if (floods_deg := loading.flooding_angle_deg) is not None:
        under_wind = wind_m is not None and plot.column(floods_deg) < 14
        plot.mark(floods_deg, f"floods {figure(floods_deg, 0, '°')}", Ink.WARNING, row=int(under_wind))
    if wind_m is not None:
        plot.field.text(1, 0, f"╌ wind {figure(wind_m, 3)}", Ink.CAUTION, Ink.GROUND)


def _criterion_cells(criterion: CriterionState) -> list[Cell]:
    places = 1 if criterion.unit in ("°", "deg") else 3
    result, ink = _RESULTS[criterion.passed]
    title = sentence(criterion.title) or criterion.id

    def margin_bar(area: Area) -> None:
        if criterion.margin is not None and criterion.limit:
            area.bar(abs(criterion.margin / criterion.limit), ink, solid=criterion.margin >= 0)

    return [
        title,
        figure(criterion.value, places),
        (figure(criterion.limit, places), Ink.DIM),
        (figure(criterion.margin, places, signed=True), ink),
        (criterion.unit, Ink.DIM),
        (result, ink),
        margin_bar,
        (criterion.reason or "", Ink.DIM),
    ]


def _stability_facts(state: State, loading: LoadingState) -> list[Fact]:
    entries: list[Fact] = [
        ("GM solid", figure(loading.gm_solid_m, 2, "m")),
        ("Free surface", figure(loading.free_surface_correction_m and -loading.free_surface_correction_m, 2, "m")),
    ]
    if loading.kg_rise_m > 0:
        entries.append(("Measured loss", figure(-loading.kg_rise_m, 2, "m"), Ink.WARNING))
    return [
        *entries,
        ("GM", gm_figure(state.gm_m, state.gm_required_m, "m"), Ink.ACCENT),
        ("Required", ("≥ " if loading.gm_required_bound == "at-least" else "") + figure(state.gm_required_m, 2, "m")),
        ("Peak", f"{figure(loading.gz_max_m, 2, 'm')} at {figure(loading.gz_max_angle_deg, 0, '°')}"),
        (
            "Range",
            ("≥ " if loading.vanishing_angle_deg is None and loading.range_deg else "")
            + figure(loading.range_deg, 0, "°"),
        ),
        ("Deck edge under", figure(loading.deck_edge_angle_deg, 0, "°")),
        ("Floods at", figure(loading.flooding_angle_deg, 0, "°")),
    ]


def _weight_facts(state: State, loading: LoadingState) -> list[Fact]:
    basis, ink = BASES[state.water.basis]
    immersion = loading.propeller_immersion_percent
    return [
        ("Displacement", figure(loading.displacement_t, 1, "t")),
        ("KG solid", figure(loading.kg_m, 2, "m")),
        ("KG at most", figure(loading.kg_max_m, 2, "m")),
        ("KM", figure(loading.kmt_m, 2, "m")),
        ("TCG", across_words(loading.tcg_m)),
        ("Freeboard", figure(loading.freeboard_m, 2, "m")),
        ("Load line", sided(loading.load_line_margin_m, 2, "m", "UNDER WATER", "at the mark", "clear")),
        *([] if immersion is None else [("Propeller immersion", figure(immersion, 0, "%"))]),
        (f"Water, {basis}", figure(state.water.density_t_m3, 3, "t/m³"), ink if basis.isupper() else Ink.TEXT),
    ]


def _paint_figures(area: Area, state: State, loading: LoadingState) -> None:
    top, rest = area.cut(10, gap=int(area.height > 20))
    left, right = top.columns(2, 3, gap=3)
    facts(left.heading("Loading", loading.name, Ink.DIM), _weight_facts(state, loading))
    gauged = state.measured
    right = right.heading("Afloat", "" if gauged.reliable else "gauges not relied on", Ink.DIM)
    labels = ("", "Forward", "Midships", "Aft", "Trim", "Mass", "LCG", "Girder")
    views: tuple[tuple[LoadingState | Measured, str, float | None, str, Ink], ...] = (
        (loading, "Calculated", loading.draught_m, "", Ink.TEXT),
        (
            gauged,
            "Gauged",
            gauged.draught_mid_m,
            sided(gauged.sag_m, 2, "m", "hog", "straight", "sag"),
            Ink.TEXT if gauged.reliable else Ink.DIM,
        ),
    )
    for y, label in enumerate(labels):
        right.text(0, y, label, Ink.DIM)
    for column, (view, title, middle_m, girder, ink) in zip(right.part(8).columns(1, 1, gap=1), views, strict=True):
        draughts = [figure(value, 2, "m") for value in (view.draught_fwd_m, middle_m, view.draught_aft_m)]
        trim = trim_words(view.trim_m)
        trim = trim if len(trim) <= column.width else trim.replace("the ", "")
        values = (title, *draughts, trim, figure(view.displacement_t, 1, "t"), figure(view.lcg_m, 2, "m"), girder)
        for y, value in enumerate(values):
            column.right(y, value, ink if y else Ink.DIM, bold=y > 0)
    _paint_notes(rest, state, loading)


def _paint_notes(area: Area, state: State, loading: LoadingState) -> None:
    rest = area.heading("Notes")
    unaccounted, gauged = state.cross_check.unaccounted, state.measured
    notes = [
        loading.reason,
        unaccounted and unaccounted.text,
        loading.gm_required_reason,
        gauged.reason and f"Draught gauges: {gauged.reason}",
        loading.flooding_opening and f"First to flood: {loading.flooding_opening}",
        state.shifted_moment_tm
        and f"Weights shifted: {sided(state.shifted_moment_tm, 1, 't·m', 'to port', 'none', 'to starboard')}",
        *loading.notes,
        *(f"{each.title}: {each.reason}" for each in loading.criteria if each.reason),
    ]
    for note in dict.fromkeys(note for note in notes if isinstance(note, str) and note):
        rest.text(0, 0, "·", Ink.DIM)
        rest = rest.part(y=rest.height - rest.part(2).paragraph(sentence(note)).height)
