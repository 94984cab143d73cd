"""Sending one command to the running monitor and showing its reply."""

import asyncio
import contextlib
import getpass
from collections.abc import Mapping
from typing import Any

import typer

from daemon.link.client import open_link
from daemon.link.validation import build_command
from daemon.messages.commands import Plan, Reply
from tui.cli.addressing import MonitorAddress
from tui.cli.application import print_json

_REPLY_WITHIN_S = 10.0
_PLAN_WITHIN_S = 120.0


def command_monitor(address: MonitorAddress, name: str, arguments: Mapping[str, Any], as_json: bool) -> None:
    """Exits 1 if the monitor refuses."""
    reply = reply_from_monitor(address, name, arguments)
    if as_json:
        print_json(reply.model_dump(mode="json"))
    else:
        typer.echo(reply.text, err=not reply.ok)
    if not reply.ok:
        raise typer.Exit(1)


def reply_from_monitor(address: MonitorAddress, name: str, arguments: Mapping[str, Any]) -> Reply:
    """A faulty command is refused before any broker is tried."""
    build_command(name, {"id": "check", **arguments})
    return asyncio.run(_send(address, name, arguments))


async def _send(address: MonitorAddress, name: str, arguments: Mapping[str, Any]) -> Reply:
    by = "command line"
    with contextlib.suppress(KeyError, OSError):
        by = f"{getpass.getuser()} at the command line"
    timeout_s = _PLAN_WITHIN_S if name == Plan.command else _REPLY_WITHIN_S
    async with open_link(address.broker) as link:
        return await link.send(await link.choose_vessel(address.vessel_id), name, arguments, by, timeout_s)
