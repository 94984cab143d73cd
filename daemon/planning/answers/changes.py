"""Each change that can be tried, as an operation on the loading and in words."""

from functools import singledispatch
from typing import NamedTuple

from daemon.planning.arguments import what_if
from daemon.planning.arguments.base import Arguments
from daemon.planning.start import Start, choose
from physics.loading import Loading, Weight
from physics.planning import operations
from physics.planning.ballast.tanks import ballast_tanks
from physics.planning.loadings import contents_of, percent_in, volume_in_m3
from physics.planning.passage import Way
from physics.planning.refusal import CannotPlan
from physics.tanks.tank import TankKind


class Operation(NamedTuple):
    text: str
    way: Way


def operation(start: Start, before: Loading, change: Arguments) -> Operation:
    return _operation(change, start, before)


@singledispatch
def _operation(change: Arguments, start: Start, before: Loading) -> Operation:
    raise TypeError(change)


@_operation.register
def _(change: what_if.Load, start: Start, before: Loading) -> Operation:
    weight = Weight(change.name or "", change.mass_t, *start.aboard("it", change.x_m, change.y_m, change.z_m))
    return Operation(f"Load {_amount(weight)} at {_place(weight)}", operations.load(before, weight))


@_operation.register
def _(change: what_if.Discharge, start: Start, before: Loading) -> Operation:
    weight = _aboard(change, start, before)
    return Operation(f"Discharge {_amount(weight)} from {_place(weight)}", operations.discharge(before, weight))


@_operation.register
def _(change: what_if.Shift, start: Start, before: Loading) -> Operation:
    weight = _aboard(change, start, before)
    ends = zip((change.to_x_m, change.to_y_m, change.to_z_m), (weight.x_m, weight.y_m, weight.z_m), strict=True)
    to_m = start.aboard("its new place", *(old if new is None else new for new, old in ends))
    return Operation(
        f"Shift {_amount(weight)} to {_place(Weight('', 0, *to_m))}", operations.shift(before, weight, to_m)
    )


@_operation.register
def _(change: what_if.Lift, start: Start, before: Loading) -> Operation:
    head_m = start.aboard("the jib head", change.jib_x_m, change.jib_y_m, change.jib_z_m)
    is_aboard = bool(change.given("name", "x_m", "y_m", "z_m"))
    weight = _aboard(change, start, before) if is_aboard else Weight("", change.mass_t or 0.0, *head_m)
    text = f"Lift {_amount(weight)}{'' if is_aboard else ' from the quay'} to {_place(Weight('', 0, *head_m))}"
    return Operation(text, operations.lift(before, weight, head_m, is_aboard))


@_operation.register
def _(change: what_if.Fill, start: Start, before: Loading) -> Operation:
    ship, id = start.ship, start.tank(change.tank)
    density_t_m3 = change.density_t_m3 or _filled_with_t_m3(start, before, id)
    held_m3 = volume_in_m3(ship, before, id)
    volume_m3 = ship.tanks[id].geometry.capacity_m3 * (100 if change.percent is None else change.percent) / 100
    volume_m3 = volume_m3 if change.mass_t is None else held_m3 + change.mass_t / density_t_m3
    if volume_m3 <= held_m3:
        raise CannotPlan(f"{ship.tanks[id].name} is already at {percent_in(ship, before, id):.0f} %")
    return _pumping("Fill", start, id, operations.fill_to(ship, before, id, volume_m3, density_t_m3))


@_operation.register
def _(change: what_if.Empty, start: Start, before: Loading) -> Operation:
    ship, id = start.ship, start.tank(change.tank)
    contents, held_m3 = contents_of(ship, before, id), volume_in_m3(ship, before, id)
    volume_m3 = ship.tanks[id].geometry.capacity_m3 * (change.percent or 0.0) / 100
    volume_m3 = volume_m3 if change.mass_t is None else held_m3 - change.mass_t / contents.density_t_m3
    if not -0.001 * held_m3 <= volume_m3 < held_m3:
        raise CannotPlan(
            f"{ship.tanks[id].name} holds only {contents.mass_t:.1f} t, {percent_in(ship, before, id):.0f} %"
        )
    return _pumping("Empty", start, id, operations.fill_to(ship, before, id, volume_m3, contents.density_t_m3))


