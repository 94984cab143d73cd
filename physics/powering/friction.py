"""Friction of a flat plate in turbulent flow, as C_F = R/(½ρSV²)."""

import math
from enum import StrEnum

from physics.constants import FOOT_M, KNOT_M_S
from physics.powering.water import OCEAN_SALINITY_G_KG, STANDARD_TEMPERATURE_C, Water

TURBULENT_REYNOLDS = (1e6, 1e10)
# The lines have poles near a Reynolds number of 100, far below any flow that they describe.
_LEAST_REYNOLDS = 1e4
_POUND_PER_SQUARE_FOOT_PA = 47.880259


class FrictionLine(StrEnum):
    ITTC_1957 = "ittc-1957"
    ATTC_1947 = "attc-1947"
    FROUDE = "froude"

    def coefficient(self, speed_m_s: float, length_m: float, water: Water) -> float:
        if self is FrictionLine.FROUDE:
            return _froude_stress_pa(speed_m_s, length_m, water) / water.pressure_pa(speed_m_s)
        reynolds = water.reynolds_number(speed_m_s, length_m)
        return ittc_1957(reynolds) if self is FrictionLine.ITTC_1957 else attc_1947(reynolds)


def ittc_1957(reynolds: float) -> float:
    return 0.075 / (math.log10(max(reynolds, _LEAST_REYNOLDS)) - 2) ** 2


def attc_1947(reynolds: float) -> float:
    """Schoenherr's 0.242/√C_F = log₁₀(Rn·C_F). Each round of substitution gains more than half a digit."""
    reynolds = max(reynolds, _LEAST_REYNOLDS)
    coefficient = ittc_1957(reynolds)
    for _ in range(12):
        coefficient = (0.242 / math.log10(reynolds * coefficient)) ** 2
    return coefficient


def rough_plate(reynolds: float, relative_roughness: float) -> float:
    """Prandtl and Schlichting's chart: the smooth line, until the grains stand out of the viscous layer."""
    smooth = 0.455 / math.log10(max(reynolds, _LEAST_REYNOLDS)) ** 2.58
    rough = (1.89 - 1.62 * math.log10(relative_roughness)) ** -2.5 if relative_roughness else 0.0
    return float(max(smooth, rough))


def _froude_stress_pa(speed_m_s: float, length_m: float, water: Water) -> float:
    """R_F/S = f·V^1.825 in pounds, feet and knots. Brackish water lies between his two values of f."""
    shortness = 1 / (length_m / FOOT_M + 8.8)
    fresh, salt = 0.00849 + 0.0516 * shortness, 0.00871 + 0.0530 * shortness
    f = fresh + (salt - fresh) * water.salinity_g_kg / OCEAN_SALINITY_G_KG
    f *= 1 - 0.0043 * (water.temperature_c - STANDARD_TEMPERATURE_C)
    return float(f * (speed_m_s / KNOT_M_S) ** 1.825 * _POUND_PER_SQUARE_FOOT_PA)
