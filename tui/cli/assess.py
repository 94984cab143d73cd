"""`keelwatch assess`: floating position and stability of loading conditions."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from daemon.api import Loading, Vessel, assess_loading, load_condition, load_vessel
from daemon.vessel.condition import conditions_in
from daemon.vessel.load import vessel_file
from physics.stability.immersion import is_overloaded
from sensors.errors import Fault, InputError, raise_faults
from tui.cli.application import ConditionsArgument, JsonFlag, VesselArgument, application, print_json
from tui.cli.assessment_report import assessment_report

app = application()


@app.command(epilog="Example: keelwatch assess my-ship my-ship/conditions/departure.toml --icing")
def main(
    vessel_path: VesselArgument,
    conditions: ConditionsArgument = None,
    icing: Annotated[bool, typer.Option("--icing", help="Add the standard icing allowance.")] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit 1 unless each condition meets every criterion and the load line.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Floating position, GM, the GZ curve and the criteria of each loading condition."""
    vessel = load_vessel(vessel_path)
    conditions = conditions or conditions_in(vessel_file(vessel_path).parent)
    if not conditions:
        raise InputError(
            Fault("there is no file in her conditions folder. Name a loading condition.", str(vessel_path))
        )
    passed = True
    for index, loading in enumerate(_loadings(conditions, vessel)):
        iced = replace(loading, icing=max(loading.icing, 1.0)) if icing else loading
        state = assess_loading(vessel, iced)
        passed &= state.passed and not is_overloaded(state.load_line_margin_m)
        if as_json:
            print_json(state.model_dump(mode="json"))
        else:
            print("\n" * (index > 0) + assessment_report(vessel.name, state))
    if strict and not passed:
        raise typer.Exit(1)


def _loadings(paths: list[Path], vessel: Vessel) -> list[Loading]:
    """Reads them all first, so that a fault in the last does not leave half a report."""
    loadings: list[Loading] = []
    faults: list[Fault] = []
    for path in paths:
        try:
            loadings.append(load_condition(path, vessel))
        except InputError as error:
            faults += error.faults
    raise_faults(faults)
    return loadings
