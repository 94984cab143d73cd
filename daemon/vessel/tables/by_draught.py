"""The small tables against draught or displacement: limit curves, angles, windage and the roll radius."""

from collections.abc import Sequence

import numpy as np

from daemon.vessel.folder import Folder
from daemon.vessel.tables.columns import DISPLACEMENT, DRAUGHT, HEIGHT, TRIM, need, trims_m
from daemon.vessel.tables.order import Figures, Rows, one_for_each_line, outside, sheets, slips
from physics.constants import SEA_WATER_T_M3
from physics.hull.interface import Floats, Hull
from physics.hull.tables.grid import ByDraught, Grid
from physics.stability.sinkage import draught_at_m
from physics.stability.windage import WindageTable
from sensors.errors import Fault, InputError, raise_faults
from sensors.text.columns import Column
from sensors.text.table import Table
from sensors.text.toml_lines import KeyPath
from sensors.text.units import ANGLE, AREA, LENGTH

_CODE_GM_M = (0.15, 0.35)

MIN_GM = Column(
    "min_gm_m", ("GM", "GM min", "minimum GM", "required GM", "GM required", "GM req", "GM limit", "MG", "GoM"), LENGTH
)
MAX_KG = Column(
    "max_kg_m", ("KG", "KG max", "maximum KG", "allowable KG", "KG limit", "max VCG", "VCG max", "VCG"), HEIGHT
)
ROLL_RADIUS = Column("radius_m", ("roll radius", "radius of gyration", "kxx"), LENGTH)
_ANGLE = Column(
    "angle_deg", ("flooding angle", "downflooding angle", "deck edge angle", "immersion angle", "heel"), ANGLE
)
_WINDAGE = (
    Column("area_m2", ("windage area", "lateral area", "wind area", "windage", "A"), AREA),
    Column(
        "centre_z_m",
        ("center z", "centre", "center", "centroid", "centre height", "VCA"),
        HEIGHT,
        doubtful=dict.fromkeys(
            ("Z", "lever", "arm"),
            "is it above the baseline, the waterline or half the draught? Give it above the baseline, as centre_z_m.",
        ),
    ),
    Column("underwater_centre_z_m", ("underwater center z", "underwater centre"), HEIGHT, required=False),
    Column("waterline_length_m", ("LWL", "WL length"), LENGTH, required=False),
)


def read_curve(folder: Folder, key: KeyPath, name: str, column: Column, hull: Hull | None) -> ByDraught:
    """Where a limit is given at several trims, the strictest counts."""
    table, draughts_m, by_trim = _read(folder, key, name, [column], hull)
    values = table[column.name]
    least = 0.0 if column is MIN_GM else 0.001
    figures = Figures(column.name, "m", values)
    raise_faults(outside(table, figures, least, 5 * max(folder.size.breadth_m, folder.size.depth_m), "out of range."))
    if len(by_trim) > 1:
        folder.note(table.file, "It lists several trims; the strictest figure at each draught is used at every trim.")
    at_m = np.unique(draughts_m[np.concatenate(by_trim)])
    curves = [np.interp(at_m, draughts_m[rows], values[rows]) for rows in by_trim]
    strictest = np.max(curves, axis=0) if column is MIN_GM else np.min(curves, axis=0)
    return ByDraught(tuple(at_m.tolist()), tuple(strictest.tolist()))


def read_angles(folder: Folder, key: KeyPath, name: str, hull: Hull | None) -> Grid:
    table, draughts_m, _ = _read(folder, key, name, [_ANGLE], hull)
    raise_faults(outside(table, Figures("angle", "°", table["angle_deg"]), 0, 180, "not between 0° and 180°."))
    return Grid(np.column_stack([trims_m(table, folder), draughts_m, table["angle_deg"]]).tolist())


def read_windage(folder: Folder, name: str, hull: Hull | None) -> WindageTable:
    table, draughts_m, (rows, *others) = _read(folder, ("hull", "windage"), name, _WINDAGE, hull)
    if others:
        raise InputError(table.fault(others[0][0], "windage is taken at one trim. Keep the rows of the usual one."))
    size = folder.size
    largest_m2 = 2 * size.length_pp_m * max(size.length_pp_m, size.depth_m)
    faults = outside(table, Figures("area", "m²", table["area_m2"]), 1e-6, largest_m2, "not the side of this ship.")
    centre = Figures("centre", "m", table["centre_z_m"])
    faults += outside(table, centre, draughts_m, np.inf, "under water. Give its height above the baseline.")
    if "underwater_centre_z_m" in table:
        centre = Figures("underwater centre", "m", table["underwater_centre_z_m"])
        faults += outside(table, centre, -size.depth_m, draughts_m, "above the water.")
    raise_faults(faults)
    at_m = tuple(draughts_m[rows].tolist())
    names = [column.name for column in _WINDAGE if column.name in table]
    return WindageTable(**{name: ByDraught(at_m, tuple(table[name][rows].tolist())) for name in names})


def _read(
    folder: Folder, key: KeyPath, name: str, columns: Sequence[Column], hull: Hull | None
) -> tuple[Table, Floats, list[Rows]]:
    table = folder.table(key, name, [DRAUGHT, TRIM, DISPLACEMENT, *columns])
    trim_m, depth_m = trims_m(table, folder), folder.size.depth_m
    by_draught = need(table, "draught_m", "displacement_t") == "draught_m"
    draught = Figures("draught", "m", table["draught_m"] if by_draught else _draughts_m(table, trim_m, folder, hull))
    raise_faults(outside(table, draught, -0.5 * depth_m, 2 * depth_m, f"off a ship {depth_m:g} m deep."))
    by_trim = sheets(table, draught, trim_m)
    faults: list[Fault] = []
    for rows in by_trim:
        if len(rows) < 2:
            faults.append(table.fault(rows[0], "this table needs two draughts or more at each trim."))
        for column in columns:
            if column.name in table:
                found = slips(table, rows, draught, Figures(column.name, "", table[column.name]), 0.05)
                # A limit curve may end in a step down to the Code's own least GM.
                ends = rows[[0, -1]]
                floors = table.lines[ends[np.isin(table[column.name][ends], _CODE_GM_M)]] if column is MIN_GM else ()
                faults += [fault for fault in found if fault.line not in floors]
    raise_faults(one_for_each_line(faults))
    return table, draught.values, by_trim


def _draughts_m(table: Table, trims: Floats, folder: Folder, hull: Hull | None) -> Floats:
    if hull is None:
        raise InputError(table.fault(None, "a table by displacement needs a sound [hull], to find the draughts."))
    density_t_m3 = folder.stated.hull.table_density_t_m3 if folder.stated.hull else SEA_WATER_T_M3
    draughts_m = []
    for row, (mass_t, trim_m) in enumerate(zip(table["displacement_t"].tolist(), trims.tolist(), strict=True)):
        if (draught_m := draught_at_m(hull, mass_t / density_t_m3, trim_m)) is None:
            raise InputError(table.fault(row, f"displacement {mass_t:g} t is beyond the hull's hydrostatics."))
        draughts_m.append(draught_m)
    return np.array(draughts_m)
