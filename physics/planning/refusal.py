"""How a tool declines to answer."""

from typing import NamedTuple

from physics.hull.interface import Burden, Hull, Hydrostatics
from physics.ship import Ship
from physics.stability.results import InitialStability


class CannotPlan(ValueError):
    """No answer is better than a doubtful one. The text says why, in words for an officer."""


class Upright(NamedTuple):
    """The figures of a ship that is known to float."""

    hull: Hull
    burden: Burden
    body: Hydrostatics
    gm_m: float
    free_surface_m: float


def floating(ship: Ship, found: InitialStability) -> Upright:
    if ship.hull is None or found.burden is None or found.upright is None or found.gm_m is None:
        raise CannotPlan(f"her floating position cannot be worked out: {(found.reason or '').rstrip('.')}")
    return Upright(ship.hull, found.burden, found.upright, found.gm_m, found.free_surface_correction_m or 0.0)
