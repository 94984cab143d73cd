"""The keys of vessel.toml."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from daemon.vessel.conventions import Conventions
from daemon.vessel.fields import Density, FileName, Id, Name, Position, Size, WaterDensity, one_of, only_with
from daemon.vessel.limits_section import LimitsSection
from physics.constants import SEA_WATER_T_M3
from physics.tanks.tank import TankKind
from sensors.text.toml import FormatVersion, Section
from sensors.text.units import LENGTH

_MOST_ENTRIES = 500
_PLACING = ("units", "axes", "origin")


def _vessel_id(text: str) -> str:
    if not re.fullmatch(r"\w([\w.-]{0,62}\w)?", text, re.ASCII):
        raise ValueError(
            f"id {text[:70]!r} names her MQTT topics and her data folder, so it takes up to 64 of a-z, A-Z and 0-9, "
            "with - _ or . between them. Her full name goes under name"
        )
    return text


def _metres_per_unit(units: Any) -> Any:
    if not isinstance(units, str):
        return units
    if units.lower() not in LENGTH:
        raise ValueError('units must be "m", "cm", "mm", "ft" or "in", or the number of metres in one unit')
    return LENGTH[units.lower()]


def _three_axes(axes: tuple[str, str, str]) -> tuple[str, str, str]:
    if sorted(axis[-1] for axis in axes) != ["x", "y", "z"]:
        raise ValueError('axes must name x, y and z once each, such as ["x", "y", "-z"]')
    return axes


def _span(ends: tuple[float, float]) -> tuple[float, float]:
    if abs(ends[0] - ends[1]) < 0.001:
        raise ValueError("the two sides of a box must be apart")
    return ends


Axis = Literal["x", "y", "z", "-x", "-y", "-z", "+x", "+y", "+z"]
Span = Annotated[tuple[Position, Position], AfterValidator(_span)]


class ConventionsSection(Section):
    x_origin: Literal["aft-perpendicular", "midships", "forward-perpendicular"] = "aft-perpendicular"
    x_positive: Literal["forward", "aft"] = "forward"
    y_positive: Literal["starboard", "port"] = "starboard"
    trim_positive: Literal["head", "stern"] = "head"

    @model_validator(mode="after")
    def _direction_is_stated(self) -> Self:
        if self.x_origin != "aft-perpendicular" and "x_positive" not in self.model_fields_set:
            raise ValueError('is x positive forward or aft? Booklets differ. Add x_positive = "forward" or "aft"')
        return self

    def of(self, length_pp_m: float) -> Conventions:
        return Conventions(
            {"aft-perpendicular": 0.0, "midships": 0.5, "forward-perpendicular": 1.0}[self.x_origin] * length_pp_m,
            1.0 if self.x_positive == "forward" else -1.0,
            1.0 if self.y_positive == "starboard" else -1.0,
            1.0 if self.trim_positive == "head" else -1.0,
        )


class Placing(Section):
    """How a drawing lies in the ship: its axes that point forward, to starboard and up, and where her origin is."""

    units: Annotated[float, Field(ge=1e-6, le=1e4), BeforeValidator(_metres_per_unit)] = 1.0
    axes: Annotated[tuple[Axis, Axis, Axis], AfterValidator(_three_axes)] = ("x", "y", "z")
    origin: tuple[float, float, float] = (0.0, 0.0, 0.0)


class HullSection(Placing):
    hydrostatics: FileName | None = None
    mesh: FileName | None = None
    offsets: FileName | None = None
    box: bool = False
    cross_curves: FileName | None = None
    cross_curves_kg_m: Position = 0.0
    table_density_t_m3: WaterDensity = SEA_WATER_T_M3
    flooding_angles: FileName | None = None
    deck_edge_angles: FileName | None = None
    windage: FileName | None = None
    windage_profile_m: list[tuple[Position, Position]] | None = Field(
        default=None, min_length=3, max_length=_MOST_ENTRIES
    )

    @model_validator(mode="after")
    def _one_hull(self) -> Self:
        homes = dict.fromkeys(_PLACING, ("mesh", "offsets"))
        tabled = dict.fromkeys(("cross_curves", "cross_curves_kg_m"), ("hydrostatics",))
        only_with(self, one_of(self, "hydrostatics", "mesh", "offsets", "box"), {**homes, **tabled})
        one_of(self, "windage", "windage_profile_m", needed=False)
        return self


class LightshipSection(Section):
    mass_t: float = Field(gt=0, le=1e6)
    x_m: Position
    y_m: Position = 0.0
    z_m: Size


class PropellerSection(Section):
    x_m: Position
    z_m: Position
    diameter_m: float = Field(ge=0.01, le=15)


class RollSection(Section):
    radius_m: Size | None = None
    radius: FileName | None = None

    @model_validator(mode="after")
    def _figure_or_table(self) -> Self:
        one_of(self, "radius_m", "radius", needed=False)
        return self


class GaugeSection(Section):
    id: Id
    x_m: Position
    y_m: Position = 0.0
    z_m: Position = 0.0
    sigma_m: float = Field(default=0.02, ge=0.0001, le=1)


class OpeningSection(Section):
    name: Name | None = None
    x_m: Position
    y_m: Position
    z_m: Size
    both_sides: bool = False


class BoxSection(Section):
    x_m: Span
    y_m: Span
    z_m: Span


class SpaceSection(Placing):
    id: Id
    name: Name | None = None
    table: FileName | None = None
    box: BoxSection | None = None
    mesh: FileName | None = None
    x_m: Position | None = None
    y_m: Position | None = None

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        homes = dict.fromkeys(_PLACING, ("mesh",)) | dict.fromkeys(("x_m", "y_m"), ("table",))
        only_with(self, one_of(self, "table", "box", "mesh"), {**homes})
        return self


class CompartmentSection(SpaceSection):
    permeability: float = Field(default=0.95, gt=0, le=1)


class TankSection(SpaceSection):
    density_t_m3: Density
    kind: TankKind = TankKind.OTHER
    clip_to_hull: bool = False
    permeability: float = Field(default=1.0, gt=0, le=1)
    gauge_x_m: Position | None = None
    gauge_y_m: Position | None = None
    gauge_height_m: float = Field(default=0.0, ge=0, le=100)
    high_level_percent: float | None = Field(default=None, gt=0, le=100)
    trim_corrections: FileName | None = None
    table_density_t_m3: Density | None = None

    @model_validator(mode="after")
    def _keys_fit_the_shape(self) -> Self:
        shaped = dict.fromkeys(("permeability", "gauge_x_m", "gauge_y_m"), ("box", "mesh"))
        tabled = dict.fromkeys(("trim_corrections", "table_density_t_m3"), ("table",))
        only_with(self, one_of(self, "table", "box", "mesh"), {**shaped, **tabled, "clip_to_hull": ("box",)})
        return self


class VesselFile(Section):
    format: FormatVersion = 1
    example: bool = False
    id: Annotated[str, AfterValidator(_vessel_id)]
    name: Name | None = None
    length_pp_m: float = Field(ge=0.1, le=600)
    breadth_m: float = Field(ge=0.01, le=200)
    depth_m: float = Field(ge=0.01, le=100)
    deck_edge_m: list[tuple[Position, Position, Size]] = Field(default=[], max_length=_MOST_ENTRIES)
    conventions: ConventionsSection = ConventionsSection()
    hull: HullSection | None = None
    lightship: LightshipSection | None = None
    limits: LimitsSection = LimitsSection()
    propeller: PropellerSection | None = None
    roll: RollSection = RollSection()
    draught_gauge: list[GaugeSection] = Field(default=[], max_length=_MOST_ENTRIES)
    opening: list[OpeningSection] = Field(default=[], max_length=_MOST_ENTRIES)
    tank: list[TankSection] = Field(default=[], max_length=_MOST_ENTRIES)
    compartment: list[CompartmentSection] = Field(default=[], max_length=_MOST_ENTRIES)
    powering: Any = None
