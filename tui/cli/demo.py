"""`keelwatch demo`: everything at once, on a simulated ship."""

import asyncio
import contextlib
import math
import os
import signal
import sys
import tempfile
import time
from pathlib import Path
from typing import Annotated

import typer

from daemon.service.demonstration import Pace, demonstration
from daemon.service.logs import log, logging_to
from daemon.service.service import Service, stop_signal
from daemon.simulation.scenario import Scenario, load_scenario, scenario_names
from sensors.errors import InputError
from tui.cli.application import application, own_command

app = application()

_DEFAULT_SCENARIO = "passage"
# Enough rolling for a period and some trends, behind her within seconds.
_RUN_UP_S, _RUN_UP_SPEED = 900.0, 150.0
_FASTEST = 10_000
_REPORT_EVERY_S = 5.0


@app.command(epilog="Example: keelwatch demo --scenario icing")
def main(
    scenario: Annotated[
        str | None,
        typer.Option(metavar="NAME", help=f"A scenario file, or one of {', '.join(scenario_names())}; it is sped up."),
    ] = None,
    headless: Annotated[bool, typer.Option("--headless", help="No display: print the monitor's log.")] = False,
    duration: Annotated[float | None, typer.Option(metavar="S", help="Stop after this many real seconds.")] = None,
    speed: Annotated[
        float | None, typer.Option(metavar="N", help="Times real time; by default the scenario's own.")
    ] = None,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="Chooses the sea and the instruments' errors.")] = 0,
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, metavar="N", help="The broker's; by default 1883, or any free one if taken."),
    ] = None,
    data_dir: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Keep the voyage record here; by default it is thrown away.")
    ] = None,
) -> None:
    """A broker, a simulated ship, the monitor and the bridge display in one. Press ? in it for help and q to quit.

    With no scenario, a sound ship is on passage in real time. After a scenario's end she sails on in real time.
    """
    if duration is not None and not 0 < duration < math.inf:
        raise InputError(f"--duration must be a number of seconds above 0, not {duration:g}.")
    if speed is not None and not 0 < speed <= _FASTEST:
        raise InputError(f"--speed must be above 0 and at most {_FASTEST}, not {speed:g}.")
    loaded = load_scenario(scenario or _DEFAULT_SCENARIO)
    if scenario is None and speed is None:
        pace = Pace(_RUN_UP_SPEED, _RUN_UP_S, time.time() - _RUN_UP_S + _RUN_UP_S / _RUN_UP_SPEED)
    else:
        pace = Pace(speed or loaded.speed, loaded.script.duration_s, time.time())
    on_screen = not headless and sys.stdin.isatty() and sys.stderr.isatty()
    with (
        tempfile.TemporaryDirectory(prefix="keelwatch-demo-") as scratch,
        Path(os.devnull).open("w") as nowhere,
        logging_to(nowhere.fileno()) if on_screen else logging_to(),
    ):
        if not (headless or on_screen):
            log.warning("there is no terminal, so the demo runs without its display")
        code = asyncio.run(_show(loaded, pace, data_dir or Path(scratch, "data"), port, seed, on_screen, duration))
    raise typer.Exit(code)


async def _show(
    scenario: Scenario, pace: Pace, data_dir: Path, port: int | None, seed: int, on_screen: bool, for_s: float | None
) -> int:
    stop = stop_signal()
    async with demonstration(scenario, pace, data_dir, port, seed) as service:
        log.info("scenario", name=scenario.name, summary=scenario.summary)
        showing = asyncio.create_task(_display(service, scenario.vessel.id) if on_screen else _narrate(service))
        stopping = asyncio.create_task(stop.wait())
        await asyncio.wait([showing, stopping], timeout=for_s, return_when=asyncio.FIRST_COMPLETED)
        stopping.cancel()
        showing.cancel()
        await asyncio.wait([showing])
        return 0 if showing.cancelled() else showing.result()


async def _display(service: Service, vessel_id: str) -> int:
    """A process of its own, as aboard, so that a fast scenario does not make it sluggish."""
    display = await asyncio.create_subprocess_exec(
        *own_command("dashboard", f"--broker={service.broker.url}", f"--vessel={vessel_id}")
    )
    try:
        return await display.wait()
    finally:
        with contextlib.suppress(ProcessLookupError):
            display.send_signal(signal.SIGINT)  # On this one it puts the terminal back as it was.
        await display.wait()


async def _narrate(service: Service) -> int:
    while True:
        await asyncio.sleep(_REPORT_EVERY_S)
        state = service.station.recent_state()
        figures = {"gm_m": state.gm_m, "gm_required_m": state.gm_required_m, "roll_period_s": state.roll.period_s}
        rounded = {name: value and round(value, 2) for name, value in figures.items()}
        log.info("state", voyage_min=round(state.uptime_s / 60, 1), verdict=state.verdict, **rounded)
