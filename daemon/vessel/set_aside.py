"""Takes [powering] out of a vessel file that cannot be read with it, so that a slip there cannot stop the monitor."""

import re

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


def without_powering(text: str) -> str | None:
    """The other lines keep their numbers. None if there is no such section."""
    lines, is_inside = text.split("\n"), False
    kept = []
    for line in lines:
        code = line.partition("#")[0]
        is_inside = bool(_HEADING.match(code) or (is_inside and _CONTENT.fullmatch(code)))
        kept.append("" if is_inside else line)
    return None if kept == lines else "\n".join(kept)
