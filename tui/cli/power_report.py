"""A curve of power against speed, as text and as JSON."""

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from daemon.powering.load import Plant
from daemon.vessel.vessel import Vessel
from physics.constants import KNOT_M_S
from physics.powering.foils import Hydrofoil
from physics.powering.method import Afloat
from physics.powering.prediction import Prediction
from tui.cli.figure_table import cell, table
from tui.cli.plot import Series, plot

_WIDTH = 100
_METHODS = {
    "model-test": "model tests by Froude's method",
    "fast-craft": "Anosov's formula for fast round-bilge craft",
    "hydrofoil": "hydrofoils near the surface",
}
_LINES = {"ittc-1957": "the ITTC 1957", "attc-1947": "the ATTC 1947", "froude": "Froude's"}
_PARTS = {
    "friction": "Friction",
    "correlation": "C_A",
    "residuary": "Residuary",
    "foil_profile": "Profile",
    "foil_induced": "Induced",
    "foil_wave": "Wave",
    "appendages": "Append.",
    "air": "Air",
}
# A plot has four patterns of line, so the parts are gathered into three beside their total.
_HULL_GROUPS = {
    "friction": ("friction", "correlation"),
    "residuary": ("residuary",),
    "appendages, air": ("appendages", "air"),
}
_FOIL_GROUPS = {
    "hull": ("friction", "correlation", "residuary"),
    "foils": ("foil_profile", "foil_induced", "foil_wave"),
    "appendages, air": ("appendages", "air"),
}


@dataclass(frozen=True)
class PowerCurve:
    vessel: Vessel
    condition: str
    plant: Plant
    afloat: Afloat
    head_wind_kn: float
    points: list[Prediction]


def power_record(curve: PowerCurve) -> dict[str, Any]:
    afloat, powering = curve.afloat, curve.plant.powering
    method = powering.method
    return {
        "vessel": curve.vessel.id,
        "condition": curve.condition,
        "method": curve.plant.stated.method,
        "friction_line": powering.friction_line.value,
        "displacement_t": afloat.volume_m3 * afloat.water.density_kg_m3 / 1000,
        "draught_m": afloat.draught_m,
        "waterline_length_m": afloat.length_m,
        "wetted_area_m2": method.wetted_area_m2(afloat),
        "water_density_t_m3": afloat.water.density_kg_m3 / 1000,
        "water_temperature_c": afloat.water.temperature_c,
        "water_viscosity_m2_s": afloat.water.viscosity_m2_s,
        "head_wind_kn": curve.head_wind_kn,
        "correlation_allowance": powering.correlation_allowance(afloat),
        "take_off_speed_kn": method.take_off_m_s(afloat) / KNOT_M_S if isinstance(method, Hydrofoil) else None,
        "notes": list(_notes(curve)),
        "points": [_point_record(point) for point in curve.points],
    }


def _point_record(point: Prediction) -> dict[str, Any]:
    drive = point.drive
    return {
        "speed_kn": round(point.speed_m_s / KNOT_M_S, 6),
        "resistance_n": point.resistance_n,
        "parts_n": point.parts_n._asdict(),
        "effective_power_kw": point.effective_power_w / 1000,
        "delivered_power_kw": drive.delivered_power_w and drive.delivered_power_w / 1000,
        "rpm": drive.rpm,
        "thrust_n": drive.thrust_n,
        "torque_n_m": drive.torque_n_m,
        "advance_ratio": drive.advance_ratio,
        "in_range": not point.outside,
        "outside": list(point.outside),
    }


def _notes(curve: PowerCurve) -> Iterator[str]:
    yield from curve.vessel.notes
    if curve.afloat.wetted_area_m2 is None:
        yield "Her tables give no wetted area, so it is estimated from her dimensions."
    if curve.plant.stated.air.area_m2 is None:
        yield "Her area seen from ahead is taken as half the square of her breadth."
    if curve.plant.powering.propulsion is None:
        yield "Delivered power needs [powering.propeller] or propulsive_efficiency."


def power_text(curve: PowerCurve) -> str:
    record = power_record(curve)
    limits = list(dict.fromkeys(limit for point in record["points"] for limit in point["outside"]))
    remarks = [f"*{number} Out of range: {limit}." for number, limit in enumerate(limits, 1)]
    remarks += [f"Note: {note}" for note in record["notes"]]
    blocks = [
        f"{curve.vessel.name}: {curve.condition}\n{_circumstances(record)}",
        _resistance_table(record["points"], limits),
        _power_table(record["points"], limits),
        "\n".join(textwrap.fill(remark, _WIDTH, subsequent_indent="   ") for remark in remarks),
        *_plots(record),
    ]
    return "\n\n".join(filter(None, blocks))


