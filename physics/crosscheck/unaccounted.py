"""The mass that the draughts show and the loading sheet does not, and where it must be."""

import math
from dataclasses import dataclass
from typing import NamedTuple

# Of a gauged figure's uncertainty, the share that does not stay the same over some hours.
_DRIFTING_SHARE = 0.3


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


def mass_gained(gauged: Ledger, declared: Ledger, gauged_before: Ledger, declared_before: Ledger) -> UnaccountedMass:
    """What has come aboard unaccounted between two moments. Fixed errors of the gauges and the lightship drop out."""
    mass_t = gauged.displacement_t.value - gauged_before.displacement_t.value + declared_before.displacement_t.value
    lcg = None
    if gauged.lcg_m and gauged_before.lcg_m and declared_before.lcg_m:
        moment_tm = (
            gauged.displacement_t.value * gauged.lcg_m.value
            - gauged_before.displacement_t.value * gauged_before.lcg_m.value
            + declared_before.displacement_t.value * declared_before.lcg_m.value
        )
        lcg = Uncertain(moment_tm / mass_t, _DRIFTING_SHARE * gauged.lcg_m.sigma)
    return unaccounted_mass(Ledger(Uncertain(mass_t, _DRIFTING_SHARE * gauged.displacement_t.sigma), lcg), declared)
