"""Ballast advice, the departure check, the draught survey and the two tests."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from daemon.planning.arguments.base import (
    FILLED_IN,
    MOST_ENTRIES,
    Angle,
    Arguments,
    Draught,
    Gm,
    Length,
    Mass,
    Names,
    Period,
    Size,
    WaterDensity,
)

Deductibles = Annotated[float, Field(ge=0, le=1e6)]


class Advice(Arguments):
    margin_m: float | None = Field(default=None, ge=0, le=10, title="GM over the limit")
    trim_m: float | None = Field(default=None, ge=-20, le=20, title="Trim, − by the stern")
    heel_deg: float = Field(default=0.0, ge=-10, le=10, title="Heel, + to starboard")
    max_gm_m: Gm | None = Field(default=None, title="Soften to a GM of")
    tanks: Names = Field(default=[], title="Use only these tanks")
    keep: Names = Field(default=[], title="Leave these alone")
    cause: Literal["list", "loll"] | None = Field(default=None, title="Unexplained heel is")
    low_side: Literal["port", "starboard"] | None = Field(default=None, title="In loll she lies to")


class Departure(Arguments):
    draught_fwd_m: Draught | None = Field(default=None, title="Draught read forward")
    draught_aft_m: Draught | None = Field(default=None, title="Draught read aft")
    measured_gm_m: Gm | None = Field(default=None, title="GM from a test")

    @model_validator(mode="after")
    def _both_ends(self) -> Self:
        return self.all_or_none("draught_fwd_m", "draught_aft_m")


class Marks(Arguments):
    """Draught marks as read"""

    kind: Literal["marks"] = "marks"
    fwd_port_m: Draught = Field(title="Forward, port")
    fwd_starboard_m: Draught = Field(title="Forward, starboard")
    mid_port_m: Draught = Field(title="Midships, port")
    mid_starboard_m: Draught = Field(title="Midships, starboard")
    aft_port_m: Draught = Field(title="Aft, port")
    aft_starboard_m: Draught = Field(title="Aft, starboard")
    density_t_m3: WaterDensity | None = Field(default=None, title="Water density")
    deductibles_t: Deductibles | None = Field(default=None, title="Ballast, fuel, water")


class Gauges(Arguments):
    """The draught gauges now"""

    kind: Literal["gauges"] = "gauges"
    density_t_m3: WaterDensity | None = Field(default=None, title="Water density")
    deductibles_t: Deductibles | None = Field(default=None, title="Ballast, fuel, water")
    draught_fwd_m: Draught | None = Field(default=None, json_schema_extra=FILLED_IN)
    draught_mid_m: Draught | None = Field(default=None, json_schema_extra=FILLED_IN)
    draught_aft_m: Draught | None = Field(default=None, json_schema_extra=FILLED_IN)
    heel_deg: Angle | None = Field(default=None, json_schema_extra=FILLED_IN)

    @model_validator(mode="after")
    def _both_ends(self) -> Self:
        return self.all_or_none("draught_fwd_m", "draught_aft_m")


class Survey(Arguments):
    fwd_mark_m: Length = Field(default=0.0, title="Fore mark ahead of FP")
    mid_mark_m: Length = Field(default=0.0, title="Mid mark ahead of midships")
    aft_mark_m: Length = Field(default=0.0, title="Aft mark ahead of AP")
    keel_m: float = Field(default=0.0, ge=0, le=2, title="Keel below the baseline")
    earlier_net_t: Mass | None = Field(default=None, title="Net of an earlier survey")
    entries: list[Annotated[Marks | Gauges, Field(discriminator="kind")]] = Field(default=[], max_length=2)


class IncliningShift(Arguments):
    """A weight shifted across; with no reading, the roll sensor is read"""

    kind: Literal["shift"] = "shift"
    mass_t: Mass = Field(title="Mass")
    distance_m: Length = Field(title="Moved to starboard")
    heel_deg: Angle | None = Field(default=None, title="Heel now")
    deflection_mm: float | None = Field(default=None, ge=-5000, le=5000, title="Or pendulum now")

    @model_validator(mode="after")
    def _one_reading(self) -> Self:
        return self.at_most_one("heel_deg", "deflection_mm")


class Inclining(Arguments):
    displacement_t: Mass | None = Field(default=None, title="Displacement by survey")
    pendulum_m: Size | None = Field(default=None, title="Pendulum length")
    zero_deg: Angle | None = Field(default=None, title="Heel before any shift")
    roll_period_s: Period | None = Field(default=None, title="Roll period, to calibrate")
    entries: list[IncliningShift] = Field(default=[], max_length=MOST_ENTRIES)


class RollRun(Arguments):
    """One run of free rolling; with no time, the roll sensor is read"""

    kind: Literal["run"] = "run"
    duration_s: float | None = Field(default=None, ge=1, le=3600, title="Time by stopwatch")
    cycles: int = Field(default=5, ge=1, le=100, title="Whole cycles")
    ended_at_s: float | None = Field(default=None, json_schema_extra=FILLED_IN)


class RollTest(Arguments):
    gm_m: Gm | None = Field(default=None, title="Known GM, to calibrate")
    gm_uncertainty_m: float | None = Field(default=None, ge=0, le=10, title="Its uncertainty")
    heel_deg: Angle | None = Field(default=None, title="List that she rolls about")
    entries: list[RollRun] = Field(default=[], max_length=MOST_ENTRIES)
