"""The least ballast that puts her right. No step is offered until the full calculation has passed all of it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from physics.loading import Loading
from physics.planning.ballast.model import Model
from physics.planning.ballast.rules import (
    CLEAR_OF_LOLL_M,
    WORKING_HEEL_DEG,
    Goal,
    Limits,
    breach,
    limits_from,
    may_flop,
    shortfall,
)
from physics.planning.ballast.search import Route, Search, Stage
from physics.planning.ballast.tanks import Move, moves, side_of
from physics.planning.loadings import contents_of, pumped, volume_in_m3
from physics.planning.passage import Moment, Way, moments
from physics.planning.refusal import CannotPlan
from physics.ship import Ship
from physics.stability.assess import assess
from physics.stability.results import Assessment

HEEL_TOLERANCE_DEG = 0.3
TRIM_TOLERANCE_M = 0.05
_USUAL_TRIM = 0.01
_LYING_OVER_DEG = 1.0
_ROUNDS = 5
_MOST_STEPS_TRIED = 20
_ROUTES_A_ROUND = 3
_MOMENTS_A_STEP = 6
# A plan that overshoots by more than this is worth another round.
_SPARE_M = 0.015

Reach = Literal["nothing-needed", "all", "stability-only", "criteria-only", "out-of-loll", "none"]


@dataclass(frozen=True)
class Wanted:
    """Without a trim, she is left between the trim that she has and an ordinary one."""

    margin_m: float
    trim_m: float | None = None
    heel_deg: float = 0.0
    max_gm_m: float | None = None


@dataclass(frozen=True)
class Step:
    """`volumes_m3` are those at which its tanks are stopped. The mass of a transfer counts once."""

    fills: tuple[str, ...]
    empties: tuple[str, ...]
    volumes_m3: Mapping[str, float]
    masses_t: Mapping[str, float]
    moved_t: float
    loading: Loading
    after: Assessment
    least_gm_m: float
    largest_heel_deg: float


@dataclass(frozen=True)
class Advice:
    """`goal` is what the steps reach, which is less than was wanted unless `reach` is `all`."""

    reach: Reach
    start: Assessment
    goal: Goal
    limits: Limits
    steps: tuple[Step, ...] = ()

    @property
    def moved_t(self) -> float:
        return sum(step.moved_t for step in self.steps)


def advise(
    ship: Ship, loading: Loading, wanted: Wanted, tank_ids: Sequence[str], lying_to: int | None = None
) -> Advice:
    """`lying_to` is the side on which she is seen to lie, 1 for starboard and −1 for port."""
    start = assess(ship, loading)
    if start.waterline is None or start.gm_m is None:
        raise CannotPlan(f"no plan can be checked from here: {(start.reason or '').rstrip('.')}")
    if start.gm_required_m is None:
        raise CannotPlan(f"her least GM is not known: {start.required.reason}")
    low_side = _low_side(start, lying_to)
    goal = _goal(ship, start.waterline.trim_m, wanted)
    limits = limits_from(ship, start, goal, low_side)
    if shortfall(ship, goal, start, start) is None:
        return Advice("nothing-needed", start, goal, limits)
    if not tank_ids:
        return Advice("none", start, goal, limits)
    model = Model(ship, loading, start, [ship.tanks[id] for id in tank_ids])
    eased = limits_from(ship, start, goal, low_side, eased=True)
    for reach, aim in _aims(ship, start, goal, low_side):
        if steps := _Checker(ship, loading, start, model, aim, eased).plan():
            # Opening an empty tank costs GM before it gains any. That is advised only where nothing else serves.
            if all(s.least_gm_m >= limits.min_gm_m and s.largest_heel_deg <= limits.max_heel_deg for s in steps):
                return Advice(reach, start, aim, limits, steps)
            strict = () if eased == limits else _Checker(ship, loading, start, model, aim, limits).plan()
            return Advice(reach, start, aim, limits if strict else eased, strict or steps)
    return Advice("none", start, goal, eased)


def _low_side(start: Assessment, lying_to: int | None) -> int | None:
    """None unless she is to be handled as in loll. With G on the centreline she may lie to either side."""
    assert start.burden is not None
    assert start.upright is not None
    assert start.gm_m is not None
    heel_deg = start.waterline.heel_deg if start.waterline else 0.0
    if start.gm_m >= CLEAR_OF_LOLL_M or (start.gm_m > 0 and abs(heel_deg) < _LYING_OVER_DEG and not lying_to):
        return None
    offset_m = start.burden.tcg_m - start.upright.tcb_m
    return lying_to or (0 if abs(offset_m) < 1e-3 else int(math.copysign(1, offset_m)))


def _goal(ship: Ship, trim_m: float, wanted: Wanted) -> Goal:
    length_m, owner = ship.dimensions.length_pp_m, ship.rules.owner
    near_m = TRIM_TOLERANCE_M
    if wanted.trim_m is None:
        low_m = max(
            min(trim_m, -_USUAL_TRIM * length_m) - _USUAL_TRIM * length_m / 5,
            -owner.get("max_trim_by_stern_m", math.inf),
        )
        band_m = low_m, min(max(trim_m, 0.0) + _USUAL_TRIM * length_m / 5, owner.get("max_trim_by_head_m", math.inf))
    else:
        band_m = wanted.trim_m - near_m, wanted.trim_m + near_m
    heel_deg = wanted.heel_deg - HEEL_TOLERANCE_DEG, wanted.heel_deg + HEEL_TOLERANCE_DEG
    return Goal(wanted.margin_m, band_m, heel_deg, max_gm_m=wanted.max_gm_m or owner.get("max_gm_m", math.inf))


def _aims(ship: Ship, start: Assessment, goal: Goal, low_side: int | None) -> Iterator[tuple[Reach, Goal]]:
    """A ship short of stability is better off with part of what was wanted than with nothing."""
    yield "all", goal
    limits = limits_from(ship, start, goal, low_side)
    trim_m = -limits.max_trim_m, limits.max_trim_m
    stable = Goal(goal.margin_m, trim_m, (-WORKING_HEEL_DEG, WORKING_HEEL_DEG))
    if shortfall(ship, stable, start, start):
        yield "stability-only", stable
    if goal.margin_m and not limits.keeps_criteria:
        yield "criteria-only", replace(stable, margin_m=0.0)
    if low_side is not None and start.waterline is not None:
        for heel_deg in sorted({WORKING_HEEL_DEG, max(abs(start.waterline.heel_deg), WORKING_HEEL_DEG)}):
            yield "out-of-loll", Goal(None, trim_m, (-heel_deg, heel_deg))


class _Checker:
    """Puts the search's routes to the full calculation, and teaches the model where it was wrong."""

    def __init__(self, ship: Ship, loading: Loading, start: Assessment, model: Model, goal: Goal, limits: Limits):
        self._ship, self._loading, self._start, self._model = ship, loading, start, model
        self._goal, self._limits = goal, limits
        self._barred: set[tuple[Move, ...]] = set()

    def plan(self) -> tuple[Step, ...]:
        model, best = self._model, tuple[Step, ...]()
        search = Search(model, moves(self._ship, model.tanks), self._goal, self._limits)
        model.learn(model.start_sums, self._start)
        for round_ in range(_ROUNDS):
            routes = search.routes(self._barred)[:_ROUTES_A_ROUND]
            if not routes:
                break
            ends = [assess(self._ship, self._end(route), start=self._start) for route in routes]
            guess = model.at_goal(model.figures(routes[0].sums[None]))
            model.learn(routes[0].sums, ends[0])
            learnt = model.at_goal(model.figures(routes[0].sums[None]))
            spare_m = float((learnt.gm_m - learnt.required_m - guess.gm_m + guess.required_m)[0])
            faults = [shortfall(self._ship, self._goal, self._start, end) for end in ends]
            if faults[0] and (faults[0] == "criteria" or round_):
                self._barred.add(tuple(stage.move for stage in routes[0].stages))
            reached = (route for route, fault in zip(routes, faults, strict=True) if not fault)
            steps = next(filter(None, map(self._steps, reached)), ())
            best = min(filter(None, (best, steps)), key=lambda plan: sum(step.moved_t for step in plan), default=())
            is_cheapest = best and not faults[0] and (spare_m < _SPARE_M or round_)
            if is_cheapest or search.steps_tried > _MOST_STEPS_TRIED:
                break
        return best

    def _end(self, route: Route) -> Loading:
        loading = self._loading
        for stage in route.stages:
            loading = self._way(loading, stage)(1.0)
        return loading

    def _way(self, before: Loading, stage: Stage) -> Way:
        ship, tanks, move = self._ship, self._model.tanks, stage.move
        changes_m3 = {
            tanks[place].id: float(stage.volumes_m3[place]) - volume_in_m3(ship, before, tanks[place].id)
            for place in (*move.empties, *move.fills)
        }
        sources = [contents_of(ship, before, tanks[place].id).density_t_m3 for place in move.empties]
        density_t_m3 = sources[0] if sources else before.water_density_t_m3

        def way(share: float) -> Loading:
            loading = before
            for id, change_m3 in changes_m3.items():
                loading = pumped(ship, loading, id, share * change_m3, density_t_m3)
            return loading

        return way

    def _steps(self, route: Route) -> tuple[Step, ...]:
        """Empty if any moment is less safe than allowed."""
        loading, found = self._loading, self._start
        steps: list[Step] = []
        for count, stage in enumerate(route.stages, 1):
            passed = self._safe_moments(loading, found, stage)
            if not passed:
                self._barred.add(tuple(made.move for made in route.stages[:count]))
                return ()
            steps.append(self._step(loading, stage.move, passed))
            loading, found = steps[-1].loading, steps[-1].after
        return tuple(steps)

    def _safe_moments(self, before: Loading, found: Assessment, stage: Stage) -> list[Moment]:
        ship, low_side = self._ship, self._limits.low_side
        lolls = low_side is not None and (found.gm_m or 0.0) < CLEAR_OF_LOLL_M
        sides = {side_of(ship, self._model.tanks[place]) for place in stage.move.fills}
        if lolls and (stage.move.empties or sides - {0, low_side}):
            return []
        passed = []
        for moment in moments(ship, self._way(before, stage), _MOMENTS_A_STEP, found):
            if breach(ship, self._limits, self._start, moment.found):
                return []
            if low_side is not None and not lolls and may_flop(moment.found, low_side):
                return []
            passed.append(moment)
        return passed

    def _step(self, before: Loading, move: Move, passed: list[Moment]) -> Step:
        ship, after = self._ship, passed[-1].loading
        fills, empties = (tuple(self._model.tanks[place].id for place in part) for part in (move.fills, move.empties))
        masses_t = {id: after.tanks[id].mass_t - contents_of(ship, before, id).mass_t for id in (*empties, *fills)}
        return Step(
            fills,
            empties,
            {id: volume_in_m3(ship, after, id) for id in masses_t},
            masses_t,
            sum(abs(masses_t[id]) for id in fills or empties),
            after,
            passed[-1].found,
            min(moment.found.gm_m or 0.0 for moment in passed),
            max(abs(moment.found.waterline.heel_deg) for moment in passed if moment.found.waterline),
        )
