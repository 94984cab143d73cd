"""A tank aboard, and how its contents count for stability."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import cast

from physics.loading import Contents
from physics.tanks.interface import Liquid, ShiftingGeometry, TankGeometry

FULL_SHARE = 0.98
OVERFILL_SHARE = 1.01
# A mass typed as 98 % of capacity must not fall short of it by rounding.
_ROUNDING = 1e-9


class TankKind(StrEnum):
    BALLAST = "ballast"
    FUEL = "fuel"
    FRESH_WATER = "fresh-water"
    OIL = "oil"
    CARGO = "cargo"
    BILGE = "bilge"
    VOID = "void"
    OTHER = "other"


class OutOfRange(ValueError):
    """More or less than the tank can hold. The text says so in words for an officer."""


@dataclass(frozen=True)
class Tank:
    """`gauge_height_m` is a pressure sensor's height above the tank's lowest point."""

    id: str
    name: str
    density_t_m3: float
    geometry: TankGeometry
    kind: TankKind = TankKind.OTHER
    gauge_height_m: float = 0.0
    high_level_percent: float | None = None
    _last: list[tuple[Contents, Liquid]] = field(default_factory=list, init=False, repr=False, compare=False)

    def liquid(self, contents: Contents) -> Liquid:
        """Raises OutOfRange for contents below nothing or more than 1 % over capacity."""
        # Most tanks stand still from one assessment to the next.
        for known, liquid in self._last:
            if known is contents or known == contents:
                return liquid
        liquid = self._liquid(contents)
        self._last[:] = [(contents, liquid)]
        return liquid

    def _liquid(self, contents: Contents) -> Liquid:
        geometry = self.geometry
        capacity_m3 = geometry.capacity_m3
        volume_m3 = contents.mass_t / contents.density_t_m3
        if not 0 <= volume_m3 <= (OVERFILL_SHARE + _ROUNDING) * capacity_m3:
            raise OutOfRange(
                f"tank {self.id} cannot hold {contents.mass_t:g} t at {contents.density_t_m3:g} t/m³: "
                f"that is {volume_m3:.2f} m³, and its capacity is {capacity_m3:.2f} m³"
            )
        fill = geometry.fill(min(volume_m3, capacity_m3))
        full = volume_m3 >= (FULL_SHARE - _ROUNDING) * capacity_m3
        shape = None
        if contents.max_free_surface:
            inertias_m4 = geometry.largest_transverse_inertia_m4, fill.longitudinal_inertia_m4
        elif full and self.kind is TankKind.CARGO:
            nominal = geometry.fill(FULL_SHARE * capacity_m3)
            inertias_m4 = nominal.transverse_inertia_m4, nominal.longitudinal_inertia_m4
        elif full or volume_m3 == 0:
            inertias_m4 = 0.0, 0.0
        else:
            inertias_m4 = fill.transverse_inertia_m4, fill.longitudinal_inertia_m4
            shape = cast(ShiftingGeometry, geometry) if hasattr(geometry, "solid") else None
        return Liquid(self.id, contents.mass_t, contents.density_t_m3, fill, *inertias_m4, shape)
