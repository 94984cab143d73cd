"""Damage, grounding, heeling and heavy weather."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from daemon.messages.commands import Name
from daemon.planning.arguments.base import (
    MOST_ENTRIES,
    SPACE,
    Angle,
    Arguments,
    Bearing,
    Draught,
    Length,
    Mass,
    Period,
    Size,
    Speed,
)

Permeability = Annotated[float, Field(gt=0, le=1)]


class Flood(Arguments):
    """Flood a compartment or a tank"""

    kind: Literal["flood"] = "flood"
    space: Name = Field(title="Space", json_schema_extra=SPACE)
    permeability: Permeability | None = Field(default=None, title="Permeability, 0 to 1")
    level_m: float | None = Field(default=None, ge=0, le=100, title="Water in it now")
    rise_m_h: float | None = Field(default=None, ge=0.001, le=1000, title="Rising at")


class FloodBox(Arguments):
    """Flood a part of the hull; from side to side and keel to deck unless bounded"""

    kind: Literal["box"] = "box"
    aft_m: Length = Field(title="From x")
    fwd_m: Length = Field(title="To x")
    port_m: Length | None = Field(default=None, title="From y, − to port")
    starboard_m: Length | None = Field(default=None, title="To y")
    bottom_m: Length | None = Field(default=None, title="From z")
    top_m: Length | None = Field(default=None, title="To z")
    permeability: Permeability = Field(default=0.95, title="Permeability, 0 to 1")


class Damage(Arguments):
    entries: list[Annotated[Flood | FloodBox, Field(discriminator="kind")]] = Field(default=[], max_length=MOST_ENTRIES)


class Grounding(Arguments):
    draught_fwd_m: Draught | None = Field(default=None, title="Draught forward now")
    draught_aft_m: Draught | None = Field(default=None, title="Draught aft now")
    heel_deg: Angle | None = Field(default=None, title="Heel, + to starboard")
    fall_m: float | None = Field(default=None, gt=0, le=20, title="Tide still to fall")
    rise_m: float = Field(default=0.0, ge=0, le=20, title="Rise before refloating")

    @model_validator(mode="after")
    def _both_ends(self) -> Self:
        return self.all_or_none("draught_fwd_m", "draught_aft_m")


class Gust(Arguments):
    """A gust on the beam"""

    kind: Literal["gust"] = "gust"
    speed_kn: float = Field(gt=0, le=250, title="Wind speed")


class Turn(Arguments):
    """A turn"""

    kind: Literal["turn"] = "turn"
    radius_m: float = Field(ge=1, le=100_000, title="Radius")
    speed_kn: Speed | None = Field(default=None, title="Speed")


class Towline(Arguments):
    """A towline"""

    kind: Literal["towline"] = "towline"
    pull_kilonewtons: float = Field(gt=0, le=1e6, title="Pull")
    z_m: Size = Field(title="Tow point above baseline")
    angle_deg: float = Field(default=90.0, gt=0, lt=180, title="From the fore-and-aft line")


class Passengers(Arguments):
    """Passengers crowding to one side"""

    kind: Literal["passengers"] = "passengers"
    count: int = Field(ge=1, le=20_000, title="People")
    y_m: Length | None = Field(default=None, title="Crowd off the centreline")
    deck_length_m: Size | None = Field(default=None, title="Or length of open rail")
    mass_each_kg: float | None = Field(default=None, ge=20, le=300, title="Each, if not 75 kg")

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        return self.at_most_one("y_m", "deck_length_m")


class Cargo(Arguments):
    """Cargo that shifts"""

    kind: Literal["cargo"] = "cargo"
    mass_t: Mass = Field(title="Mass")
    distance_m: Length = Field(title="Across by")
    rise_m: Length = Field(default=0.0, title="Up by")


Cause = Gust | Turn | Towline | Passengers | Cargo


class Heeling(Arguments):
    max_heel_deg: float = Field(default=10.0, gt=0, le=30, title="Most heel in a turn")
    roll_deg: float = Field(default=0.0, ge=0, le=45, title="Already rolling")
    entries: list[Annotated[Cause, Field(discriminator="kind")]] = Field(default=[], max_length=MOST_ENTRIES)


class HeavyWeather(Arguments):
    wave_period_s: float = Field(ge=2, le=30, title="Wave period, not as met")
    wave_height_m: float = Field(gt=0, le=30, title="Significant height")
    wave_from_deg: Bearing = Field(title="Waves from, true")
    heading_deg: Bearing | None = Field(default=None, title="Heading")
    speed_kn: Speed | None = Field(default=None, title="Speed")
    roll_period_s: Period | None = Field(default=None, title="Natural roll period")
    min_speed_kn: Speed = Field(default=3.0, title="Least speed to steer")
    max_speed_kn: Speed | None = Field(default=None, title="Most speed available")
