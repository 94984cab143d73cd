"""Which criteria a ship must meet, and the particulars they need."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from physics.hull.tables.grid import ByDraught


@dataclass(frozen=True)
class Weather:
    """Without a `wind_pressure_pa` the Code's applies. A round bilge without keels rolls most, so it is the default."""

    wind_pressure_pa: float | None = None
    bilge_keel_area_m2: float = 0.0
    sharp_bilge: bool = False


@dataclass(frozen=True)
class Passengers:
    """`crowd_y_m` is how far from the centreline the crowd's centre stands when all go to one side."""

    count: int | None = None
    crowd_y_m: float | None = None
    service_speed_kn: float | None = None
    mass_each_kg: float | None = None


@dataclass(frozen=True)
class Fishing:
    """`min_gm_m` is a figure that the Administration allows in place of 0.35 m."""

    min_gm_m: float | None = None
    superstructure_length_m: float = 0.0


@dataclass(frozen=True)
class Towing:
    """`propulsion` is "conventional", "azimuth-over-drives" (a stern-drive tug towing over the stern, or a tractor
    over the bow) or "azimuth-away-from-drives". The lateral area is the underwater side area, for tow-tripping.
    """

    bollard_pull_kilonewtons: float
    tow_point_x_m: float
    tow_point_z_m: float
    propulsor_x_m: float
    propulsor_z_m: float
    tow_point_y_m: float = 0.0
    propulsion: str = "conventional"
    lateral_area_m2: float | None = None


@dataclass(frozen=True)
class Icing:
    """The open weather decks and gangways, on which ice gathers."""

    deck_area_m2: float
    deck_x_m: float
    deck_z_m: float


@dataclass(frozen=True)
class Rules:
    """`criteria` names sets and `owner` names limits, both from the criteria catalogue.

    `min_gm_m` is corrected for free surface, and `max_kg_m` includes the free-surface correction.
    """

    criteria: tuple[str, ...] = ()
    min_gm_m: float | ByDraught | None = None
    max_kg_m: float | ByDraught | None = None
    owner: Mapping[str, float] = field(default_factory=dict)
    weather: Weather = Weather()
    passengers: Passengers = Passengers()
    fishing: Fishing = Fishing()
    towing: Towing | None = None
    icing: Icing | None = None
