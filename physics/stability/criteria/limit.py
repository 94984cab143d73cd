"""Judges the criteria, and finds the least GM that meets them all.

Every criterion is measured on a ladder of GMs at once. From the ship's own GM the search walks to the nearest rung
where the verdict changes, then closes in between the two rungs. So her GM is at or above the required one exactly
when she passes, even under a criterion that does not improve steadily with GM.
"""

from dataclasses import replace

import numpy as np

from physics.hull.interface import Floats
from physics.hull.tables.grid import ByDraught
from physics.ship import Ship
from physics.stability.criteria.catalogue import chosen_criteria
from physics.stability.criteria.criterion import ROUNDING, Case, Criterion, NotAssessed
from physics.stability.results import Bound, Requirement, Verdict

_LADDER = np.linspace(0, 1, 24) ** 3
_BETWEEN_RUNGS = np.linspace(0, 1, 25)
_CLOSE_ENOUGH_M = 0.001


def judge(case: Case) -> tuple[tuple[Verdict, ...], Requirement]:
    """`case` has one height of G: the ship's own, or NaN when her GM is not known."""
    own_gm_m = float(case.gm_m[0])
    known = not np.isnan(own_gm_m)
    top_m = max(case.ship.dimensions.breadth_m, case.known_upright.kmt_m if case.known_upright else 0.0)
    gm_m = np.concatenate([[own_gm_m if known else 0.0], top_m * _LADDER])
    ladder = case.with_gm(gm_m)
    verdicts, margins, unassessed = [], {}, []
    for criterion in chosen_criteria(case.ship.rules):
        try:
            measure = criterion.measure(ladder)
        except NotAssessed as lacking:
            verdicts.append(criterion.unassessed(str(lacking)))
            unassessed += [criterion.id] if criterion.sets_gm else []
            continue
        verdict = criterion.judge(measure)
        verdicts.append(verdict if known else criterion.unassessed(case.lacking))
        if criterion.sets_gm and verdict.passed is None:
            unassessed.append(criterion.id)
        elif criterion.sets_gm:
            margins[criterion] = criterion.margin(measure, ladder)
    return tuple(verdicts), _requirement(case, gm_m, margins, unassessed)


def stated_gm_limit_m(ship: Ship, draught_m: float | None) -> float | None:
    """The least GM by those criteria that need no loading. Without a draught, a limit curve's highest point counts."""
    return judge(bare_case(ship, draught_m, "there is no loading condition"))[1].gm_m


def bare_case(ship: Ship, draught_m: float | None, lacking: str) -> Case:
    """The case of a ship whose floating position has not been worked out."""
    curve = ship.rules.min_gm_m
    if isinstance(curve, ByDraught) and (draught_m is None or curve.at(draught_m) is None):
        ship = replace(ship, rules=replace(ship.rules, min_gm_m=max(curve.values)))
    return Case(ship, np.array([np.nan]), lacking, draught_m)


def _requirement(case: Case, gm_m: Floats, margins: dict[Criterion, Floats], unassessed: list[str]) -> Requirement:
    order = np.argsort(gm_m, kind="stable")
    own_rung = int(np.argmin(order))
    hopeless: list[str] = []
    passes = np.ones(len(gm_m), dtype=bool)
    attainable = {}
    for criterion, margin in margins.items():
        together = passes & (margin[order] >= -ROUNDING)
        if together[own_rung:].any():
            passes, attainable[criterion] = together, margin[order]
        else:
            hopeless.append(criterion.id)
    least_m, governing = _least_gm(case, gm_m[order], attainable, own_rung)
    kg_max_m = None
    if least_m is not None and case.known_upright is not None:
        kg_max_m = case.known_upright.kmt_m - case.free_surface_correction_m - least_m
        hopeless += [governing] if governing and kg_max_m < 0 else []
    if hopeless:
        return Requirement(Bound.UNATTAINABLE, least_m, None, governing, f"no lower G meets {', '.join(hopeless)}")
    if unassessed:
        bound = Bound.UNKNOWN if least_m is None else Bound.AT_LEAST
        return Requirement(bound, least_m, None, governing, f"not assessed: {', '.join(unassessed)}")
    if least_m is None:
        return Requirement(reason="the vessel file chooses no criterion that limits GM")
    return Requirement(Bound.COMPLETE, least_m, kg_max_m, governing)


def _least_gm(
    case: Case, gm_m: Floats, margins: dict[Criterion, Floats], own_rung: int
) -> tuple[float | None, str | None]:
    """Some rung at or above `own_rung` passes every criterion."""
    if not margins:
        return None, None
    while True:
        criteria, table = list(margins), np.array(list(margins.values()))
        met = table >= -ROUNDING
        passes = np.logical_and.reduce(met)
        high = own_rung + int(np.argmax(passes[own_rung:]))
        while high > 0 and passes[high - 1]:
            high -= 1
        if gm_m[high] <= 0:
            return 0.0, None
        low_m, high_m = float(gm_m[high - 1]), float(gm_m[high])
        failing = {criteria[row]: table[row, high - 1 : high + 1] for row in np.flatnonzero(~met[:, high - 1])}
        if high_m - low_m <= _CLOSE_ENOUGH_M:
            share, governing = max((_zero_share(*ends), criterion.id) for criterion, ends in failing.items())
            return max(low_m + share * (high_m - low_m), 0.0), governing
        gm_m = low_m + (high_m - low_m) * _BETWEEN_RUNGS
        between = case.with_gm(gm_m[1:-1])
        margins = {
            criterion: np.concatenate([ends[:1], criterion.margin(criterion.measure(between), between), ends[1:]])
            for criterion, ends in failing.items()
        }
        own_rung = len(gm_m) - 1


def _zero_share(failing: float, passing: float) -> float:
    """How far from a failing rung to a passing one the margin reaches zero."""
    return min(float(failing / (failing - passing)), 1.0) if np.isfinite(failing) else 1.0
