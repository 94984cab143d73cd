"""An assessment as a page of plain text."""

import textwrap
from itertools import zip_longest

from daemon.messages.loading import CriterionState, LoadingState
from physics.stability.immersion import is_overloaded
from physics.stability.results import DECIMALS_BY_UNIT
from tui.cli.plot import Series, plot

_WIDTH = 80
_RESULTS = {True: "met", False: "FAILED", None: "NOT ASSESSED"}


def assessment_report(vessel_name: str, state: LoadingState) -> str:
    parts = [
        f"{vessel_name}: {state.name}\n{_wrapped(_verdict(state))}",
        _side_by_side(_position(state), _stability(state)),
        _curve(state),
        _criteria(state.criteria),
        "\n".join(_wrapped(note, "Note: ") for note in _notes(state)),
    ]
    return "\n\n".join(part for part in parts if part)


def _verdict(state: LoadingState) -> str:
    if state.outcome != "floating":
        return f"{state.outcome.replace('-', ' ').upper()}: {(state.reason or '').rstrip('.')}."
    failed = sum(criterion.passed is False for criterion in state.criteria)
    unassessed = sum(criterion.passed is None for criterion in state.criteria)
    total = len(state.criteria)
    sentences = {
        "OVERLOADED: her load line is under water.": is_overloaded(state.load_line_margin_m),
        "Meets every criterion.": state.passed,
        "GM IS NEGATIVE: she lolls.": state.loll,
        f"FAILS {failed} of {total} criteria.": failed,
        f"{unassessed} of {total} criteria NOT ASSESSED.": unassessed,
        "NOT JUDGED: the vessel file chooses no criteria.": not total,
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies)


def _position(state: LoadingState) -> dict[str, str | None]:
    return {
        "Displacement": _figure(state.displacement_t, "t", 1),
        "  of which ice": _figure(state.ice_t, "t", 1),
        "Water density": _figure(state.water_density_t_m3, "t/m³", 3),
        "LCG": _figure(state.lcg_m, "m", 3),
        "TCG": _sided(state.tcg_m, "m", 3, "to port", "to starboard"),
        "Draught forward": _figure(state.draught_fwd_m, "m", 3),
        "Draught aft": _figure(state.draught_aft_m, "m", 3),
        "Trim": _sided(state.trim_m, "m", 3, "by the stern", "by the head"),
        "Loll" if state.loll else "Heel": _sided(state.heel_deg, "°", 1, "to port", "to starboard"),
        "Freeboard": _figure(state.freeboard_m, "m", 3),
        "Load line": _sided(state.load_line_margin_m, "m", 3, "UNDER WATER", "above water"),
        "Propeller": _figure(state.propeller_immersion_percent, "% immersed", 0),
    }


def _stability(state: LoadingState) -> dict[str, str | None]:
    floor = "" if state.gm_required_bound == "complete" else " or more"
    open_ended = " or more" if state.vanishing_angle_deg is None and state.range_deg else ""
    return {
        "KG": _figure(state.kg_m, "m", 3),
        "GM solid": _figure(state.gm_solid_m, "m", 3),
        "Free surface": _figure(state.free_surface_correction_m, "m", 3),
        "GM": _figure(state.gm_m, "m", 3),
        "GM required": _figure(state.gm_required_m, "m" + floor, 3),
        "Largest KG": _figure(state.kg_max_m, "m", 3),
        "Largest GZ": _figure(state.gz_max_m, f"m at {state.gz_max_angle_deg or 0:.0f}°", 3),
        "Range": _figure(state.range_deg, "°" + open_ended, 1),
        "Flooding angle": _figure(state.flooding_angle_deg, "°", 1),
        "Deck edge under": _figure(state.deck_edge_angle_deg, "°", 1),
        "Wind lever": _figure(state.wind_lever_m, "m", 3),
        "Capsizing lever": _figure(state.capsizing_lever_m, "m", 3),
    }


def _figure(value: float | None, unit: str, decimals: int) -> str | None:
    return None if value is None else f"{value:z8.{decimals}f}{'' if unit.startswith('°') else ' '}{unit}"


def _sided(value: float | None, unit: str, decimals: int, negative: str, positive: str) -> str | None:
    if value is None or round(value, decimals) == 0:
        return _figure(value, unit, decimals)
    return _figure(abs(value), f"{unit} {negative if value < 0 else positive}", decimals)


def _side_by_side(*columns: dict[str, str | None]) -> str:
    known = ([f"{name:<16}{figure}" for name, figure in column.items() if figure] for column in columns)
    return "\n".join(f"{left:<43}{right}".rstrip() for left, right in zip_longest(*known, fillvalue=""))


def _curve(state: LoadingState) -> str:
    gz = state.gz
    if not gz.heel_deg:
        return ""
    series = [Series(gz.heel_deg, gz.gz_m, "GZ")]
    if state.wind_lever_m is not None:
        series.append(Series([0, gz.heel_deg[-1]], [state.wind_lever_m] * 2, "steady wind"))
    marks = {} if state.flooding_angle_deg is None else {state.flooding_angle_deg: "flooding"}
    picture = plot(series, width=_WIDTH, x_label=f"heel to {gz.side}, °", y_label="GZ, m", marks=marks)
    rows = [row for row in zip(gz.heel_deg, gz.gz_m, gz.dynamic_m_rad, strict=True) if row[0] % 10 == 0]
    heel, levers, areas = zip(*rows, strict=True)
    table = [
        "Heel, °   " + "".join(f"{angle:7.0f}" for angle in heel),
        "GZ, m     " + "".join(f"{lever:z7.3f}" for lever in levers),
        "Area m·rad" + "".join(f"{area:z7.3f}" for area in areas),
    ]
    return "\n".join([picture, "", *table])


def _criteria(criteria: list[CriterionState]) -> str:
    if not criteria:
        return ""
    width = max(len(criterion.title) for criterion in criteria)
    lines = [f"{'Criterion':<{width}}{'Value':>9}{'Limit':>9}{'Margin':>9}"]
    for criterion in criteria:
        decimals = DECIMALS_BY_UNIT.get(criterion.unit, 3)
        figures = (criterion.value, criterion.limit, criterion.margin)
        cells = "".join(f"{'–':>9}" if figure is None else f"{figure:z9.{decimals}f}" for figure in figures)
        lines.append(f"{criterion.title:<{width}}{cells} {criterion.unit:<6}{_RESULTS[criterion.passed]}")
        if criterion.reason:
            lines.append(_wrapped(criterion.reason.removeprefix("not assessed: "), "    "))
    return "\n".join(lines)


def _notes(state: LoadingState) -> list[str]:
    notes = [
        f'The required GM is set by "{criterion.title}".'
        for criterion in state.criteria
        if criterion.id == state.gm_required_by
    ]
    if state.gm_required_reason and state.criteria:
        notes.append(f"The required GM does not cover every criterion ({state.gm_required_reason}).")
    if state.flooding_opening:
        notes.append(f'The first opening to flood is "{state.flooding_opening}".')
    return [*notes, *state.notes]


def _wrapped(text: str, lead: str = "") -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=lead, subsequent_indent=" " * len(lead))
