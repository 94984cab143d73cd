"""`keelwatch calibrate`: the roll radius from a known GM."""

from typing import Annotated

import typer

from daemon.messages.commands import Calibrate, ClearCalibration
from sensors.errors import InputError
from tui.cli.addressing import BrokerOption, ConfigOption, VesselOption, monitor_address
from tui.cli.application import JsonFlag, application
from tui.cli.commanding import command_monitor

app = application()


@app.command(epilog="Example: keelwatch calibrate --gm 0.85 --uncertainty 0.02")
def main(
    gm_m: Annotated[
        float | None, typer.Option("--gm", metavar="M", help="Her GM now, corrected for free surface.")
    ] = None,
    uncertainty_m: Annotated[
        float | None, typer.Option("--uncertainty", metavar="M", help="Its 90 % half-width; 3 % of GM if left out.")
    ] = None,
    period_s: Annotated[
        float | None,
        typer.Option("--period", metavar="S", help="A roll period timed by hand, in place of the monitor's."),
    ] = None,
    clear: Annotated[bool, typer.Option("--clear", help="Go back to the vessel file's roll radius.")] = False,
    vessel: VesselOption = None,
    broker_url: BrokerOption = None,
    config: ConfigOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Calibrate the running monitor's roll radius against a GM that is known, as after an inclining test.

    The monitor keeps the calibration across restarts, and records it. Exits 1 if it has no usable roll period.
    """
    address = monitor_address(broker_url, config, vessel)
    arguments = {"gm_m": gm_m, "gm_uncertainty_m": uncertainty_m, "period_s": period_s}
    if clear and any(value is not None for value in arguments.values()):
        raise InputError("--clear takes no --gm, --uncertainty or --period.")
    if clear:
        command_monitor(address, ClearCalibration.command, {}, as_json)
    elif gm_m is None:
        raise InputError("Give her known GM in metres, such as --gm 0.85, or --clear.")
    else:
        command_monitor(address, Calibrate.command, arguments, as_json)
