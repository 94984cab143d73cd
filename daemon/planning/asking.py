"""Puts a question to a tool."""

import importlib
from collections.abc import Mapping
from typing import Any

from daemon.planning.page import Answer, Finding
from daemon.planning.situation import Situation
from daemon.planning.start import Start
from daemon.planning.tools import find_tool
from daemon.planning.wording import sentence
from daemon.vessel.vessel import Vessel
from physics.hull.interface import NoAnswer
from physics.planning.refusal import CannotPlan
from physics.ship import Ship
from sensors.errors import InputError


def ask(vessel: Vessel, situation: Situation, tool_name: str, given: Mapping[str, Any]) -> Answer:
    """Raises InputError, with the reason, rather than give an answer that is in doubt."""
    tool = find_tool(tool_name)
    arguments, start = tool.validate(given), Start(vessel.ship, situation)
    module = importlib.import_module(f"daemon.planning.answers.{tool.name.replace('-', '_')}")
    try:
        finding: Finding = module.answer(start, arguments)
    except (CannotPlan, NoAnswer) as refusal:
        raise InputError(f"{tool.title}: {str(refusal).rstrip('.')}.") from None
    assumptions = list(dict.fromkeys(start.assumptions))
    settled: dict[str, Any] = {
        # What rests on a guess about the ship is never shown as all clear.
        "status": "caution" if assumptions and finding.status == "ok" else finding.status,
        "text": sentence(finding.text),
        "arguments": finding.arguments or arguments.model_dump(mode="json", exclude_none=True),
    }
    return Answer(
        **dict(finding) | settled,
        tool=tool.name,
        vessel=vessel.name,
        start=_start_in_words(situation),
        live=situation.live is not None,
        assumptions=assumptions,
        names=_names(vessel.ship, situation),
    )


def _start_in_words(situation: Situation) -> str:
    if situation.live:
        return f"the live ship at {situation.live.state.time:%Y-%m-%d %H:%M} UTC"
    return situation.declared.name if situation.declared else "her vessel file alone"


def _names(ship: Ship, situation: Situation) -> dict[str, dict[str, str]]:
    weights = situation.declared.weights if situation.declared else ()
    tanks = {id: tank.name for id, tank in ship.tanks.items()}
    return {
        "tanks": tanks,
        "weights": {weight.name: f"{weight.mass_t:g} t" for weight in weights if weight.mass_t > 0},
        "spaces": {id: space.name for id, space in ship.compartments.items()} | tanks,
    }
