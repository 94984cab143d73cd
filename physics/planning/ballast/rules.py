"""What the ballast is to achieve, and what she must never do on the way."""

import math
from dataclasses import dataclass

from physics.hull.interface import Outcome
from physics.planning.passage import gm_margin_m
from physics.ship import Ship
from physics.stability.criteria.catalogue import chosen_criteria
from physics.stability.results import Assessment, Bound

CLEAR_OF_LOLL_M = 0.03
WORKING_HEEL_DEG = 5.0
_DIP_M = 0.10
_MORE_LIST_DEG = 0.5
_MORE_LOLL_DEG = 3.0, 10.0
_MOST_LOLL_DEG = 25.0
_SHARE_OF_FLOODING_ANGLE = 2 / 3
_SHARE_OF_RESERVE = 0.5
_WORKING_TRIM = 0.025
_ROUNDING_M = 1e-4

Band = tuple[float, float]


@dataclass(frozen=True)
class Goal:
    """Without a `margin_m` the criteria need not be met. Slack tanks do not count towards `max_gm_m`."""

    margin_m: float | None
    trim_m: Band
    heel_deg: Band
    min_gm_m: float = 0.15
    max_gm_m: float = math.inf


@dataclass(frozen=True)
class Limits:
    """For every moment of every step. `low_side` is 1 or −1 for a ship in loll, 0 if that side is not known."""

    keeps_criteria: bool
    min_gm_m: float
    max_heel_deg: float
    max_trim_m: float
    min_load_line_margin_m: float
    min_reserve_m: float
    low_side: int | None


def limits_from(ship: Ship, start: Assessment, goal: Goal, low_side: int | None, *, eased: bool = False) -> Limits:
    """A ship that meets her criteria keeps to them. One that does not loses no GM unless the limits are `eased`."""
    assert start.gm_m is not None
    assert start.waterline is not None
    keeps = low_side is None and (gm_margin_m(start) or 0.0) >= 0 and not _failed_for_gm(ship, start)
    heel_deg = abs(start.waterline.heel_deg)
    further_deg = _MORE_LIST_DEG if low_side is None else min(_MORE_LOLL_DEG[eased], _MOST_LOLL_DEG - heel_deg)
    most_deg = max(WORKING_HEEL_DEG, heel_deg + max(further_deg, 0.0), *map(abs, goal.heel_deg))
    if start.flooding_angle_deg is not None:
        most_deg = min(most_deg, max(heel_deg, _SHARE_OF_FLOODING_ANGLE * start.flooding_angle_deg))
    dip_m = _DIP_M * eased
    min_gm_m = start.gm_m - (dip_m if low_side is not None else min(dip_m, start.gm_m / 2))
    length_m = ship.dimensions.length_pp_m
    return Limits(
        keeps_criteria=keeps,
        min_gm_m=min(start.gm_m, CLEAR_OF_LOLL_M) if keeps else min_gm_m,
        max_heel_deg=most_deg,
        max_trim_m=max(_WORKING_TRIM * length_m, abs(start.waterline.trim_m), *map(abs, goal.trim_m)),
        min_load_line_margin_m=min(start.load_line_margin_m or 0.0, 0.0),
        min_reserve_m=0.0 if keeps else _SHARE_OF_RESERVE * _reserve_m(start),
        low_side=low_side,
    )


def breach(ship: Ship, limits: Limits, start: Assessment, found: Assessment) -> str | None:
    """What is less safe than allowed, by the full calculation."""
    if found.outcome is not Outcome.FLOATING or found.waterline is None or found.gm_m is None:
        return "she does not float within her tables"
    faults = {
        "GM falls too far": found.gm_m < limits.min_gm_m - _ROUNDING_M,
        "she heels too far": abs(found.waterline.heel_deg) > limits.max_heel_deg + 0.01,
        "she trims too far": abs(found.waterline.trim_m) > limits.max_trim_m + _ROUNDING_M,
        "the load line goes under": (found.load_line_margin_m or 0.0) < limits.min_load_line_margin_m - _ROUNDING_M,
        "too little GZ is left": _reserve_m(found) < limits.min_reserve_m,
        "a criterion is no longer met": limits.keeps_criteria and bool(_lost(start, found) & _setting_gm(ship)),
    }
    return next((fault for fault, applies in faults.items() if applies), None)


def may_flop(found: Assessment, low_side: int) -> bool:
    """Once out of loll she keeps some GM, and G stays on the low side for as long as that GM is slight."""
    if found.gm_m is None or found.burden is None or found.upright is None:
        return True
    is_held_over = low_side * (found.burden.tcg_m - found.upright.tcb_m) > 0
    return found.gm_m < (0.0 if is_held_over else CLEAR_OF_LOLL_M)


def shortfall(ship: Ship, goal: Goal, start: Assessment, found: Assessment) -> str | None:
    """What keeps her from the goal, by the full calculation."""
    if found.outcome is not Outcome.FLOATING or found.waterline is None or found.gm_m is None:
        return "floating position"
    slacker_m = max((found.free_surface_correction_m or 0.0) - (start.free_surface_correction_m or 0.0), 0.0)
    margin_m = gm_margin_m(found)
    is_short = goal.margin_m is not None and (
        margin_m is None or margin_m < goal.margin_m or found.required.bound is Bound.UNATTAINABLE
    )
    faults = {
        "GM": is_short or not goal.min_gm_m <= found.gm_m <= goal.max_gm_m - slacker_m,
        "trim": not goal.trim_m[0] <= found.waterline.trim_m <= goal.trim_m[1],
        "heel": not goal.heel_deg[0] <= found.waterline.heel_deg <= goal.heel_deg[1],
        "criteria": goal.margin_m is not None and bool(_failed_for_gm(ship, found) or _lost(start, found)),
    }
    return next((fault for fault, applies in faults.items() if applies), None)


def _reserve_m(found: Assessment) -> float:
    return (found.gz_max_m or 0.0) if found.capsizing_lever_m is None else found.capsizing_lever_m


def _setting_gm(ship: Ship) -> set[str]:
    return {criterion.id for criterion in chosen_criteria(ship.rules) if criterion.sets_gm}


def _failed_for_gm(ship: Ship, found: Assessment) -> set[str]:
    return {verdict.id for verdict in found.criteria if verdict.passed is False} & _setting_gm(ship)


def _lost(start: Assessment, found: Assessment) -> set[str]:
    """A criterion that can no longer be assessed is lost too."""
    return {was.id for was, now in zip(start.criteria, found.criteria, strict=True) if was.passed and not now.passed}
