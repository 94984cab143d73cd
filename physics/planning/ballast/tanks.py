"""Which tanks may be worked, and the ways to work them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, permutations

from physics.loading import Loading
from physics.planning.loadings import contents_of
from physics.ship import Ship
from physics.tanks.tank import Tank, TankKind

_SEA_WATER_T_M3 = (1.015, 1.035)
_ANY_WATER_T_M3 = (0.99, 1.06)
_NOT_BALLAST = re.compile(r"well|bilge|sewage|drain|sludge|slop|cargo|hold|chain|void|cofferdam|fish|bait", re.I)
_CENTRE_SHARE = 0.03
_FROM_EACH_END = 3


@dataclass(frozen=True)
class Move:
    """Tanks, by their place in the list, that are filled or emptied together; with both, one is run into the other."""

    fills: tuple[int, ...] = ()
    empties: tuple[int, ...] = ()


def is_declared_ballast(ship: Ship) -> bool:
    return any(tank.kind is TankKind.BALLAST for tank in ship.tanks.values())


def ballast_tanks(ship: Ship) -> list[str]:
    """Where the vessel file marks none as ballast, the unmarked tanks for sea water whose names allow it."""
    if is_declared_ballast(ship):
        return [id for id, tank in ship.tanks.items() if tank.kind is TankKind.BALLAST]
    least, most = _SEA_WATER_T_M3
    return [
        id
        for id, tank in ship.tanks.items()
        if tank.kind is TankKind.OTHER and least <= tank.density_t_m3 <= most and not _NOT_BALLAST.search(tank.name)
    ]


def holds_water(ship: Ship, loading: Loading, tank_id: str) -> bool:
    least, most = _ANY_WATER_T_M3
    return least <= contents_of(ship, loading, tank_id).density_t_m3 <= most


def side_of(ship: Ship, tank: Tank) -> int:
    """1 for starboard, −1 for port, 0 for a tank on the centreline."""
    y_m = _centre_m(tank)[1]
    return 0 if abs(y_m) < _CENTRE_SHARE * ship.dimensions.breadth_m else 1 if y_m > 0 else -1


def moves(ship: Ship, tanks: Sequence[Tank]) -> list[Move]:
    """Each tank alone; mirrored pairs together; and transfers across, from end to end and from top to bottom."""
    places = range(len(tanks))
    pairs = [pair for pair in combinations(places, 2) if _mirror(ship, *(tanks[place] for place in pair))]
    groups = [*((place,) for place in places), *pairs]
    transfers = {way for pair in pairs for way in permutations(pair)}
    for axis in range(3):
        order = sorted(places, key=lambda place: _centre_m(tanks[place])[axis])
        ends = ((low, high) for low in order[:_FROM_EACH_END] for high in order[-_FROM_EACH_END:] if low != high)
        transfers |= {way for pair in ends for way in permutations(pair)}
    return [
        *(Move(fills=group) for group in groups),
        *(Move(empties=group) for group in groups),
        *(Move((target,), (source,)) for source, target in sorted(transfers)),
    ]


def _centre_m(tank: Tank) -> tuple[float, float, float]:
    full = tank.geometry.fill(tank.geometry.capacity_m3)
    return full.x_m, full.y_m, full.z_m


def _mirror(ship: Ship, one: Tank, other: Tank) -> bool:
    (x_m, y_m, z_m), (other_x_m, other_y_m, other_z_m), size = _centre_m(one), _centre_m(other), ship.dimensions
    return (
        side_of(ship, one) * side_of(ship, other) < 0
        and abs(x_m - other_x_m) < 0.02 * size.length_pp_m
        and abs(y_m + other_y_m) < 0.05 * size.breadth_m
        and abs(z_m - other_z_m) < 0.1 * size.depth_m
    )