def _circumstances(record: dict[str, Any]) -> str:
    wind_kn, take_off_kn = record["head_wind_kn"], record["take_off_speed_kn"]
    wind = f"wind of {abs(wind_kn):g} kn from {'ahead' if wind_kn > 0 else 'astern'}" if wind_kn else "no wind"
    lines = [
        f"By {_METHODS[record['method']]}, with {_LINES[record['friction_line']]} friction line",
        "{displacement_t:.1f} t at {draught_m:.2f} m; waterline {waterline_length_m:.1f} m, "
        "wetted area {wetted_area_m2:.1f} m²".format(**record),
        "Calm, deep water of {water_density_t_m3:.3f} t/m³ at {water_temperature_c:g} °C; ".format(**record) + wind,
    ]
    return "\n".join([*lines, f"The foils carry her from {take_off_kn:.1f} kn"] if take_off_kn else lines)


def _resistance_table(points: list[dict[str, Any]], limits: list[str]) -> str:
    columns = {title: [point["parts_n"][part] for point in points] for part, title in _PARTS.items()}
    columns = {title: values for title, values in columns.items() if any(values)}
    columns["Total"] = [point["resistance_n"] for point in points]
    decimals = _decimals(max(columns["Total"]) / 1000)
    cells = {title: [cell(value / 1000, decimals) for value in values] for title, values in columns.items()}
    return _against_speed("Resistance, kN", cells, points, limits)


def _power_table(points: list[dict[str, Any]], limits: list[str]) -> str:
    cells = {}
    for title, key, scale in (
        ("Effective, kW", "effective_power_kw", 1),
        ("Delivered, kW", "delivered_power_kw", 1),
        ("Shaft, rpm", "rpm", 1),
        ("Thrust, kN", "thrust_n", 1000),
        ("Torque, kN·m", "torque_n_m", 1000),
    ):
        if known := [abs(point[key]) / scale for point in points if point[key] is not None]:
            cells[title] = [cell(point[key] and point[key] / scale, _decimals(max(known))) for point in points]
    title = "Power; thrust and torque are each shaft's" if "Shaft, rpm" in cells else "Power"
    return _against_speed(title, cells, points, limits)


def _decimals(largest: float) -> int:
    """For four figures, or three decimals at most."""
    return sum(largest < limit for limit in (10, 100, 1000))


def _against_speed(title: str, cells: dict[str, list[str]], points: list[dict[str, Any]], limits: list[str]) -> str:
    decimals = 1 if all(point["speed_kn"] == round(point["speed_kn"], 1) for point in points) else 2
    speeds = [cell(point["speed_kn"], decimals) for point in points]
    lines = table(title, [["Knots", *cells], *zip(speeds, *cells.values(), strict=True)]).splitlines()
    marks = [" ".join(f"*{limits.index(limit) + 1}" for limit in point["outside"]) for point in points]
    return "\n".join(f"{line}  {mark}".rstrip() for line, mark in zip(lines, ["", "", *marks], strict=True))


def _plots(record: dict[str, Any]) -> Iterator[str]:
    points, take_off_kn = record["points"], record["take_off_speed_kn"]
    if len(points) < 2:
        return
    speeds_kn, marks = [point["speed_kn"] for point in points], {take_off_kn: "take-off"} if take_off_kn else None
    resistances = [Series(speeds_kn, [point["resistance_n"] / 1000 for point in points], "total")]
    for label, parts in (_FOIL_GROUPS if take_off_kn else _HULL_GROUPS).items():
        sums = [sum(point["parts_n"][part] for part in parts) / 1000 for point in points]
        resistances.append(Series(speeds_kn, sums, label))
    yield plot(resistances, height=17, x_label="knots", y_label="Resistance, kN", marks=marks)
    powers = [
        Series([speed_kn for speed_kn, _ in known], [power_kw for _, power_kw in known], label)
        for label, key in (("delivered", "delivered_power_kw"), ("effective", "effective_power_kw"))
        if (known := [(point["speed_kn"], point[key]) for point in points if point[key] is not None])
    ]
    yield plot(powers, x_label="knots", y_label="Power, kW", marks=marks)
