"""A ship aground at one point: what the ground bears, what that costs in GM, and what will float her."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from physics.hull.interface import Hydrostatics, NoAnswer, Waterline
from physics.loading import Loading, Weight
from physics.planning.loadings import with_weights
from physics.planning.refusal import CannotPlan, Upright, floating
from physics.ship import Ship
from physics.stability.initial import initial_stability

_SETTLED_M = 1e-5
_MOST_STEPS = 40


@dataclass(frozen=True)
class Aground:
    waterline: Waterline
    reaction_t: float
    gm_m: float
    gm_loss_m: float
    """From the reaction alone; GM also changes with KM at the new draught."""


def gm_loss_m(reaction: float, weight: float, km_m: float) -> float:
    """The ground pushes at the keel, as if that much weight had been taken from there: F·KM/W."""
    return reaction * km_m / weight


def mass_to_trim_t(displacement_t: float, gml_m: float, length_m: float, change_m: float, distance_m: float) -> float:
    """Δ·GM_L·δt/(L·d)."""
    return displacement_t * gml_m * abs(change_m) / (length_m * abs(distance_m))


def aground(her: Upright, waterline: Waterline) -> Aground:
    body = her.hull.hydrostatics(Waterline(waterline.draught_m, waterline.trim_m))
    weight_t = her.burden.displacement_t
    reaction_t = weight_t - her.burden.water_density_t_m3 * her.hull.hydrostatics(waterline).volume_m3
    loss_m = gm_loss_m(reaction_t, weight_t, body.kmt_m)
    return Aground(waterline, reaction_t, body.kmt_m - her.burden.kg_m - her.free_surface_m - loss_m, loss_m)


def contact_m(her: Upright, now: Aground) -> tuple[float, float]:
    """The x and y on her bottom at which the reaction balances weight and buoyancy."""
    upright = aground(her, Waterline(now.waterline.draught_m, now.waterline.trim_m))
    along_tm = _trimming_tm(her, her.hull.hydrostatics(upright.waterline), 0.0)
    slope = math.tan(math.radians(now.waterline.heel_deg))
    across_tm = her.burden.displacement_t * (her.burden.tcg_m - her.body.tcb_m - now.gm_m * slope)
    return along_tm / max(upright.reaction_t, now.reaction_t), across_tm / now.reaction_t


def draught_at_m(waterline: Waterline, x_m: float, length_m: float) -> float:
    return waterline.draught_aft_m + waterline.trim_m * x_m / length_m


def after_fall(her: Upright, now: Aground, x_m: float, fall_m: float) -> Aground:
    """She pivots on the ground until weight and buoyancy balance about it. Raises NoAnswer off her tables."""
    length_m = her.hull.dimensions.length_pp_m
    there_m = draught_at_m(now.waterline, x_m, length_m) - fall_m

    def waterline(trim_m: float) -> Waterline:
        return Waterline(there_m - trim_m * (x_m / length_m - 0.5), trim_m)

    trim_m = _root(
        lambda trim_m: _trimming_tm(her, her.hull.hydrostatics(waterline(trim_m)), x_m), now.waterline.trim_m, 0.01
    )
    return aground(her, waterline(trim_m))


def fall_to_lose_gm_m(her: Upright, now: Aground, x_m: float) -> tuple[float | None, float]:
    """The fall of tide at which GM is gone, if it is; and how far the search could go."""
    step_m, fall_m, gm_m = her.hull.dimensions.depth_m / 100, 0.0, now.gm_m
    if gm_m <= 0:
        return 0.0, 0.0
    while fall_m + step_m < draught_at_m(now.waterline, x_m, her.hull.dimensions.length_pp_m):
        try:
            lower_m = after_fall(her, now, x_m, fall_m + step_m).gm_m
        except (NoAnswer, CannotPlan):
            break
        if lower_m <= 0:
            return fall_m + step_m * gm_m / (gm_m - lower_m), fall_m + step_m
        fall_m, gm_m = fall_m + step_m, lower_m
    return None, fall_m


def floated_by(
    ship: Ship, loading: Loading, x_m: float, depth_m: float, from_m: float | None, to_m: float | None
) -> tuple[float, Loading] | None:
    """The mass that, taken from one x, put on at another, or both, lifts her bottom at `x_m` to this depth.

    It is taken from the keel and put on at her centre of gravity's height, or moved level, so GM is not flattered.
    None if that does not lift her.
    """
    her = floating(ship, initial_stability(ship, loading))
    length_m, weight_t = ship.dimensions.length_pp_m, her.burden.displacement_t
    height_m = 0.0 if to_m is None else her.burden.kg_m

    def moved(mass_t: float) -> Loading:
        ends = ((-mass_t, from_m), (mass_t, to_m))
        return with_weights(loading, *(Weight("", mass, x, 0.0, height_m) for mass, x in ends if x is not None))

    def too_deep_m(mass_t: float) -> float:
        body = floating(ship, initial_stability(ship, moved(mass_t))).body
        return draught_at_m(body.waterline, x_m, length_m) - depth_m

    first_t = weight_t / 1000
    if from_m is not None and to_m is not None and (arm_m := abs(x_m - her.body.lcf_m)) > length_m / 10:
        gml_m = her.body.kb_m + her.body.bml_m - her.burden.kg_m
        first_t = mass_to_trim_t(weight_t, gml_m, length_m, too_deep_m(0.0) * length_m / arm_m, to_m - from_m)
    try:
        mass_t = _root(too_deep_m, 0.0, first_t)
    except CannotPlan:
        return None
    deadweight_t = weight_t - (ship.lightship.mass_t if ship.lightship else 0.0)
    return (mass_t, moved(mass_t)) if 0 < mass_t <= (weight_t / 4 if from_m is None else deadweight_t) else None


def _trimming_tm(her: Upright, body: Hydrostatics, x_m: float) -> float:
    """Of weight and buoyancy about a point on the keel, by the head."""
    burden, slope = her.burden, body.waterline.trim_m / her.hull.dimensions.length_pp_m
    buoyancy_t = burden.water_density_t_m3 * body.volume_m3
    liquids_tm = sum(liquid.density_t_m3 * liquid.longitudinal_inertia_m4 for liquid in burden.slack_liquids)
    weight_tm = burden.displacement_t * (burden.lcg_m - x_m + burden.kg_m * slope) + liquids_tm * slope
    return weight_tm - buoyancy_t * (body.lcb_m - x_m + body.kb_m * slope)


def _root(function: Callable[[float], float], start: float, step: float) -> float:
    """By secants."""
    before = function(start)
    for _ in range(_MOST_STEPS):
        start += step
        value = function(start)
        if value == before:
            break
        step, before = -value * step / (value - before), value
        if abs(step) < _SETTLED_M:
            return start + step
    raise CannotPlan("no balance was found")
