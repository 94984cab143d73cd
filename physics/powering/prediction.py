"""A ship's resistance in its parts, and what drives her against it."""

from dataclasses import dataclass
from typing import NamedTuple

from physics.powering.allowances import CORRELATION_LENGTHS_M, Air, correlation_allowance
from physics.powering.friction import TURBULENT_REYNOLDS, FrictionLine
from physics.powering.method import Afloat, Method
from physics.powering.propulsion import Drive, Propulsion


class Parts(NamedTuple):
    """In newtons."""

    friction: float
    correlation: float
    residuary: float
    foil_profile: float
    foil_induced: float
    foil_wave: float
    appendages: float
    air: float


class Prediction(NamedTuple):
    """`outside` names each stated range that was left, and is empty within them all."""

    speed_m_s: float
    parts_n: Parts
    drive: Drive
    outside: tuple[str, ...]

    @property
    def resistance_n(self) -> float:
        return sum(self.parts_n)

    @property
    def effective_power_w(self) -> float:
        return self.resistance_n * self.speed_m_s


@dataclass(frozen=True)
class Powering:
    """`appendage_share` is of all else that is under water. Without `correlation`, C_A follows her length."""

    method: Method
    friction_line: FrictionLine
    correlation: float | None
    appendage_share: float
    air: Air
    propulsion: Propulsion | None = None

    def predict(self, afloat: Afloat, speed_m_s: float, head_wind_m_s: float = 0.0) -> Prediction:
        """In calm, deep water, at a speed above nothing."""
        water, drag = afloat.water, self.method.drag(afloat, speed_m_s)
        force_n = water.pressure_pa(speed_m_s) * drag.wetted_area_m2
        wet_n = (
            force_n * self.friction_line.coefficient(speed_m_s, afloat.length_m, water),
            force_n * self.correlation_allowance(afloat),
            drag.residuary_n,
            drag.foil_profile_n,
            drag.foil_induced_n,
            drag.foil_wave_n,
        )
        parts_n = Parts(*wet_n, self.appendage_share * sum(wet_n), self.air.resistance_n(speed_m_s, head_wind_m_s))
        if sum(parts_n) <= 0:
            drive = Drive(outside=("the wind alone would drive her faster",))
        else:
            drive = self.propulsion.drive(sum(parts_n), speed_m_s, water) if self.propulsion else Drive()
        skin = self._skin_outside(afloat, speed_m_s) if drag.wetted_area_m2 else ()
        return Prediction(speed_m_s, parts_n, drive, (*drag.outside, *skin, *water.outside, *drive.outside))

    def correlation_allowance(self, afloat: Afloat) -> float:
        """Froude's coefficients already hold a ship's roughness, so they get none."""
        return correlation_allowance(afloat.length_m) if self._is_tabled else self.correlation or 0.0

    @property
    def _is_tabled(self) -> bool:
        return self.correlation is None and self.friction_line is not FrictionLine.FROUDE

    def _skin_outside(self, afloat: Afloat, speed_m_s: float) -> list[str]:
        outside = []
        if (
            not TURBULENT_REYNOLDS[0]
            <= afloat.water.reynolds_number(speed_m_s, afloat.length_m)
            <= TURBULENT_REYNOLDS[1]
        ):
            outside.append("the friction lines cover Reynolds numbers from 10⁶ to 10¹⁰")
        shortest_m, longest_m = CORRELATION_LENGTHS_M
        if self._is_tabled and not shortest_m <= afloat.length_m <= longest_m:
            outside.append(f"C_A is tabled for {shortest_m:g} to {longest_m:g} m; give her own correlation_allowance")
        return outside
