"""`keelwatch hydrostatics`: the tables of a stability booklet, from any hull."""

import math
import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from daemon.vessel.load import load_vessel
from physics.constants import SEA_WATER_T_M3
from physics.hull.interface import Hull, NoAnswer, Waterline
from physics.hull.shape import ShapeHull
from physics.ship import Ship
from physics.stability.booklet import BookletRow, booklet_row, round_draughts_m
from sensors.errors import Fault, InputError
from tui.cli.application import JsonFlag, VesselArgument, application, print_json
from tui.cli.booklet_tables import Bonjean, booklet_files, booklet_record, booklet_text, hull_section
from tui.cli.saving import save_files

app = application()

_STATIONS = 21
_DENSITIES_T_M3 = (0.9, 1.3)


@app.command(epilog="Example: keelwatch hydrostatics my-ship --draught 3 --draught 3.5 --trim -0.5")
def main(
    vessel_path: VesselArgument,
    draughts_m: Annotated[
        list[float] | None,
        typer.Option("--draught", metavar="M", help="Draught at midships; repeat for more. Default: the whole range."),
    ] = None,
    trims_m: Annotated[
        list[float] | None,
        typer.Option("--trim", metavar="M", help="Trim, negative by the stern; repeat for more. Default: level."),
    ] = None,
    density_t_m3: Annotated[
        float, typer.Option("--density", metavar="T/M3", help="Density of the water.")
    ] = SEA_WATER_T_M3,
    bonjean: Annotated[bool, typer.Option("--bonjean", help="Add section areas; needs the hull's shape.")] = False,
    export: Annotated[
        Path | None, typer.Option("--export", metavar="DIR", help="Write the tables there as CSV files.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Let --export replace files that are there.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Hydrostatic table, cross curves, limit curve and Bonjean curves. Exported tables load again as a hull."""
    if not all(map(math.isfinite, [*(draughts_m or ()), *(trims_m or ())])):
        raise InputError("--draught and --trim must be numbers of metres.")
    if not _DENSITIES_T_M3[0] <= density_t_m3 <= _DENSITIES_T_M3[1]:
        raise InputError(f"--density {density_t_m3:g} is not that of water in t/m³; sea water is {SEA_WATER_T_M3}.")
    vessel = load_vessel(vessel_path)
    if (hull := vessel.ship.hull) is None:
        raise InputError(Fault("there is no [hull], so there are no hydrostatics.", str(vessel_path)))
    if bonjean and not isinstance(hull, ShapeHull):
        raise InputError(Fault("Bonjean curves need the hull's shape: a mesh, offsets or a box.", str(vessel_path)))

    rows = _rows(vessel.ship, hull, draughts_m, trims_m or [0.0], density_t_m3, str(vessel_path))
    rows = [replace(row, notes=(*vessel.notes, *row.notes)) for row in rows]
    sections = _bonjean(hull, rows) if isinstance(hull, ShapeHull) and (bonjean or export) else None
    if export is not None:
        if len({row.hydrostatics.waterline.draught_m for row in rows}) < 2:
            raise InputError("--export needs two draughts or more; leave out --draught for the whole range.")
        files = booklet_files(rows, sections, vessel.conventions)
        save_files(export, files, force)
        written = f"Wrote {', '.join(files)} to {export}. To use them as a hull, put this in vessel.toml:"
        print(f"{written}\n\n{hull_section(files, density_t_m3)}", file=sys.stderr if as_json else sys.stdout)
    if as_json:
        for row in rows:
            print_json(booklet_record(row, sections if bonjean else None))
    elif export is None:
        print(f"{vessel.name}, in water of {density_t_m3:g} t/m³\n\n{booklet_text(rows, sections)}")


def _rows(
    ship: Ship, hull: Hull, draughts_m: list[float] | None, trims_m: list[float], density_t_m3: float, file: str
) -> list[BookletRow]:
    """A draught that was asked for must have an answer; of the whole range, a trim may put the ends out of reach."""
    rows: list[BookletRow] = []
    for trim_m in dict.fromkeys(trims_m):
        before, refusal = len(rows), "the hull has no draught below its depth"
        for draught_m in draughts_m or round_draughts_m(hull):
            try:
                rows.append(booklet_row(ship, hull, Waterline(draught_m, trim_m), density_t_m3))
            except NoAnswer as missing:
                refusal = missing.reason.rstrip(".")
                if draughts_m:
                    raise InputError(Fault(f"{refusal}.", file)) from None
        if len(rows) == before:
            raise InputError(Fault(f"{refusal}.", file))
    return rows


def _bonjean(hull: ShapeHull, rows: list[BookletRow]) -> Bonjean:
    stations_m = np.linspace(0, hull.dimensions.length_pp_m, _STATIONS)
    draughts_m = sorted({row.hydrostatics.waterline.draught_m for row in rows})
    areas_m2 = hull.section_areas_m2(stations_m, np.array(draughts_m))
    return Bonjean(stations_m.tolist(), dict(zip(draughts_m, areas_m2.T.tolist(), strict=True)))
