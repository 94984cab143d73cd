"""A shaped hull and her slack liquids brought to rest in sinkage and trim, at many angles of heel at once.

The sea in the hull's shape and the liquid in each tank are the same problem: a known volume under a level plane. They
differ only in sign, so one Newton iteration moves the trim and every level together.
"""

import math
from dataclasses import dataclass

import numpy as np

from physics.hull.interface import Burden, Floats, NoAnswer, Outcome
from physics.hull.solid import Solid, level_axes, step_levels, together

_MAX_ITERATIONS = 200
# Until then the trim moves before the levels have settled, which is fast but has no bracket.
_BOLD_ITERATIONS = 8
_MAX_TRIM_STEP_RAD = 0.12
_UPENDED_RAD = math.radians(30)
# A tank weighs little beside the ship, so its level need not be as close.
_TANK_TOLERANCE_RATIO = 10
_HEEL_STEP_RAD = math.radians(2.5)
_BEAM_ENDS_DEG = 60
_NO_LEVER_M = 1e-7

# The share of the volume that the last step may move. That step is still applied, so the error is of its square.
CURVE_TOLERANCE = 3e-3
FINE_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Rest:
    """One row for each heel. Columns of `levels_m` and `areas_m2` follow `solids`, of which the hull is the first."""

    solids: tuple[Solid, ...]
    volumes_m3: Floats
    heel_rad: Floats
    trim_rad: Floats
    levels_m: Floats
    areas_m2: Floats
    gz_m: Floats
    gz_slope_m: Floats
    kn_m: Floats

    @property
    def found(self) -> np.typing.NDArray[np.bool_]:
        return np.isfinite(self.gz_m)


