"""The changes that can be tried."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from daemon.messages.commands import Density, Name
from daemon.planning.arguments.base import MOST_ENTRIES, TANK, WEIGHT, Arguments, Length, Mass, Names, WaterDensity

Percent = Annotated[float, Field(ge=0, le=100)]


class Load(Arguments):
    """Load a weight"""

    kind: Literal["load"] = "load"
    mass_t: Mass = Field(title="Mass")
    x_m: Length = Field(title="From aft perpendicular")
    y_m: Length = Field(default=0.0, title="To starboard")
    z_m: Length = Field(title="Above the baseline")
    name: Name | None = Field(default=None, title="Name")


class Aboard(Arguments):
    """A declared weight or part of it, or else a mass and where it lies."""

    name: Name | None = Field(default=None, title="Declared weight", json_schema_extra=WEIGHT)
    mass_t: Mass | None = Field(default=None, title="Mass, if not all")
    x_m: Length | None = Field(default=None, title="Or from x")
    y_m: Length | None = Field(default=None, title="and y")
    z_m: Length | None = Field(default=None, title="and z")

    @model_validator(mode="after")
    def _named_or_placed(self) -> Self:
        if self.name is None and self.mass_t is None:
            raise ValueError("give the name of a declared weight, or mass_t")
        return self


class Discharge(Aboard):
    """Discharge a weight"""

    kind: Literal["discharge"] = "discharge"


class Shift(Aboard):
    """Shift a weight"""

    kind: Literal["shift"] = "shift"
    to_x_m: Length | None = Field(default=None, title="To x")
    to_y_m: Length | None = Field(default=None, title="To y")
    to_z_m: Length | None = Field(default=None, title="To z")

    @model_validator(mode="after")
    def _goes_somewhere(self) -> Self:
        if not self.given("to_x_m", "to_y_m", "to_z_m"):
            raise ValueError("give to_x_m, to_y_m or to_z_m")
        return self


class Lift(Aboard):
    """Lift on a crane; with a mass alone, from the quay"""

    kind: Literal["lift"] = "lift"
    jib_x_m: Length = Field(title="Jib head x")
    jib_y_m: Length = Field(title="Jib head y")
    jib_z_m: Length = Field(title="Jib head z")


class Lose(Arguments):
    """Lose the load that hangs on the crane"""

    kind: Literal["lose"] = "lose"


class Fill(Arguments):
    """Fill a tank: to the top, to a percentage, or with a mass"""

    kind: Literal["fill"] = "fill"
    tank: Name = Field(title="Tank", json_schema_extra=TANK)
    percent: Percent | None = Field(default=None, title="Up to")
    mass_t: Mass | None = Field(default=None, title="Or add")
    density_t_m3: Density | None = Field(default=None, title="Density")

    @model_validator(mode="after")
    def _one_amount(self) -> Self:
        return self.at_most_one("percent", "mass_t")


class Empty(Arguments):
    """Empty a tank: wholly, to a percentage, or by a mass"""

    kind: Literal["empty"] = "empty"
    tank: Name = Field(title="Tank", json_schema_extra=TANK)
    percent: Percent | None = Field(default=None, title="Down to")
    mass_t: Mass | None = Field(default=None, title="Or take out")

    @model_validator(mode="after")
    def _one_amount(self) -> Self:
        return self.at_most_one("percent", "mass_t")


class Transfer(Arguments):
    """Transfer between tanks"""

    kind: Literal["transfer"] = "transfer"
    tank: Name = Field(title="From", json_schema_extra=TANK)
    to: Name = Field(title="To", json_schema_extra=TANK)
    mass_t: Mass | None = Field(default=None, title="Mass, if not all")


class Exchange(Arguments):
    """Exchange ballast: these tanks together, out and in again"""

    kind: Literal["exchange"] = "exchange"
    tanks: Names = Field(min_length=1, title="Tanks")


class Ice(Arguments):
    """Ice, in standard icing allowances"""

    kind: Literal["ice"] = "ice"
    allowances: float = Field(default=1.0, gt=0, le=10, title="Allowances")


class Water(Arguments):
    """Pass into other water"""

    kind: Literal["water"] = "water"
    density_t_m3: WaterDensity = Field(title="Density")


class Consume(Arguments):
    """Arrive after some days' consumption"""

    kind: Literal["consume"] = "consume"
    days: float = Field(gt=0, le=365, title="Days")
    fuel_t_day: Mass | None = Field(default=None, title="Fuel")
    water_t_day: Mass | None = Field(default=None, title="Fresh water")
    fuel_tanks: Names = Field(default=[], title="Fuel tanks, in order")
    water_tanks: Names = Field(default=[], title="Water tanks, in order")

    @model_validator(mode="after")
    def _uses_something(self) -> Self:
        if not self.given("fuel_t_day", "water_t_day"):
            raise ValueError("give fuel_t_day, water_t_day or both")
        return self


Change = Load | Discharge | Shift | Lift | Lose | Fill | Empty | Transfer | Exchange | Ice | Water | Consume


class WhatIf(Arguments):
    entries: list[Annotated[Change, Field(discriminator="kind")]] = Field(default=[], max_length=MOST_ENTRIES)
