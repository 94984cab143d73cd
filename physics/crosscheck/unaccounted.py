"""The mass that the draughts show and the loading sheet does not, and where it must be."""

import math
from dataclasses import dataclass
from typing import NamedTuple


class Uncertain(NamedTuple):
    value: float
    sigma: float = 0.0


@dataclass(frozen=True)
class Ledger:
    """One account of the ship's mass and its centre. What the account cannot tell is None."""

    displacement_t: Uncertain
    lcg_m: Uncertain | None = None
    tcg_m: Uncertain | None = None
    kg_m: Uncertain | None = None


@dataclass(frozen=True)
class UnaccountedMass:
    mass_t: Uncertain
    x_m: Uncertain | None
    y_m: Uncertain | None
    z_m: Uncertain | None


def unaccounted_mass(gauged: Ledger, declared: Ledger) -> UnaccountedMass:
    """The one weight which, added to the declared ship, gives the gauged one."""
    mass_t = gauged.displacement_t.value - declared.displacement_t.value
    sigma_t = math.hypot(gauged.displacement_t.sigma, declared.displacement_t.sigma)

    def place(seen: Uncertain | None, stated: Uncertain | None) -> Uncertain | None:
        if seen is None or stated is None or abs(mass_t) <= sigma_t:
            return None
        magnification = gauged.displacement_t.value / mass_t
        offset_m = (seen.value - stated.value) * magnification
        sigma_m = math.hypot(math.hypot(seen.sigma, stated.sigma) * magnification, offset_m * sigma_t / mass_t)
        return Uncertain(stated.value + offset_m, sigma_m)

    return UnaccountedMass(
        Uncertain(mass_t, sigma_t),
        place(gauged.lcg_m, declared.lcg_m),
        place(gauged.tcg_m, declared.tcg_m),
        place(gauged.kg_m, declared.kg_m),
    )
