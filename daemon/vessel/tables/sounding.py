"""A tank's sounding or ullage table, and its corrections for trim."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from daemon.vessel.folder import Folder
from daemon.vessel.sections import SpaceSection, TankSection
from daemon.vessel.tables.columns import ALONG, HEIGHT, along_m, need
from daemon.vessel.tables.order import Figures, Rows, one_for_each_line, out_of_order, outside, sheets, slips, spikes
from physics.hull.interface import Dimensions, Floats
from physics.hull.tables.grid import Grid
from physics.tanks.interface import Fill
from physics.tanks.sounding import SoundingTable, TrimCorrections
from sensors.errors import Fault, InputError, raise_faults
from sensors.text.columns import Column
from sensors.text.heading import Series
from sensors.text.table import Table
from sensors.text.toml_lines import KeyPath
from sensors.text.units import INERTIA, LENGTH, MASS, MOMENT, VOLUME

_LEVEL = Column(
    "level_m",
    ("sounding", "sound", "sdg", "sndg", "innage", "sounding depth", "liquid level", "Peilung", "Füllhöhe", "уровень"),
    LENGTH,
    required=False,
    doubtful=dict.fromkeys(
        ("depth", "height", "H", "gauge", "reading"),
        "is it a sounding from the bottom or an ullage from the top? Head it level_m or ullage_m.",
    ),
)
_COLUMNS = (
    _LEVEL,
    Column("ullage_m", ("ull", "ulage"), LENGTH, required=False),
    Column("volume_m3", ("vol", "capacity", "net volume", "volume net", "V", "Volumen", "объём"), VOLUME),
    Column("mass_t", ("weight",), MASS, required=False),
    Column("x_m", ("LCG", "XG", "CGX"), ALONG, required=False, gaps=True),
    Column("y_m", ("TCG", "YG", "CGY"), LENGTH, required=False, gaps=True),
    Column("z_m", ("VCG", "KG", "ZG", "CGZ"), HEIGHT, gaps=True),
    Column(
        "free_surface_moment_t_m", ("FSM", "FSMT", "FS moment", "FS mom", "free surface moment"), MOMENT, False, True
    ),
    Column(
        "transverse_inertia_m4",
        ("IT", "inertia", "FSI", "I", "Ixx", "IMOM", "moment of inertia", "inertia T", "FSM m4", "FSMT m4"),
        INERTIA,
        required=False,
        gaps=True,
    ),
    Column("longitudinal_inertia_m4", ("IL", "Iyy", "inertia L", "FSML m4"), INERTIA, required=False, gaps=True),
)
_CORRECTIONS = Series(Column("correction", units=LENGTH), Column("trim", units=LENGTH), ("trim",))


def read_sounding_table(folder: Folder, key: KeyPath, name: str, stated: SpaceSection) -> SoundingTable:
    table = folder.table((*key, "table"), name, _COLUMNS)
    volume_m3 = table["volume_m3"]
    level = _level(table)
    (rows,) = sheets(table, level)
    if len(rows) < 2 or volume_m3.max() <= 0:
        raise InputError(table.fault(None, "a sounding table needs two rows or more, up to the full tank."))
    columns = {
        "LCG": along_m(table, "x_m", folder) if "x_m" in table else _fixed(table, "x_m", stated.x_m, folder),
        "TCG": folder.conventions.y_m(table["y_m"]) if "y_m" in table else _fixed(table, "y_m", stated.y_m, folder),
        "VCG": table["z_m"],
        "inertia": _inertia_m4(table, folder, stated),
    }
    raise_faults(one_for_each_line(list(_faults(table, rows, level, columns, folder.size))))
    lengthwise_m4 = np.nan_to_num(table.values.get("longitudinal_inertia_m4", np.zeros(len(table))))
    figures = np.column_stack([level.values, volume_m3, *columns.values(), lengthwise_m4])
    # What a booklet prints for the centre of nothing, in whatever axes, is no place.
    blank = np.nan_to_num(table["z_m"]) == 0
    figures[(volume_m3 == 0) & (blank | np.isnan(figures).any(axis=1)), 2:5] = 0
    fills = [Fill(*row) for row in np.nan_to_num(figures[rows]).tolist()]
    if "ullage_m" in table and (above_m := float(table["ullage_m"][rows[-1]])) > 0:
        # Ullage is taken from the top of a pipe or a hatch, which is then the top of the gauge's range.
        fills.append(replace(fills[-1], level_m=fills[-1].level_m + above_m))
    corrections = None
    if isinstance(stated, TankSection) and stated.trim_corrections:
        corrections = _corrections(folder, (*key, "trim_corrections"), stated.trim_corrections, fills[-1].level_m)
    return SoundingTable(fills, corrections)


def _level(table: Table) -> Figures:
    if need(table, "level_m", "ullage_m") == "level_m":
        return Figures("level", "m", table["level_m"])
    deepest = table["ullage_m"].argmax()
    if table["volume_m3"][deepest] > 0.02 * table["volume_m3"].max():
        cause = "the largest ullage must be that of the empty tank, since levels are counted from it. Add that row."
        raise InputError(table.fault(deepest, cause))
    return Figures("level", "m", table["ullage_m"][deepest] - table["ullage_m"])


def _fixed(table: Table, name: str, stated_m: float | None, folder: Folder) -> Floats:
    if stated_m is None:
        word = "LCG" if name == "x_m" else "TCG"
        cause = f"there is no column for {name} ({word}). Add one, or give the tank one {name} in vessel.toml."
        raise InputError(table.fault(None, cause))
    conventions = folder.conventions
    return np.full(len(table), conventions.x_m(stated_m) if name == "x_m" else conventions.y_m(stated_m))


def _inertia_m4(table: Table, folder: Folder, stated: SpaceSection) -> Floats:
    if need(table, "transverse_inertia_m4", "free_surface_moment_t_m") == "transverse_inertia_m4":
        return table["transverse_inertia_m4"]
    fullest = table["volume_m3"].argmax()
    if isinstance(stated, TankSection) and stated.table_density_t_m3:
        density_t_m3 = stated.table_density_t_m3
    elif "mass_t" in table and 0.3 <= table["mass_t"][fullest] / table["volume_m3"][fullest] <= 3.5:
        density_t_m3 = table["mass_t"][fullest] / table["volume_m3"][fullest]
    else:
        density_t_m3 = stated.density_t_m3 if isinstance(stated, TankSection) else 1.0
        folder.note(table.file, f"FSM is taken as t·m at {density_t_m3:g} t/m³; table_density_t_m3 states another.")
    return table["free_surface_moment_t_m"] / density_t_m3


def _faults(table: Table, rows: Rows, level: Figures, columns: dict[str, Floats], size: Dimensions) -> Iterator[Fault]:
    volume = Figures("volume", "m³", table["volume_m3"])
    yield from out_of_order(table, rows, volume, "volume must rise with level")
    yield from slips(table, rows, level, volume, 0.002 * float(np.median(volume.values)))
    whole_m3 = 1.5 * size.length_pp_m * size.breadth_m * size.depth_m
    yield from outside(table, volume, 0, whole_m3, "not what a tank of this ship can hold.")
    why = f'off a ship {size.depth_m:g} m deep. A heading can state the unit, as in "Sounding (cm)".'
    yield from outside(table, level, -0.1 * size.depth_m, 3 * size.depth_m, why)
    wet = rows[volume.values[rows] > 0]
    for name, values in columns.items():
        column = Figures(name, "m⁴" if name == "inertia" else "m", values)
        slack = wet[volume.values[wet] < volume.values.max()] if name == "inertia" else wet
        for row in slack[np.isnan(values[slack])][:10]:
            yield table.fault(row, f"{name} is empty.")
        if name == "inertia":
            yield from outside(
                table, column, 0, size.length_pp_m * size.breadth_m**3 / 8, "not that of a surface aboard."
            )
            # The surface does change at a stroke at the bottom and the top.
            ends = table.lines[wet[[0, -1]]] if len(wet) else ()
            found = slips(table, wet, level, column, 0.05 * float(np.median(np.nan_to_num(values))) + 0.01)
            yield from (fault for fault in found if fault.line not in ends)
            yield from spikes(table, wet, column, 20 * float(np.median(np.nan_to_num(values))) + 0.01)
        else:
            yield from slips(table, wet, level, column, 0.02 * size.breadth_m)
            yield from spikes(table, wet, column, 0.02 * size.breadth_m)


def _corrections(folder: Folder, key: KeyPath, name: str, height_m: float) -> TrimCorrections:
    """Unless a row of units says otherwise, the corrections are in the unit of the soundings beside them."""
    table = folder.table(key, name, [replace(_LEVEL, required=True)], _CORRECTIONS)
    if not table.series or table.ignored:
        raise InputError(table.fault(None, "trim corrections need a column for each trim, headed by it: -2, -1, 1."))
    sheets(table, Figures("level", "m", table["level_m"]))
    factor = 1.0 if table.units.get("correction") else LENGTH[table.units["level_m"] or "m"]
    rows = []
    for trim_m, stated in table.series.items():
        correction = Figures("correction", "m", factor * stated)
        reach_m = min(height_m, abs(trim_m)) + 0.05
        raise_faults(outside(table, correction, -reach_m, reach_m, f"too large for a trim of {trim_m:g} m."))
        trims_m = np.full(len(table), folder.conventions.trim_m(trim_m))
        rows += np.column_stack([trims_m, table["level_m"], correction.values]).tolist()
    return TrimCorrections(folder.size.length_pp_m, Grid(rows))
