"""Sending one command to the running monitor and showing its reply."""

import asyncio
import contextlib
import getpass
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from daemon.link.client import open_link
from daemon.link.validation import build_command
from daemon.messages.commands import Plan, Reply
from sensors.mqtt.broker import BrokerSettings
from tui.cli.application import print_json

BrokerOption = Annotated[
    str | None,
    typer.Option("--broker", metavar="URL", help="mqtt://HOST:PORT or mqtts://HOST:PORT; this computer if left out."),
]
ConfigOption = Annotated[
    Path | None, typer.Option("--config", metavar="FILE", help="A keelwatch.toml whose [broker] to use.")
]
VesselOption = Annotated[
    str | None,
    typer.Option("--vessel", metavar="VESSEL", help="Her id or her folder; needed only if the broker has several."),
]

_REPLY_WITHIN_S = 10.0
_PLAN_WITHIN_S = 120.0


def command_monitor(
    broker: BrokerSettings, vessel: str | None, name: str, arguments: Mapping[str, Any], as_json: bool
) -> None:
    """Exits 1 if the monitor refuses."""
    reply = reply_from_monitor(broker, vessel, name, arguments)
    if as_json:
        print_json(reply.model_dump(mode="json"))
    else:
        typer.echo(reply.text, err=not reply.ok)
    if not reply.ok:
        raise typer.Exit(1)


def reply_from_monitor(broker: BrokerSettings, vessel: str | None, name: str, arguments: Mapping[str, Any]) -> Reply:
    """A faulty command is refused before any broker is tried."""
    build_command(name, {"id": "check", **arguments})
    return asyncio.run(_send(broker, _vessel_id(vessel), name, arguments))


def _vessel_id(vessel: str | None) -> str | None:
    if vessel is None or not ("/" in vessel or vessel.endswith(".toml") or Path(vessel, "vessel.toml").is_file()):
        return vessel
    from daemon.vessel.load import load_vessel

    return load_vessel(Path(vessel)).id


async def _send(broker: BrokerSettings, vessel_id: str | None, name: str, arguments: Mapping[str, Any]) -> Reply:
    by = "command line"
    with contextlib.suppress(KeyError, OSError):
        by = f"{getpass.getuser()} at the command line"
    timeout_s = _PLAN_WITHIN_S if name == Plan.command else _REPLY_WITHIN_S
    async with open_link(broker) as link:
        return await link.send(await link.choose_vessel(vessel_id), name, arguments, by, timeout_s)
