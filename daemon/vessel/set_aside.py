"""Takes [powering] out of a vessel file that cannot be read with it, so that a slip there cannot stop the monitor."""

import re
from collections.abc import Iterator

from daemon.vessel.limits_section import LimitsSection
from daemon.vessel.sections import HullSection, RollSection
from sensors.errors import Fault

_HEADING = re.compile(r"\s*\[+\s*powering\b")
# Only what is plainly a value stays with the section: anything that may be a mistyped heading ends it, and is judged.
_CONTENT = re.compile(
    r"""[\w\s."'{-]+[=:].*     # a key and its value
    | \s*\w+\s+(\[.*|[^\]]+)  # the same, without its =
    | [\s\[+.-]*\d.*          # a further line of a list
    | \s*(//|;)[^\[]*         # a comment in another language's way
    | \W*""",
    re.VERBOSE,
)
_HOMES = {
    "deck_edge_m": "above the first heading",
    **dict.fromkeys(HullSection.model_fields, "under [hull]"),
    **dict.fromkeys(RollSection.model_fields, "under [roll]"),
    **dict.fromkeys(LimitsSection.model_fields, "under [limits]"),
}


def without_powering(text: str) -> str | None:
    """The other lines keep their numbers. None if there is no such section."""
    lines, is_inside = text.split("\n"), False
    kept = []
    for line in lines:
        code = line.partition("#")[0]
        is_inside = bool(_HEADING.match(code) or (is_inside and _CONTENT.fullmatch(code)))
        kept.append("" if is_inside else line)
    return None if kept == lines else "\n".join(kept)


def strayed_keys(text: str, rest: str, file: str) -> Iterator[Fault]:
    """A limit typed below [powering] falls into it, and must not be lost in silence. `rest` is the text without it."""
    for number, (line, kept) in enumerate(zip(text.split("\n"), rest.split("\n"), strict=True), 1):
        if line != kept and (key := line.partition("=")[0].strip()) in _HOMES:
            yield Fault(f"{key} has no effect under [powering]. Move it {_HOMES[key]}.", file, number)
