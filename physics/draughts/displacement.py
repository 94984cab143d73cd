"""The ship weighed by her draughts."""

import math
from dataclasses import dataclass

import numpy as np

from physics.draughts.waterplane import Waterplane
from physics.hull.interface import Hydrostatics, NoAnswer, Outcome, Waterline
from physics.ship import Ship

# The share of the sag that counts towards displacement, as in the surveyor's quarter mean (F + 6·M + A)/8.
_SAG_SHARE = 0.75


@dataclass(frozen=True)
class Weighing:
    """The uncertainties are standard ones, from the gauges alone. Without a trim there is no LCG."""

    displacement_t: float
    lcg_m: float | None
    displacement_sigma_t: float
    lcg_sigma_m: float | None
    hydrostatics: Hydrostatics


def weigh(ship: Ship, waterplane: Waterplane, water_density_t_m3: float, kg_m: float | None = None) -> Weighing:
    """G lies on the vertical through B. Raises NoAnswer when the gauges or the hull cannot tell."""
    if ship.hull is None:
        raise NoAnswer(Outcome.NO_DATA, "the vessel file gives no hull")
    if waterplane.draught_m is None or waterplane.covariance_m2 is None:
        raise NoAnswer(Outcome.NO_DATA, waterplane.reason or "there is no draught")
    length_m = ship.dimensions.length_pp_m
    draught_m = waterplane.draught_m - (1 - _SAG_SHARE) * (waterplane.sag_m or 0.0)
    trim_m = waterplane.trim_m or 0.0
    body = ship.hull.hydrostatics(Waterline(draught_m, trim_m, waterplane.heel_deg or 0.0))
    if body.volume_m3 <= 0:
        raise NoAnswer(Outcome.OUTSIDE_TABLES, f"a draught of {draught_m:.2f} m leaves the hull dry")
    bg_m = (ship.dimensions.likely_kg_m if kg_m is None else kg_m) - body.kb_m

    # How the volume and the LCG change with the mean draught, the trim and the sag.
    volume_slopes = body.waterplane_area_m2 * np.array([1.0, body.lcf_m / length_m - 0.5, _SAG_SHARE])
    lcg_slopes = volume_slopes * (body.lcf_m - body.lcb_m) / body.volume_m3 + (0, (body.bml_m - bg_m) / length_m, 0)
    volume_sigma_m3, lcg_sigma_m = (
        math.sqrt(slopes @ waterplane.covariance_m2 @ slopes) for slopes in (volume_slopes, lcg_slopes)
    )
    trimmed = waterplane.trim_m is not None
    return Weighing(
        water_density_t_m3 * body.volume_m3,
        body.lcb_m - bg_m * trim_m / length_m if trimmed else None,
        water_density_t_m3 * volume_sigma_m3,
        lcg_sigma_m if trimmed else None,
        body,
    )
