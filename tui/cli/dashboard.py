"""`keelwatch dashboard`."""

import asyncio
import shlex
import sys
from typing import Annotated

import typer

from sensors.errors import InputError
from tui.cli.addressing import BrokerOption, ConfigOption, monitor_address
from tui.cli.application import application, own_command
from tui.dashboard.drawing.palettes import Palette

app = application()

_DEFAULT_HOST, _DEFAULT_PORT = "127.0.0.1", 8000


@app.command()
def dashboard(
    broker: BrokerOption = None,
    config: ConfigOption = None,
    vessel: Annotated[
        str | None, typer.Option("--vessel", metavar="VESSEL", help="Her id or her folder; by default the first heard.")
    ] = None,
    palette: Annotated[Palette, typer.Option(case_sensitive=False, help="The colours to start with.")] = Palette.DUSK,
    read_only: Annotated[bool, typer.Option("--read-only", help="Send no commands.")] = False,
    fleet: Annotated[bool, typer.Option("--fleet", help="List every vessel on the broker, worst first.")] = False,
    web: Annotated[bool, typer.Option("--web", help="Serve the display to a browser, read-only.")] = False,
    host: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help=f"Where --web listens; {_DEFAULT_HOST} if left out.")
    ] = None,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="N", help=f"The port of --web; {_DEFAULT_PORT} if left out.")
    ] = None,
    allow_commands: Annotated[
        bool, typer.Option("--allow-commands", help="Let browsers acknowledge and enter.")
    ] = False,
) -> None:
    """The bridge display. Closing it leaves the monitor running. Press ? in it for help.

    \b
    Examples:
      keelwatch dashboard --palette night
      keelwatch dashboard --broker mqtts://shore.example:8883 --fleet
      keelwatch dashboard --web --port 8080
    """
    if not web and (host is not None or port is not None or allow_commands):
        raise InputError("--host, --port and --allow-commands belong to --web. For the broker's address, use --broker.")
    if read_only and allow_commands:
        raise InputError("Give --read-only or --allow-commands, not both.")
    settings, vessel_id = monitor_address(broker, config, vessel)
    if vessel_id is not None and (not vessel_id or not vessel_id.isprintable() or set(vessel_id) & set("+#")):
        raise InputError(
            f"--vessel {vessel!r} is not a vessel's id. Give her folder, or the `id` from her vessel.toml."
        )
    settings.check()
    if web:
        options = {"--broker": broker, "--config": config, "--vessel": vessel, "--palette": palette.value}
        arguments = [f"{name}={value}" for name, value in options.items() if value is not None]
        arguments += ["--fleet"] * fleet + ["--read-only"] * (not allow_commands)
        _serve(arguments, host or _DEFAULT_HOST, _DEFAULT_PORT if port is None else port, allow_commands)
        return

    from tui.dashboard.app import Dashboard, has_screen
    from tui.dashboard.mqtt_feed import MqttFeed

    if not has_screen():
        raise InputError("The display needs a terminal. Run it in one, or serve it to a browser with --web.")
    display = Dashboard(MqttFeed(settings, vessel_id, fleet), vessel_id, palette.value, read_only, fleet)
    display.run()
    raise typer.Exit(display.return_code or 0)


def _serve(arguments: list[str], host: str, port: int, allow_commands: bool) -> None:
    from tui.dashboard.web.server import DisplayServer, is_loopback

    def announce(url: str) -> None:
        print(f"The display is at {url}{'' if allow_commands else ' (read-only)'}. Ctrl+C stops it.", flush=True)
        if not is_loopback(host):
            power = "see it and send commands" if allow_commands else "see it"
            print(f"There is no login: anyone who can reach this port can {power}.", file=sys.stderr)

    command = shlex.join(own_command("dashboard", *arguments))
    asyncio.run(DisplayServer(f"exec {command}", host, port).run(announce))
