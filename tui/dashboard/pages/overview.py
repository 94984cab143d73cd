"""One glance: is she safe, how sure is that, and which way is it going?"""

from daemon.messages.loading import LoadingState
from daemon.messages.state import State
from tui.dashboard.drawing.canvas import Area, wrap
from tui.dashboard.drawing.large import paint_digits
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.drawing.table import Fact, facts
from tui.dashboard.page import Page
from tui.dashboard.pages.afloat import draughts_of, paint_heel, paint_trim
from tui.dashboard.pages.gm_bands import bands_of, paint_bands
from tui.dashboard.pages.motion import paint_roll_trace, roll_facts
from tui.dashboard.pages.stability import paint_gz
from tui.dashboard.pages.trends import GM_CHART, SPANS, paint_chart
from tui.dashboard.pages.verdict import paint_verdict
from tui.dashboard.wording import GM_SOURCES, duration, figure, sentence


class OverviewPage(Page):
    title = "Overview"
    purpose = "The governing GM, how sure it is, and how she floats"

    def paint(self, area: Area, state: State) -> None:
        if area.width >= 150 and area.height >= 30:
            area, side = area.columns(7, 3, gap=4)
            self._paint_side(side, state)
        tall = area.height >= 33
        bands, findings = bands_of(state), _findings(state)
        top, rest = area.cut(min(15, max(7, round(area.height * 0.36))), gap=int(tall))
        paint_verdict(top, state, self.desk.current, self.desk.playback is not None)
        scale, rest = rest.heading("Calculated and measured" if state.vessel.calculates else "Measured").cut(
            3 * len(bands) + 1 if area.height >= 40 else 2 * len(bands) if tall else len(bands) + 1, gap=int(tall)
        )
        paint_bands(scale, state, bands)
        most = max(0, rest.height - (9 if tall else 6))
        lines, rest = rest.cut(min(most, sum(len(wrap(text, area.width - 2)) for text, _ in findings)))
        for text, ink in findings:
            lines.text(0, 0, "►", ink)
            lines = lines.part(y=lines.height - lines.part(2).paragraph(text, ink).height)
        self._paint_ship(rest.part(y=int(rest.height > 9)), state)

    def _paint_ship(self, area: Area, state: State) -> None:
        if state.vessel.calculates or draughts_of(state):
            stern, side, roll = area.columns(19, 36, 20)
            paint_trim(side, state)
        else:
            stern, side, roll = area.columns(22, 34, 20)
            paint_roll_trace(side.heading("Last two minutes"), self.desk.watch.motion)
        paint_heel(stern, state)
        roll = roll.heading("Roll", "stabilisers on" if state.motion.stabilisers_on else "", Ink.CAUTION)
        if state.motion.heel_deg is None:
            roll.notice("No live roll sensor")
            return
        if roll.height >= 12 and roll.width >= 26 and state.motion.amplitude_deg is not None:
            room = roll.part(y=1, width=roll.width - 2, height=5)
            digits = paint_digits(room, figure(state.motion.amplitude_deg, 1), Ink.TEXT)
            room.text(digits.width + 1, 0, "°", bold=True)
            roll = roll.part(y=digits.height + 2)
        facts(roll, roll_facts(state, roll.width))

    def _paint_side(self, area: Area, state: State) -> None:
        watch = self.desk.watch
        if not state.vessel.calculates:
            hour, day = area.rows(1, 1, gap=1)
            paint_chart(hour, GM_CHART, watch.trends, SPANS[1], "GM, last hour")
            paint_chart(day, GM_CHART, watch.trends, SPANS[-1], "GM, last day")
            return
        if state.loading is None or not state.loading.gz.gz_m:
            trend, roll = area.rows(1, 1, gap=1)
        else:
            upper, rest = area.cut(round((area.height - 7) * 0.72), gap=1)
            (trend, curve), (figures, roll) = upper.rows(1, 1, gap=1), rest.cut(6, gap=1)
            paint_gz(curve.heading("GZ, m"), state.loading)
            facts(figures.heading("Loading", state.loading.name, Ink.DIM), _loading_facts(state, state.loading))
        paint_chart(trend, GM_CHART, watch.trends, SPANS[1], "GM, last hour")
        paint_roll_trace(roll.heading("Roll, last two minutes"), watch.motion)


def _findings(state: State) -> list[tuple[str, Ink]]:
    """What the officer should know about the figure, the gravest first."""
    check, found = state.cross_check, []
    if state.listing.cause == "loll":
        found.append((state.listing.text, Ink.ALARM))
    if check.gm_loss_m > 0:
        source = GM_SOURCES[check.loss_source] if check.loss_source else "as measured"
        loss = figure(check.gm_loss_m, 2, "m")
        found.append((f"GM {source} was {loss} under the calculated, {duration(check.loss_age_s)} ago.", Ink.WARNING))
    if check.unaccounted and check.unaccounted.significant:
        age = f", {duration(check.unaccounted.age_s)} ago" if check.unaccounted.age_s > 60 else ""
        if age or check.unaccounted.text != state.verdict_text:
            found.append((f"{check.unaccounted.text}{age}.", Ink.WARNING))
    if state.motion.resonance:
        found.append((f"{state.motion.resonance.title()} rolling.", Ink.WARNING))
    if state.gm_reason and state.gm_reason.lower().rstrip(".") not in state.verdict_text.lower():
        found.append((sentence(state.gm_reason), Ink.CAUTION if state.gm_basis in (None, "stale") else Ink.DIM))
    heeled = state.listing.heel_deg is not None and state.listing.cause not in ("loll", "upright")
    if heeled and state.listing.text.rstrip(".") not in state.verdict_text:
        found.append((state.listing.text, Ink.DIM))
    return found


def _loading_facts(state: State, loading: LoadingState) -> list[Fact]:
    passed = sum(criterion.passed is True for criterion in loading.criteria)
    entries: list[Fact] = [
        ("Displacement", figure(loading.displacement_t, 0, "t")),
        ("Free-surface loss of GM", figure(loading.free_surface_correction_m, 2, "m")),
        ("Criteria met", f"{passed} of {len(loading.criteria)}", Ink.TEXT if loading.passed else Ink.WARNING),
        ("Tanks filling or emptying", str(sum(bool(tank.rate_t_h) for tank in state.tanks))),
    ]
    if state.power and state.power.expected_power_kw is not None:
        entries.append(("Expected power", figure(state.power.expected_power_kw, 0, "kW")))
    else:
        entries.append(("Freeboard", figure(loading.freeboard_m, 2, "m")))
    return entries
