"""pydantic's findings in plain words, with the nearest right key for a misspelt one."""

import difflib
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from sensors.text.toml_lines import KeyPath

_TABLE = "must be a table of keys, as under a [heading]"
_LIST = "must be a list, written [in, brackets] or as [[repeated]] tables"
_DEMANDS = {
    "float_parsing": "must be a number, with a decimal point and no unit",
    "float_type": "must be a number",
    "finite_number": "must be a finite number",
    "int_parsing": "must be a whole number",
    "int_type": "must be a whole number",
    "int_from_float": "must be a whole number",
    "bool_parsing": "must be true or false",
    "bool_type": "must be true or false",
    "string_type": "must be text in quotation marks",
    "string_too_short": "must not be empty",
    "greater_than": "must be more than {gt:g}",
    "greater_than_equal": "must be at least {ge:g}",
    "less_than": "must be less than {lt:g}",
    "less_than_equal": "must be at most {le:g}",
    "literal_error": "must be {expected}",
    "enum": "must be {expected}",
    "too_short": "must have at least {min_length} entries",
    "too_long": "must have at most {max_length} entries",
    **dict.fromkeys(("model_type", "dict_type", "model_attributes_type"), _TABLE),
    **dict.fromkeys(("list_type", "tuple_type", "set_type", "frozen_set_type"), _LIST),
}


def nearest(word: str, choices: Iterable[str]) -> str | None:
    by_form = {choice.lower(): choice for choice in choices}
    form = word[:80].lower().replace("draft", "draught").replace("-", "_").replace(" ", "_")
    # A key that lacks only its unit is nearer than any likeness of letters.
    longer = sorted((choice for choice in by_form if choice.startswith(form + "_")), key=len)
    found = [form] if form in by_form else longer or difflib.get_close_matches(form, by_form, 1, 0.6)
    return by_form[found[0]] if found else None


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence to end a message with: the nearest choice, or else all of them."""
    choices = list(choices)
    if near := nearest(word, choices):
        return f"Did you mean {near}?"
    return f"The choices are {', '.join(choices[:40])}{', …' * (len(choices) > 40)}." if choices else "There are none."


def explain(
    error: ValidationError, model: type[BaseModel], values: Mapping[str, Any], lost: set[str]
) -> Iterator[tuple[KeyPath, str]]:
    """Each finding's key and cause. A key that is only misspelt, or `lost` to bad syntax, is not also missing."""
    findings = [(_path(item["loc"], values, item["type"] == "missing"), item) for item in error.errors()]
    meant = {
        (*path[:-1], nearest(str(path[-1]), _keys(model, path[:-1])))
        for path, item in findings
        if item["type"] == "extra_forbidden" and path
    }
    # Every member of a union complains; the one that got furthest is the one that was meant.
    parents = {path[:count] for path, _ in findings for count in range(len(path))}
    seen = set()
    for path, item in findings:
        kind = item["type"]
        if path in seen or (path in parents and kind.endswith(("_type", "_parsing"))):
            continue
        seen.add(path)
        if kind == "extra_forbidden" and path:
            yield path, _unknown_key(model, path)
        elif kind != "missing":
            yield path, _wrong_value(path, item)
        elif path not in meant and path[-1] not in lost:
            yield path, _missing(path)


def _path(location: KeyPath, values: Any, missing: bool) -> KeyPath:
    """The location less the names of union members, which pydantic mixes in."""
    path = []
    for part in location[:-1] if missing else location:
        in_list = isinstance(values, list) and isinstance(part, int) and part < len(values)
        if in_list or (isinstance(values, dict) and part in values):
            path.append(part)
            values = values[part]
    return (*path, location[-1]) if missing else tuple(path)


def _models(annotation: Any) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and not get_args(annotation) and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for argument in get_args(annotation) for model in _models(argument)]


def _fields(models: list[type[BaseModel]]) -> list[tuple[str, Any]]:
    return [(field.alias or name, field.annotation) for model in models for name, field in model.model_fields.items()]


def _keys(model: type[BaseModel], path: KeyPath) -> list[str]:
    models = [model]
    for part in path:
        inner = [found for name, annotation in _fields(models) if name == part for found in _models(annotation)]
        models = inner or models
    return list(dict.fromkeys(name for name, _ in _fields(models)))


def _unknown_key(model: type[BaseModel], path: KeyPath) -> str:
    name, keys = str(path[-1]), _keys(model, path[:-1])
    opening = f"{name[:60]!r} is not a key{_within(path)}."
    if len(path) > 1 and name in _keys(model, ()):
        return f"{opening} It belongs at the top of the file, above the first [heading]."
    homes = [table for table, annotation in _fields([model]) if name in dict(_fields(_models(annotation)))]
    if len(homes) == 1 and homes[0] != path[0]:
        return f"{opening} It belongs under [{homes[0]}]."
    return f"{opening} {did_you_mean(name, keys)}"


def _within(path: KeyPath) -> str:
    names = ".".join(part for part in path[:-1] if isinstance(part, str))
    if not names:
        return ""
    return f" in [[{names}]]" if isinstance(path[-2], int) else f" in [{names}]"


def _missing(path: KeyPath) -> str:
    if isinstance(path[-1], int):
        return f"{_name(path)} has too few entries."
    return f"{path[-1]} is missing{_within(path)}."


def _name(path: KeyPath) -> str:
    return next((part for part in reversed(path) if isinstance(part, str)), "the file")


def _wrong_value(path: KeyPath, item: Mapping[str, Any]) -> str:
    given, context = item["input"], item.get("ctx", {})
    if item["type"] in ("value_error", "assertion_error"):
        text = str(context.get("error", item["msg"]))
        text = text if text.endswith((".", "?")) else text + "."
        return text if isinstance(given, dict) or _name(path) in text else f"{_name(path)}: {text}"
    try:
        demand = _DEMANDS[item["type"]].format(**context)
    except (KeyError, ValueError, TypeError):
        demand = re.sub(r"^\w+ should", "must", item["msg"])
    if isinstance(given, dict | list):
        return f"{_name(path)} {demand}."
    shown = str(given).lower() if isinstance(given, bool) else repr(given)[:60]
    near = isinstance(given, str) and nearest(given, re.findall(r"'([^']*)'", str(context.get("expected", ""))))
    return f"{_name(path)} is {shown}, but {demand}." + (f" Did you mean {near}?" if near else "")
