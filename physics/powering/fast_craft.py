"""V. N. Anosov's formula for fast round-bilge craft (Transactions of the Krylov Centre 3(409), 2024)."""

import math

from physics.constants import GRAVITY_M_S2
from physics.powering.method import Afloat, Drag

FROUDE_RANGE = (1.4, 2.8)
LOAD_RANGE = (1.95, 4.63)


def volume_froude_number(speed_m_s: float, volume_m3: float) -> float:
    return speed_m_s / math.sqrt(GRAVITY_M_S2 * math.cbrt(volume_m3))


def static_load(volume_m3: float, length_m: float) -> float:
    """10³·V/L³."""
    return 1000 * volume_m3 / length_m**3


def residuary_per_weight(volume_m3: float, length_m: float, volume_froude: float) -> float:
    """Below its range the formula keeps a resistance at rest, so there it is led to nothing as the speed's cube."""
    fullness, froude = math.cbrt(volume_m3) / length_m, max(volume_froude, FROUDE_RANGE[0])
    return max(0.0319 * froude**2 + 2.203 * fullness - 0.0921, 0.0) * fullness * (volume_froude / froude) ** 3


def wetted_area_factor(breadth_over_draught: float) -> float:
    """k in S = k·√(V·L)."""
    return 2.42 + 0.0135 * breadth_over_draught + 0.0247 * breadth_over_draught**2


class FastCraft:
    def wetted_area_m2(self, afloat: Afloat) -> float:
        factor = wetted_area_factor(afloat.breadth_m / afloat.draught_m)
        return afloat.wetted_area_m2 or factor * math.sqrt(afloat.volume_m3 * afloat.length_m)

    def speed_range_m_s(self, afloat: Afloat) -> tuple[float, float]:
        froude_per_m_s = volume_froude_number(1.0, afloat.volume_m3)
        return FROUDE_RANGE[0] / froude_per_m_s, FROUDE_RANGE[1] / froude_per_m_s

    def drag(self, afloat: Afloat, speed_m_s: float) -> Drag:
        froude = volume_froude_number(speed_m_s, afloat.volume_m3)
        outside = tuple(
            f"Anosov's formula covers {name} from {low:g} to {high:g}"
            for name, value, (low, high) in (
                ("volume Froude numbers", froude, FROUDE_RANGE),
                ("10³·V/L³", static_load(afloat.volume_m3, afloat.length_m), LOAD_RANGE),
            )
            if not low <= round(value, 3) <= high
        )
        residuary_n = afloat.weight_n * residuary_per_weight(afloat.volume_m3, afloat.length_m, froude)
        return Drag(self.wetted_area_m2(afloat), residuary_n, outside)
