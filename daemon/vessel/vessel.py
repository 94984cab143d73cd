"""A vessel as her folder describes her."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from daemon.vessel.conventions import Conventions
from physics.ship import Ship

VESSEL_FILE = "vessel.toml"


@dataclass(frozen=True)
class Vessel:
    """`notes` say what was mended or assumed. `files` holds every file read, so that a voyage record stands alone.

    `powering` is that section as it was typed. Only its user checks it, so a fault there cannot stop the monitor.
    """

    id: str
    name: str
    ship: Ship
    notes: tuple[str, ...]
    files: Mapping[str, bytes]
    folder: Path | None
    conventions: Conventions = field(default_factory=Conventions)
    powering: Mapping[str, Any] | None = None
