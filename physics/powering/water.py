"""Density and viscosity of water by temperature and salinity."""

from dataclasses import dataclass
from typing import Self

OCEAN_SALINITY_G_KG = 35.0
STANDARD_TEMPERATURE_C = 15.0
TEMPERATURE_RANGE_C = (-2.0, 40.0)
MOST_SALINITY_G_KG = 42.0


@dataclass(frozen=True)
class Water:
    temperature_c: float
    salinity_g_kg: float
    density_kg_m3: float
    viscosity_m2_s: float

    @classmethod
    def of_salinity(cls, temperature_c: float, salinity_g_kg: float) -> Self:
        density = _density_kg_m3(temperature_c, salinity_g_kg)
        return cls(temperature_c, salinity_g_kg, density, _viscosity_pa_s(temperature_c, salinity_g_kg) / density)

    @classmethod
    def of_density(cls, temperature_c: float, density_t_m3: float) -> Self:
        """A ship knows the density that she floats in. It rises almost evenly with salinity, which so follows."""
        density = 1000 * density_t_m3
        fresh, ocean = _density_kg_m3(temperature_c, 0.0), _density_kg_m3(temperature_c, OCEAN_SALINITY_G_KG)
        salinity_g_kg = max(OCEAN_SALINITY_G_KG * (density - fresh) / (ocean - fresh), 0.0)
        return cls(temperature_c, salinity_g_kg, density, _viscosity_pa_s(temperature_c, salinity_g_kg) / density)

    def pressure_pa(self, speed_m_s: float) -> float:
        """½ρV²."""
        return self.density_kg_m3 * speed_m_s**2 / 2

    def reynolds_number(self, speed_m_s: float, length_m: float) -> float:
        return speed_m_s * length_m / self.viscosity_m2_s

    @property
    def outside(self) -> tuple[str, ...]:
        coldest_c, warmest_c = TEMPERATURE_RANGE_C
        if coldest_c <= self.temperature_c <= warmest_c and self.salinity_g_kg <= MOST_SALINITY_G_KG:
            return ()
        return (
            f"the water's formulas cover {coldest_c:g} to {warmest_c:g} °C, and salt to {MOST_SALINITY_G_KG:g} g/kg",
        )


def _density_kg_m3(t: float, s: float) -> float:
    """The UNESCO equation of state of 1980, at the surface."""
    pure = 999.842594 + t * (6.793952e-2 + t * (-9.09529e-3 + t * (1.001685e-4 + t * (-1.120083e-6 + t * 6.536332e-9))))
    linear = 0.824493 + t * (-4.0899e-3 + t * (7.6438e-5 + t * (-8.2467e-7 + t * 5.3875e-9)))
    curved = -5.72466e-3 + t * (1.0227e-4 - t * 1.6546e-6)
    return float(pure + linear * s + curved * s**1.5 + 4.8314e-4 * s**2)


def _viscosity_pa_s(t: float, salinity_g_kg: float) -> float:
    """The fit of Sharqawy, Lienhard and Zubair, 2010."""
    pure, salt = 4.2844e-5 + 1 / (0.157 * (t + 64.993) ** 2 - 91.296), salinity_g_kg / 1000
    linear, square = 1.541 + t * (1.998e-2 - t * 9.52e-5), 7.974 + t * (-7.561e-2 + t * 4.724e-4)
    return pure * (1 + linear * salt + square * salt**2)
