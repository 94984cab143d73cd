"""What a ship meets and her model does not: a rough, full-sized skin, and the air."""

from dataclasses import dataclass

AIR_KG_M3 = 1.226
CORRELATION_LENGTHS_M = (50.0, 450.0)
# Up to each waterline length in metres, C_A.
_CORRELATION = ((150, 0.40e-3), (210, 0.20e-3), (260, 0.10e-3), (300, 0.0), (350, -0.10e-3), (450, -0.25e-3))


def correlation_allowance(waterline_length_m: float) -> float:
    """Beyond the table, its nearest entry."""
    return next(
        (allowance for up_to_m, allowance in _CORRELATION if waterline_length_m <= up_to_m), _CORRELATION[-1][1]
    )


@dataclass(frozen=True)
class Air:
    """`area_m2` is all that is seen from ahead. A wind is slower near the sea, and so loses `wind_reduction`."""

    area_m2: float
    coefficient: float
    wind_reduction: float

    def resistance_n(self, speed_m_s: float, head_wind_m_s: float = 0.0) -> float:
        """The wind is the true one, negative from astern. A light head wind never gives less than a calm."""
        relative_m_s = speed_m_s + head_wind_m_s
        unreduced_m_s = max(min(relative_m_s, speed_m_s), 0.0)
        reduced_m2_s2 = (1 - self.wind_reduction) * relative_m_s * abs(relative_m_s)
        square_m2_s2 = reduced_m2_s2 if relative_m_s < 0 else max(reduced_m2_s2, unreduced_m_s**2)
        return self.coefficient * AIR_KG_M3 / 2 * self.area_m2 * square_m2_s2
