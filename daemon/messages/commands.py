"""The `command/<name>` and `reply` topics."""

from datetime import datetime
from typing import Annotated, ClassVar, Literal, Self

from pydantic import ConfigDict, Field, JsonValue, model_validator

from daemon.messages.base import FORMAT, Message

Name = Annotated[str, Field(min_length=1, max_length=200, pattern=r"^[^\x00-\x1f\x7f-\x9f]+$")]
Length = Annotated[float, Field(ge=-1000, le=1000)]
Mass = Annotated[float, Field(ge=0, le=1e6)]
Density = Annotated[float, Field(ge=0.3, le=3.5)]


class Strict(Message):
    """A misspelt key in a command is refused, since ignoring it would carry out something else."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True)


class Command(Strict):
    command: ClassVar[str]

    id: Name
    """Chosen by the sender. A command is carried out once, however often it is delivered."""
    time: datetime | None = None
    """When it was sent, by the monitor's clock. A command more than a minute out is refused."""
    by: Name | None = None
    """Who or what sent it, for the record."""


class Acknowledge(Command):
    """Acknowledge one alert."""

    command = "acknowledge"
    alarm: Name


class Silence(Command):
    """Silence one alert, or all of them, for 30 seconds."""

    command = "silence"
    alarm: Name | None = None


class TransferAlert(Command):
    """Hand responsibility for an alert to a central alert system."""

    command = "transfer-alert"
    alarm: Name


class Shelve(Command):
    """Leave a faulty sensor unused and unalarmed for a time; 0 minutes takes it back."""

    command = "shelve"
    sensor: Name
    minutes: float = Field(ge=0, le=7 * 24 * 60)


class ForgetSensor(Command):
    """Stop missing a sensor that has been taken away for good."""

    command = "forget-sensor"
    sensor: Name


class ExpectTransfer(Command):
    """Say that tanks are about to be worked, so that their rising or falling is no alert; none named means all."""

    command = "expect-transfer"
    minutes: float = Field(default=60, ge=0, le=24 * 60)
    tanks: list[Name] = Field(default=[], max_length=500)


class SetWeight(Command):
    """Declare a weight, or replace the one of that name."""

    command = "set-weight"
    name: Name
    mass_t: Mass
    x_m: Length
    y_m: Length = 0.0
    z_m: Length


class RemoveWeight(Command):
    """Take a declared weight off the loading."""

    command = "remove-weight"
    name: Name


class ShiftWeight(Command):
    """Enter a weight moved across the ship, just before or after the move. The change of heel gives GM."""

    command = "shift-weight"
    mass_t: Mass
    distance_m: Length
    """Positive to starboard."""


class SetSounding(Command):
    """Enter a tank's contents by hand. They stand in place of its gauge until cleared."""

    command = "set-sounding"
    tank: Name
    level_m: float | None = None
    ullage_m: float | None = None
    percent: float | None = None
    volume_m3: float | None = None
    mass_t: Mass | None = None
    density_t_m3: Density | None = None

    @model_validator(mode="after")
    def _one_measure(self) -> Self:
        if sum(v is not None for v in (self.level_m, self.ullage_m, self.percent, self.volume_m3, self.mass_t)) != 1:
            raise ValueError("give one of level_m, ullage_m, percent, volume_m3 and mass_t")
        return self


class ClearSounding(Command):
    """Go back to a tank's gauge."""

    command = "clear-sounding"
    tank: Name


class WeightEntry(Strict):
    name: str
    mass_t: float
    x_m: float
    y_m: float = 0.0
    z_m: float


class TankEntry(Strict):
    mass_t: float = Field(ge=0)
    density_t_m3: float = Field(gt=0)
    max_free_surface: bool = False


class SideAreaEntry(Strict):
    area_m2: float = Field(ge=0)
    z_m: float


class ConditionEntry(Strict):
    """Holds whatever a condition file can."""

    name: str = ""
    water_density_t_m3: float = Field(default=1.025, ge=0.5, le=2)
    weights: list[WeightEntry] = []
    side_areas: list[SideAreaEntry] = []
    icing: float = Field(default=0.0, ge=0)
    tanks: dict[str, TankEntry] = {}


class SetCondition(Command):
    """Replace the declared weights and tank contents. Live gauges still govern their tanks."""

    command = "set-condition"
    condition: ConditionEntry


class SetWaterDensity(Command):
    """Enter the density of the water she floats in."""

    command = "set-water-density"
    density_t_m3: float = Field(ge=0.99, le=1.06)


class SetMode(Command):
    """Choose harbour or sea limits, or let her speed and rolling choose."""

    command = "set-mode"
    mode: Literal["harbour", "sea", "auto"]


class SetStabilisers(Command):
    """Say whether the stabilisers are working; while they are, rolling gives no GM."""

    command = "set-stabilisers"
    on: bool


class ResetPeaks(Command):
    """Reset the held roll peaks."""

    command = "reset-peaks"


class Calibrate(Command):
    """Set the roll radius from a known GM and the present roll period, or a period timed by hand."""

    command = "calibrate"
    gm_m: float = Field(gt=0, le=50)
    """Corrected for free surface."""
    gm_uncertainty_m: float | None = Field(default=None, ge=0, le=10)
    """The 90 % half-width; 3 % of GM if left out."""
    period_s: float | None = Field(default=None, ge=1, le=120)


class ClearCalibration(Command):
    """Go back to the vessel file's roll radius."""

    command = "clear-calibration"


class DismissLoss(Command):
    """Let go of a measured loss of GM, unaccounted mass and slowed rolling once the cause is put right or declared."""

    command = "dismiss-loss"
    reason: Name


class StartVoyage(Command):
    """Begin a named voyage in the record."""

    command = "start-voyage"
    name: Name


class ResendEvents(Command):
    """Publish recorded events again."""

    command = "resend-events"
    first: int = Field(ge=1, le=2**53)
    last: int | None = Field(default=None, ge=1, le=2**53)


class Plan(Command):
    """Run one of the officer's tools on the live condition, which it leaves as it is."""

    command = "plan"
    tool: Name
    arguments: dict[str, JsonValue] = {}


COMMANDS: dict[str, type[Command]] = {kind.command: kind for kind in Command.__subclasses__()}


class Reply(Message):
    format: int = FORMAT
    id: str | None
    """The command's id; null if it had none that could be read."""
    command: str
    ok: bool
    text: str
    data: dict[str, JsonValue] = {}
