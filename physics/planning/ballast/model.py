"""A quick likeness of the ship, which gives GM, trim and list for thousands of fillings at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from physics.hull.interface import Floats
from physics.loading import Loading, Weight
from physics.planning.loadings import contents_of, volume_in_m3, with_moments, with_weights
from physics.planning.refusal import CannotPlan, floating
from physics.ship import Ship
from physics.stability.assess import assess
from physics.stability.results import Assessment
from physics.tanks.tank import FULL_SHARE, Tank

_LEVELS = 200
_DRAUGHTS = 4
_LIST_SLOPES = np.array([0.0, 0.05, 0.12, 0.35])
_TRIM_SLOPE = 0.008


class Figures(NamedTuple):
    """`lever_m` is G's offset to starboard of the upright centre of buoyancy."""

    gm_m: Floats
    required_m: Floats
    trim_m: Floats
    lever_m: Floats
    sinkage_m: Floats
    free_surface_m: Floats
    bm_m: Floats
    displacement_t: Floats


class Model:
    """A state is five sums: mass, its three moments, and the moment of the free surfaces."""

    def __init__(self, ship: Ship, loading: Loading, start: Assessment, tanks: Sequence[Tank]) -> None:
        self.ship, self.tanks, self._loading = ship, tanks, loading
        self.her = her = floating(ship, start)
        self.load_line_margin_m = start.load_line_margin_m
        self.capacity_m3 = np.array([tank.geometry.capacity_m3 for tank in tanks])
        self.start_m3 = np.array([volume_in_m3(ship, loading, tank.id) for tank in tanks])
        held = [contents_of(ship, loading, tank.id) for tank in tanks]
        self._held_t_m3 = np.array([contents.density_t_m3 for contents in held])
        self._always_slack = np.array([contents.max_free_surface for contents in held])
        self._tables = np.array([_table(tank, c.max_free_surface) for tank, c in zip(tanks, held, strict=True)])
        burden = her.burden
        self.start_sums = burden.displacement_t * np.array(
            [1.0, burden.lcg_m, burden.tcg_m - her.body.tcb_m, burden.kg_m, her.free_surface_m]
        )
        self._sample_the_hull()
        self._start_bias = np.zeros(3)
        self._start_bias = self._error(self.start_sums, start)
        self._learnt = np.zeros(3)

    def tank_sums(self, places: NDArray[np.intp], volumes_m3: Floats) -> Floats:
        """(..., 5) for these tanks at these volumes."""
        shares = volumes_m3 / self.capacity_m3[places]
        rows = self._tables[places, np.rint(shares * _LEVELS).astype(np.intp)]
        held_m3 = np.minimum(volumes_m3, self.start_m3[places])
        mass_t = held_m3 * self._held_t_m3[places] + (volumes_m3 - held_m3) * self._loading.water_density_t_m3
        is_slack = ((shares > 0) & (shares < FULL_SHARE)) | self._always_slack[places]
        rows[..., :4] *= mass_t[..., None]
        rows[..., 4] *= is_slack * self._held_t_m3[places]
        return np.asarray(rows)

    def figures(self, sums: Floats) -> Figures:
        mass_t = sums[..., 0]
        lcg_m, lever_m, kg_m, free_surface_m = (sums[..., column] / mass_t for column in range(1, 5))
        km_m, required_m, trim_m, trim_per_lcg, draught_m = (np.interp(mass_t, self._masses_t, c) for c in self._hull)
        body = self.her.body
        trimmed_m = trim_per_lcg * (lcg_m - self.her.burden.lcg_m)
        trim_m += trimmed_m
        km_m += self._km_per_trim * (trim_m - body.waterline.trim_m)
        draught_m += (0.5 - body.lcf_m / self.ship.dimensions.length_pp_m) * trimmed_m
        bias = self._start_bias
        return Figures(
            km_m - kg_m - free_surface_m + bias[0],
            required_m + np.interp(np.abs(lever_m), self._levers_m, self._more_required_m) + bias[1],
            trim_m + bias[2],
            lever_m,
            draught_m - body.waterline.draught_m,
            free_surface_m,
            self.her.body.bmt_m * self.her.burden.displacement_t / mass_t,
            mass_t,
        )

    def learn(self, sums: Floats, found: Assessment) -> None:
        """Takes in how far out it was at the end of a plan."""
        self._learnt = self._error(sums, found)

    def at_goal(self, figures: Figures) -> Figures:
        """What was learnt holds near the goal only; the way there is judged from the start."""
        gm_m, required_m, trim_m = (figure + by for figure, by in zip(figures[:3], self._learnt, strict=True))
        return figures._replace(gm_m=gm_m, required_m=required_m, trim_m=trim_m)

    @property
    def masses_t(self) -> tuple[float, float]:
        """The displacements at which she is known to float."""
        return float(self._masses_t[0]), float(self._masses_t[-1])

    def _error(self, sums: Floats, found: Assessment) -> Floats:
        if found.gm_m is None or found.upright is None:
            return np.zeros(3)
        guess, waterline = self.figures(sums[None]), found.upright.waterline
        required_m = float(guess.required_m[0]) if found.gm_required_m is None else found.gm_required_m
        guessed = np.concatenate([guess.gm_m, guess.required_m, guess.trim_m])
        return np.asarray(np.array([found.gm_m, required_m, waterline.trim_m]) - guessed)

    def _sample_the_hull(self) -> None:
        burden, body, length_m = self.her.burden, self.her.body, self.ship.dimensions.length_pp_m
        upright = with_moments(self._loading, starboard_tm=-self.start_sums[2])
        room_t = float((self.capacity_m3 - self.start_m3).sum()) * self._loading.water_density_t_m3
        if self.ship.summer_draught_m is not None:
            room_t = min(
                room_t, 1.2 * body.waterplane_area_m2 * (self.ship.summer_draught_m - body.waterline.draught_m)
            )
        steps = np.linspace(0, 1, _DRAUGHTS + 1)[1:] ** 1.5
        added_t = np.unique([*(-float(self.start_m3 @ self._held_t_m3) * steps), 0.0, *(max(room_t, 1.0) * steps)])
        rows = []
        for mass_t in added_t.tolist():
            weight = Weight("", mass_t, burden.lcg_m, 0.0, burden.kg_m)
            if row := self._row(with_weights(upright, weight)):
                rows.append(row)
        level = self._row(upright)
        if level is None or not rows:
            raise CannotPlan("no limit for her GM can be worked out in this condition")
        self._masses_t, *self._hull = np.array(rows).T

        self._levers_m = _LIST_SLOPES * (level[2] + 0.1)
        moments_tm = (self._levers_m[1:] * burden.displacement_t).tolist()
        listed = (self._row(with_moments(upright, starboard_tm=moment_tm)) or level for moment_tm in moments_tm)
        self._more_required_m = np.maximum.accumulate([0.0, *(row[2] - level[2] for row in listed)])
        towards_level_m = (-1 if level[3] > 0 else 1) * _TRIM_SLOPE * length_m / level[4]
        couple = Weight("", -1.0, 0.0, 0.0, 0.0), Weight("", 1.0, towards_level_m * burden.displacement_t, 0.0, 0.0)
        trimmed = self._row(with_weights(upright, *couple))
        self._km_per_trim = (trimmed[1] - level[1]) / (trimmed[3] - level[3]) if trimmed else 0.0

    def _row(self, loading: Loading) -> tuple[float, ...] | None:
        found = assess(self.ship, loading)
        body, burden = found.upright, found.burden
        if body is None or burden is None or found.gm_required_m is None:
            return None
        trim_per_lcg = self.ship.dimensions.length_pp_m / (body.kb_m + body.bml_m - burden.kg_m)
        waterline = body.waterline
        return (
            burden.displacement_t,
            body.kmt_m,
            found.gm_required_m,
            waterline.trim_m,
            trim_per_lcg,
            waterline.draught_m,
        )


def _table(tank: Tank, is_always_slack: bool) -> list[tuple[float, ...]]:
    geometry = tank.geometry
    # The first row is of a film, whose surface is not nothing.
    fills = (geometry.fill(geometry.capacity_m3 * max(level, 0.2) / _LEVELS) for level in range(_LEVELS + 1))
    largest_m4 = geometry.largest_transverse_inertia_m4
    return [(1.0, f.x_m, f.y_m, f.z_m, largest_m4 if is_always_slack else f.transverse_inertia_m4) for f in fills]
