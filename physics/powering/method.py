"""What every method of resistance is given, and what it answers."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol, Self

from physics.constants import GRAVITY_M_S2
from physics.hull.interface import Dimensions, Hydrostatics
from physics.powering.water import Water


@dataclass(frozen=True)
class Afloat:
    """The immersed body at rest, and the water round it. A booklet may not give the wetted area."""

    volume_m3: float
    length_m: float
    breadth_m: float
    draught_m: float
    wetted_area_m2: float | None
    water: Water

    @classmethod
    def of(cls, size: Dimensions, upright: Hydrostatics, water: Water) -> Self:
        length_m, draught_m = upright.waterline_length_m or size.length_pp_m, upright.waterline.draught_m
        return cls(upright.volume_m3, length_m, size.breadth_m, draught_m, upright.wetted_area_m2, water)

    @property
    def weight_n(self) -> float:
        return self.volume_m3 * self.water.density_kg_m3 * GRAVITY_M_S2


class Drag(NamedTuple):
    """All but the hull's friction, which acts on `wetted_area_m2`. `outside` names each range that was left."""

    wetted_area_m2: float
    residuary_n: float
    outside: tuple[str, ...] = ()
    foil_profile_n: float = 0.0
    foil_induced_n: float = 0.0
    foil_wave_n: float = 0.0


class Method(Protocol):
    def wetted_area_m2(self, afloat: Afloat) -> float:
        """At rest: the hull's own figure, or else the method's estimate."""

    def speed_range_m_s(self, afloat: Afloat) -> tuple[float, float]:
        """The speeds that are worth a table."""

    def drag(self, afloat: Afloat, speed_m_s: float) -> Drag:
        """At a speed above nothing."""
