"""The kinds of value that vessel files and conditions share, with the range a ship can have."""

import re
from typing import Annotated

from pydantic import AfterValidator, BaseModel, Field


def _one_line(text: str) -> str:
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text).split())


def _topic_level(text: str) -> str:
    if not text or re.search(r"[/+#]", text):
        raise ValueError(f"id {text!r} becomes part of an MQTT topic, so it cannot be empty or hold /, + or #")
    return text


def _tonnes_per_cubic_metre(density: float) -> float:
    if density > 300:
        raise ValueError(f"{density:g} looks like kg/m³. Write it in t/m³: {density / 1000:g}")
    if not 0.3 <= density <= 3.5:
        raise ValueError(f"{density:g} t/m³ is no liquid that a ship carries. Sea water is 1.025")
    return density


def _water(density: float) -> float:
    if not 0.95 <= density <= 1.3:
        raise ValueError(f"{density:g} t/m³ is not the density of water. Fresh water is 1.000 and sea water 1.025")
    return density


Name = Annotated[str, Field(max_length=190), AfterValidator(_one_line)]
Id = Annotated[str, Field(max_length=64), AfterValidator(_one_line), AfterValidator(_topic_level)]
FileName = Annotated[str, Field(min_length=1, max_length=1000)]
Position = Annotated[float, Field(ge=-1000, le=1000)]
Size = Annotated[float, Field(ge=0.001, le=1000)]
Area = Annotated[float, Field(ge=0, le=1e5)]
Mass = Annotated[float, Field(ge=0, le=1e6)]
Density = Annotated[float, AfterValidator(_tonnes_per_cubic_metre)]
WaterDensity = Annotated[Density, AfterValidator(_water)]


def one_of(section: BaseModel, *keys: str, needed: bool = True) -> str | None:
    """Which of these keys the section gives."""
    given = [key for key in keys if (value := getattr(section, key)) is not None and value is not False]
    if len(given) > 1:
        raise ValueError(f"{' and '.join(given)} are given, but only one can count. Keep one")
    if needed and not given:
        raise ValueError(f"one of {', '.join(keys[:-1])} or {keys[-1]} is needed here")
    return given[0] if given else None


def only_with(section: BaseModel, given: str | None, homes: dict[str, tuple[str, ...]]) -> None:
    """A key that would have no effect is refused, since whoever typed it counts on it."""
    for key, sources in homes.items():
        if key in section.model_fields_set and given not in sources:
            raise ValueError(f"{key} has no effect with {given}; it goes with {' or '.join(sources)}")
