"""Heel from each cause, and from all of them together."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from daemon.planning.arguments import peril
from daemon.planning.blocks import gz_chart, table
from daemon.planning.figures import figures
from daemon.planning.judging import worst_of
from daemon.planning.page import Block, Chart, Curve, Finding, Row, Status, Text
from daemon.planning.start import Start
from daemon.planning.wording import number
from physics.planning import heeling
from physics.planning.heeling import Heel, Lever
from physics.planning.refusal import CannotPlan, Upright
from physics.stability.assess import assess
from physics.stability.results import Assessment
from physics.stability.unconfirmed import PASSENGER_MASS_KG

_SLIM_MARGIN_DEG = 10.0
_OPEN_RAIL_SHARE = 0.8
_LIMITS = {"flooding": "flooding", "capsize": "capsize", "curve-end": "the end of her GZ curve"}


class _Cause(NamedTuple):
    text: str
    lever: Lever


def answer(start: Start, arguments: peril.Heeling) -> Finding:
    found = assess(start.ship, start.loading)
    her = start.upright(start.loading)
    if not arguments.entries:
        return Finding(status="info", text="Add a gust, a turn, a towline, passengers or shifted cargo")
    causes = [_cause(start, her, found, entry) for entry in arguments.entries]
    whole = _Cause("All together", heeling.together(cause.lever for cause in causes))
    shown = [*causes, whole] if causes[1:] else causes
    heels = [heeling.worst_heel(found, cause.lever, arguments.roll_deg) for cause in shown]
    statuses = [_status(heel, found, arguments) for heel in heels]
    text, blocks = _verdict(heels[-1]), list[Block]()
    speeds = []
    for place, entry in enumerate(arguments.entries):
        if isinstance(entry, peril.Turn):
            others = heeling.together([Lever(), *(c.lever for index, c in enumerate(causes) if index != place)])
            speed_kn = heeling.safe_speed_kn(
                found, her, entry.radius_m, arguments.max_heel_deg, others, arguments.roll_deg
            )
            speeds.append({"radius_m": entry.radius_m, "safe_speed_kn": speed_kn})
            blocks.append(_safe_speed(entry, speed_kn, arguments, has_others=len(causes) > 1))
    if not whole.lever.upright_m and len(blocks) == len(causes):
        return Finding(status="info", text=getattr(blocks[0], "text", ""), figures=figures(turns=speeds))
    rows = [
        Row(
            cells=[cause.text, number(cause.lever.upright_m, 3, "m"), *_angles(heel)], status="info" if s == "ok" else s
        )
        for cause, heel, s in zip(shown, heels, statuses, strict=True)
    ]
    blocks = [
        table("<>>>>", ["", "Lever", "Steady", "Sudden", "Margin"], rows),
        *blocks,
        *_chart(found, whole.lever, heels[-1]),
        *(Text(text=note) for note in found.notes),
    ]
    described = [
        {"text": cause.text, "lever_m": cause.lever.upright_m, **vars(heel), "margin_deg": heel.margin_deg}
        for cause, heel in zip(shown, heels, strict=True)
    ]
    results = figures(
        **{k: v for k, v in described[-1].items() if k != "text"}, causes=described[: len(causes)], turns=speeds
    )
    return Finding(status=worst_of(statuses), text=text, figures=results, blocks=blocks)


def _cause(start: Start, her: Upright, found: Assessment, entry: peril.Cause) -> _Cause:
    size = start.ship.dimensions
    match entry:
        case peril.Gust():
            if found.windage is None:
                raise CannotPlan("the vessel file gives no windage at this draught")
            return _Cause(f"Gust of {entry.speed_kn:g} kn", heeling.wind_lever(her, found.windage, entry.speed_kn))
        case peril.Turn():
            speed_kn = entry.speed_kn
            if speed_kn is None:
                speed_kn = (start.state.navigation.speed_kn if start.state else None) or 0.0
            text = f"Turn of {entry.radius_m:g} m at {speed_kn:.1f} kn"
            return _Cause(text, heeling.turn_lever(her, speed_kn, entry.radius_m))
        case peril.Towline():
            start.aboard("the tow point", size.length_pp_m / 2, 0.0, entry.z_m)
            lever = heeling.towline_lever(her, entry.pull_kilonewtons, entry.z_m, entry.angle_deg)
            return _Cause(f"Towline, {entry.pull_kilonewtons:g} kN", lever)
        case peril.Passengers():
            rules, y_m = start.ship.rules.passengers, entry.y_m
            if y_m is None and entry.deck_length_m is None:
                y_m = rules.crowd_y_m
            if y_m is None:
                rail_m = entry.deck_length_m or _OPEN_RAIL_SHARE * size.length_pp_m
                y_m = heeling.crowd_centre_m(entry.count, size.breadth_m, rail_m)
            mass_t = entry.count * (entry.mass_each_kg or rules.mass_each_kg or PASSENGER_MASS_KG) / 1000
            return _Cause(f"{entry.count} people at {abs(y_m):.1f} m", heeling.weight_lever(her, mass_t, y_m))
        case peril.Cargo():
            if entry.mass_t >= her.burden.displacement_t:
                raise CannotPlan(f"{entry.mass_t:g} t is more than she displaces")
            lever = heeling.weight_lever(her, entry.mass_t, entry.distance_m, entry.rise_m)
            return _Cause(f"{entry.mass_t:g} t shifted {abs(entry.distance_m):g} m", lever)


def _status(heel: Heel, found: Assessment, arguments: peril.Heeling) -> Status:
    if not heel.survives or found.loll:
        return "danger"
    most_deg = min(arguments.max_heel_deg, found.deck_edge_angle_deg or 90.0)
    is_slim = (heel.margin_deg or 0.0) < _SLIM_MARGIN_DEG or (heel.steady_deg or 0.0) > most_deg
    return "caution" if is_slim or not found.passed else "ok"


def _verdict(heel: Heel) -> str:
    if heel.steady_deg is None:
        return "Nothing rights her within her GZ curve: take it that she CAPSIZES"
    steady = f"She heels {heel.steady_deg:.1f}° steadily"
    if heel.dynamic_deg is None:
        return f"{steady}, but if it comes suddenly nothing stops her within her GZ curve: she CAPSIZES"
    way = "short of" if heel.survives else "BEYOND"
    margin = f"{abs(heel.margin_deg or 0.0):.1f}° {way} {_LIMITS[heel.limit]} at {heel.limit_deg:.1f}°"
    return f"{steady} and {heel.dynamic_deg:.1f}° if it comes suddenly, {margin}"


def _angles(heel: Heel) -> list[str]:
    steady, dynamic = (
        "CAPSIZES" if each is None else number(each, 1, "°") for each in (heel.steady_deg, heel.dynamic_deg)
    )
    return [steady, dynamic, number(heel.margin_deg, 1, "°") if heel.survives else "NONE"]


def _safe_speed(turn: peril.Turn, speed_kn: float | None, arguments: peril.Heeling, has_others: bool) -> Text:
    terms = f"a turn of {turn.radius_m:g} m radius{', with the other causes,' * has_others}"
    if speed_kn is None:
        return Text(text=f"No speed is safe for {terms} within {arguments.max_heel_deg:g}° of heel.", status="danger")
    speed = f"{speed_kn:.1f} kn" + " or more" * (speed_kn >= heeling.FASTEST_KN)
    return Text(text=f"The safe speed for {terms} within {arguments.max_heel_deg:g}° of heel is {speed}.")


def _chart(found: Assessment, lever: Lever, heel: Heel) -> list[Chart]:
    towards = found if found.gz and found.gz.side is heel.side else replace(found, gz=found.gz_other_side)
    charts = gz_chart({"GZ": towards}, {"sudden": heel.dynamic_deg, heel.limit: heel.limit_deg})
    for chart in charts:
        x = chart.curves[0].x
        chart.curves.append(Curve(label="lever", x=x, y=lever.at(np.array(x)).tolist()))
    return charts
