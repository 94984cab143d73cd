"""`keelwatch run`: the monitor."""

import asyncio
from pathlib import Path
from typing import Annotated

import typer

from daemon.service.logs import logging_to
from daemon.service.service import default_data_dir, running_service, stop_signal
from daemon.settings import find_settings
from daemon.vessel.condition import load_condition
from daemon.vessel.load import load_vessel
from tui.cli.application import VesselArgument, application

app = application()


@app.command(epilog="Example: keelwatch run my-ship --condition my-ship/conditions/departure.toml")
def main(
    vessel_path: VesselArgument,
    condition: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="The loading condition. If left out, or unchanged, the last run's entries are kept."
        ),
    ] = None,
    config: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The settings; by default keelwatch.toml in the vessel's folder."),
    ] = None,
    broker: Annotated[
        str | None,
        typer.Option(metavar="URL", help="mqtt://HOST:PORT or mqtts://HOST:PORT. With none, an embedded broker runs."),
    ] = None,
    data_dir: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="For the record and saved state; by default ~/.local/state/keelwatch/VESSEL-ID."
        ),
    ] = None,
) -> None:
    """Watch the vessel's sensors, publish her state and alerts, and keep the voyage record, until stopped."""
    vessel = load_vessel(vessel_path)
    settings = find_settings(config, vessel.folder)
    loading = load_condition(condition, vessel) if condition else None

    async def watch() -> None:
        stop = stop_signal()
        async with running_service(vessel, loading, settings, data_dir or default_data_dir(vessel.id), broker):
            await stop.wait()

    with logging_to():
        asyncio.run(watch())
