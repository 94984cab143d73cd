"""What every command has in common: how it is built, its shared options, and how it prints JSON."""

import json
import re
import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

JsonFlag = Annotated[bool, typer.Option("--json", help="One JSON object a line, and nothing else on standard output.")]
VesselArgument = Annotated[Path, typer.Argument(metavar="VESSEL", help="The vessel's folder.")]
ConditionsArgument = Annotated[
    list[Path] | None,
    typer.Argument(metavar="CONDITION", help="Loading condition files. Default: those in her conditions folder."),
]
_TYPE_TAG = re.compile(r"(?<=[A-Z\].]) <(?:path|str|list\[\w+\])>")


class _PlainCommand(TyperCommand):
    """Typer puts braces round an argument's name and its Python type after it, which tell a user nothing."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return [re.sub("[{}]", "", piece) for piece in super().collect_usage_pieces(ctx)]

    def get_help(self, ctx: Any) -> str:
        return _TYPE_TAG.sub(lambda tag: " " * len(tag[0]), super().get_help(ctx))


class _Application(typer.Typer):
    def command(self, *arguments: Any, **options: Any) -> Any:
        return super().command(*arguments, cls=_PlainCommand, **options)


def application(summary: str | None = None) -> typer.Typer:
    # Plain help text: Rich markup would swallow names in square brackets such as [hull].
    return _Application(
        help=summary,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120},
    )


def print_json(record: Any) -> None:
    print(json.dumps(record, allow_nan=False, ensure_ascii=False))


def own_command(*arguments: str) -> list[str]:
    """How to start `keelwatch` again in this same environment, whether or not it is on the PATH."""
    # -P keeps a folder named like one of our packages, in the working directory, from being imported in its place.
    return [sys.executable, "-P", "-c", "from tui.cli.main import main; main()", *arguments]
