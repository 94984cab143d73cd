"""`keelwatch plan`: the officer's tools, on the live condition or on a condition file."""

import sys
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer
from pydantic import ValidationError

from daemon.messages.commands import Plan
from daemon.planning.page import Answer
from daemon.planning.tools import TOOLS, Tool
from sensors.errors import InputError
from tui.cli.addressing import BrokerOption, ConfigOption, MonitorAddress, VesselOption, monitor_address
from tui.cli.application import JsonFlag, application, print_json
from tui.cli.commanding import reply_from_monitor
from tui.cli.plan_guide import confirmed, guide, printed
from tui.cli.plan_words import read_words, usage

app = application(
    "The officer's tools. Each starts from the running monitor's condition, or from a vessel folder and a condition "
    "file, and alters neither.\n\nExample: keelwatch plan what-if load mass_t=40 x_m=30 z_m=8"
)

Words = Annotated[list[str] | None, typer.Argument(metavar="[VESSEL [CONDITION]] [KEY=VALUE]...", show_default=False)]
GuideFlag = Annotated[bool, typer.Option("--guide", help="For a test: ask for each reading in turn.")]
AcceptFlag = Annotated[
    bool,
    typer.Option("--accept", help="Send the monitor what the result offers, such as a calibration; it asks first."),
]
YesFlag = Annotated[bool, typer.Option("--yes", help="With --accept: confirm without being asked.")]
StrictFlag = Annotated[bool, typer.Option("--strict", help="Exit 1 if the result is a caution or a danger.")]


def _enter(tool: Tool) -> None:
    @app.command(
        tool.name,
        help=usage(tool),
        short_help=tool.purpose,
        epilog=f"Example: keelwatch plan {tool.name} {tool.example}",
    )
    def command(
        words: Words = None,
        is_guided: GuideFlag = False,
        accept: AcceptFlag = False,
        yes: YesFlag = False,
        strict: StrictFlag = False,
        vessel: VesselOption = None,
        broker_url: BrokerOption = None,
        config: ConfigOption = None,
        as_json: JsonFlag = False,
    ) -> None:
        files, arguments = read_words(tool, words or [])
        tool.validate(arguments)
        if files and (vessel or broker_url or config or accept):
            raise InputError("--vessel, --broker, --config and --accept are for the running monitor, not for files.")
        if is_guided and not tool.is_guided:
            raise InputError(f"--guide is for {' and '.join(name for name, each in TOOLS.items() if each.is_guided)}.")
        address = monitor_address(broker_url, config, vessel)
        ask = _from_files(tool, files) if files else partial(_from_monitor, address, tool)
        answer = guide(tool, ask, arguments) if is_guided else ask(arguments)
        if as_json:
            print_json(answer.as_json())
        else:
            print(printed(answer))
        if accept or (is_guided and answer.offer):
            _accept(address, answer, yes and accept)
        elif answer.offer and not as_json:
            print(f"\nWith --accept: {answer.offer.question}")
        if strict and answer.status in ("caution", "danger"):
            raise typer.Exit(1)


for _tool in TOOLS.values():
    _enter(_tool)


def _from_files(tool: Tool, files: list[Path]) -> Callable[[Mapping[str, Any]], Answer]:
    from daemon.planning.asking import ask
    from daemon.planning.situation import Situation
    from daemon.settings import find_settings
    from daemon.vessel.condition import load_condition
    from daemon.vessel.load import load_vessel

    vessel, loading = load_vessel(files[0]), None
    for path in files[1:]:
        loading = load_condition(path, vessel)
        loading = replace(loading, name=loading.name or path.stem)
    return partial(ask, vessel, Situation(loading, find_settings(None, vessel.folder).alarms), tool.name)


def _from_monitor(address: MonitorAddress, tool: Tool, arguments: Mapping[str, Any]) -> Answer:
    reply = reply_from_monitor(address, Plan.command, {"tool": tool.name, "arguments": arguments})
    if not reply.ok:
        raise InputError(reply.text.removeprefix("Refused: "))
    try:
        return Answer.model_validate(reply.data)
    except ValidationError:
        raise InputError("The monitor's answer is not in a form that this version can read.") from None


def _accept(address: MonitorAddress, answer: Answer, is_confirmed: bool) -> None:
    if answer.offer is None:
        print("This result offers nothing to accept; nothing was changed.", file=sys.stderr)
        raise typer.Exit(1)
    if not (is_confirmed or confirmed(answer.offer.question)):
        print("Nothing was changed.", file=sys.stderr)
        return
    reply = reply_from_monitor(address, answer.offer.command, answer.offer.arguments)
    print(reply.text, file=sys.stderr)
    if not reply.ok:
        raise typer.Exit(1)
