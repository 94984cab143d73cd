"""A beam search on the quick model for the least ballast that reaches the goal within the limits.

Each move is tried at many amounts at once. The amounts rise, so they are also the moments on the way: an amount is
allowed only if every smaller one is.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from physics.hull.interface import Floats
from physics.planning.ballast.model import Figures, Model
from physics.planning.ballast.rules import CLEAR_OF_LOLL_M, Goal, Limits
from physics.planning.ballast.tanks import Move, side_of
from physics.tanks.tank import FULL_SHARE

Flags = NDArray[np.bool_]

MOST_STEPS = 14
_SHARES = np.array([0.001, *np.geomspace(0.01, 0.1, 9)[:-1], *np.linspace(0.1, 0.94, 25), 0.975, 1.0])
# How much more than at its best the rest of the work is taken to cost. Each keeps its own part of the beam.
_PESSIMISM = (1.3, 2.0, 4.0, 12.0)
_BEAM = 6
# The search gives up when it has come no nearer than this in so many steps.
_PROGRESS, _PATIENCE = 0.9, 3
# A tonne is not saved by working one more tank, or by leaving a wide one slack. The first is of the displacement.
_STEP_COST, _SLACK_COST = 0.002, 0.15
_LEAST_STEP = 0.2  # of a step's cost
_MOST_USES = 3
# A tank is not left with a film, nor so nearly full that a gauge's error would make it slack.
_STOPS = (0.03, 0.95)
# The model keeps inside each bound by this much, for its own error.
_INSIDE_M, _INSIDE_TRIM_M, _INSIDE_DEG = 0.002, 0.012, 0.07


class Stage(NamedTuple):
    move: Move
    volumes_m3: Floats
    """Of every workable tank when the move is done."""


@dataclass(frozen=True)
class Route:
    stages: tuple[Stage, ...]
    volumes_m3: Floats
    sums: Floats
    cost_t: float
    lacking_t: float
    uses: Floats
    """How often each tank has been filled; negative for emptied. No tank is worked both ways."""


class Search:
    def __init__(self, model: Model, moves: Sequence[Move], goal: Goal, limits: Limits) -> None:
        self._model, self._moves, self._goal, self._limits = model, moves, goal, limits
        slots = [[*((p, 1.0) for p in move.fills), *((p, -1.0) for p in move.empties)] for move in moves]
        padded = np.array([[*slot, (slot[0][0], 0.0)][:2] for slot in slots])
        self._places, self._ways = padded[..., 0].astype(np.intp), padded[..., 1]
        self._is_transfer = self._ways.prod(axis=1) < 0
        self._sides = np.array([side_of(model.ship, tank) for tank in model.tanks])[self._places]
        self._step_t = _STEP_COST * model.her.burden.displacement_t
        self._most_sinkage_m = math.inf
        if model.load_line_margin_m is not None:
            self._most_sinkage_m = max(model.load_line_margin_m - limits.min_load_line_margin_m - _INSIDE_M, 1e-5)
        self.steps_tried = 0
        full = model.tank_sums(np.arange(len(model.tanks)), model.capacity_m3)
        x_m, y_m, z_m = (full[:, column] / full[:, 0] for column in (1, 2, 3))
        size, burden, body = model.ship.dimensions, model.her.burden, model.her.body
        self._arms_m = (
            max(np.abs(z_m - burden.kg_m).max(), size.depth_m / 10),
            max(np.abs(x_m - body.lcf_m).max(), size.length_pp_m / 10) * size.length_pp_m / body.bml_m,
            max(np.abs(y_m).max(), size.breadth_m / 10),
        )

    def routes(self, barred: Collection[tuple[Move, ...]]) -> list[Route]:
        """The cheapest first. None begins with a barred run of moves."""
        model = self._model
        beam = [Route((), model.start_m3, model.start_sums, 0.0, math.inf, np.zeros(len(model.tanks)))]
        found: list[Route] = []
        nearest_t = [math.inf] * _PATIENCE
        while beam and len(beam[0].stages) < MOST_STEPS:
            beam = self._extend(beam, found, barred)
            self.steps_tried += 1
            nearest_t.append(min([nearest_t[-1], *(route.lacking_t for route in beam)]))
            if not found and nearest_t[-1] > _PROGRESS * nearest_t[-1 - _PATIENCE]:
                break
        return sorted(found, key=lambda route: route.cost_t)

    def _extend(self, beam: list[Route], found: list[Route], barred: Collection[tuple[Move, ...]]) -> list[Route]:
        model = self._model
        node, move, held_m3, whole_m3 = self._openings(beam, barred)
        if not len(node):
            return []
        # Most routes have left most tanks alone, and so share what a move does to them.
        _, first, same = np.unique(move + 1j * (held_m3 @ (1, math.pi)), return_index=True, return_inverse=True)
        volumes_m3, changes, moved_t, stops = self._amounts(move[first], held_m3[first], whole_m3[first])
        before = np.array([route.sums for route in beam])
        sums = changes[same]
        sums += before[node, None]
        figures = model.figures(sums)
        allowed = np.logical_and.accumulate(self._within_limits(figures), axis=1) & stops[same]
        if self._limits.low_side is not None:
            filling = held_m3[:, 0] / model.capacity_m3[self._places[move, 0]]
            is_slack, from_m = (filling > 0) & (filling < FULL_SHARE), model.figures(before).gm_m[node]
            allowed &= self._suits_loll(node, move, from_m, figures, allowed, is_slack)

        own_t = moved_t + _SLACK_COST * np.maximum(changes[..., 4], 0.0) / self._arms_m[0] + self._step_t
        costs_t = np.array([route.cost_t for route in beam])[node, None] + own_t[same]
        lacking_t = np.full(allowed.shape, np.inf)
        lacking_t[allowed] = self._lacking_t(model.at_goal(Figures(*(figure[allowed] for figure in figures))))
        lacking_t[costs_t + lacking_t / 2 >= min((route.cost_t for route in found), default=math.inf)] = np.inf

        def route(row: int, amount: int) -> Route:
            parent, worked = beam[node[row]], self._ways[move[row]] != 0
            after_m3, uses, places = parent.volumes_m3.copy(), parent.uses.copy(), self._places[move[row], worked]
            after_m3[places] = volumes_m3[same[row], amount, worked]
            uses[places] += self._ways[move[row], worked]
            stages = (*parent.stages, Stage(self._moves[move[row]], after_m3))
            return Route(stages, after_m3, sums[row, amount].copy(), costs_t[row, amount], lacking_t[row, amount], uses)

        found += [route(*best) for best in _best(np.where(lacking_t == 0, costs_t, np.inf), 3)]
        lacking_t[lacking_t == 0] = np.inf
        following: dict[bytes, Route] = {}
        for pessimism in _PESSIMISM:
            wanted = len(following) + _BEAM
            for best in _best(costs_t + pessimism * lacking_t, 5 * _BEAM):
                if len(following) < wanted:
                    onward = route(*best)
                    following.setdefault(np.rint(20 * onward.volumes_m3 / model.capacity_m3).tobytes(), onward)
        return list(following.values())

    def _amounts(
        self, move: NDArray[np.intp], held_m3: Floats, whole_m3: Floats
    ) -> tuple[Floats, Floats, Floats, Flags]:
        """By move and amount: the two volumes, the change of the sums, the mass pumped, and whether to stop there."""
        model, places, is_worked = self._model, self._places[move], self._ways[move, None] != 0
        capacity_m3 = model.capacity_m3[places][:, None]
        volumes_m3 = np.clip(held_m3[:, None] + _SHARES[:, None] * whole_m3[:, None], 0, capacity_m3)
        volumes_m3[volumes_m3 < 1e-9 * capacity_m3] = 0.0
        changes = model.tank_sums(places[:, None], volumes_m3) - model.tank_sums(places, held_m3)[:, None]
        moved_t = np.abs(changes[..., 0]).sum(axis=2) / (1 + self._is_transfer[move, None])
        filling = volumes_m3 / capacity_m3
        at_rest = (filling == 0) | (filling > 1 - 1e-9) | ((filling >= _STOPS[0]) & (filling <= _STOPS[1]))
        stops = (at_rest | ~is_worked).all(axis=2) & ((moved_t >= _LEAST_STEP * self._step_t) | (_SHARES == 1))
        return volumes_m3, changes.sum(axis=2), moved_t, stops

    def _openings(
        self, beam: list[Route], barred: Collection[tuple[Move, ...]]
    ) -> tuple[NDArray[np.intp], NDArray[np.intp], Floats, Floats]:
        """Each route with each move open to it: what its two tanks hold, and their change if it is carried through."""
        ways, capacity_m3 = self._ways, self._model.capacity_m3[self._places]
        held_m3 = np.array([route.volumes_m3 for route in beam])[:, self._places]
        uses = np.array([route.uses for route in beam])[:, self._places] * ways
        room_m3 = np.where(ways > 0, capacity_m3 - held_m3, held_m3)
        room_m3 = np.where(self._is_transfer[:, None], room_m3.min(axis=2, keepdims=True), room_m3)
        has_room = room_m3 > np.where(ways > 0, (1 - FULL_SHARE) * capacity_m3, 0.0)
        is_open = ((has_room & (uses >= 0) & (uses < _MOST_USES)) | (ways == 0)).all(axis=2)
        for index, route in enumerate(beam):
            made = tuple(stage.move for stage in route.stages)
            for last in (*made[-1:], *(run[-1] for run in barred if run[:-1] == made)):
                is_open[index, self._moves.index(last)] = False
        node, move = np.nonzero(is_open)
        return node, move, held_m3[node, move], (room_m3 * ways)[node, move]

    def _within_limits(self, figures: Figures) -> Flags:
        limits, mass_t = self._limits, figures.displacement_t
        within = (figures.gm_m >= limits.min_gm_m - 1e-5) & (np.abs(figures.trim_m) <= limits.max_trim_m + 1e-5)
        within &= np.abs(figures.lever_m) <= _lever_m(figures, limits.max_heel_deg)
        within &= (mass_t >= self._model.masses_t[0] - 1e-6) & (mass_t <= self._model.masses_t[1] + 1e-6)
        within &= figures.sinkage_m <= self._most_sinkage_m
        return within & (figures.gm_m >= figures.required_m) if limits.keeps_criteria else within

    def _suits_loll(
        self,
        node: NDArray[np.intp],
        move: NDArray[np.intp],
        from_m: Floats,
        then: Figures,
        allowed: Flags,
        slack: Flags,
    ) -> Flags:
        """Until GM is restored: one tank at a time, never on the high side, and slack tanks before empty ones."""
        ways, sides = self._ways[move], self._sides[move]
        is_low_fill = (
            (ways[:, 0] > 0) & (ways[:, 1] == 0) & ((sides[:, 0] == 0) | (sides[:, 0] == self._limits.low_side))
        )
        gm_m, lolls = then.gm_m, from_m < CLEAR_OF_LOLL_M
        least_m = np.where(then.lever_m * (self._limits.low_side or 0) > 0, _INSIDE_M, CLEAR_OF_LOLL_M)
        stays_clear = np.logical_and.accumulate(gm_m >= least_m, axis=1) & (gm_m >= CLEAR_OF_LOLL_M)
        is_whole = _SHARES == 1
        presses_up = is_low_fill & slack & allowed[:, -1] & (gm_m[:, -1] > from_m + _INSIDE_M)
        must_press_up = np.isin(node, node[presses_up])
        cures = is_low_fill[:, None] & (gm_m > from_m[:, None]) & (is_whole | (gm_m >= CLEAR_OF_LOLL_M))
        in_loll = np.where(must_press_up[:, None], presses_up[:, None] & is_whole, cures)
        return np.where(lolls[:, None], in_loll, stays_clear)

    def _lacking_t(self, figures: Figures) -> Floats:
        """About the least ballast that could still reach the goal; nothing once it is reached."""
        goal, gm_m = self._goal, figures.gm_m
        least_m = np.maximum(goal.min_gm_m, -np.inf if goal.margin_m is None else figures.required_m + goal.margin_m)
        slacker_m = np.maximum(figures.free_surface_m - self._model.her.free_surface_m, 0.0)
        trim_m, heel_deg = _inside(goal.trim_m, _INSIDE_TRIM_M), _inside(goal.heel_deg, _INSIDE_DEG)
        # Judged at the GM that she is to have, since a ship with none has no one angle of heel.
        cured = figures._replace(gm_m=np.maximum(gm_m, least_m))
        errors = (
            _outside(gm_m, least_m + _INSIDE_M, goal.max_gm_m - slacker_m - _INSIDE_M),
            _outside(figures.trim_m, *trim_m),
            _outside(figures.lever_m, _lever_m(cured, heel_deg[0]), _lever_m(cured, heel_deg[1])),
        )
        squares = sum((error / arm_m) ** 2 for error, arm_m in zip(errors, self._arms_m, strict=True))
        return np.asarray(figures.displacement_t * np.sqrt(squares))


def _lever_m(figures: Figures, heel_deg: float) -> Floats:
    """The offset of G that heels a wall-sided ship this far."""
    slope = math.tan(math.radians(heel_deg))
    return (figures.gm_m + figures.bm_m / 2 * slope**2) * slope


def _inside(band: tuple[float, float], inset: float) -> tuple[float, float]:
    return band[0] + inset, band[1] - inset


def _outside(value: Floats, low: Floats | float, high: Floats | float) -> Floats:
    return np.asarray(np.maximum(np.maximum(low - value, value - high), 0.0))


def _best(scores: Floats, count: int) -> list[tuple[int, int]]:
    """The best amount of each of the best rows."""
    amounts, least = scores.argmin(axis=1), scores.min(axis=1)
    return [
        (row, int(amounts[row])) for row in np.argsort(least, kind="stable")[:count].tolist() if least[row] < np.inf
    ]
