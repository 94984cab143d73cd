"""A command from its name and fields, or a plain account of what is wrong with them."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from daemon.messages.commands import COMMANDS, Command
from sensors.errors import InputError

_MOST_FAULTS = 8
_LONGEST_QUOTE = 60


def build_command(name: str, fields: Mapping[str, Any]) -> Command:
    kind = COMMANDS.get(name)
    if kind is None:
        raise InputError(f"There is no command {name[:_LONGEST_QUOTE]!r}. The commands are {', '.join(COMMANDS)}.")
    try:
        command = kind.model_validate(fields)
    except ValidationError as error:
        faults = (_explained(kind, detail) for detail in error.errors()[:_MOST_FAULTS])
        raise InputError(f"{name}: {'; '.join(faults)}.") from None
    if (key := _switch_taken_as_number(fields, command.model_dump())) is not None:
        raise InputError(f"{name}: {key} should be a number, not true or false.")
    return command


def _explained(kind: type[Command], detail: ErrorDetails) -> str:
    key = ".".join(str(part)[:_LONGEST_QUOTE] for part in detail["loc"])
    if detail["type"] == "missing":
        return f"{key} is missing"
    if detail["type"] == "extra_forbidden":
        nearest = get_close_matches(key, kind.model_fields, n=1)
        return f"there is no key {key!r}" + (f" (is it {nearest[0]}?)" if nearest else "")
    cause = detail["msg"].removeprefix("Value error, ")
    if detail["type"] == "string_pattern_mismatch":
        cause = "should hold no control characters"
    return f"{key}: {cause[:1].lower()}{cause[1:]}" if key else cause


def _switch_taken_as_number(given: Any, taken: Any, key: str = "") -> str | None:
    """Pydantic would read `true` as a mass of one tonne."""
    if isinstance(given, bool):
        return key if type(taken) in (int, float) else None
    if isinstance(given, Mapping) and isinstance(taken, Mapping):
        inner = [(value, taken.get(name), name) for name, value in given.items()]
    elif isinstance(given, list) and isinstance(taken, list | tuple):
        inner = [(value, result, key) for value, result in zip(given, taken, strict=False)]
    else:
        return None
    return next(filter(None, (_switch_taken_as_number(*each) for each in inner)), None)
