"""`keelwatch check`: every fault in a vessel folder, at once."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from daemon.inspection import Findings, inspect_folder
from daemon.vessel.vessel import Vessel
from physics.hull.tables.hull import TableHull
from sensors.errors import InputError
from tui.cli.application import ConditionsArgument, JsonFlag, VesselArgument, application, print_json

app = application()


@app.command(epilog="Example: keelwatch check my-ship")
def main(
    vessel_path: VesselArgument,
    conditions: ConditionsArgument = None,
    config: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The settings; by default keelwatch.toml in the vessel's folder."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Check the vessel file, her tables, her conditions and the settings. Exits 2 if there is any fault."""
    found = inspect_folder(vessel_path, conditions, config)
    if as_json:
        print_json(
            {
                "id": found.vessel.id if found.vessel else None,
                "passed": not found.faults,
                "faults": [asdict(fault) for fault in found.faults],
                "notes": found.notes,
                "conditions": [str(path) for path in found.conditions],
            }
        )
    if found.faults or found.vessel is None:
        count = len(found.faults)
        raise InputError(*found.faults, *[f"{count} faults."] * (count > 1))
    if not as_json:
        print(_summary(found.vessel, found))


def _summary(vessel: Vessel, found: Findings) -> str:
    ship, size = vessel.ship, vessel.ship.dimensions
    limits = [*ship.rules.criteria, *ship.rules.owner]
    limits += ["least GM"] * (ship.rules.min_gm_m is not None) + ["largest KG"] * (ship.rules.max_kg_m is not None)
    rows = {
        "Dimensions": f"{size.length_pp_m:g} × {size.breadth_m:g} × {size.depth_m:g} m",
        "Hull": _hull(vessel),
        "Lightship": f"{ship.lightship.mass_t:g} t" if ship.lightship else "none",
        "Tanks": f"{len(ship.tanks)}, holding {sum(tank.geometry.capacity_m3 for tank in ship.tanks.values()):.1f} m³"
        if ship.tanks
        else "none",
        "Draught gauges": ", ".join(ship.draught_gauges) or "none",
        "Limits": ", ".join(limits) or "none",
        "Conditions": ", ".join(path.stem for path in found.conditions) or "none",
    }
    lines = [f"{vessel.name} ({vessel.id}): no faults.", *(f"  {label:<16}{text}" for label, text in rows.items())]
    return "\n".join([*lines, *(f"Note: {note}" for note in found.notes)])


def _hull(vessel: Vessel) -> str:
    if (hull := vessel.ship.hull) is None:
        return "none"
    draughts = "draughts from {:.3g} to {:.3g} m".format(*hull.draught_range_m)
    if not isinstance(hull, TableHull):
        return f"a shape, {draughts}"
    curves = f"cross curves to {hull.cross_curves.last_angle_deg:g}°" if hull.cross_curves else "no cross curves"
    return f"tables, {draughts}, {curves}"
