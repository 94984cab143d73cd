"""Box-shaped ships, whose every figure has a closed form."""

from dataclasses import replace

import numpy as np

from physics.hull.interface import Dimensions, Hydrostatics, Waterline
from physics.hull.mesh import box_triangles
from physics.hull.shape import ShapeHull
from physics.hull.tables.cross_curves import CrossCurves
from physics.hull.tables.grid import Grid
from physics.hull.tables.hull import TableHull
from physics.loading import Weight
from physics.ship import Ship
from physics.stability.rules import Rules

BARGE = Dimensions(100.0, 20.0, 10.0)


def box_hull(size=BARGE):
    half_m = size.breadth_m / 2
    return ShapeHull(box_triangles((0, size.length_pp_m), (-half_m, half_m), (0, size.depth_m)), size)


def box_row(draught_m, trim_m=0.0, size=BARGE):
    length, breadth = size.length_pp_m, size.breadth_m
    return Hydrostatics(
        Waterline(draught_m, trim_m),
        volume_m3=length * breadth * draught_m,
        lcb_m=length / 2 + trim_m * length / (12 * draught_m),
        kb_m=draught_m / 2 + trim_m**2 / (24 * draught_m),
        waterplane_area_m2=length * breadth,
        lcf_m=length / 2,
        bmt_m=breadth**2 / (12 * draught_m),
        bml_m=length**2 / (12 * draught_m),
    )


def wall_sided_gz_m(gm_m, bm_m, heel_deg):
    heel = np.radians(heel_deg)
    return (gm_m + bm_m / 2 * np.tan(heel) ** 2) * np.sin(heel)


def wall_sided_area_m_rad(gm_m, bm_m, heel_deg):
    cosine = np.cos(np.radians(heel_deg))
    return gm_m * (1 - cosine) + bm_m / 2 * (1 / cosine + cosine - 2)


def box_tables(size=BARGE, angles_deg=(), trims_m=(0.0,)):
    """Draughts from 2 to 8 m; the cross curves are wall-sided at every angle."""
    rows = [box_row(draught_m, trim_m, size) for trim_m in trims_m for draught_m in np.arange(2, 8.1, 0.25).tolist()]
    kn = [
        (row.waterline.trim_m, row.waterline.draught_m, *wall_sided_gz_m(row.kmt_m, row.bmt_m, angles_deg))
        for row in rows
    ]
    return TableHull(size, rows, CrossCurves(angles_deg, Grid(kn)) if angles_deg else None)


def box_ship(gm_m=1.0, *, draught_m=5.0, tcg_m=0.0, size=BARGE, hull=None, criteria=(), rules=None, **particulars):
    """Her lightship alone floats her level at this draught in sea water, with this GM."""
    row = box_row(draught_m, size=size)
    lightship = Weight("Lightship", 1.025 * row.volume_m3, row.lcb_m, tcg_m, row.kmt_m - gm_m)
    rules = replace(rules or Rules(), criteria=tuple(criteria))
    return Ship(size, hull or box_hull(size), lightship, rules=rules, **particulars)


def verdicts(assessment):
    return {verdict.id: verdict for verdict in assessment.criteria}
