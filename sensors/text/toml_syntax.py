"""Parses TOML, and names the usual slips of those who type it."""

import re
import tomllib
from dataclasses import dataclass
from typing import Any

from sensors.errors import Fault, InputError

_DEEPEST = 16
_MOST_FAULTS = 20
_LONG_DOTTED_KEY = re.compile(
    rf"""^[ \t\[]*+(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+){{{_DEEPEST}}}""", re.M
)
_PAIR = re.compile(r"\s*([\w.-]+)\s*[=:]")
_SLIPS = (
    (
        r"[=\[,]\s*[“”„‘’«»]|[“”’]\s*$",
        'the quotation marks are curly, as a word processor makes them. Type plain ones: ".',
    ),
    (r"=\s*[−–—]\s*\d", "the minus sign is a dash, as a word processor makes it. Type a plain one: -."),
    (r"=\s*[+-]?[\d. ]+,\d[\d.,]*\s*$", "the number has a comma. Write a decimal point and no thousands separator."),
    (r"=\s*[+-]?\d+[ ']\d{3}", "the number has a thousands separator. Leave it out."),
    (r"=\s*[+-]?(\.\d+|\d+\.)\s*$", "a number needs a digit on each side of its point, as in 0.5 or 5.0."),
    (r"=\s*[+-]?0\d+\s*$", "a number cannot begin with 0. Leave that out, or put a name in quotation marks."),
    (
        r"=\s*[+-]?\d[\d.]*+\s*[^\W\d_]{1,6}[23]?\s*$|=\s*[\d.]+\s*[%°]",
        "write the number alone: the key names the unit.",
    ),
    (r'=\s*"[^"]*\\', "a backslash has a meaning of its own between \"…\". Write / in a path, or use '…'."),
    (r"(?i)=\s*(true|false|yes|no|on|off)\s*$", "write true or false, in small letters."),
    (r"=\s*$", "the key has no value. Give it one, or take the line out."),
    (r'=\s*"[^"]*$', "the closing quotation mark is missing."),
    (r"""=\s*[^\W\d][^"']*$""", 'text needs quotation marks around it: "…".'),
    (r"^\s*[\w-]+\s*:", "write = between a key and its value, not a colon."),
    (r"^\s*(//|;)", "a comment begins with #."),
)


@dataclass(frozen=True)
class Parsed:
    """`text` is what was parsed: lines at fault are blank in it, and their keys are `lost`."""

    text: str
    values: dict[str, Any]
    faults: list[Fault]
    lost: set[str]


def parse(text: str, file: str) -> Parsed:
    """Goes on past a faulty `key = value` line, so that the faults after it are found too."""
    if deep := _LONG_DOTTED_KEY.search(text):
        raise _too_deep(file, text.count("\n", 0, deep.start()) + 1)
    lines = ["" if line.startswith("```") else line for line in text.split("\n")]
    faults: list[Fault] = []
    lost = set()
    while True:
        text = "\n".join(lines) + "\n"
        try:
            values = tomllib.loads(text)
        except RecursionError:
            raise _too_deep(file) from None
        except ValueError as error:
            place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", str(error))
            number = min(int(place[1]), len(lines)) if place and place[1] else len(text.rstrip().split("\n"))
            line = lines[number - 1][:500]
            faults.append(
                Fault(_cause(line, str(error)[: place.start()] if place else "A number is too long"), file, number)
            )
            pair = _PAIR.match(line)
            if not pair or not place or re.search(r"""[\[{]|\"\"\"|'''""", line) or len(faults) >= _MOST_FAULTS:
                raise InputError(*faults) from None
            lost.add(pair[1])
            lines[number - 1] = ""
        else:
            _check_depth(values, file)
            return Parsed(text, values, faults, lost)


def _cause(line: str, complaint: str) -> str:
    shown = line.strip()[:60]
    if "overwrite" in complaint or "twice" in complaint:
        hint = " A table that repeats is written [[so]]." if shown.startswith("[") else ""
        return f"{shown!r} is given twice. Keep one.{hint}"
    code = line.split("#")[0]
    slip = next((advice for pattern, advice in _SLIPS if re.search(pattern, code)), None)
    return f"in {shown!r}, {slip}" if slip else f"{shown!r} is not valid TOML: {complaint[:1].lower()}{complaint[1:]}."


def _check_depth(values: dict[str, Any], file: str) -> None:
    level: list[Any] = [values]
    for _ in range(_DEEPEST):
        inner = (item.values() if isinstance(item, dict) else item for item in level)
        level = [child for children in inner for child in children if isinstance(child, dict | list)]
    if level:
        raise _too_deep(file)


def _too_deep(file: str, line: int | None = None) -> InputError:
    return InputError(Fault(f"tables or lists are nested more than {_DEEPEST} deep.", file, line))
