"""Things done to a ship, each as the way from the loading before it to the loading after."""

from collections.abc import Sequence
from dataclasses import replace

from physics.loading import Loading, Weight
from physics.planning.loadings import contents_of, pumped, volume_in_m3, with_weights
from physics.planning.passage import Way
from physics.planning.refusal import CannotPlan
from physics.ship import Ship

Point = tuple[float, float, float]

# A figure copied from a display may be rounded up by this share.
_ROUNDING = 0.001


def load(before: Loading, weight: Weight) -> Way:
    return lambda share: with_weights(before, replace(weight, mass_t=share * weight.mass_t))


def discharge(before: Loading, weight: Weight) -> Way:
    """`weight` is part or all of the declared weight of its name, or else cargo taken from where it says."""
    named = [other for other in before.weights if other.name == weight.name and weight.name]
    aboard_t = sum(other.mass_t for other in named or before.weights)
    if weight.mass_t > aboard_t * (1 + _ROUNDING):
        what = weight.name if named else "all that is declared aboard"
        raise CannotPlan(f"{weight.mass_t:g} t is more than {what}, which is {aboard_t:g} t")
    return load(before, replace(weight, mass_t=-min(weight.mass_t, aboard_t)))


def shift(before: Loading, weight: Weight, to_m: Point) -> Way:
    without = discharge(before, weight)(1.0)
    return lambda share: with_weights(without, _between(weight, to_m, share))


def lift(before: Loading, weight: Weight, jib_head_m: Point, is_aboard: bool) -> Way:
    """A hanging load acts at its point of suspension from the instant that it is clear of the deck."""
    if not is_aboard:
        return load(before, Weight(weight.name, weight.mass_t, *jib_head_m))
    if jib_head_m[2] < weight.z_m:
        raise CannotPlan(f"the jib head, at {jib_head_m[2]:g} m, is below the load, at {weight.z_m:g} m")
    without, hooked = discharge(before, weight)(1.0), replace(weight, z_m=jib_head_m[2])
    return lambda share: with_weights(without, _between(hooked, jib_head_m, share)) if share else before


def fill_to(ship: Ship, before: Loading, tank_id: str, volume_m3: float, density_t_m3: float) -> Way:
    """Fills or draws off, whichever brings the tank to this volume."""
    tank = ship.tanks[tank_id]
    if volume_m3 > tank.geometry.capacity_m3 * (1 + _ROUNDING):
        raise CannotPlan(f"{tank.name} holds {tank.geometry.capacity_m3:.1f} m³, and that would be {volume_m3:.1f} m³")
    change_m3 = volume_m3 - volume_in_m3(ship, before, tank_id)
    return lambda share: pumped(ship, before, tank_id, share * change_m3, density_t_m3)


def exchange(ship: Ship, before: Loading, tank_ids: Sequence[str]) -> Way:
    """Pumped dry together, then filled from the sea to the same levels."""
    held_m3 = {id: volume_in_m3(ship, before, id) for id in tank_ids}
    if dry := [ship.tanks[id].name for id in tank_ids if not held_m3[id]]:
        raise CannotPlan(f"{dry[0]} is empty, so there is nothing to exchange")

    def way(share: float) -> Loading:
        loading, density_t_m3 = before, before.water_density_t_m3
        for id, volume_m3 in held_m3.items():
            loading = pumped(ship, loading, id, -min(2 * share, 1.0) * volume_m3, density_t_m3)
            loading = pumped(ship, loading, id, max(2 * share - 1, 0.0) * volume_m3, density_t_m3)
        return loading

    return way


def transfer(ship: Ship, before: Loading, source: str, target: str, mass_t: float | None) -> Way:
    """Without a mass, as much as will go."""
    if source == target:
        raise CannotPlan("a transfer needs two different tanks")
    density_t_m3, held_m3 = contents_of(ship, before, source).density_t_m3, volume_in_m3(ship, before, source)
    room_m3 = ship.tanks[target].geometry.capacity_m3 - volume_in_m3(ship, before, target)
    most_m3 = min(held_m3, room_m3)
    if most_m3 <= 0 or (mass_t or 0.0) > most_m3 * density_t_m3 * (1 + _ROUNDING):
        raise CannotPlan(
            f"{ship.tanks[source].name} holds {held_m3 * density_t_m3:.1f} t and "
            f"{ship.tanks[target].name} has room for {room_m3 * density_t_m3:.1f} t"
        )
    moved_m3 = most_m3 if mass_t is None else min(mass_t / density_t_m3, most_m3)

    def way(share: float) -> Loading:
        drawn = pumped(ship, before, source, -share * moved_m3, density_t_m3)
        return pumped(ship, drawn, target, share * moved_m3, density_t_m3)

    return way


def consume(ship: Ship, before: Loading, demands: Sequence[tuple[Sequence[str], float]]) -> Way:
    """Each demand is a mass, drawn from its tanks one after another."""
    for tank_ids, mass_t in demands:
        aboard_t = sum(contents_of(ship, before, id).mass_t for id in tank_ids)
        if mass_t > aboard_t * (1 + _ROUNDING):
            raise CannotPlan(
                f"she runs dry: {mass_t:.1f} t are needed, and {', '.join(tank_ids)} hold {aboard_t:.1f} t"
            )

    def way(share: float) -> Loading:
        loading = before
        for tank_ids, mass_t in demands:
            wanted_t = share * mass_t
            for id in tank_ids:
                contents = contents_of(ship, loading, id)
                drawn_t = min(wanted_t, contents.mass_t)
                loading = pumped(ship, loading, id, -drawn_t / contents.density_t_m3, contents.density_t_m3)
                wanted_t -= drawn_t
        return loading

    return way


def lowest_first(ship: Ship, loading: Loading, tank_ids: Sequence[str]) -> list[str]:
    """The order of consumption that leaves G highest."""
    return sorted(tank_ids, key=lambda id: ship.tanks[id].liquid(contents_of(ship, loading, id)).fill.z_m)


def ice(before: Loading, allowances: float) -> Way:
    return lambda share: replace(before, icing=before.icing + share * allowances)


def change_water(before: Loading, density_t_m3: float) -> Way:
    change_t_m3 = density_t_m3 - before.water_density_t_m3
    return lambda share: replace(before, water_density_t_m3=before.water_density_t_m3 + share * change_t_m3)


def _between(weight: Weight, to_m: Point, share: float) -> Weight:
    from_m = (weight.x_m, weight.y_m, weight.z_m)
    return Weight(weight.name, weight.mass_t, *(a + share * (b - a) for a, b in zip(from_m, to_m, strict=True)))
