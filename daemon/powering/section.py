"""The keys under [powering] in vessel.toml."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, ConfigDict, Field, model_validator

from daemon.vessel.fields import Size, one_of
from physics.powering.friction import FrictionLine
from physics.powering.water import MOST_SALINITY_G_KG, STANDARD_TEMPERATURE_C, TEMPERATURE_RANGE_C
from sensors.text.toml import Section

_MOST_POINTS = 200
_MOST_TABLES = 20


def _rising(values: list[float]) -> list[float]:
    for before, after in pairwise(values):
        if after <= before:
            raise ValueError(f"{after:g} follows {before:g}, but these must rise")
    return values


def _falling(values: list[float]) -> list[float]:
    for before, after in pairwise(values):
        if after > before:
            raise ValueError(f"{after:g} follows {before:g}, but these must fall as the advance ratio rises")
    return values


def _same_length(section: Section, first: str, *others: str) -> None:
    for other in others:
        if (count := len(getattr(section, other))) != (wanted := len(getattr(section, first))):
            raise ValueError(f"{other} has {count} values and {first} has {wanted}. Give one of each for every point")


_POINTS = Field(min_length=2, max_length=_MOST_POINTS)
_Temperature = Annotated[float, Field(ge=TEMPERATURE_RANGE_C[0], le=TEMPERATURE_RANGE_C[1])]
_Roughness = Annotated[float, Field(ge=0, le=2000)]


class AirSection(Section):
    area_m2: float | None = Field(default=None, ge=0, le=1e4)
    coefficient: float = Field(default=0.75, ge=0, le=2)
    wind_reduction_percent: float = Field(default=25, ge=0, le=60)


class ModelTestSection(Section):
    ship_draught_m: Size
    model_length_m: float = Field(ge=0.3, le=30)
    model_wetted_area_m2: float = Field(ge=0.01, le=300)
    water_temperature_c: _Temperature = STANDARD_TEMPERATURE_C
    salinity_g_kg: float = Field(default=0, ge=0, le=MOST_SALINITY_G_KG)
    speed_m_s: Annotated[list[Annotated[float, Field(ge=0.05, le=30)]], _POINTS, AfterValidator(_rising)]
    resistance_n: Annotated[list[Annotated[float, Field(gt=0, le=1e5)]], _POINTS]

    @model_validator(mode="after")
    def _runs_are_whole(self) -> Self:
        _same_length(self, "speed_m_s", "resistance_n")
        return self


class FoilSection(Section):
    span_m: float = Field(ge=0.05, le=50)
    chord_m: float = Field(ge=0.01, le=10)
    depth_m: Size
    lift_coefficient: float = Field(ge=0.01, le=2)
    profile_drag_coefficient: float = Field(gt=0, le=0.2)

    @model_validator(mode="after")
    def _is_a_wing(self) -> Self:
        if self.span_m < self.chord_m:
            raise ValueError("span_m is less than chord_m. The span runs across the ship, and the chord along her")
        return self


class PropellerModelSection(Section):
    diameter_m: float = Field(ge=0.05, le=2)
    rpm: float = Field(ge=60, le=10_000)
    roughness_um: _Roughness = 0


class PropellerSection(Section):
    diameter_m: float | None = Field(default=None, ge=0.05, le=15)
    wake_fraction: float = Field(ge=-0.2, le=0.7)
    thrust_deduction: float = Field(ge=-0.2, le=0.5)
    relative_rotative_efficiency: float = Field(default=1, ge=0.8, le=1.2)
    advance_ratio: Annotated[list[Annotated[float, Field(ge=0, le=5)]], _POINTS, AfterValidator(_rising)]
    kt: Annotated[list[Annotated[float, Field(ge=-0.5, le=2)]], _POINTS, AfterValidator(_falling)]
    kq: Annotated[list[Annotated[float, Field(ge=-0.5, le=5)]], _POINTS]
    model: PropellerModelSection | None = None
    pitch_m: float | None = Field(default=None, ge=0.02, le=30)
    area_ratio: float | None = Field(default=None, ge=0.1, le=1.5)
    blades: int | None = Field(default=None, ge=2, le=9)
    chord_m: float | None = Field(default=None, ge=0.01, le=10)
    roughness_um: _Roughness = 30

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        _same_length(self, "advance_ratio", "kt", "kq")
        blade_keys = ("pitch_m", "area_ratio", "blades", "chord_m", "roughness_um")
        if self.model is None:
            if idle := [key for key in blade_keys if key in self.model_fields_set]:
                raise ValueError(
                    f"{', '.join(idle)}: only the scale correction uses the blades' particulars, and it needs "
                    "[powering.propeller.model]. Add that, or leave them out if the curves are full-scale ones"
                )
        elif self.pitch_m is None or self.area_ratio is None:
            raise ValueError("the scale correction from [powering.propeller.model] needs pitch_m and area_ratio here")
        else:
            one_of(self, "blades", "chord_m")
        return self


class PoweringSection(Section):
    method: Literal["model-test", "fast-craft", "hydrofoil"]
    friction_line: FrictionLine = FrictionLine.ITTC_1957
    correlation_allowance: float | None = Field(default=None, ge=-0.001, le=0.003)
    appendages_percent: float = Field(default=0, ge=0, le=100)
    water_temperature_c: _Temperature = STANDARD_TEMPERATURE_C
    shafts: int = Field(default=1, ge=1, le=8)
    shaft_efficiency: float = Field(default=1, ge=0.7, le=1)
    propulsive_efficiency: float | None = Field(default=None, ge=0.1, le=1)
    air: AirSection = AirSection()
    model_test: list[ModelTestSection] = Field(default=[], max_length=_MOST_TABLES)
    foil: list[FoilSection] = Field(default=[], max_length=_MOST_TABLES)
    propeller: PropellerSection | None = None

    @model_validator(mode="after")
    def _tables_suit_the_method(self) -> Self:
        one_of(self, "propeller", "propulsive_efficiency", needed=False)
        for table, method in (("model_test", "model-test"), ("foil", "hydrofoil")):
            if self.method == method and not getattr(self, table):
                raise ValueError(f'method = "{method}" needs at least one [[powering.{table}]]')
            if self.method != method and getattr(self, table):
                raise ValueError(f'[[powering.{table}]] has no effect with "{self.method}"; it goes with "{method}"')
        return self


class PoweringFile(Section):
    """The rest of the file is the vessel loader's to judge."""

    model_config = ConfigDict(extra="ignore")

    powering: PoweringSection