class Afloat:
    """One burden on one hull."""

    def __init__(self, hull: Solid, burden: Burden) -> None:
        self._displacement_t = burden.displacement_t
        centre_m = (burden.lcg_m, burden.tcg_m, burden.kg_m)
        if not (burden.displacement_t > 0 and burden.water_density_t_m3 > 0 and math.isfinite(sum(centre_m))):
            raise NoAnswer(Outcome.NO_CONVERGENCE, "The loading has no positive mass with a known centre.")
        buoyancy_t = hull.volume_m3 * burden.water_density_t_m3
        if burden.displacement_t >= buoyancy_t * (1 - 1e-9):
            raise NoAnswer(
                Outcome.SINKS,
                f"She sinks: she weighs {burden.displacement_t:,.0f} t and the whole hull floats {buoyancy_t:,.0f} t.",
            )
        bodies = [(hull, burden.displacement_t / burden.water_density_t_m3, burden.water_density_t_m3)]
        fixed_tm = [burden.displacement_t * arm for arm in centre_m]
        self._transverse_tm = self._longitudinal_tm = 0.0
        for liquid in burden.slack_liquids:
            fill = liquid.fill
            if liquid.shape is None:
                self._transverse_tm += liquid.density_t_m3 * liquid.transverse_inertia_m4
                self._longitudinal_tm += liquid.density_t_m3 * liquid.longitudinal_inertia_m4
            elif 1e-6 < fill.volume_m3 / liquid.shape.solid.volume_m3 < 1 - 1e-6:
                bodies.append((liquid.shape.solid, fill.volume_m3, -liquid.mass_t / fill.volume_m3))
                arms_m = (fill.x_m, fill.y_m, fill.z_m)
                fixed_tm = [moment - liquid.mass_t * arm for moment, arm in zip(fixed_tm, arms_m, strict=True)]
        solids, volumes_m3, densities_t_m3 = zip(*bodies, strict=True)
        self._solids = together(*solids)
        self._volumes_m3, self._densities_t_m3 = np.array(volumes_m3), np.array(densities_t_m3)
        self._fixed_tm = np.array(fixed_tm)
        self._scales_m3 = np.minimum(self._volumes_m3, self._solids.volume_m3 - self._volumes_m3)
        self._scales_m3[1:] *= _TANK_TOLERANCE_RATIO

    def upright(self, start: Rest | None = None) -> Rest:
        if start is not None and (rest := self.settle(np.zeros(1), start, FINE_TOLERANCE)).found[0]:
            return rest
        return self._rest_at(0.0, None)

    def equilibrium(self, upright: Rest) -> Rest:
        """The first stable balance on the way over from upright, so never the one she would find upside down."""
        if abs(upright.gz_m[0]) < _NO_LEVER_M and upright.gz_slope_m[0] > 0:
            return upright
        side = -1 if upright.gz_m[0] >= _NO_LEVER_M else 1
        rest, heel, falling, righting = upright, 0.0, 0.0, math.inf
        for _ in range(_MAX_ITERATIONS):
            lever_m, slope_m = side * float(rest.gz_m[0]), float(rest.gz_slope_m[0])
            if lever_m > 0 and heel > 0:
                righting = heel
            else:
                falling = heel
            step = min(-lever_m / slope_m, _HEEL_STEP_RAD) if slope_m > 0 else _HEEL_STEP_RAD
            if abs(step) < 1e-6 or righting - falling < 1e-6:
                return rest
            if math.degrees(falling) >= _BEAM_ENDS_DEG:
                raise NoAnswer(
                    Outcome.CAPSIZES,
                    f"She capsizes to {'starboard' if side > 0 else 'port'}: "
                    f"nothing rights her within {_BEAM_ENDS_DEG}° of heel.",
                )
            heel = heel + step if falling < heel + step < righting else (falling + righting) / 2
            rest = self._rest_at(side * heel, rest)
        raise NoAnswer(Outcome.NO_CONVERGENCE, "No angle of heel was found at which she rests.")

    def _rest_at(self, heel_rad: float, start: Rest | None) -> Rest:
        rest = self.settle(np.array([heel_rad]), start, FINE_TOLERANCE)
        if rest.found[0]:
            return rest
        if abs(rest.trim_rad[0]) >= _UPENDED_RAD:
            end = "head" if rest.trim_rad[0] > 0 else "stern"
            raise NoAnswer(Outcome.SINKS, f"She goes down by the {end}: no trim brings her buoyancy under her weight.")
        raise NoAnswer(Outcome.NO_CONVERGENCE, "No draught and trim were found at which she floats.")

    def settle(self, heel_rad: Floats, start: Rest | None, tolerance: float) -> Rest:
        """Levers are NaN at angles where she finds no rest."""
        count, densities = len(heel_rad), self._densities_t_m3
        trim, levels = self._first_guess(heel_rad, start)
        unknown = np.full((3, count), np.nan)
        rest = Rest(self._solids.members, self._volumes_m3, heel_rad, trim, levels, np.ones_like(levels), *unknown)
        rows, heel = np.arange(count), heel_rad
        axes = level_axes(heel, trim)
        low, high = self._solids.level_bounds_m(axes[2])
        levels = np.clip(levels, low, high)
        least_trim, most_trim = np.full(count, -np.inf), np.full(count, np.inf)
        for iteration in range(_MAX_ITERATIONS):
            cut = self._solids.cut(axes, levels)
            lacking = self._volumes_m3 - cut.volume_m3
            # Moments as they will be once what is lacking has been added as a thin layer at the surface.
            fixed = axes @ self._fixed_tm
            across = cut.moment_across_m4 + lacking * cut.centre_across_m
            trimming = fixed[0] - (cut.moment_along_m4 + lacking * cut.centre_along_m) @ densities
            trimming += self._longitudinal_tm * np.sin(trim)
            rise = (cut.moment_up_m4 + lacking * levels) @ densities - fixed[2]
            stiffness = cut.longitudinal_inertia_m4 @ densities + rise - self._longitudinal_tm * np.cos(trim)
            turn = trimming / np.maximum(stiffness, np.abs(trimming) / _MAX_TRIM_STEP_RAD + 1e-12)

            errors = np.abs(lacking) / self._scales_m3
            settled = errors.max(axis=1) < tolerance
            swept_m3 = np.abs(turn) * np.sqrt(np.abs(cut.longitudinal_inertia_m4[:, 0] * cut.area_m2[:, 0]))
            done = settled & (swept_m3 < tolerance * self._scales_m3[0]) & (np.abs(turn) < tolerance) & (stiffness > 0)
            if iteration >= _BOLD_ITERATIONS:
                least_trim = np.where(settled & (turn > 0), trim, least_trim)
                most_trim = np.where(settled & (turn < 0), trim, most_trim)
                astray = settled & ~done & ((trim + turn <= least_trim) | (trim + turn >= most_trim))
                turn[astray] = ((least_trim[astray] + most_trim[astray]) / 2) - trim[astray]
            turn *= settled if iteration >= _BOLD_ITERATIONS else errors[:, 0] < 0.3

            levels, low, high = step_levels(cut, levels, lacking, low, high)
            # Each surface turns about its own centre, which keeps the volume under it.
            levels = levels * np.cos(turn)[:, None] - cut.centre_along_m * np.sin(turn)[:, None]
            trim = trim + turn
            rest.trim_rad[rows], rest.levels_m[rows], rest.areas_m2[rows] = trim, levels, cut.area_m2
            if done.any():
                across += cut.product_inertia_m4 * turn[:, None]
                righting = across @ densities - fixed[1] - self._transverse_tm * np.sin(heel)
                slope = (cut.transverse_inertia_m4 @ densities + rise) - self._transverse_tm * np.cos(heel)
                unknown[:2, rows[done]] = np.array([righting, slope])[:, done] / self._displacement_t
                rest.kn_m[rows[done]] = across[done, 0] / self._volumes_m3[0]

            going = np.flatnonzero(~done & (np.abs(trim) < _UPENDED_RAD))
            if not len(going):
                break
            # No point rises or falls by more than this, so the bracket still holds.
            slack = np.abs(turn)[:, None] * self._solids.reach_m
            low, high, levels = (low - slack)[going], (high + slack)[going], levels[going]
            rows, heel, trim = rows[going], heel[going], trim[going]
            least_trim, most_trim = least_trim[going], most_trim[going]
            axes = level_axes(heel, trim)
        return rest

    def _first_guess(self, heel_rad: Floats, start: Rest | None) -> tuple[Floats, Floats]:
        solids = self._solids.members
        trim, levels = np.zeros(len(heel_rad)), np.empty((len(heel_rad), len(solids)))
        known: dict[Solid, int] = {}
        if start is not None and start.found.all() and _covers(start.heel_rad, heel_rad):
            known = {solid: column for column, solid in enumerate(start.solids)}
            columns = [column for column, solid in enumerate(solids) if solid in known]
            old = [known[solids[column]] for column in columns]
            rise_m = (self._volumes_m3[columns] - start.volumes_m3[old]) / np.maximum(start.areas_m2[:, old], 1e-12)
            rows = np.arange(len(start.heel_rad))
            # Linear interpolation in heel as a matrix, so that one product serves every solid.
            shares = np.maximum(1 - np.abs(np.interp(heel_rad, start.heel_rad, rows)[:, None] - rows), 0)
            trim, levels[:, columns] = shares @ start.trim_rad, shares @ (start.levels_m[:, old] + rise_m)
            if len(rows) == 1:
                # Turned about each solid's centre instead of the origin, which may be far from it.
                turned = level_axes(heel_rad, trim)[2] - level_axes(start.heel_rad, start.trim_rad)[2]
                levels[:, columns] += turned @ self._solids.centres_m[:, columns]
        if new := [column for column, solid in enumerate(solids) if solid not in known]:
            up = level_axes(heel_rad, trim)[2]
            for column in new:
                levels[:, column] = solids[column].guess_levels_m(float(self._volumes_m3[column]), up)
        return trim, levels


def _covers(known_rad: Floats, wanted_rad: Floats) -> bool:
    reach = _HEEL_STEP_RAD * 1.01
    return bool(known_rad[0] - reach <= wanted_rad.min() and wanted_rad.max() <= known_rad[-1] + reach)
