"""`keelwatch power`: resistance, power and revolutions against speed."""

import math
from pathlib import Path
from typing import Annotated

import typer

from daemon.powering.load import Plant, load_plant
from daemon.vessel.condition import load_condition
from daemon.vessel.load import load_vessel, vessel_file
from daemon.vessel.vessel import Vessel
from physics.constants import KNOT_M_S
from physics.powering.method import Afloat
from physics.stability.initial import initial_stability
from sensors.errors import Fault, InputError
from sensors.reading import QUANTITIES
from tui.cli.application import JsonFlag, VesselArgument, application, print_json
from tui.cli.power_report import PowerCurve, power_record, power_text

app = application()

_SPEEDS_KN = (0.1, 100.0)
_WINDS_KN = (-150.0, 150.0)
_MOST_ROWS = 16


@app.command(epilog="Example: keelwatch power my-ship my-ship/conditions/departure.toml --head-wind 25")
def main(
    vessel_path: VesselArgument,
    conditions: Annotated[list[Path], typer.Argument(metavar="CONDITION", help="Loading condition files.")],
    speeds_kn: Annotated[
        list[float] | None,
        typer.Option("--speed", metavar="KN", help="Through the water; repeat for more. Default: the method's range."),
    ] = None,
    head_wind_kn: Annotated[
        float, typer.Option("--head-wind", metavar="KN", help="True wind from ahead; negative from astern.")
    ] = 0.0,
    temperature_c: Annotated[
        float | None,
        typer.Option("--temperature", metavar="C", help="Of the water. Default: as under [powering], or 15."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Resistance in its parts, power and revolutions against speed, by the vessel file's [powering] section."""
    for speed_kn in speeds_kn or ():
        _check("--speed", speed_kn, *_SPEEDS_KN, "knots")
    _check("--head-wind", head_wind_kn, *_WINDS_KN, "knots")
    if temperature_c is not None:
        sea = QUANTITIES["water_temperature_c"]
        _check("--temperature", temperature_c, sea.minimum, sea.maximum, "°C")
    vessel, file = load_vessel(vessel_path), vessel_file(vessel_path)
    if not vessel.has_powering:
        raise InputError(Fault("there is no [powering] section. docs/powering.md says how to write one.", str(file)))
    plant = load_plant(vessel, file)
    # All are read first, so that a fault in the last does not leave half a report.
    for index, (name, afloat) in enumerate([_afloat(vessel, plant, path, temperature_c) for path in conditions]):
        speeds_m_s = [speed_kn * KNOT_M_S for speed_kn in sorted(set(speeds_kn or _round_speeds_kn(plant, afloat)))]
        points = [plant.powering.predict(afloat, speed_m_s, head_wind_kn * KNOT_M_S) for speed_m_s in speeds_m_s]
        curve = PowerCurve(vessel, name, plant, afloat, head_wind_kn, points)
        if as_json:
            print_json(power_record(curve))
        else:
            print("\n" * (index > 0) + power_text(curve))


def _check(option: str, value: float, least: float, most: float, unit: str) -> None:
    if not least <= value <= most:
        raise InputError(f"{option} must be from {least:g} to {most:g} {unit}, not {value:g}.")


def _afloat(vessel: Vessel, plant: Plant, path: Path, temperature_c: float | None) -> tuple[str, Afloat]:
    loading = load_condition(path, vessel)
    floating = initial_stability(vessel.ship, loading)
    if (afloat := plant.afloat(floating, temperature_c)) is None:
        reason = (floating.reason or "she has no draught amidships").rstrip(".")
        raise InputError(Fault(f"there is no waterline to find her resistance at: {reason}.", str(path)))
    return loading.name, afloat


def _round_speeds_kn(plant: Plant, afloat: Afloat) -> list[float]:
    slowest, fastest = (speed_m_s / KNOT_M_S for speed_m_s in plant.powering.method.speed_range_m_s(afloat))
    step = next(
        (step for step in (0.1, 0.2, 0.5, 1, 2, 5) if (fastest - slowest) / step < _MOST_ROWS), fastest / _MOST_ROWS
    )
    return [step * count for count in range(math.ceil(slowest / step), math.floor(fastest / step) + 1)] or [slowest]
