"""Text as cells. Nothing in it is taken as markup or as a control code."""

import unicodedata
from functools import lru_cache

from rich.cells import get_character_cell_size

CONSOLE_GLYPHS = frozenset(bytes([*range(32, 127), *range(128, 255)]).decode("cp437") + "▲▼►◄↑↓←→•○")
_NEAREST = dict(zip("−–—‘’“”…●◆✓✗×³Δρ╭╮╰╯━┊╌┃⌫øØłŁ", "---''\"\"»•■√xx3Dp┌┐└┘═:-║←oOlL", strict=True))


@lru_cache(maxsize=4096)
def cells(text: str, plain: bool) -> tuple[str, ...]:
    """One item for each column; a wide character is followed by an empty one."""
    found: list[str] = []
    for character in unicodedata.normalize("NFC", text):
        category = unicodedata.category(character)
        width = get_character_cell_size(character)
        if category == "Cc" or category.startswith("Z"):
            found.append(" ")
        elif category.startswith("C") or character == "\ufe0f":
            continue
        elif width == 0:
            if found and not plain:
                found[-1 if found[-1] else -2] += character
        elif plain:
            found.append(_on_console(character))
        else:
            found += [character, ""][:width]
    return tuple(found)


def _on_console(character: str) -> str:
    if character in CONSOLE_GLYPHS:
        return character
    nearest = _NEAREST.get(character) or unicodedata.normalize("NFKD", character)[0]
    return nearest if nearest in CONSOLE_GLYPHS else "?"
