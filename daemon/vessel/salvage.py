"""What is sound in a faulty TOML file, so that one run can report the faults behind the first."""

import copy
from dataclasses import dataclass, field
from typing import Any, Generic

from pydantic import ValidationError

from sensors.errors import Fault, InputError
from sensors.text.toml import Document, Model
from sensors.text.toml_lines import KeyPath

_MOST_CUTS = 60


@dataclass
class Salvage(Generic[Model]):
    """`sound` is the file less its faulty keys and entries. If it lost any, it is fit only for finding more faults."""

    document: Document
    sound: Model
    faults: list[Fault] = field(default_factory=list)
    cuts: list[KeyPath] = field(default_factory=list)

    def fault(self, path: KeyPath, cause: str) -> Fault:
        """At the line of a key of `sound`, whose lists may have lost entries."""
        for *parent, index in reversed(self.cuts):
            depth = len(parent)
            place = path[depth] if len(path) > depth and list(path[:depth]) == parent else None
            if isinstance(index, int) and isinstance(place, int) and place >= index:
                path = (*parent, place + 1, *path[depth + 1 :])
        return self.document.fault(path, cause)


def salvage(document: Document, model: type[Model], vital: tuple[str, ...] = ()) -> Salvage[Model]:
    """Raises if a required key, or anything under a `vital` one, is at fault: the rest would then be misjudged."""
    try:
        return Salvage(document, document.validate(model))
    except InputError as error:
        refusal = error
    values = copy.deepcopy(document.values)
    cuts: list[KeyPath] = []
    for _ in range(_MOST_CUTS):
        try:
            return Salvage(document, model.model_validate(values), list(refusal.faults), cuts)
        except ValidationError as error:
            path = _cut(values, error.errors()[0]["loc"])
        if not path or path[0] in vital:
            break
        cuts.append(path)
    raise refusal


def _cut(values: Any, location: KeyPath) -> KeyPath:
    """Removes the innermost part of the location that exists, and returns its path."""
    path: list[str | int] = []
    parent = None
    for part in location:
        in_list = isinstance(values, list) and isinstance(part, int) and part < len(values)
        if not (in_list or (isinstance(values, dict) and part in values)):
            break
        parent, values = values, values[part]
        path.append(part)
    if parent is not None:
        del parent[path[-1]]
    return tuple(path)
