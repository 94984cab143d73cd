"""A loading with something added to it. The original is never altered."""

from dataclasses import replace

from physics.loading import Contents, Loading, Weight
from physics.ship import Ship

# Less than this is what rounding leaves in a tank that has been emptied.
_DRY_T = 1e-6


def with_weights(loading: Loading, *weights: Weight) -> Loading:
    return replace(loading, weights=(*loading.weights, *weights))


def with_moments(loading: Loading, *, starboard_tm: float = 0.0, up_tm: float = 0.0) -> Loading:
    """Moves G and adds no mass. A hidden cause is a moment, so it counts for less as she is loaded deeper."""
    if not (starboard_tm or up_tm):
        return loading
    return with_weights(loading, Weight("", -1.0, 0.0, 0.0, 0.0), Weight("", 1.0, 0.0, starboard_tm, up_tm))


def contents_of(ship: Ship, loading: Loading, tank_id: str) -> Contents:
    return loading.tanks.get(tank_id) or Contents(0.0, ship.tanks[tank_id].density_t_m3)


def volume_in_m3(ship: Ship, loading: Loading, tank_id: str) -> float:
    contents = contents_of(ship, loading, tank_id)
    return min(contents.mass_t / contents.density_t_m3, ship.tanks[tank_id].geometry.capacity_m3)


def percent_in(ship: Ship, loading: Loading, tank_id: str) -> float:
    return 100 * volume_in_m3(ship, loading, tank_id) / ship.tanks[tank_id].geometry.capacity_m3


def pumped(ship: Ship, loading: Loading, tank_id: str, volume_m3: float, density_t_m3: float) -> Loading:
    """With a volume of this density run into a tank, or with a negative volume of its own contents drawn off."""
    before = contents_of(ship, loading, tank_id)
    held_m3 = volume_in_m3(ship, loading, tank_id)
    after_m3 = min(max(held_m3 + volume_m3, 0.0), ship.tanks[tank_id].geometry.capacity_m3)
    if after_m3 == held_m3:
        return loading
    if volume_m3 > 0:
        mass_t = before.mass_t + (after_m3 - held_m3) * density_t_m3
        after = replace(before, mass_t=mass_t, density_t_m3=mass_t / after_m3)
    else:
        mass_t = after_m3 * before.density_t_m3
        after = replace(before, mass_t=mass_t if mass_t > _DRY_T else 0.0)
    return replace(loading, tanks={**loading.tanks, tank_id: after})
