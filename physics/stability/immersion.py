"""What goes under water, and when: openings, the deck edge, the load line and the propeller."""

import math
from dataclasses import dataclass

import numpy as np

from physics.constants import SEA_WATER_T_M3
from physics.hull.interface import Burden, Floats, Hydrostatics, RightingCurve, Waterline
from physics.hull.tables.grid import Grid
from physics.hull.tables.spline import spline_weights
from physics.hull.tables.trim import table_draught_m
from physics.ship import Ship

_FINE_DEG = 0.5


@dataclass(frozen=True)
class Flooding:
    """With neither an angle nor a reason why it is `unknown`, nothing floods within the curve."""

    angle_deg: float | None = None
    opening: str | None = None
    unknown: str | None = None


def flooding(ship: Ship, upright: Hydrostatics, curve: RightingCurve | None) -> Flooding:
    """The lesser of the two sides counts: she rolls both ways, and a list of a hair must not hide an opening."""
    found = []
    if ship.flooding_angles is not None:
        angle_deg = _tabled_deg(ship, ship.flooding_angles, upright)
        if angle_deg is None:
            return Flooding(unknown="the draught is outside the table of flooding angles")
        found.append(Flooding(angle_deg))
    if ship.openings and curve is not None and curve.up is not None:
        points_m = np.array([(opening.x_m, opening.y_m, opening.z_m) for opening in ship.openings])
        if (first := _first_under(curve, points_m)) is not None:
            found.append(Flooding(first[0], ship.openings[first[1]].name))
    elif ship.openings and not found:
        return Flooding(unknown="placing the openings needs the hull's shape, or else a table of flooding angles")
    return min(found, key=lambda first: first.angle_deg or 0.0, default=Flooding())


def deck_edge_angle_deg(ship: Ship, upright: Hydrostatics, curve: RightingCurve | None) -> float | None:
    """Where neither a table nor the hull's shape tells, the sides are taken as walls."""
    if ship.deck_edge_angles and (tabled_deg := _tabled_deg(ship, ship.deck_edge_angles, upright)) is not None:
        return tabled_deg
    points_m = _deck_edge_m(ship)
    if curve is not None and curve.up is not None:
        first = _first_under(curve, points_m)
        return None if first is None else first[0]
    heights_m = _heights_m(points_m, upright.waterline, ship.dimensions.length_pp_m)
    return max(math.degrees(np.arctan2(heights_m, np.abs(points_m[:, 1])).min()), 0.0)


def freeboard_m(ship: Ship, waterline: Waterline) -> float:
    """The least height of the deck edge above the water."""
    return float(_heights_m(_deck_edge_m(ship), waterline, ship.dimensions.length_pp_m).min())


def is_overloaded(load_line_margin_m: float | None) -> bool:
    """Draughts are read to the centimetre, so half of one under the line is no overload."""
    return (load_line_margin_m or 0.0) < -0.005


def load_line_margin_m(ship: Ship, burden: Burden, upright: Hydrostatics) -> float | None:
    """In water lighter than the sea she may lie deeper, by as much as she will rise on reaching it."""
    if ship.summer_draught_m is None:
        return None
    rise_m3 = burden.displacement_t * max(1 / burden.water_density_t_m3 - 1 / SEA_WATER_T_M3, 0.0)
    return ship.summer_draught_m + rise_m3 / upright.waterplane_area_m2 - upright.waterline.draught_m


def propeller_immersion_percent(ship: Ship, waterline: Waterline) -> float | None:
    """100 when the upper blade tip is at the surface, 50 when the hub is."""
    if (propeller := ship.propeller) is None:
        return None
    hub_m = np.array([(propeller.x_m, 0.0, propeller.z_m)])
    depth_m = -float(_heights_m(hub_m, waterline, ship.dimensions.length_pp_m)[0])
    return max(100 * (depth_m / propeller.diameter_m + 0.5), 0.0)


def _deck_edge_m(ship: Ship) -> Floats:
    size = ship.dimensions
    side_m = np.array(ship.deck_edge_m or [(size.length_pp_m / 2, size.breadth_m / 2, size.depth_m)])
    # A shape's own top edge may be that of a superstructure, so it only adds to the point at midships.
    own_m = () if ship.deck_edge_m else getattr(ship.hull, "deck_edge", ())
    return np.concatenate([side_m, side_m * (1, -1, 1), np.reshape(own_m, (-1, 3))])


def _heights_m(points_m: Floats, waterline: Waterline, length_pp_m: float) -> Floats:
    up = np.array([-waterline.trim_m / length_pp_m, -math.tan(math.radians(waterline.heel_deg)), 1.0])
    heights_m: Floats = (points_m @ up - waterline.draught_aft_m) / math.hypot(*up)
    return heights_m


def _tabled_deg(ship: Ship, table: Grid, upright: Hydrostatics) -> float | None:
    row = table.at(upright.waterline.trim_m, table_draught_m(table, upright, ship.dimensions.length_pp_m))
    return None if row is None else row[0]


def _first_under(curve: RightingCurve, points_m: Floats) -> tuple[float, int] | None:
    """The least heel to either side at which a point goes under, and which point it is."""
    heights_m = curve.heights_m(points_m)
    if heights_m is None or not (wet := (heights_m <= 0).any(axis=1)).any():
        return None
    # Only the points that are wet at the first wet angle can have gone under before it.
    reach_deg = float(np.abs(curve.heel_deg[wet]).min())
    suspects = np.flatnonzero((heights_m[np.abs(curve.heel_deg) == reach_deg] <= 0).any(axis=0))
    if reach_deg == 0:
        return 0.0, int(suspects[0])
    crossings = []
    for side in (1, -1):
        fine_deg = side * np.arange(0, reach_deg + _FINE_DEG / 2, _FINE_DEG)
        fine_deg = fine_deg[(fine_deg >= curve.heel_deg[0]) & (fine_deg <= curve.heel_deg[-1])]
        fine_m = spline_weights(tuple(curve.heel_deg.tolist()), tuple(fine_deg.tolist())) @ heights_m[:, suspects]
        lowest_m = fine_m.min(axis=1)
        if step := int(np.argmax(lowest_m <= 1e-9)):
            back = lowest_m[step] / (lowest_m[step] - lowest_m[step - 1])
            crossings.append((float((step - back) * _FINE_DEG), int(suspects[np.argmin(fine_m[step])])))
    return min(crossings, default=(0.0, int(suspects[0])))
