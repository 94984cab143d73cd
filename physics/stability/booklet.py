"""The tables of a stability booklet, worked out from a hull: hydrostatics, cross curves and the limit curve."""

import math
from dataclasses import dataclass, replace

import numpy as np

from physics.hull.interface import Hull, Hydrostatics, Waterline
from physics.loading import Loading, Weight
from physics.ship import Ship
from physics.stability.assess import assess
from physics.stability.results import Requirement

_ROWS = 25


@dataclass(frozen=True)
class BookletRow:
    """One draught and trim. `kn_m` is by angle of heel; `required` is for no list and no free surface."""

    hydrostatics: Hydrostatics
    displacement_t: float
    immersion_t_cm: float
    trimming_moment_t_m_cm: float
    kn_m: dict[float, float]
    flooding_angle_deg: float | None
    deck_edge_angle_deg: float | None
    required: Requirement
    notes: tuple[str, ...]


def booklet_row(ship: Ship, hull: Hull, waterline: Waterline, water_density_t_m3: float) -> BookletRow:
    """Raises NoAnswer where the hull has no hydrostatics."""
    body = hull.hydrostatics(waterline)
    length_m = ship.dimensions.length_pp_m
    displacement_t = water_density_t_m3 * body.volume_m3
    # Free trim depends a little on the height of G.
    kg_m = min(ship.dimensions.likely_kg_m, 0.95 * body.kmt_m)
    lcg_m = body.lcb_m - (kg_m - body.kb_m) * waterline.trim_m / length_m
    loaded = replace(ship, hull=hull, lightship=Weight("", displacement_t, lcg_m, 0.0, kg_m))
    found = assess(loaded, Loading(water_density_t_m3=water_density_t_m3))
    kn_m = {}
    if found.gz is not None:
        levers_m = found.gz.gz_m + kg_m * np.sin(np.radians(found.gz.heel_deg))
        kn_m = {**dict(zip(found.gz.heel_deg.tolist(), levers_m.tolist(), strict=True)), 0.0: 0.0}
    return BookletRow(
        hydrostatics=body,
        displacement_t=displacement_t,
        immersion_t_cm=water_density_t_m3 * body.waterplane_area_m2 / 100,
        trimming_moment_t_m_cm=displacement_t * body.bml_m / (100 * length_m),
        kn_m=kn_m,
        flooding_angle_deg=found.flooding_angle_deg,
        deck_edge_angle_deg=found.deck_edge_angle_deg,
        required=found.required,
        notes=found.notes,
    )


def round_draughts_m(hull: Hull) -> list[float]:
    """Evenly spaced round figures over the hull's range, short of the deck."""
    lowest_m, highest_m = hull.draught_range_m
    highest_m = min(highest_m, hull.dimensions.depth_m)
    if highest_m <= lowest_m:
        return [lowest_m]
    rough_m = (highest_m - lowest_m) / _ROWS
    decade_m = 10.0 ** math.floor(math.log10(rough_m))
    step_m = decade_m * max(factor for factor in (1, 2, 2.5, 5) if decade_m * factor <= rough_m * (1 + 1e-9))
    steps = range(math.ceil(lowest_m / step_m - 1e-9), math.floor(highest_m / step_m + 1e-9) + 1)
    draughts_m = sorted({lowest_m, highest_m, *(round(step * step_m, 9) for step in steps)})
    return [draught_m for draught_m in draughts_m if 0 < draught_m < hull.dimensions.depth_m]
