"""`keelwatch roll`: the natural roll period, and GM, from a record."""

from pathlib import Path
from typing import Annotated

import typer

from physics.crosscheck.heeling import stiffening_m
from physics.roll.radius import calibrated_radius, gm_from_period, rough_bm_m, ship_radius, stated_radius
from physics.roll.track import estimate_period
from physics.ship import Ship
from sensors.errors import Fault, InputError, raise_faults
from sensors.logs.attitude import AttitudeSeries, attitude_series
from tui.cli.application import JsonFlag, application, print_json
from tui.cli.roll_report import RollFinding, roll_json, roll_report

app = application()


@app.command(epilog="Example: keelwatch roll bridge.log --vessel my-ship --draught 3.4")
def main(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE", help="Roll CSVs, or NMEA 0183, NMEA 2000 or Signal K logs; gzip too."),
    ],
    vessel_path: Annotated[
        Path | None, typer.Option("--vessel", metavar="VESSEL", help="The vessel's folder, to give GM as well.")
    ] = None,
    draught_m: Annotated[
        float | None, typer.Option("--draught", metavar="M", help="Her mean draught during the record.")
    ] = None,
    radius_m: Annotated[
        float | None, typer.Option("--radius", metavar="M", help="The roll radius, in place of the vessel's.")
    ] = None,
    known_gm_m: Annotated[
        float | None, typer.Option("--known-gm", metavar="M", help="Find the roll radius that gives this GM.")
    ] = None,
    rate_hz: Annotated[
        float | None, typer.Option("--rate", metavar="HZ", help="Roll readings a second, for a file with no times.")
    ] = None,
    source: Annotated[
        str | None, typer.Option(metavar="NAME", help="Which roll sensor of a log; the default has most readings.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """The natural roll period of each record with its 90 % interval, or the reason why the record does not show it.

    A rolling test in calm water gives the damping too. If the rolling changed during a record, the answer says which
    part it is for: the last, if that shows a period.
    """
    sizes = {"--draught": draught_m, "--radius": radius_m, "--known-gm": known_gm_m, "--rate": rate_hz}
    raise_faults(
        Fault(f"{option} is {size:g}, but must lie between 0.001 and 1000.")
        for option, size in sizes.items()
        if size is not None and not 0.001 <= size <= 1000
    )
    if radius_m and known_gm_m:
        raise InputError("--known-gm finds the roll radius, so leave out either it or --radius.")
    if draught_m and vessel_path is None:
        raise InputError("--draught chooses the vessel's roll radius, so give --vessel too.")
    ship = None
    if vessel_path:
        from daemon.vessel.load import load_vessel

        ship = load_vessel(vessel_path).ship

    faults: list[Fault] = []
    for path in files:
        try:
            finding = _finding(path, _series(path, source, rate_hz), ship, draught_m, radius_m, known_gm_m)
        except InputError as error:
            faults += error.faults
            continue
        if as_json:
            print_json(roll_json(finding))
        else:
            print(roll_report(finding))
    raise_faults(faults)


def _series(path: Path, source: str | None, rate_hz: float | None) -> AttitudeSeries:
    found = attitude_series(path, rate_hz)
    for series in found:
        if source in (None, series.source):
            return series
    names = ", ".join(series.source for series in found)
    raise InputError(Fault(f"there is no roll from {source!r}. Give --source one of: {names}.", str(path)))


def _finding(
    path: Path,
    series: AttitudeSeries,
    ship: Ship | None,
    draught_m: float | None,
    radius_m: float | None,
    known_gm_m: float | None,
) -> RollFinding:
    if series.time_s is None:
        cause = "the roll readings have no times. Say how many were taken each second, as in --rate 10."
        raise InputError(Fault(cause, str(path)))
    estimate = estimate_period(series.time_s, series.roll_deg, series.pitch_deg)
    listing_m = stiffening_m(rough_bm_m(ship, draught_m), estimate.mean_heel_deg or 0.0) if ship else 0.0
    radius = gm = None
    if known_gm_m:
        radius = calibrated_radius(estimate, known_gm_m + listing_m) if estimate.usable else None
    else:
        radius = stated_radius(radius_m) if radius_m else ship_radius(ship, draught_m) if ship else None
        gm = gm_from_period(estimate, radius) if radius else None
    first_s, last_s = float(series.time_s.min()), float(series.time_s.max())
    return RollFinding(path, series.source, first_s, last_s, estimate, radius, gm and gm.upright(listing_m))
