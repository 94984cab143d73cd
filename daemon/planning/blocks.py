"""The tables and charts that several tools' pages have in common."""

from collections.abc import Iterable, Mapping, Sequence

from daemon.planning.page import Chart, Curve, Row, Table
from daemon.planning.wording import UNKNOWN, heel_words, number, trim_words
from physics.stability.immersion import is_overloaded
from physics.stability.results import Assessment

_CHART_TO_DEG = 60


def table(align: str, heading: Sequence[str], rows: Iterable[Sequence[str] | Row]) -> Table:
    return Table(align=align, rows=[row if isinstance(row, Row) else Row(cells=list(row)) for row in (heading, *rows)])


def side_by_side(columns: Mapping[str, Assessment]) -> Table:
    described = [_described(found) for found in columns.values()]
    rows = (
        Row(cells=[label, *cells], status="danger" if any(cell.isupper() for cell in cells) else "info")
        for label in described[0]
        if set(cells := [each[label] for each in described]) != {UNKNOWN}
    )
    return table("<" + ">" * len(columns), ["", *columns], rows)


def gz_chart(curves: Mapping[str, Assessment | None], marks: Mapping[str, float | None]) -> list[Chart]:
    """None if there is no curve."""
    drawn = []
    for label, found in curves.items():
        if found is not None and found.gz is not None:
            shown = found.gz.heel_deg <= _CHART_TO_DEG
            drawn.append(Curve(label=label, x=found.gz.heel_deg[shown].tolist(), y=found.gz.gz_m[shown].tolist()))
    known = {label: heel_deg for label, heel_deg in marks.items() if heel_deg is not None}
    return [Chart(x_label="heel, degrees", y_label="GZ, m", curves=drawn, marks=known)] if drawn else []


def _described(found: Assessment) -> dict[str, str]:
    waterline, burden, margin_m = found.waterline, found.burden, found.load_line_margin_m
    failed = sum(verdict.passed is False for verdict in found.criteria)
    criteria = "met" if found.passed else f"{failed} FAILED" if failed else "not known" if found.criteria else UNKNOWN
    return {
        "GM": number(found.gm_m, 2, "m"),
        "GM required": number(found.gm_required_m, 2, "m"),
        "Free surface": number(found.free_surface_correction_m, 2, "m"),
        "Heel": ("LOLL " + heel_words(waterline.heel_deg).upper() if found.loll else heel_words(waterline.heel_deg))
        if waterline
        else found.outcome.value.replace("-", " ").upper(),
        "Trim": trim_words(waterline.trim_m if waterline else None),
        "Draught forward": number(waterline.draught_fwd_m if waterline else None, 2, "m"),
        "Draught aft": number(waterline.draught_aft_m if waterline else None, 2, "m"),
        "Load line clear": "UNDER WATER" if is_overloaded(margin_m) else number(margin_m, 2, "m"),
        "Displacement": number(burden.displacement_t if burden else None, 1, "t"),
        "Largest GZ": number(found.gz_max_m, 2, "m"),
        "Criteria": criteria,
    }
