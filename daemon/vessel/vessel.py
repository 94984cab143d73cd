"""A vessel as her folder describes her."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from daemon.vessel.conventions import Conventions
from physics.ship import Ship

VESSEL_FILE = "vessel.toml"


@dataclass(frozen=True)
class Vessel:
    """`notes` say what was mended or assumed. `files` holds every file read, so that a voyage record stands alone.

    Only its user reads the [powering] section, from `files`, so a fault there cannot stop the monitor.
    """

    id: str
    name: str
    ship: Ship
    notes: tuple[str, ...]
    files: Mapping[str, bytes]
    folder: Path | None
    conventions: Conventions = field(default_factory=Conventions)
    has_powering: bool = False
