"""Every tool. A new one is an entry here, its arguments, and a module in `answers` with a function `answer`."""

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from daemon.planning.arguments import harbour, peril, what_if
from daemon.planning.arguments.base import Arguments
from sensors.errors import InputError

_LONGEST_QUOTE = 60
_MOST_FAULTS = 6


@dataclass(frozen=True)
class Tool:
    name: str
    title: str
    key: str
    """Chooses it on the Plan screen."""
    purpose: str
    arguments: type[Arguments]
    example: str
    entry: str = "entry"
    """What one of its `entries` is called."""
    is_guided: bool = False

    @property
    def entry_kinds(self) -> dict[str, type[Arguments]]:
        field = self.arguments.model_fields.get("entries")
        return {kind.model_fields["kind"].default: kind for kind in _models(field.annotation if field else None)}

    def validate(self, given: Mapping[str, Any]) -> Arguments:
        try:
            return self.arguments.model_validate(given)
        except ValidationError as error:
            faults = (self._explained(detail, given) for detail in error.errors()[:_MOST_FAULTS])
            raise InputError(f"{self.name}: {'; '.join(faults)}.") from None

    def _explained(self, detail: ErrorDetails, given: Mapping[str, Any]) -> str:
        place, model, where = detail["loc"], self.arguments, ""
        if len(place) > 1 and place[0] == "entries" and isinstance(place[1], int):
            entry = given["entries"][place[1]]
            kind = str(entry.get("kind")) if isinstance(entry, dict) else ""
            model = self.entry_kinds.get(kind, model)
            where = f"{self.entry} {place[1] + 1}" + (f" ({kind}): " if kind in self.entry_kinds else ": ")
            place = place[3:] if place[2:3] == (kind,) else place[2:]
        key = str(place[0])[:_LONGEST_QUOTE] if place else ""
        if detail["type"] == "missing":
            return f"{where}{key} is missing"
        if detail["type"] == "extra_forbidden":
            return where + unknown("key", key, [name for name in model.model_fields if name not in ("kind", "entries")])
        cause = detail["msg"].removeprefix("Value error, ").removeprefix("Input ")[: 4 * _LONGEST_QUOTE]
        return f"{where}{key} {cause[:1].lower()}{cause[1:]}" if key else where + cause


_TOOLS = (
    Tool(
        "what-if",
        "What if",
        "w",
        "Try weights, a crane, tanks, ice or a passage",
        what_if.WhatIf,
        "load mass_t=40 x_m=30 z_m=8 fill tank=db1",
        entry="change",
    ),
    Tool("advice", "Ballast advice", "b", "The least ballast that puts her right", harbour.Advice, "trim_m=-0.5"),
    Tool(
        "departure",
        "Departure check",
        "d",
        "Calculated against measured, and a verdict",
        harbour.Departure,
        "draught_fwd_m=3.14 draught_aft_m=3.91",
    ),
    Tool(
        "survey", "Draught survey", "u", "Displacement and cargo by draughts", harbour.Survey, "gauges", entry="survey"
    ),
    Tool(
        "inclining",
        "Inclining test",
        "i",
        "GM and KG by shifting weights",
        harbour.Inclining,
        "--guide",
        entry="shift",
        is_guided=True,
    ),
    Tool(
        "roll-test",
        "Roll test",
        "r",
        "Roll period and GM by rolling her in harbour",
        harbour.RollTest,
        "run duration_s=47.1 run duration_s=47.4 run duration_s=46.9",
        entry="run",
        is_guided=True,
    ),
    Tool(
        "damage", "Damage", "f", "Flooded spaces, and the time left", peril.Damage, "flood space=hold-1", entry="space"
    ),
    Tool("grounding", "Grounding", "g", "Ground reaction, the tide, and floating her", peril.Grounding, "fall_m=0.6"),
    Tool(
        "heeling",
        "Heeling",
        "h",
        "Gust, turn, towline, passengers, shifted cargo",
        peril.Heeling,
        "gust speed_kn=55 turn radius_m=120 speed_kn=11",
        entry="cause",
    ),
    Tool(
        "heavy-weather",
        "Heavy weather",
        "y",
        "Headings and speeds to avoid",
        peril.HeavyWeather,
        "wave_period_s=7 wave_height_m=3.5 wave_from_deg=250",
    ),
)
TOOLS = {tool.name: tool for tool in _TOOLS}


def find_tool(name: str) -> Tool:
    if name not in TOOLS:
        raise InputError(f"There is no tool {name[:_LONGEST_QUOTE]!r}. The tools are {', '.join(TOOLS)}.")
    return TOOLS[name]


def unknown(what: str, name: str, known: list[str]) -> str:
    if nearest := get_close_matches(name, known, 1):
        return f"there is no {what} {name!r} (is it {nearest[0]!r}?)"
    choice = ", ".join(known[:15]) + (", …" if known[15:] else "")
    return f"there is no {what} {name!r}" + (f" (there are {choice})" if known else "")


def _models(annotation: Any) -> list[type[Arguments]]:
    if not get_args(annotation):
        return [annotation] if isinstance(annotation, type) and issubclass(annotation, Arguments) else []
    return [model for part in get_args(annotation) for model in _models(part)]
