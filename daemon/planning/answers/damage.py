"""Flooded spaces: where she settles, what stability is left, and how long there is."""

from dataclasses import replace

import numpy as np

from daemon.planning.arguments import peril
from daemon.planning.blocks import gz_chart, table
from daemon.planning.figures import figures
from daemon.planning.page import Block, Finding, Status, Text
from daemon.planning.start import Start, choose
from daemon.planning.wording import heel_words, number, trim_words
from physics.hull.interface import Outcome
from physics.hull.mesh import MeshError
from physics.hull.shape import ShapeHull
from physics.planning.damage import ESTIMATE_HOLDS_DEG, Damage, flood, height_above_water_m
from physics.planning.ingress import Leak, TimeLeft, time_left
from physics.planning.loadings import volume_in_m3
from physics.planning.refusal import CannotPlan
from physics.ship import Compartment, Ship
from physics.stability.assess import assess
from physics.stability.immersion import freeboard_m
from physics.stability.results import Assessment
from physics.tanks.shape import BoxTank

# Less than these is called a danger. They are warnings of Keelwatch's own, and no damage-stability rule.
_LEAST_GM_M, _LEAST_GZ_M, _LEAST_RANGE_DEG, _MOST_HEEL_DEG = 0.05, 0.1, 20.0, 15.0
_ESTIMATE = "ESTIMATE by the textbook's first step: her tables do not give the shape that an exact answer needs."


def answer(start: Start, arguments: peril.Damage) -> Finding:
    ship, loading = start.ship, start.loading
    entries = arguments.entries or _rising(start)
    if not entries:
        rows = [[id, space.name] for id, space in ship.compartments.items()]
        known: list[Block] = [table("<<", ["Compartment", ""], rows)] if rows else []
        return Finding(status="info", text="Add a compartment, a tank or a part of the hull to flood", blocks=known)
    spaces = [_space(start, entry, place) for place, entry in enumerate(entries, 1)]
    before, damage = assess(ship, loading), flood(ship, loading, spaces)
    leaks = [leak for entry, space in zip(entries, spaces, strict=True) if (leak := _leak(start, entry, space))]
    left = time_left(ship, loading, leaks) if leaks else None
    openings = _openings_m(ship, damage)
    residual = _residual(ship, damage)
    status, text = _verdict(damage, residual, openings, left)
    names = ", ".join(f"{space.name} (permeability {space.permeability:.2f})" for space in spaces)
    blocks: list[Block] = [
        *([Text(text=_ESTIMATE, status="caution")] if damage.is_estimate else []),
        Text(text=f"Open to the sea: {names}."),
        *(_times(left) if left else []),
        table("<>>", ["", "Intact", "Flooded"], _compared(before, damage, residual)),
        *gz_chart({"flooded": damage.found if damage.waterline else None, "intact": before}, {}),
    ]
    if openings:
        heights = ([name, number(m, 2, "m") if m > 0 else "UNDER WATER"] for name, m in openings.items())
        blocks.insert(-1, table("<>", ["Opening", "Above water"], heights))
    waterline = damage.waterline
    found = figures(
        estimate=damage.is_estimate,
        outcome=damage.outcome,
        reason=damage.reason,
        spaces=[{"id": space.id, "permeability": space.permeability} for space in spaces],
        **{
            key: getattr(waterline, key, None)
            for key in ("draught_m", "draught_fwd_m", "draught_aft_m", "trim_m", "heel_deg")
        },
        gm_m=damage.gm_m,
        **residual,
        gz=_curve(damage.found) if waterline else None,
        openings_above_water_m=openings,
        openings_under_water=[name for name, height_m in openings.items() if height_m <= 0],
        time_left=left,
    )
    return Finding(
        status=status, text=("Estimate: " if damage.is_estimate else "") + text, figures=found, blocks=blocks
    )


def _rising(start: Start) -> list[peril.Flood | peril.FloodBox]:
    """Tanks that are filling although no transfer is expected."""
    tanks = start.state.tanks if start.state else []
    return [peril.Flood(space=tank.id) for tank in tanks if (tank.rate_t_h or 0.0) > 0 and not tank.transfer_expected]


