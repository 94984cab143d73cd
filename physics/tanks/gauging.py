"""From what a gauge or a sounding tape says to the volume in the tank."""

import math

from physics.constants import GRAVITY_M_S2
from physics.tanks.tank import OutOfRange, Tank

GAUGE_TOLERANCE = 0.02
MEASURES = ("level_m", "ullage_m", "percent", "volume_m3", "pressure_kpa")
# No gauge resolves 2 % of a shallow tank.
_LEAST_TOLERANCE_M = 0.02


def gauged_volume_m3(
    tank: Tank,
    measure: str,
    value: float,
    *,
    density_t_m3: float | None = None,
    trim_slope: float = 0.0,
    heel_slope: float = 0.0,
    tolerance: float = GAUGE_TOLERANCE,
) -> float:
    """A reading within `tolerance` (a share of the range) of empty or full is clamped; beyond, OutOfRange is raised.

    The slopes are trim over length (bow down positive) and the tangent of heel (starboard positive).
    """
    geometry = tank.geometry
    if measure == "percent":
        return _clamped(value, 100.0, 100.0 * tolerance, "contents", "%") / 100 * geometry.capacity_m3
    if measure == "volume_m3":
        return _clamped(value, geometry.capacity_m3, geometry.capacity_m3 * tolerance, "volume", "m³")
    height_m = geometry.height_m
    tolerance_m = max(height_m * tolerance, _LEAST_TOLERANCE_M)
    if measure == "level_m":
        level_m = _clamped(value, height_m, tolerance_m, "level", "m")
    elif measure == "ullage_m":
        level_m = height_m - _clamped(value, height_m, tolerance_m, "ullage", "m")
    elif measure == "pressure_kpa":
        # The head is vertical, while a level is measured along the ship's own upright.
        slant = math.hypot(1, trim_slope, heel_slope)
        head_m = slant * value / (GRAVITY_M_S2 * (density_t_m3 or tank.density_t_m3))
        level_m = tank.gauge_height_m + _clamped(head_m, height_m - tank.gauge_height_m, tolerance_m, "head", "m")
    else:
        raise ValueError(f"a tank is gauged by one of {', '.join(MEASURES)}, not {measure}")
    return geometry.volume_m3(level_m, trim_slope, heel_slope)


def _clamped(value: float, full: float, tolerance: float, name: str, unit: str) -> float:
    if 0 <= value <= full:
        return value
    if not -tolerance <= value <= full + tolerance:
        raise OutOfRange(f"{name} {value:.4g} {unit} is outside the tank's range of 0 to {full:.4g} {unit}")
    return 0.0 if value < 0 else full
