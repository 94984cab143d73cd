"""What every tank can answer, whether it is a sounding table or a shape."""

from dataclasses import dataclass
from typing import Protocol

from physics.hull.solid import Solid


@dataclass(frozen=True, slots=True)
class Fill:
    """Liquid lying upright and level. The level is measured from the tank's lowest point."""

    level_m: float
    volume_m3: float
    x_m: float
    y_m: float
    z_m: float
    transverse_inertia_m4: float
    longitudinal_inertia_m4: float


class TankGeometry(Protocol):
    @property
    def capacity_m3(self) -> float: ...

    @property
    def height_m(self) -> float: ...

    @property
    def largest_transverse_inertia_m4(self) -> float: ...

    def fill(self, volume_m3: float) -> Fill:
        """For a volume from nothing to the capacity."""

    def volume_m3(self, level_m: float, trim_slope: float = 0.0, heel_slope: float = 0.0) -> float:
        """The volume behind a gauge's level, corrected as far as this tank knows how.

        The slopes are trim over length (bow down positive) and the tangent of heel (starboard positive).
        """


class ShiftingGeometry(Protocol):
    @property
    def solid(self) -> Solid:
        """For a shaped hull, which shifts all her liquids in one batch."""


@dataclass(frozen=True, slots=True)
class Liquid:
    """A tank's contents as they count for stability, after the 98 % rule and any `free_surface = "max"`.

    With a `shape` the liquid is shifted exactly at large angles; without, its inertia acts as ρ·i·sin φ.
    """

    tank_id: str
    mass_t: float
    density_t_m3: float
    fill: Fill
    transverse_inertia_m4: float
    longitudinal_inertia_m4: float
    shape: ShiftingGeometry | None = None
