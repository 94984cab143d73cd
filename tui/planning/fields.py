"""A tool's arguments as things to ask a person for."""

from dataclasses import dataclass
from typing import Any, Literal, get_args, get_origin

from daemon.planning.arguments.base import Arguments

_UNITS = {
    "_t_m3": "t/m³",
    "_t_day": "t a day",
    "_m_h": "m/h",
    "_kilonewtons": "kN",
    "_deg": "°",
    "_kn": "kn",
    "_kg": "kg",
    "_mm": "mm",
    "_m": "m",
    "_t": "t",
    "_s": "s",
    "percent": "%",
}


@dataclass(frozen=True)
class Question:
    """`names` says which of an answer's lists of names it chooses from."""

    name: str
    label: str
    unit: str
    type: Literal["number", "words", "list"]
    required: bool
    default: Any
    options: tuple[str, ...]
    names: str | None


def questions(model: type[Arguments]) -> list[Question]:
    found = []
    for name, field in model.model_fields.items():
        extra = field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}
        if name in ("kind", "entries") or extra.get("filled_in"):
            continue
        leaves = _leaves(field.annotation)
        found.append(
            Question(
                name,
                field.title or name,
                next((unit for ending, unit in _UNITS.items() if name.endswith(ending)), ""),
                "list" if list in leaves else "number" if float in leaves or int in leaves else "words",
                field.is_required(),
                None if field.is_required() else field.default,
                tuple(leaf for leaf in leaves if isinstance(leaf, str)),
                str(extra["names"]) if "names" in extra else None,
            )
        )
    return found


def listed(text: str) -> list[str]:
    return [item.strip() for item in text.split(",") if item.strip()]


def _leaves(annotation: Any) -> list[Any]:
    if get_origin(annotation) is list:
        return [list]
    return [leaf for part in get_args(annotation) for leaf in _leaves(part)] or [annotation]
