"""`keelwatch decode`: a sensor log as readings."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from sensors.logs.log import Log
from sensors.logs.tally import Tally
from sensors.sources.replay import mapped_readings
from sensors.sources.settings import InstrumentSettings
from tui.cli.application import application, print_json

app = application()


@app.command(epilog="Example: keelwatch decode bridge.log | head")
def decode(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="NMEA 0183, NMEA 2000 or Signal K log, or a roll CSV; gzip too.")
    ],
    config: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Apply the [[sensor]] settings of this keelwatch.toml.")
    ] = None,
    source: Annotated[
        str | None, typer.Option(metavar="NAME", help="The [[source]] that the log was recorded from.")
    ] = None,
    _json: Annotated[bool, typer.Option("--json", help="The output is always JSON lines.")] = False,
) -> None:
    """Print each reading in a log as a line of JSON: time, source, quantity, id and value.

    What was dropped, and why, is counted on standard error.
    """
    settings = InstrumentSettings()
    if config:
        from daemon.settings import load_settings

        settings = load_settings(config)
    tally = Tally()
    for reading in tally.count(mapped_readings(Log(file), settings, source)):
        print_json(reading._asdict())
    print(tally.report(), file=sys.stderr)
