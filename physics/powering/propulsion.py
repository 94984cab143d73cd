"""From resistance to revolutions and delivered power, and back again."""

from dataclasses import dataclass
from operator import attrgetter
from typing import ClassVar, NamedTuple, Protocol

from physics.powering.propeller import Screw, WorkingPoint
from physics.powering.water import Water


class Drive(NamedTuple):
    """Power is for the whole ship; thrust and torque are each shaft's. What is not known is None."""

    delivered_power_w: float | None = None
    rpm: float | None = None
    thrust_n: float | None = None
    torque_n_m: float | None = None
    advance_ratio: float | None = None
    outside: tuple[str, ...] = ()


class Propulsion(Protocol):
    knows_revolutions: ClassVar[bool]

    def drive(self, resistance_n: float, speed_m_s: float, water: Water) -> Drive:
        """What it takes to overcome a resistance above nothing."""

    def overcome_n(self, power_w: float | None, rpm: float | None, speed_m_s: float, water: Water) -> float | None:
        """The resistance that a delivered power, or failing that the revolutions, must be overcoming."""


@dataclass(frozen=True)
class FixedEfficiency:
    """Effective over delivered power, for a waterjet or a propeller whose curves are not known."""

    knows_revolutions: ClassVar[bool] = False
    efficiency: float

    def drive(self, resistance_n: float, speed_m_s: float, water: Water) -> Drive:
        return Drive(resistance_n * speed_m_s / self.efficiency)

    def overcome_n(self, power_w: float | None, rpm: float | None, speed_m_s: float, water: Water) -> float | None:
        return None if power_w is None else power_w * self.efficiency / speed_m_s


@dataclass(frozen=True)
class Screws:
    """Like propellers behind the hull, which slows their water by the wake and feels their suction."""

    knows_revolutions: ClassVar[bool] = True
    screw: Screw
    count: int
    wake_fraction: float
    thrust_deduction: float
    relative_rotative_efficiency: float = 1.0

    def drive(self, resistance_n: float, speed_m_s: float, water: Water) -> Drive:
        thrust_n = resistance_n / (self.count * (1 - self.thrust_deduction))
        point = self.screw.giving(attrgetter("thrust_n"), thrust_n, self._advance_m_s(speed_m_s), water)
        outside = () if self._is_tested(point) else ("the propeller works beyond its open-water curves",)
        if point is None or point.torque_n_m <= 0:
            return Drive(outside=outside)
        behind = 1 / self.relative_rotative_efficiency
        power_w, torque_n_m = self.count * point.power_w * behind, point.torque_n_m * behind
        return Drive(power_w, 60 * point.rps, thrust_n, torque_n_m, point.advance_ratio, outside)

    def overcome_n(self, power_w: float | None, rpm: float | None, speed_m_s: float, water: Water) -> float | None:
        advance_m_s, point = self._advance_m_s(speed_m_s), None
        if power_w is not None:
            open_water_w = power_w * self.relative_rotative_efficiency / self.count
            point = self.screw.giving(attrgetter("power_w"), open_water_w, advance_m_s, water)
        elif rpm is not None and rpm > 0:
            point = self.screw.turning(rpm / 60, advance_m_s, water)
        return point.thrust_n * self.count * (1 - self.thrust_deduction) if point and self._is_tested(point) else None

    def _advance_m_s(self, speed_m_s: float) -> float:
        return speed_m_s * (1 - self.wake_fraction)

    def _is_tested(self, point: WorkingPoint | None) -> bool:
        return point is not None and point.torque_n_m > 0 and self.screw.kt.covers(point.advance_ratio)
