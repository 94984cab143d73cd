"""`keelwatch send`: any command, to the running monitor."""

import json
from pathlib import Path
from typing import Annotated, Any, get_args, get_origin

import typer
from pydantic import BaseModel

from daemon.messages.commands import COMMANDS, Command, SetCondition
from sensors.errors import InputError
from sensors.text.numbers import parse_number
from tui.cli.addressing import BrokerOption, ConfigOption, VesselOption, monitor_address
from tui.cli.application import JsonFlag, application
from tui.cli.commanding import command_monitor

app = application()


def _usage(name: str, kind: type[Command]) -> str:
    keys = {key: field for key, field in kind.model_fields.items() if key not in Command.model_fields}
    return " ".join([f"  {name}", *(f"{key}=" if field.is_required() else f"[{key}=]" for key, field in keys.items())])


_HELP = "\n".join(
    [
        "Send a command to the running monitor and print its reply. Exits 1 if it is refused.\n\n\b",
        "Commands, with [optional] keys; a list is written with commas:",
        "  condition FILE --vessel FOLDER",
        *(_usage(name, kind) for name, kind in COMMANDS.items()),
    ]
)


@app.command(help=_HELP, epilog="Example: keelwatch send set-weight name='Deck cargo' mass_t=120 x_m=40 z_m=9.5")
def main(
    name: Annotated[str, typer.Argument(metavar="NAME", help="One of the commands above.")],
    words: Annotated[list[str] | None, typer.Argument(metavar="KEY=VALUE", help="The command's values.")] = None,
    vessel: VesselOption = None,
    broker_url: BrokerOption = None,
    config: ConfigOption = None,
    as_json: JsonFlag = False,
) -> None:
    address = monitor_address(broker_url, config, vessel)
    if name == "condition":
        command_monitor(address, SetCondition.command, _condition(words or [], vessel), as_json)
    else:
        command_monitor(address, name, _arguments(COMMANDS.get(name, Command), words or []), as_json)


def _condition(words: list[str], folder: str | None) -> dict[str, Any]:
    from daemon.monitor.condition import condition_entry
    from daemon.vessel.condition import load_condition
    from daemon.vessel.load import load_vessel

    if len(words) != 1 or folder is None:
        raise InputError(
            "Name one condition file and the vessel's folder: keelwatch send condition FILE --vessel FOLDER"
        )
    vessel = load_vessel(Path(folder))
    return {"condition": condition_entry(load_condition(Path(words[0]), vessel)).model_dump()}


def _arguments(kind: type[Command], words: list[str]) -> dict[str, Any]:
    arguments: dict[str, Any] = {}
    for word in words:
        key, equals, text = word.partition("=")
        if not equals:
            raise InputError(f"{word!r} should be KEY=VALUE, with quotes round a value that has spaces. See --help.")
        if key in arguments:
            raise InputError(f"{key} is given twice.")
        field = kind.model_fields.get(key)
        arguments[key] = _value(key, text, _leaf_types(field.annotation) if field else [])
    return arguments


def _value(key: str, text: str, types: list[Any]) -> Any:
    if float in types and (number := parse_number(text)) is not None:
        return number
    if list in types:
        return [item.strip() for item in text.split(",") if item.strip()]
    if dict in types or any(isinstance(kind, type) and issubclass(kind, BaseModel) for kind in types):
        try:
            return json.loads(text)
        except (ValueError, RecursionError):
            raise InputError(f"{key} should be a JSON object, in single quotes.") from None
    return text


def _leaf_types(annotation: Any) -> list[Any]:
    """`Annotated[float, ...] | None` has the leaves float and None."""
    if get_origin(annotation) in (dict, list):
        return [get_origin(annotation)]
    return [leaf for part in get_args(annotation) for leaf in _leaf_types(part)] or [annotation]
