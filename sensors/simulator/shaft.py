"""The shaft of a simulated ship that has a `[powering]` section."""

import math
from dataclasses import replace

from physics.constants import GRAVITY_M_S2, KNOT_M_S
from physics.hull.interface import Hull, Waterline
from physics.powering.method import Afloat
from physics.powering.prediction import Powering
from physics.powering.water import Water
from sensors.simulator.true_ship import Floating

_LEAST_SPEED_KN = 0.1


class Shaft:
    """`delivered_per_metered` is the whole ship's delivered power over what one shaft's meter reads."""

    def __init__(self, powering: Powering, hull: Hull, water: Water, delivered_per_metered: float) -> None:
        self._powering, self._hull, self._water = powering, hull, water
        self._delivered_per_metered = delivered_per_metered
        self._measured: tuple[Waterline, Afloat] | None = None

    def __call__(
        self, floating: Floating, speed_kn: float, head_wind_kn: float, gain_kn_s: float, added_percent: float
    ) -> tuple[float, float]:
        """Revolutions a minute and metered kilowatts, NaN where her propulsion has none. She never goes astern."""
        propulsion = self._powering.propulsion
        if propulsion is None:
            return math.nan, math.nan
        afloat, speed_m_s = self._afloat(floating), max(speed_kn, _LEAST_SPEED_KN) * KNOT_M_S
        resistance_n = self._powering.predict(afloat, speed_m_s, head_wind_kn * KNOT_M_S).resistance_n
        inertia_n = afloat.weight_n / GRAVITY_M_S2 * gain_kn_s * KNOT_M_S
        needed_n = resistance_n * (1 + added_percent / 100) + inertia_n
        drive = propulsion.drive(max(needed_n, 1.0), speed_m_s, self._water)
        turning = speed_kn >= _LEAST_SPEED_KN
        power_kw = turning * (drive.delivered_power_w or 0.0) / 1000 / self._delivered_per_metered
        return turning * (drive.rpm or 0.0) if propulsion.knows_revolutions else math.nan, power_kw

    def _afloat(self, floating: Floating) -> Afloat:
        # The wetted area is dear to find, and a centimetre of draught is none.
        waterline = Waterline(round(floating.waterline.draught_m, 2), round(floating.waterline.trim_m, 1))
        if self._measured is None or self._measured[0] != waterline:
            self._measured = (
                waterline,
                Afloat.of(self._hull.dimensions, self._hull.hydrostatics(waterline), self._water),
            )
        return replace(self._measured[1], volume_m3=1000 * floating.displacement_t / self._water.density_kg_m3)
