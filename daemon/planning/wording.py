"""Figures in words, and the parts that several tools' pages have in common."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from enum import Enum
from typing import Any

from pydantic import BaseModel, JsonValue

from daemon.planning.page import Chart, Curve, Row, Status, Table
from physics.stability.results import Assessment, Bound

UNKNOWN = "--"
_DECIMALS = 5
_CHART_TO_DEG = 60


def number(value: float | None, places: int = 2, unit: str = "", sign: str = "") -> str:
    if value is None or not math.isfinite(value):
        return UNKNOWN
    return f"{value:{sign}z.{places}f}{'' if unit in ('', '°') else ' '}{unit}"


def percent(share: float | None) -> str:
    return number(None if share is None else 100 * share, 1, "%")


def heel_words(heel_deg: float | None) -> str:
    if heel_deg is None or not round(heel_deg, 1):
        return UNKNOWN if heel_deg is None else "upright"
    return f"{abs(heel_deg):.1f}° {'starboard' if heel_deg > 0 else 'port'}"


def trim_words(trim_m: float | None) -> str:
    if trim_m is None or not round(trim_m, 2):
        return UNKNOWN if trim_m is None else "even keel"
    return f"{abs(trim_m):.2f} m by {'head' if trim_m > 0 else 'stern'}"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:].rstrip(".") + "."


def figures(**values: Any) -> dict[str, JsonValue]:
    """As JSON, rounded, with null for what is not finite."""
    return {name: _plain(value) for name, value in values.items()}


def table(align: str, heading: Sequence[str], rows: Iterable[Sequence[str] | Row]) -> Table:
    return Table(align=align, rows=[row if isinstance(row, Row) else Row(cells=list(row)) for row in (heading, *rows)])


def judged(found: Assessment, margin_m: float) -> tuple[Status, str]:
    """How she stands, in a clause."""
    if found.waterline is None or found.gm_m is None:
        return "danger", (found.reason or "she cannot be calculated").rstrip(".")
    if found.loll:
        return "danger", f"GM is {found.gm_m:.2f} m and she lolls"
    if failed := [verdict.title for verdict in found.criteria if verdict.passed is False]:
        return "danger", f"she fails {len(failed)} of her criteria: {failed[0]}" + (", …" if failed[1:] else "")
    if (found.load_line_margin_m or 0.0) < -0.005:
        return "danger", f"the load line is {-(found.load_line_margin_m or 0.0):.2f} m under water"
    if not found.passed or found.gm_required_m is None or found.required.bound is not Bound.COMPLETE:
        return "caution", f"GM is {found.gm_m:.2f} m, but her criteria cannot all be assessed"
    spare_m = found.gm_m - found.gm_required_m
    if spare_m < margin_m:
        return "caution", f"GM is only {spare_m:.2f} m over the limit"
    return "ok", f"GM is {spare_m:.2f} m over the limit"


def worst_of(statuses: Iterable[Status]) -> Status:
    order: tuple[Status, ...] = ("info", "ok", "caution", "danger")
    return max(statuses, key=order.index, default="info")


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
        "Load line clear": "UNDER WATER" if (margin_m or 0.0) < -0.005 else number(margin_m, 2, "m"),
        "Displacement": number(burden.displacement_t if burden else None, 1, "t"),
        "Largest GZ": number(found.gz_max_m, 2, "m"),
        "Criteria": criteria,
    }


def _plain(value: Any) -> JsonValue:
    if isinstance(value, Enum):
        return str(value.value)
    if isinstance(value, float):
        return round(float(value), _DECIMALS) + 0.0 if math.isfinite(value) else None
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json")
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    if hasattr(value, "_asdict"):
        return _plain(value._asdict())
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return value if value is None or isinstance(value, str | int) else _plain(value.item())
