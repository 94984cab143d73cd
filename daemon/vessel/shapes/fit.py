"""Whether a shape is the ship that the main dimensions describe, and if not, which setting is likely wrong."""

import numpy as np

from daemon.vessel.placing import OVERHANG
from physics.hull.interface import Dimensions
from physics.hull.mesh import Triangles
from physics.hull.solid import Solid
from sensors.text.units import LENGTH

_LENGTH_SHARE = (0.85, 1.4)
_BREADTH_SHARE = (0.85, 1.35)
_UNDER_BASELINE = 0.4
_ABOVE_BASELINE = 0.1


def misfit(triangles: Triangles, size: Dimensions) -> str | None:
    low_m, high_m = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
    length_m, breadth_m, height_m = high_m - low_m
    if not _fits(length_m, breadth_m, size):
        return (
            f"the shape is {length_m:.5g} m long, {breadth_m:.5g} m wide and {height_m:.5g} m high, but she is "
            f"{size.length_pp_m:g} by {size.breadth_m:g} by {size.depth_m:g} m. {_advice(length_m, breadth_m, size)}"
        )
    origin = "Under [hull], set origin to where her aft perpendicular, centreline and baseline meet in the file"
    if low_m[0] < -OVERHANG * size.length_pp_m or high_m[0] > (1 + OVERHANG) * size.length_pp_m:
        span = f"from x = {low_m[0]:z.4g} to {high_m[0]:z.4g} m, not from about 0 to {size.length_pp_m:g} m"
        return f"the shape runs {span}. {origin}."
    if abs(low_m[1] + high_m[1]) > 0.1 * size.breadth_m:
        return f"the shape runs from y = {low_m[1]:z.4g} to {high_m[1]:z.4g} m, not evenly about 0. {origin}."
    if not -_UNDER_BASELINE <= low_m[2] / size.depth_m <= _ABOVE_BASELINE or high_m[2] < 0.5 * size.depth_m:
        span = f"from z = {low_m[2]:z.4g} to {high_m[2]:z.4g} m, not from about 0 to {size.depth_m:g} m"
        return f'the shape runs {span}. {origin}; if its z points down, also axes = ["x", "y", "-z"].'
    if _upside_down(triangles, low_m[2], min(high_m[2], size.depth_m)):
        return 'the shape is fuller at its keel than at its deck. If its z points down, set axes = ["x", "y", "-z"].'
    return None


def _fits(length_m: float, breadth_m: float, size: Dimensions) -> bool:
    return (
        _LENGTH_SHARE[0] <= length_m / size.length_pp_m <= _LENGTH_SHARE[1]
        and _BREADTH_SHARE[0] <= breadth_m / size.breadth_m <= _BREADTH_SHARE[1]
    )


def _advice(length_m: float, breadth_m: float, size: Dimensions) -> str:
    for unit in ("mm", "cm", "ft", "in"):
        if _fits(length_m * LENGTH[unit], breadth_m * LENGTH[unit], size):
            return f'If it is drawn in {unit}, set units = "{unit}" under [hull].'
    return "Check the main dimensions, and units and axes under [hull]."


def _upside_down(triangles: Triangles, bottom_m: float, deck_m: float) -> bool:
    """No hull is fullest at her very keel and much finer at her deck; even a submerged pontoon has a deck on top."""
    levels_m = bottom_m + (deck_m - bottom_m) * np.array([0.02, 0.3, 0.7, 0.98])
    keel_m2, low_m2, high_m2, deck_m2 = Solid(triangles).cut_level(levels_m).area_m2
    return bool(keel_m2 >= low_m2 > high_m2 > deck_m2 and deck_m2 < 0.8 * keel_m2)
