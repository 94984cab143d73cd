"""Cross curves: KN against draught or displacement, with a column for each angle or one figure a row."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from daemon.vessel.folder import Folder
from daemon.vessel.sections import HullSection
from daemon.vessel.tables.columns import DISPLACED_VOLUME, DISPLACEMENT, DRAUGHT, TRIM, need, trims_m
from daemon.vessel.tables.order import Figures, Rows, one_for_each_line, outside, sheets, slips
from daemon.vessel.tables.titles import check_titles
from physics.hull.interface import Floats, NoAnswer, Waterline
from physics.hull.tables.cross_curves import CrossCurves
from physics.hull.tables.grid import Grid
from physics.hull.tables.hull import TableHull
from physics.stability.sinkage import draught_at_m
from sensors.errors import Fault, InputError, raise_faults
from sensors.text.columns import Column
from sensors.text.heading import Series
from sensors.text.table import Table
from sensors.text.units import ANGLE, LENGTH

_HEEL = Column("heel_deg", ("angle", "heel angle", "angle of heel", "φ", "θ", "phi"), ANGLE, required=False)
_KN = Column("kn_m", ("KY", "LK"), LENGTH, required=False)
_COLUMNS = (DRAUGHT, TRIM, DISPLACEMENT, DISPLACED_VOLUME, _HEEL, _KN)
_BY_ANGLE = Series(
    Column("KN", units=LENGTH), _HEEL, ("KN", "KY", "LK", "GZ", "KN at", "heel", "angle", "φ", "θ", "phi")
)
_SMALL_DEG = 15.0
_MOST_FAULTS = 10


def read_cross_curves(folder: Folder, stated: HullSection, name: str, hull: TableHull | None) -> CrossCurves:
    table = folder.table(("hull", "cross_curves"), name, _COLUMNS, _BY_ANGLE)
    if "heel_deg" in table and "kn_m" not in table:
        cause = "the angles run down the page. Turn the table, so that each has a column, or give one KN a row."
        raise InputError(table.fault(None, cause))
    check_titles(table, stated.table_density_t_m3, stated.cross_curves_kg_m)
    key_name = need(table, "draught_m", "displacement_t", "volume_m3")
    if "heel_deg" in table:
        table = _with_a_column_for_each_angle(table, key_name)
    angles_deg = [angle for angle in table.series if angle > 0]
    if not angles_deg or not 5 <= angles_deg[-1] <= 180 or min(table.series) < 0:
        raise InputError(
            table.fault(None, "cross curves need a column for each heel, headed by its degrees: 10, 20, 30.")
        )
    if unread := [heading for heading in table.ignored if any(map(str.isdigit, heading))]:
        raise InputError(
            table.fault(None, f"is column {unread[0]!r} an angle of heel? Head it with the degrees alone.")
        )

    by_volume = key_name != "draught_m"
    key = Figures(key_name.split("_")[0], key_name.split("_")[1].replace("3", "³"), table[key_name])
    keys = key.values / stated.table_density_t_m3 if key_name == "displacement_t" else key.values
    trim_m = trims_m(table, folder)
    by_trim = sheets(table, key, trim_m)
    kn_m = np.column_stack([table.series[angle] for angle in angles_deg])
    kn_m += stated.cross_curves_kg_m * np.sin(np.radians(angles_deg))
    levers = [Figures(f"KN at {angle:g}°", "m", column) for angle, column in zip(angles_deg, kn_m.T, strict=True)]
    faults = list(_astray(table, by_trim, key, levers, folder))
    if hull is not None:
        faults += _against_km(table, _bodies(hull, trim_m, keys, by_volume), angles_deg[0], levers[0], folder)
    raise_faults(one_for_each_line(faults))
    return CrossCurves(angles_deg, Grid(np.column_stack([trim_m, keys, kn_m]).tolist()), by_volume)


def _with_a_column_for_each_angle(table: Table, key_name: str) -> Table:
    places = np.column_stack([table.values.get("trim_m", np.zeros(len(table))), table[key_name]])
    _, firsts, place_of = np.unique(places, axis=0, return_index=True, return_inverse=True)
    angles_deg, angle_of = np.unique(table["heel_deg"], return_inverse=True)
    if len(angles_deg) > 200:
        raise InputError(table.fault(None, "cross curves need the same angles at every draught, and at most 200."))
    kn_m = np.full((len(firsts), len(angles_deg)), np.nan)
    kn_m[place_of.ravel(), angle_of] = table["kn_m"]
    if (clash := kn_m[place_of.ravel(), angle_of] != table["kn_m"]).any():
        raise InputError(table.fault(clash.argmax(), "a later row gives another KN for this angle. Which is right?"))
    for place, angle in np.argwhere(np.isnan(kn_m) & (angles_deg > 0))[:1]:
        raise InputError(table.fault(firsts[place], f"KN at {angles_deg[angle]:g}° is missing for these rows."))
    values = {name: table[name][firsts] for name in ("trim_m", key_name) if name in table}
    series = dict(zip(angles_deg.tolist(), kn_m.T, strict=True))
    return replace(table, lines=table.lines[firsts], values=values, series=series)


def _astray(table: Table, by_trim: list[Rows], key: Figures, levers: list[Figures], folder: Folder) -> Iterator[Fault]:
    size = folder.size
    reach_m = 2 * np.hypot(size.breadth_m / 2, size.depth_m)
    if key.name == "draught":
        yield from outside(table, key, -0.5 * size.depth_m, 3 * size.depth_m, f"off a ship {size.depth_m:g} m deep.")
    for rows in by_trim:
        if len(rows) < 2:
            yield table.fault(rows[0], "cross curves need two rows or more at each trim.")
        for column in levers:
            yield from slips(table, rows, key, column, 0.002 * size.breadth_m)
    for column in levers:
        yield from outside(table, column, -reach_m, reach_m, f"more than a ship {size.breadth_m:g} m wide can have.")


def _bodies(hull: TableHull, trims_m: Floats, keys: Floats, by_volume: bool) -> Floats:
    """Draught, KM and BM at each row of the cross curves; NaN where the hydrostatic table does not reach."""
    found = np.full((len(keys), 3), np.nan)
    for row, (trim_m, key) in enumerate(zip(trims_m.tolist(), keys.tolist(), strict=True)):
        draught_m = draught_at_m(hull, key, trim_m) if by_volume else key
        if draught_m is not None:
            with suppress(NoAnswer):
                body = hull.hydrostatics(Waterline(draught_m, trim_m))
                found[row] = draught_m, body.kmt_m, body.bmt_m
    return found


def _against_km(table: Table, bodies: Floats, angle_deg: float, lever: Figures, folder: Folder) -> Iterator[Fault]:
    """At a small angle KN is KM·sin φ, until the deck edge or the bilge meets the water."""
    draught_m, km_m, bm_m = bodies.T
    if np.isnan(km_m).all():
        yield table.fault(None, "no row lies within the hydrostatic table. Check the units of the first columns.")
    if angle_deg > _SMALL_DEG:
        return
    size, heel = folder.size, np.radians(angle_deg)
    expected_m = (km_m + bm_m * np.tan(heel) ** 2 / 2) * np.sin(heel)
    walled = np.minimum(draught_m, size.depth_m - draught_m) > np.tan(heel) * size.breadth_m / 2
    # A flat stern that meets the water changes the waterplane within the first degrees.
    slack_m = (0.03 * km_m + (0.05 + 0.01 * angle_deg) * bm_m) * np.sin(heel) + 0.006
    wrong = np.flatnonzero(walled & (np.abs(lever.values - expected_m) > slack_m))
    whole = len(wrong) > walled.sum() / 2
    hint = " So do most rows. If they are levers for an assumed KG, state it as cross_curves_kg_m." * bool(whole)
    for row in wrong[: 1 if whole else _MOST_FAULTS]:
        cause = f"{lever.name} is {lever.at(row)}, which disagrees with KM {km_m[row]:.3f} m in the hydrostatic table"
        yield table.fault(row, f"{cause}: that gives about {expected_m[row]:.3f} m.{hint}")
