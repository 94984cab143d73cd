"""The draught at which a hull displaces a given volume."""

from physics.hull.interface import Hull, NoAnswer, Waterline

_MOST_STEPS = 60
# Booklets round, so the last row of one table may lie a hair beyond that of another.
_ROUNDING = 1e-3


def draught_at_m(hull: Hull, volume_m3: float, trim_m: float = 0.0) -> float | None:
    """Newton steps within a bracket. None if the hull has no such draught."""
    low_m, high_m = hull.draught_range_m
    middle_m = draught_m = (low_m + high_m) / 2
    best: tuple[float, float] | None = None
    for _ in range(_MOST_STEPS):
        try:
            body = hull.hydrostatics(Waterline(draught_m, trim_m))
            lacking_m3 = volume_m3 - body.volume_m3
            step_m = lacking_m3 / body.waterplane_area_m2
            best = min(best or (abs(lacking_m3), draught_m), (abs(lacking_m3), draught_m))
        except NoAnswer:
            step_m = (high_m - low_m) * (1 if draught_m < middle_m else -1)
        if abs(step_m) < 1e-9:
            break
        low_m, high_m = (draught_m, high_m) if step_m > 0 else (low_m, draught_m)
        draught_m = draught_m + step_m if low_m < draught_m + step_m < high_m else (low_m + high_m) / 2
    return best[1] if best and best[0] <= _ROUNDING * volume_m3 else None
