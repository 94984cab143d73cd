"""Writing settings as TOML, and changing one offset in a file without disturbing the rest."""

import json
import re
from collections.abc import Mapping
from typing import Any

from sensors.text.toml_lines import key_lines

_OFFSET = re.compile(r"""(\s*["']?offset["']?\s*=\s*)[^\s#]+""")


def toml_table(name: str, keys: Mapping[str, Any], notes: Mapping[str, str] | None = None) -> str:
    """One table of an array. JSON's strings, numbers and lists are TOML's too."""
    lines = [f"[[{name}]]"]
    for key, value in keys.items():
        note = f"  # {notes[key]}" if notes and key in notes else ""
        lines.append(f"{key} = {json.dumps(value, ensure_ascii=False)}{note}")
    return "\n".join(lines) + "\n"


def with_offset(text: str, index: int, offset: float) -> str:
    """`index` counts the `[[sensor]]` tables from 0. Load the result to check it: an inline table is not handled."""
    found, lines = key_lines(text), text.split("\n")
    if line := found.get(("sensor", index, "offset")):
        lines[line - 1] = _OFFSET.sub(lambda match: f"{match[1]}{offset}", lines[line - 1], count=1)
    elif line := found.get(("sensor", index, "quantity")):
        lines.insert(line, f"offset = {offset}")
    return "\n".join(lines)
