"""A tool's arguments as typed: KEY=VALUE, and a bare word to begin each entry."""

import textwrap
from pathlib import Path
from typing import Any

from daemon.planning.arguments.base import Arguments
from daemon.planning.tools import Tool, unknown
from sensors.errors import InputError
from sensors.text.numbers import parse_number
from tui.planning.fields import Question, listed, questions

_WIDTH = 76


def read_words(tool: Tool, words: list[str]) -> tuple[list[Path], dict[str, Any]]:
    """The vessel and condition, if they are named, and the arguments. A key of the tool's own may stand anywhere."""
    kinds, files = tool.entry_kinds, list[Path]()
    arguments: dict[str, Any] = {}
    entries: list[dict[str, Any]] = []
    own = {question.name: question for question in questions(tool.arguments)}
    for word in words:
        key, equals, text = word.partition("=")
        is_first = not (arguments or entries) and len(files) < 2
        if word in kinds:
            entries.append({"kind": word})
        elif is_first and (_is_there(word) or (not equals and ("/" in word or "." in word or not kinds))):
            files.append(Path(word))
        elif not equals:
            known = f"{unknown(f'file, folder or {tool.entry}', word[:60], list(kinds))}; " if kinds else ""
            raise InputError(f"{tool.name}: {known}{word[:60]!r} is not KEY=VALUE. See --help.")
        else:
            latest = {each.name: each for each in questions(kinds[entries[-1]["kind"]])} if entries else {}
            target, asked = (entries[-1], latest) if entries and (key in latest or key not in own) else (arguments, own)
            if key in target or key in ("kind", "entries"):
                raise InputError(f"{tool.name}: {key} is given twice. See --help.")
            if key not in asked and not entries and (kind := _kind_with(tool, key)):
                raise InputError(f"{tool.name}: say what {key} belongs to first, as in `{kind} {key}=…`. See --help.")
            target[key] = value_of(asked[key], text) if key in asked else text
    return files, arguments | ({"entries": entries} if entries else {})


def value_of(question: Question, text: str) -> Any:
    if question.type != "number":
        return listed(text) if question.type == "list" else text
    if (number := parse_number(text)) is None:
        unit = f", in {question.unit} and without the unit" if question.unit else ""
        raise InputError(f"{question.name} should be a number{unit}, not {text[:60]!r}.")
    return number


def usage(tool: Tool) -> str:
    paragraphs = [
        f"{tool.title}. {tool.purpose}.",
        "Name a vessel's folder and a condition file to plan from them; otherwise the running monitor is asked.",
    ]
    if own := questions(tool.arguments):
        keys = (f"  {_key(question):<24}{question.label}{_default(question)}" for question in own)
        paragraphs.append("\n".join(["\b", "Keys, [optional]; a list is written with commas:", *keys]))
    if tool.entry_kinds:
        entries = (_entry(name, kind) for name, kind in tool.entry_kinds.items())
        paragraphs.append(
            "\n".join(["\b", f"Each {tool.entry} begins with its word, and they follow in order:", *entries])
        )
    return "\n\n".join(paragraphs)


def _is_there(word: str) -> bool:
    try:
        return bool(word) and Path(word).exists()
    except OSError:
        return False


def _kind_with(tool: Tool, key: str) -> str | None:
    return next((name for name, kind in tool.entry_kinds.items() if key in kind.model_fields), None)


def _entry(name: str, kind: type[Arguments]) -> str:
    keys = " ".join([name, *map(_key, questions(kind))])
    return textwrap.fill(keys, _WIDTH, initial_indent="  ", subsequent_indent="    ") + f"\n      {kind.__doc__}."


def _key(question: Question) -> str:
    key = f"{question.name}={'|'.join(question.options)}"
    return key if question.required else f"[{key}]"


def _default(question: Question) -> str:
    return f" ({question.default:g})" if question.default else ""
