"""Whether a point can be aboard: what catches a wrong origin, a wrong unit or a slipped decimal point."""

from physics.hull.interface import Dimensions

# Overhangs, deck cargo and masts, as shares of the length, the breadth and the larger of the two.
OVERHANG = 0.25
_OUTREACH = 1.5
_UNDER_KEEL = 0.5

CONVENTIONS_HINT = "If the booklet measures x from midships or positive aft, say so under [conventions] in vessel.toml."


def misplaced(size: Dimensions, x_m: float, y_m: float, z_m: float) -> tuple[str, str] | None:
    """The key at fault and the cause, for a point in Keelwatch's axes."""
    length_m = size.length_pp_m
    if not -OVERHANG * length_m <= x_m <= (1 + OVERHANG) * length_m:
        return "x_m", f"lies {along(x_m)}, off a ship {length_m:g} m long. {CONVENTIONS_HINT}"
    if abs(y_m) > _OUTREACH * size.breadth_m:
        return "y_m", f"lies {abs(y_m):g} m from the centreline, off a ship {size.breadth_m:g} m wide."
    if not -_UNDER_KEEL * size.depth_m <= z_m <= max(0.6 * length_m, 4 * size.breadth_m, 4 * size.depth_m):
        where = f"{abs(z_m):g} m {'above' if z_m > 0 else 'below'} the baseline"
        return "z_m", f"lies {where}, off a ship {size.depth_m:g} m deep."
    return None


def along(x_m: float) -> str:
    return f"{abs(x_m):.5g} m {'abaft' if x_m < 0 else 'forward of'} the aft perpendicular"