def _space(start: Start, entry: peril.Flood | peril.FloodBox, place: int) -> Compartment:
    ship, size = start.ship, start.ship.dimensions
    if isinstance(entry, peril.Flood):
        known = {id: Compartment(id, tank.name, tank.geometry, 1.0) for id, tank in ship.tanks.items()}
        known |= ship.compartments
        space = known[choose("space", entry.space, {id: each.name for id, each in known.items()})]
        return replace(space, permeability=entry.permeability or space.permeability)
    given = (entry.port_m, entry.starboard_m, entry.bottom_m, entry.top_m)
    whole = (-size.breadth_m / 2, size.breadth_m / 2, 0.0, size.depth_m)
    port_m, starboard_m, bottom_m, top_m = (b if a is None else a for a, b in zip(given, whole, strict=True))
    if isinstance(ship.hull, ShapeHull):
        # The hull may stand higher than her moulded depth, and all of it floods.
        top_m = ship.hull.draught_range_m[1] if entry.top_m is None else top_m
    else:
        port_m, starboard_m = max(port_m, whole[0]), min(starboard_m, whole[1])
    start.aboard("the box", (entry.aft_m + entry.fwd_m) / 2, 0.0, 0.0)
    try:
        box = BoxTank((entry.aft_m, entry.fwd_m), (port_m, starboard_m), (bottom_m, top_m))
    except MeshError as fault:
        raise CannotPlan(f"space {place}: {fault}") from None
    return Compartment(f"box {place}", f"x {entry.aft_m:g} to {entry.fwd_m:g} m", box, entry.permeability)


def _leak(start: Start, entry: peril.Flood | peril.FloodBox, space: Compartment) -> Leak | None:
    if not isinstance(entry, peril.Flood):
        return None
    geometry, is_tank = space.geometry, space.id in start.ship.tanks
    held_m3 = volume_in_m3(start.ship, start.loading, space.id) if is_tank else 0.0
    if entry.level_m is not None:
        if entry.level_m > geometry.height_m:
            raise CannotPlan(f"{space.name} is only {geometry.height_m:.2f} m high")
        held_m3 = geometry.volume_m3(entry.level_m)
    if entry.rise_m_h is not None:
        # The rise is read now, but the inflow is what lasts; a narrow bottom is not taken for the whole.
        low_m = min(geometry.fill(held_m3).level_m, 0.98 * geometry.height_m)
        step_m = 0.02 * geometry.height_m
        area_m2 = (geometry.volume_m3(low_m + step_m) - geometry.volume_m3(low_m)) / step_m
        return Leak(space, held_m3, entry.rise_m_h * area_m2) if area_m2 > 0 else None
    gauged = next((tank for tank in start.state.tanks if tank.id == space.id), None) if start.state else None
    if gauged and gauged.rate_t_h and gauged.rate_t_h > 0:
        return Leak(space, held_m3, gauged.rate_t_h / gauged.density_t_m3)
    return None


def _openings_m(ship: Ship, damage: Damage) -> dict[str, float]:
    if damage.waterline is None:
        return {}
    heights = [(height_above_water_m(ship, damage.waterline, o.x_m, o.y_m, o.z_m), o.name) for o in ship.openings]
    lowest: dict[str, float] = {}
    for height_m, name in sorted(heights):
        lowest.setdefault(name, height_m)
    return lowest


def _residual(ship: Ship, damage: Damage) -> dict[str, float | None]:
    """GZ counts only between where she lies and where more water would come in."""
    found, waterline = damage.found, damage.waterline
    gz_m = range_deg = None
    if waterline and found and found.gz is not None and found.capsizing_lever_m is not None:
        ends = (found.flooding_angle_deg, found.vanishing_angle_deg, float(found.gz.heel_deg[-1]))
        end_deg = min(end for end in ends if end is not None)
        range_deg = max(end_deg - abs(waterline.heel_deg), 0.0)
        gz_m = max(float(np.interp(np.linspace(0, end_deg, 91), found.gz.heel_deg, found.gz.gz_m).max()), 0.0)
    return {
        "freeboard_m": freeboard_m(ship, waterline) if waterline else None,
        "gz_max_m": gz_m,
        "range_deg": range_deg,
    }