@_operation.register
def _(change: what_if.Transfer, start: Start, before: Loading) -> Operation:
    ship, source, target = start.ship, start.tank(change.tank), start.tank(change.to)
    way = operations.transfer(ship, before, source, target, change.mass_t)
    mass_t = way(1.0).tanks[target].mass_t - contents_of(ship, before, target).mass_t
    return Operation(f"Transfer {mass_t:.1f} t from {ship.tanks[source].name} to {ship.tanks[target].name}", way)


@_operation.register
def _(change: what_if.Exchange, start: Start, before: Loading) -> Operation:
    ids = list(dict.fromkeys(map(start.tank, change.tanks)))
    text = f"Exchange {' and '.join(start.ship.tanks[id].name for id in ids)}"
    return Operation(text, operations.exchange(start.ship, before, ids))


@_operation.register
def _(change: what_if.Ice, start: Start, before: Loading) -> Operation:
    way = operations.ice(before, change.allowances)
    return Operation(f"Ice, {change.allowances:g} × the standard allowance", way)


@_operation.register
def _(change: what_if.Water, start: Start, before: Loading) -> Operation:
    return Operation(f"Water of {change.density_t_m3:.3f} t/m³", operations.change_water(before, change.density_t_m3))


@_operation.register
def _(change: what_if.Consume, start: Start, before: Loading) -> Operation:
    demands, words = [], []
    for key, kind, rate_t_day, named in (
        ("fuel", TankKind.FUEL, change.fuel_t_day, change.fuel_tanks),
        ("water", TankKind.FRESH_WATER, change.water_t_day, change.water_tanks),
    ):
        if rate_t_day is None:
            continue
        of_kind = [id for id, tank in start.ship.tanks.items() if tank.kind is kind]
        ids = list(dict.fromkeys(map(start.tank, named))) or operations.lowest_first(start.ship, before, of_kind)
        if not ids:
            raise CannotPlan(f"the vessel file has no tank of the kind {kind.value}; name them in {key}_tanks")
        demands.append((ids, change.days * rate_t_day))
        words.append(f"{change.days * rate_t_day:.1f} t of {key}")
    return Operation(
        f"Use {' and '.join(words)} in {change.days:g} days", operations.consume(start.ship, before, demands)
    )


def _aboard(change: what_if.Aboard, start: Start, before: Loading) -> Weight:
    """A named weight lies where all of that name does, unless the change says otherwise."""
    if change.name is None:
        if change.mass_t is None or change.x_m is None or change.z_m is None:
            raise CannotPlan("give the name of a declared weight, or mass_t with x_m and z_m")
        return Weight("", change.mass_t, *start.aboard("it", change.x_m, change.y_m or 0.0, change.z_m))
    name = choose("weight", change.name, {weight.name: weight.name for weight in before.weights if weight.name})
    parts = [weight for weight in before.weights if weight.name == name]
    mass_t = sum(part.mass_t for part in parts)
    if mass_t <= 1e-9:
        raise CannotPlan(f"nothing of {name} is left aboard")
    centre_m = (sum(part.mass_t * getattr(part, axis) for part in parts) / mass_t for axis in ("x_m", "y_m", "z_m"))
    places = zip((change.x_m, change.y_m, change.z_m), centre_m, strict=True)
    return Weight(name, change.mass_t or mass_t, *start.aboard("it", *(b if a is None else a for a, b in places)))


def _filled_with_t_m3(start: Start, before: Loading, tank_id: str) -> float:
    is_ballast = tank_id in ballast_tanks(start.ship)
    return before.water_density_t_m3 if is_ballast else contents_of(start.ship, before, tank_id).density_t_m3


def _pumping(verb: str, start: Start, tank_id: str, way: Way) -> Operation:
    ship = start.ship
    mass_t = contents_of(ship, way(1.0), tank_id).mass_t - contents_of(ship, way(0.0), tank_id).mass_t
    percent = percent_in(ship, way(1.0), tank_id)
    return Operation(f"{verb} {ship.tanks[tank_id].name} to {percent:.0f} % ({mass_t:+.1f} t)", way)


def _amount(weight: Weight) -> str:
    return f"{weight.mass_t:g} t" + (f" of {weight.name}" if weight.name else "")


def _place(weight: Weight) -> str:
    return f"x {weight.x_m:.1f}, y {weight.y_m:z.1f}, z {weight.z_m:.1f} m"
