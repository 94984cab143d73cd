"""Displacement, G, the upright waterline and GM: all that a search needs, without the cost of a GZ curve."""

from collections.abc import Iterable

from physics.hull.interface import Burden, NoAnswer, Outcome, RightingCurve
from physics.loading import Loading, Weight
from physics.ship import Ship
from physics.stability.icing import ice_allowance
from physics.stability.results import InitialStability
from physics.tanks.free_surface import free_surface_correction_m
from physics.tanks.interface import Liquid


def initial_stability(
    ship: Ship, loading: Loading, *, kg_rise_m: float = 0.0, start: RightingCurve | None = None
) -> InitialStability:
    """FLOATING here means only that she has an upright waterline; whether she stays upright is not asked."""
    liquids = tuple(ship.tanks[tank_id].liquid(contents) for tank_id, contents in loading.tanks.items())
    if ship.lightship is None:
        return InitialStability(Outcome.NO_DATA, "the vessel file gives no lightship", liquids=liquids)
    weights = (ship.lightship, *loading.weights)
    burden = ice = correction_m = None
    try:
        burden = _burden(weights, liquids, loading.water_density_t_m3, kg_rise_m)
        correction_m = free_surface_correction_m(burden.slack_liquids, burden.displacement_t)
        if ship.hull is None:
            raise NoAnswer(Outcome.NO_DATA, "the vessel file gives no hull")
        upright = ship.hull.upright(burden, start)
        if loading.icing:
            ice = ice_allowance(ship, loading, upright.waterline)
            burden = _burden((*weights, ice), liquids, loading.water_density_t_m3, kg_rise_m)
            correction_m = free_surface_correction_m(burden.slack_liquids, burden.displacement_t)
            upright = ship.hull.upright(burden, start)
    except NoAnswer as refusal:
        return InitialStability(refusal.outcome, refusal.reason, burden, liquids, ice, None, correction_m)
    gm_solid_m = upright.kmt_m - burden.kg_m
    return InitialStability(
        Outcome.FLOATING, None, burden, liquids, ice, upright, correction_m, gm_solid_m, gm_solid_m - correction_m
    )


def _burden(weights: Iterable[Weight], liquids: tuple[Liquid, ...], density_t_m3: float, kg_rise_m: float) -> Burden:
    masses = [(weight.mass_t, weight.x_m, weight.y_m, weight.z_m) for weight in weights]
    masses += [(liquid.mass_t, liquid.fill.x_m, liquid.fill.y_m, liquid.fill.z_m) for liquid in liquids]
    total_t = x_t_m = y_t_m = z_t_m = 0.0
    for mass_t, x_m, y_m, z_m in masses:
        total_t += mass_t
        x_t_m += mass_t * x_m
        y_t_m += mass_t * y_m
        z_t_m += mass_t * z_m
    if not total_t > 0:
        raise NoAnswer(Outcome.NO_DATA, f"the weights add up to {total_t:g} t")
    slack = tuple(liquid for liquid in liquids if liquid.transverse_inertia_m4 or liquid.longitudinal_inertia_m4)
    return Burden(total_t, x_t_m / total_t, y_t_m / total_t, z_t_m / total_t + kg_rise_m, density_t_m3, slack)
