"""What is aboard: weights and the contents of tanks."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from physics.constants import SEA_WATER_T_M3


@dataclass(frozen=True, slots=True)
class Weight:
    name: str
    mass_t: float
    x_m: float
    y_m: float
    z_m: float


@dataclass(frozen=True, slots=True)
class Contents:
    """`max_free_surface` takes the tank's largest inertia at any level, however full or empty it is."""

    mass_t: float
    density_t_m3: float
    max_free_surface: bool = False


@dataclass(frozen=True, slots=True)
class SideArea:
    """Deck cargo's side that is not in the ship's own windage; `z_m` is its centre above the baseline."""

    area_m2: float
    z_m: float


@dataclass(frozen=True)
class Loading:
    """Everything but the lightship. A tank that is left out is empty.

    `icing` is the share of the standard icing allowance carried: 0 for none, 1 for all of it.
    """

    name: str = ""
    weights: tuple[Weight, ...] = ()
    tanks: Mapping[str, Contents] = field(default_factory=dict)
    water_density_t_m3: float = SEA_WATER_T_M3
    side_areas: tuple[SideArea, ...] = ()
    icing: float = 0.0