def _verdict(
    damage: Damage, residual: dict[str, float | None], openings: dict[str, float], left: TimeLeft | None
) -> tuple[Status, str]:
    is_soon = left is not None and left.danger is not None and not _is_after_level(left, left.to_danger_min)
    soon = ""
    if left and is_soon:
        soon = f". At this rate {left.danger} in {_minutes(left.to_danger_min)}"
    elif left:
        ends_min = left.to_full_min if left.to_sea_level_min is None else left.to_sea_level_min
        fails = left.to_criteria_min is not None and not _is_after_level(left, left.to_criteria_min)
        first = f"she fails her criteria in {_minutes(left.to_criteria_min)}, and " * fails
        soon = f". At this rate {first}the flooding is complete in {_minutes(ends_min)}"
    if damage.waterline is None or damage.gm_m is None or damage.outcome is not Outcome.FLOATING:
        return "danger", (damage.reason or "").rstrip(".") + soon
    heel_deg, gz_m, range_deg = abs(damage.waterline.heel_deg), residual["gz_max_m"], residual["range_deg"]
    dangers = {
        f"{next(iter(openings), '')} is under water, so flooding will spread": min(openings.values(), default=1.0) <= 0,
        "her deck edge is under water": (residual["freeboard_m"] or 0.0) <= 0,
        "she has next to no GM": damage.gm_m < _LEAST_GM_M,
        "the heel is too large for the estimate to hold": damage.is_estimate and heel_deg > ESTIMATE_HOLDS_DEG,
        "she heels heavily": heel_deg > _MOST_HEEL_DEG,
        "what GZ is left is not known": gz_m is None,
        "little GZ is left": (gz_m or 0.0) < _LEAST_GZ_M or (range_deg or 0.0) < _LEAST_RANGE_DEG,
    }
    danger = next((text for text, applies in dangers.items() if applies), None)
    text = f"she floats, {heel_words(damage.waterline.heel_deg)}, with GM {damage.gm_m:.2f} m"
    return "danger" if danger or is_soon else "caution", text + (f", but {danger}" if danger else "") + soon


def _times(left: TimeLeft) -> list[Block]:
    times = {
        "She fails a criterion": left.to_criteria_min,
        (left.danger or "").capitalize().replace("Gm", "GM"): left.to_danger_min,
        "The water is level with the sea": left.to_sea_level_min,
        "The spaces are full": left.to_full_min,
    }
    known = sorted((minutes, label) for label, minutes in times.items() if minutes is not None)
    rows = ([label + ", if it still rises" * _is_after_level(left, m), _minutes(m)] for m, label in known)
    return [table("<>", ["If it comes in at this rate", "Time left"], rows)]


def _is_after_level(left: TimeLeft, minutes: float | None) -> bool:
    """The sea stops there; a burst main or a fire hose does not."""
    return left.to_sea_level_min is not None and (minutes or 0.0) > left.to_sea_level_min


def _minutes(minutes: float | None) -> str:
    whole = int(minutes or 0.0)
    return "under 1 min" if whole < 1 else f"{whole} min" if whole < 120 else f"{whole // 60} h {whole % 60:02} min"


def _compared(before: Assessment, damage: Damage, residual: dict[str, float | None]) -> list[list[str]]:
    def floating(key: str) -> list[float | None]:
        return [getattr(waterline, key, None) for waterline in (before.waterline, damage.waterline)]

    return [
        ["Draught forward", *(number(each, 2, "m") for each in floating("draught_fwd_m"))],
        ["Draught aft", *(number(each, 2, "m") for each in floating("draught_aft_m"))],
        ["Trim", *map(trim_words, floating("trim_m"))],
        ["Heel", *map(heel_words, floating("heel_deg"))],
        ["GM", number(before.gm_m, 2, "m"), number(damage.gm_m if damage.waterline else None, 2, "m")],
        ["Least freeboard", number(before.freeboard_m, 2, "m"), number(residual["freeboard_m"], 2, "m")],
        ["Largest GZ short of flooding", "", number(residual["gz_max_m"], 2, "m")],
        ["Range short of flooding", "", number(residual["range_deg"], 0, "°")],
    ]


def _curve(found: Assessment | None) -> dict[str, object] | None:
    if found is None or found.gz is None:
        return None
    return {"side": found.gz.side, "heel_deg": found.gz.heel_deg.tolist(), "gz_m": found.gz.gz_m.tolist()}
