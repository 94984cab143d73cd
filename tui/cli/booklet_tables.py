"""A booklet's tables as JSON, as text and as CSV files that load again."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from daemon.vessel.conventions import Conventions
from physics.stability.booklet import BookletRow
from physics.stability.results import Bound
from tui.cli.figure_table import cell, table

# Key, heading and decimals of the printed columns.
_PRINTED = (
    ("draught_m", "Draught m", 3),
    ("volume_m3", "Volume m³", 1),
    ("displacement_t", "Displ. t", 1),
    ("lcb_m", "LCB m", 3),
    ("kb_m", "KB m", 3),
    ("waterplane_area_m2", "Waterplane m²", 1),
    ("lcf_m", "LCF m", 3),
    ("bmt_m", "BMt m", 3),
    ("kmt_m", "KMt m", 3),
    ("bml_m", "BMl m", 1),
    ("tpc_t_cm", "TPC t/cm", 2),
    ("mct_t_m_cm", "MCT t·m/cm", 2),
)
_PRINTED_ANGLES_DEG = (5, 10, 15, 20, 30, 40, 50, 60, 70, 80, 90)
_PLACE = ("trim_m", "draught_m")
_EXPORTED = (*_PLACE, "displacement_t", "lcb_m", "kb_m", "waterplane_area_m2", "lcf_m", "kmt_m", "bml_m")
_EXPORTED_IF_KNOWN = ("wetted_area_m2", "waterline_length_m")
_ANGLE_FILES = {"flooding-angles.csv": "flooding_angle_deg", "deck-edge-angles.csv": "deck_edge_angle_deg"}


@dataclass(frozen=True)
class Bonjean:
    """The area of each station's section up to each draught."""

    stations_m: list[float]
    areas_m2: dict[float, list[float]]


def booklet_record(row: BookletRow, bonjean: Bonjean | None = None) -> dict[str, Any]:
    body = row.hydrostatics
    record = {
        "draught_m": body.waterline.draught_m,
        "trim_m": body.waterline.trim_m,
        "volume_m3": body.volume_m3,
        "displacement_t": row.displacement_t,
        "lcb_m": body.lcb_m,
        "kb_m": body.kb_m,
        "waterplane_area_m2": body.waterplane_area_m2,
        "lcf_m": body.lcf_m,
        "bmt_m": body.bmt_m,
        "bml_m": body.bml_m,
        "kmt_m": body.kmt_m,
        "tpc_t_cm": row.immersion_t_cm,
        "mct_t_m_cm": row.trimming_moment_t_m_cm,
        "wetted_area_m2": body.wetted_area_m2,
        "waterline_length_m": body.waterline_length_m,
        "kn": {"heel_deg": list(row.kn_m), "kn_m": list(row.kn_m.values())},
        "flooding_angle_deg": row.flooding_angle_deg,
        "deck_edge_angle_deg": row.deck_edge_angle_deg,
        "gm_required_m": row.required.gm_m,
        "gm_required_by": row.required.criterion,
        "gm_required_bound": row.required.bound.value,
        "gm_required_reason": row.required.reason,
        "kg_max_m": row.required.kg_max_m,
        "notes": list(row.notes),
    }
    if bonjean is not None:
        record["sections"] = {"x_m": bonjean.stations_m, "area_m2": bonjean.areas_m2[body.waterline.draught_m]}
    return record


def booklet_text(rows: list[BookletRow], bonjean: Bonjean | None) -> str:
    parts = []
    for trim_m, group in groupby(rows, lambda row: row.hydrostatics.waterline.trim_m):
        sheet = list(group)
        trim = f"{abs(trim_m):g} m by the {'stern' if trim_m < 0 else 'head'}" if trim_m else "level trim"
        records = [booklet_record(row) for row in sheet]
        names, units = zip(*(heading.split() for _, heading, _ in _PRINTED), strict=True)
        figures = [[cell(record[key], decimals) for key, _, decimals in _PRINTED] for record in records]
        parts.append(table(f"Hydrostatics, {trim}", [names, units, *figures]))
        if angles := [angle for angle in _PRINTED_ANGLES_DEG if any(angle in row.kn_m for row in sheet)]:
            figures = [[_draught(row), *(cell(row.kn_m.get(angle), 3) for angle in angles)] for row in sheet]
            heading = ["Draught", *(f"{angle}°" for angle in angles)]
            parts.append(table(f"Cross curves, KN in m, {trim}", [heading, *figures]))
        if any(row.required.gm_m is not None for row in sheet):
            parts.append(_limit_text(f"Limit curve, {trim}; GM and KG corrected for free surface", sheet))
    if bonjean is not None:
        heading = ["Draught", *(f"{x_m:.4g}" for x_m in bonjean.stations_m)]
        figures = [[cell(at_m, 3), *(cell(area, 2) for area in areas)] for at_m, areas in bonjean.areas_m2.items()]
        parts.append(table("Bonjean curves: section area in m², at x in m", [heading, *figures]))
    notes = dict.fromkeys(note for row in rows for note in row.notes)
    return "\n\n".join([*parts, *(f"Note: {note}" for note in notes)])


