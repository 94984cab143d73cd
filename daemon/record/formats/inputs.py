"""The monitor's rarer inputs as JSON objects. Readings and rejections have columns of their own."""

from dataclasses import asdict
from typing import Any

from pydantic import TypeAdapter

from daemon.messages.commands import COMMANDS, Command
from daemon.monitor.inputs import ClockStep, Note, RollFitted, SystemFault
from physics.roll.result import PeriodEstimate

Rare = Command | ClockStep | SystemFault | Note | RollFitted

_TUPLES: dict[str, type[ClockStep | SystemFault | Note]] = {"clock-step": ClockStep, "fault": SystemFault, "note": Note}
_KINDS = {kind: name for name, kind in _TUPLES.items()}
_ESTIMATE = TypeAdapter(PeriodEstimate)


def to_object(item: Rare) -> dict[str, Any]:
    if isinstance(item, Command):
        return {"kind": "command", "name": item.command, "data": item.model_dump(mode="json", exclude_unset=True)}
    if isinstance(item, RollFitted):
        return {"kind": "roll-fit", "data": asdict(item.estimate)}
    return {"kind": _KINDS[type(item)], "data": item._asdict()}


def from_object(stored: dict[str, Any]) -> Rare:
    if stored["kind"] == "command":
        return COMMANDS[stored["name"]].model_validate(stored["data"])
    if stored["kind"] == "roll-fit":
        return RollFitted(_ESTIMATE.validate_python(stored["data"]))
    return _TUPLES[stored["kind"]](**stored["data"])
