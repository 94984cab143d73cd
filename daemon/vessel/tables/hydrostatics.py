"""The hydrostatic table, from whichever of the usual columns a booklet prints."""

from dataclasses import replace

import numpy as np

from daemon.vessel.folder import Folder
from daemon.vessel.tables.columns import (
    ALONG,
    DISPLACED_VOLUME,
    DISPLACEMENT,
    DRAUGHT,
    HEIGHT,
    TRIM,
    along_m,
    need,
    trims_m,
)
from daemon.vessel.tables.hydrostatic_checks import hydrostatic_faults
from daemon.vessel.tables.order import Figures, Rows, sheets
from daemon.vessel.tables.titles import check_titles
from physics.hull.interface import Floats, Hydrostatics, Waterline
from sensors.errors import Fault, InputError, raise_faults
from sensors.text.columns import Column
from sensors.text.table import Table
from sensors.text.units import AREA, LENGTH, spelt

_PER_CM = spelt(1, "t/cm tonnes/cm tonne/cm mt/cm ton/cm t tonnes mt")
_MOMENT_PER_CM = spelt(1, "t·m/cm m·t/cm mt·m/cm tonne·m/cm tonnes·m/cm ton·m/cm t·m m·t mt·m tonne·m tonnes·m")
_COLUMNS = (
    replace(DRAUGHT, required=True),
    TRIM,
    DISPLACEMENT,
    DISPLACED_VOLUME,
    Column("lcb_m", ("XB", "XCB", "Xc"), ALONG),
    Column("lcf_m", ("XF", "LCA", "XCF"), ALONG),
    Column("kb_m", ("VCB", "ZB", "ZCB", "Zc"), HEIGHT, required=False),
    Column(
        "kmt_m",
        ("KM", "TKM", "KM transverse", "KM trans", "transverse KM", "ZM"),
        HEIGHT,
        required=False,
        doubtful=dict.fromkeys(("GM", "GMT", "MG"), "GM depends on the loading. Is it KM, the metacentre's height?"),
    ),
    Column("bmt_m", ("BM", "TBM", "BM transverse"), LENGTH, required=False),
    Column("kml_m", ("LKM", "KM long", "KM longitudinal"), HEIGHT, required=False),
    Column("bml_m", ("LBM", "BM long", "BM longitudinal"), LENGTH, required=False),
    Column(
        "mct_t_m_cm",
        ("MCTC", "MTC", "MCT 1cm", "MT1cm", "MTcm", "MCTcm", "MCT", "moment to trim"),
        _MOMENT_PER_CM,
        False,
    ),
    Column("tpc_t_cm", ("TPC", "TPcm", "TPC SW", "TP1cm", "immersion", "tonnes per cm"), _PER_CM, required=False),
    Column("waterplane_area_m2", ("AWP", "WPA", "AW", "AWL", "waterplane", "WP area", "WL area"), AREA, False),
    Column("wetted_area_m2", ("WSA", "wetted", "wetted surface", "wetted surface area"), AREA, False, gaps=True),
    Column("waterline_length_m", ("LWL", "WL length"), LENGTH, required=False, gaps=True),
)


def read_hydrostatics(folder: Folder, name: str, density_t_m3: float) -> list[Hydrostatics]:
    table = folder.table(("hull", "hydrostatics"), name, _COLUMNS)
    _check_columns(table)
    check_titles(table, density_t_m3)
    draught_m, trim_m = table["draught_m"], trims_m(table, folder)
    volume_m3 = table["displacement_t"] / density_t_m3 if "displacement_t" in table else table["volume_m3"]
    # A booklet may begin with a row of zeros at the keel.
    by_trim = [
        rows[1:] if volume_m3[rows[0]] == 0 else rows
        for rows in sheets(table, Figures("draught", "m", draught_m), trim_m)
    ]
    for rows in by_trim:
        if len(rows) < 2:
            cause = "a hydrostatic table needs two draughts or more at each trim."
            raise InputError(table.fault(rows[0] if len(rows) else None, cause))
    lcb_m, lcf_m = along_m(table, "lcb_m", folder), along_m(table, "lcf_m", folder)
    known = {**table.values, "trim_m": trim_m, "lcb_m": lcb_m, "lcf_m": lcf_m}
    raise_faults(hydrostatic_faults(replace(table, values=known), by_trim, folder.size, density_t_m3))

    with np.errstate(all="ignore"):
        area_m2 = _waterplane_area_m2(table, by_trim, volume_m3, density_t_m3)
        kb_m = _kb_m(table, folder, volume_m3 / area_m2)
        bmt_m = table["kmt_m"] - kb_m if "kmt_m" in table else table["bmt_m"]
        bml_m = _bml_m(table, kb_m, density_t_m3 * volume_m3, folder.size.length_pp_m)
    figures = np.column_stack([volume_m3, lcb_m, kb_m, area_m2, lcf_m, bmt_m, bml_m])
    found = []
    for row in np.concatenate(by_trim).tolist():
        if not (np.isfinite(figures[row]).all() and min(area_m2[row], bmt_m[row], bml_m[row], volume_m3[row]) > 0):
            cause = "displacement and waterplane must be above zero, and each metacentre above the centre of buoyancy."
            raise InputError(table.fault(row, cause))
        body = Hydrostatics(Waterline(float(draught_m[row]), float(trim_m[row])), *figures[row].tolist())
        wetted_m2, length_m = _given(table, "wetted_area_m2", row), _given(table, "waterline_length_m", row)
        found.append(replace(body, wetted_area_m2=wetted_m2, waterline_length_m=length_m))
    return found


def _check_columns(table: Table) -> None:
    faults: list[Fault] = []
    metacentre = ("kmt_m", "bmt_m") if "kb_m" in table else ("kmt_m",)
    for names in (("displacement_t", "volume_m3"), metacentre, ("mct_t_m_cm", "bml_m", "kml_m")):
        try:
            need(table, *names)
        except InputError as error:
            faults += error.faults
    raise_faults(faults)


def _waterplane_area_m2(table: Table, by_trim: list[Rows], volume_m3: Floats, density_t_m3: float) -> Floats:
    if "waterplane_area_m2" in table:
        return table["waterplane_area_m2"]
    if "tpc_t_cm" in table:
        return 100 * table["tpc_t_cm"] / density_t_m3
    area_m2 = np.ones(len(table))
    for rows in by_trim:
        area_m2[rows] = np.gradient(volume_m3[rows], table["draught_m"][rows])
    return area_m2


def _kb_m(table: Table, folder: Folder, mean_depth_m: Floats) -> Floats:
    if "kb_m" in table:
        return table["kb_m"]
    if "bmt_m" in table:
        return table["kmt_m"] - table["bmt_m"]
    folder.note(table.file, "There is no KB column, so KB is estimated by Morrish's formula. GM does not depend on it.")
    return (2.5 * table["draught_m"] - mean_depth_m) / 3


def _bml_m(table: Table, kb_m: Floats, displacement_t: Floats, length_pp_m: float) -> Floats:
    if "bml_m" in table:
        return table["bml_m"]
    if "kml_m" in table:
        return table["kml_m"] - kb_m
    return 100 * length_pp_m * table["mct_t_m_cm"] / displacement_t


def _given(table: Table, name: str, row: int) -> float | None:
    return float(table[name][row]) if name in table and table[name][row] > 0 else None