def _limit_text(title: str, sheet: list[BookletRow]) -> str:
    figures = [[_draught(row), cell(row.required.gm_m, 3), cell(row.required.kg_max_m, 3)] for row in sheet]
    causes = [
        (row.required.criterion or "") if row.required.bound is Bound.COMPLETE else f"INCOMPLETE: {row.required.reason}"
        for row in sheet
    ]
    lines = table(title, [["Draught", "Least GM", "Largest KG"], *figures]).splitlines()
    return "\n".join(f"{line}  {cause}".rstrip() for line, cause in zip(lines, ["", "Set by", *causes], strict=True))


def _draught(row: BookletRow) -> str:
    return cell(row.hydrostatics.waterline.draught_m, 3)


def booklet_files(rows: list[BookletRow], bonjean: Bonjean | None, conventions: Conventions) -> dict[str, str]:
    """File names and their text. They follow the conventions of the vessel file that will read them."""
    by_place = {(row.hydrostatics.waterline.trim_m, row.hydrostatics.waterline.draught_m): row for row in rows}
    records = [booklet_record(by_place[place]) for place in sorted(by_place)]
    for record in records:
        record["trim_m"] = conventions.trim_m(record["trim_m"])
        record |= {key: conventions.stated_x_m(record[key]) for key in ("lcb_m", "lcf_m")}
    keys = (*_EXPORTED, *(key for key in _EXPORTED_IF_KNOWN if all(record[key] for record in records)))
    files = {"hydrostatics.csv": _csv(keys, ([record[key] for key in keys] for record in records))}
    if curved := _runs([record for record in records if record["kn"]["kn_m"]]):
        angles = min((record["kn"]["heel_deg"] for record in curved), key=len)
        levers = ([record["trim_m"], record["draught_m"], *record["kn"]["kn_m"][: len(angles)]] for record in curved)
        files["cross-curves.csv"] = _csv([*_PLACE, *(f"{angle:g}" for angle in angles)], levers)
    for name, key in _ANGLE_FILES.items():
        if known := _runs([record for record in records if record[key] is not None]):
            files[name] = _csv([*_PLACE, "angle_deg"], ([each[column] for column in (*_PLACE, key)] for each in known))
    if len(limits := _limit_curve(records)) > 1:
        files["min-gm.csv"] = _csv(["draught_m", "min_gm_m"], limits)
    if bonjean is not None:
        areas = ([draught_m, *areas_m2] for draught_m, areas_m2 in bonjean.areas_m2.items())
        files["bonjean.csv"] = _csv(
            ["draught_m", *(f"{conventions.stated_x_m(x_m):g}" for x_m in bonjean.stations_m)], areas
        )
    return files


def _runs(records: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Leaves out a trim that has one draught alone, since nothing can be interpolated in it."""
    counts = Counter(record["trim_m"] for record in records)
    return [record for record in records if counts[record["trim_m"]] > 1]


def _limit_curve(records: list[dict[str, Any]]) -> list[tuple[float, float]]:
    """The worst trim at each draught, over the longest run without a gap: a table is interpolated across its gaps."""
    worst: dict[float, float | None] = {}
    for record in sorted(records, key=lambda record: record["draught_m"]):
        so_far = worst.get(record["draught_m"], 0.0)
        complete = record["gm_required_bound"] == Bound.COMPLETE and so_far is not None
        worst[record["draught_m"]] = max(so_far or 0.0, record["gm_required_m"]) if complete else None
    runs = groupby(worst.items(), lambda point: point[1] is not None)
    return max(([(at_m, gm_m) for at_m, gm_m in run if gm_m is not None] for _, run in runs), key=len)


def _csv(heading: Iterable[str], rows: Iterable[Iterable[float]]) -> str:
    return "\n".join([",".join(heading), *(",".join(f"{value:z.8g}" for value in row) for row in rows)]) + "\n"


def hull_section(files: Iterable[str], density_t_m3: float) -> str:
    """What a vessel file needs to load the exported tables."""
    tables = [name for name in files if name not in ("min-gm.csv", "bonjean.csv")]
    lines = [f'{name.removesuffix(".csv").replace("-", "_")} = "{name}"' for name in tables]
    return "\n".join(["[hull]", *lines, f"table_density_t_m3 = {density_t_m3:g}"])
