"""How a caller describes a column, and how a heading is recognised as one."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from sensors.text.units import PLAIN, Units

_SYMBOLS = str.maketrans({"°": " deg ", "º": " deg ", "˚": " deg ", "%": " percent ", "∆": "Δ", "∇": " volume "})
_LONGEST_HEADING = 120


def words(heading: str) -> list[str]:
    """A heading without its case, accents and punctuation."""
    text = unicodedata.normalize("NFKD", heading[:_LONGEST_HEADING].translate(_SYMBOLS))
    text = "".join(character for character in text if not unicodedata.combining(character))
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold())


def key(text: str) -> str:
    return "".join(words(text))


@dataclass(frozen=True)
class Column:
    """The name is a spelling too, with or without the unit it ends in.

    With `gaps`, a cell that holds no value is NaN and no fault. With `text`, a column that is not numbers is kept as
    strings. `doubtful` maps a heading that could mean this or something else to the question to ask.
    """

    name: str
    spellings: tuple[str, ...] = ()
    units: Units = field(default_factory=lambda: PLAIN)
    required: bool = True
    gaps: bool = False
    text: bool = False
    doubtful: Mapping[str, str] = field(default_factory=dict)

    def unit(self, text: str) -> str | None:
        """The unit that this text spells, if it is one of this column's."""
        spelling = key(text)
        return self._unit_keys.get(spelling) or self._unit_keys.get(spelling.removeprefix("in"))

    def match(self, heading: str) -> tuple[bool, str | None]:
        """Whether the heading is this column's, and the unit it states."""
        rests = [rest for name, rest in _splits(heading) if name in self._keys and (not rest or self.unit(rest))]
        return bool(rests), next((self.unit(rest) for rest in rests if rest), None)

    def question(self, heading: str) -> str | None:
        """What to ask about a heading that is nearly this column's."""
        for name, rest in _splits(heading):
            for spelling, question in self.doubtful.items():
                if name == key(spelling) and (not rest or self.unit(rest)):
                    return question
        bracket = re.fullmatch(r"(.+?)[(\[](.+)[)\]]\s*", heading[:_LONGEST_HEADING], re.DOTALL)
        if bracket and self.match(bracket[1])[0]:
            return self.unknown_unit(bracket[2])
        return None

    def unknown_unit(self, text: str) -> str:
        known = {factor: unit for unit, factor in reversed(list(self.units.items()))}
        units = f" The units known for it are {', '.join(reversed(known.values()))}." if known else ""
        return f"what does {text.strip()!r} mean for {self.name}?{units} If it changes nothing, take it out."

    @cached_property
    def _unit_keys(self) -> dict[str, str]:
        return {key(unit): unit for unit in reversed(list(self.units))}

    @cached_property
    def _keys(self) -> frozenset[str]:
        stems = [name for name, rest in _splits(self.name) if not rest or self.unit(rest)]
        return frozenset([*stems, *map(key, self.spellings)])


def _splits(heading: str) -> list[tuple[str, str]]:
    """Each way to part a heading into a name and what follows, longest name first."""
    parts = words(heading)
    return [("".join(parts[:count]), "".join(parts[count:])) for count in range(len(parts), 0, -1)]
