"""The keys under [limits] in a vessel file."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, StrictFloat, field_validator, model_validator

from daemon.vessel.fields import Area, FileName, Position, Size, one_of
from physics.stability.criteria.catalogue import CRITERIA_SETS, OWNER_LIMITS
from sensors.text.numbers import parse_number
from sensors.text.toml import Section
from sensors.text.toml_faults import did_you_mean


def _criteria_set(name: str) -> str:
    if name not in CRITERIA_SETS:
        raise ValueError(f"there are no criteria named {name!r}. {did_you_mean(name, CRITERIA_SETS)}")
    return name


def _owner_limit(name: str) -> str:
    if name not in OWNER_LIMITS:
        raise ValueError(f"{name!r} is not one of the owner's limits. {did_you_mean(name, OWNER_LIMITS)}")
    return name


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


class WeatherSection(Section):
    wind_pressure_pa: float | None = Field(default=None, ge=50, le=5000)
    bilge_keel_area_m2: Area = 0.0
    sharp_bilge: bool = False


class PassengersSection(Section):
    count: int | None = Field(default=None, ge=0, le=20_000)
    crowd_y_m: Size | None = None
    service_speed_kn: float | None = Field(default=None, ge=0, le=80)
    mass_each_kg: float | None = Field(default=None, ge=30, le=200)


class FishingSection(Section):
    min_gm_m: float | None = Field(default=None, ge=0.15, le=5)
    superstructure_length_m: float = Field(default=0.0, ge=0, le=1000)


class TowingSection(Section):
    bollard_pull_kilonewtons: float = Field(gt=0, le=10_000)
    tow_point_x_m: Position
    tow_point_y_m: Position = 0.0
    tow_point_z_m: Position
    propulsor_x_m: Position
    propulsor_z_m: Position
    propulsion: Literal["conventional", "azimuth-over-drives", "azimuth-away-from-drives"] = "conventional"
    lateral_area_m2: Area | None = None


class IcingSection(Section):
    deck_area_m2: Area
    deck_x_m: Position
    deck_z_m: Size


class LimitsSection(Section):
    criteria: Annotated[list[Annotated[str, AfterValidator(_criteria_set)]], BeforeValidator(_listed)] = Field(
        default=[]
    )
    min_gm_m: float | None = Field(default=None, gt=0, le=30)
    min_gm: FileName | None = None
    max_kg_m: Size | None = None
    max_kg: FileName | None = None
    summer_draught_m: Size | None = None
    owner: dict[Annotated[str, AfterValidator(_owner_limit)], StrictFloat] = Field(default={})
    weather: WeatherSection = WeatherSection()
    passengers: PassengersSection = PassengersSection()
    fishing: FishingSection = FishingSection()
    towing: TowingSection | None = None
    icing: IcingSection | None = None

    @field_validator("min_gm", "max_kg")
    @classmethod
    def _names_a_file(cls, name: str) -> str:
        if parse_number(name) is not None:
            raise ValueError("this key names a table. For one figure at every draught, add _m to the key")
        return name

    @model_validator(mode="after")
    def _figure_or_table(self) -> Self:
        one_of(self, "min_gm_m", "min_gm", needed=False)
        one_of(self, "max_kg_m", "max_kg", needed=False)
        return self
