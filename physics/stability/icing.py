"""The icing allowance of the Intact Stability Code."""

from physics.hull.interface import NoAnswer, Outcome, Waterline
from physics.loading import Loading, Weight
from physics.ship import Ship
from physics.stability import unconfirmed
from physics.stability.rules import Icing

_DECK_T_M2 = 0.030
_EACH_SIDE_T_M2 = 0.0075


def ice_allowance(ship: Ship, loading: Loading, waterline: Waterline) -> Weight:
    """Ice on the decks and on both sides above the waterline that she has without it."""
    size = ship.dimensions
    side = ship.windage.at(waterline, size.length_pp_m) if ship.windage else None
    if side is None:
        raise NoAnswer(Outcome.NO_DATA, "the icing allowance needs the vessel's windage at this draught")
    side = side.including(loading.side_areas)
    deck = ship.rules.icing or Icing(size.length_pp_m * size.breadth_m, size.length_pp_m / 2, size.depth_m)
    deck_t = _DECK_T_M2 * deck.deck_area_m2
    plating_t = 2 * _EACH_SIDE_T_M2 * side.area_m2
    sides_t = unconfirmed.ICING_RIGGING_AREA * plating_t
    side_x_m = size.length_pp_m / 2 if side.centre_x_m is None else side.centre_x_m
    mass_t = deck_t + sides_t
    return Weight(
        "Ice",
        loading.icing * mass_t,
        (deck_t * deck.deck_x_m + sides_t * side_x_m) / mass_t,
        0.0,
        (deck_t * deck.deck_z_m + unconfirmed.ICING_RIGGING_MOMENT * plating_t * side.centre_z_m) / mass_t,
    )
