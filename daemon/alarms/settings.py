"""The `[alarms]` table of keelwatch.toml."""

from pydantic import Field

from daemon.messages.measurements import Trend
from daemon.messages.state import Mode
from sensors.text.toml import Section

_ROLL_NOTICE = 4


class HarbourLimits(Section):
    list_deg: float = Field(default=3.0, gt=0, le=45)
    trim_m: float | None = Field(default=None, gt=0)
    """3 % of her length if left out."""
    roll_deg: float = Field(default=10.0, gt=0, le=90)
    tank_change_percent_h: float | None = Field(default=None, gt=0)
    """Of the displacement. Tanks are worked in harbour, so there is no limit there unless one is set."""


class SeaLimits(HarbourLimits):
    list_deg: float = Field(default=5.0, gt=0, le=45)
    roll_deg: float = Field(default=20.0, gt=0, le=90)
    tank_change_percent_h: float | None = Field(default=0.25, gt=0)


class AlarmSettings(Section):
    harbour: HarbourLimits = HarbourLimits()
    sea: SeaLimits = SeaLimits()
    gm_margin_m: float = Field(default=0.05, ge=0, le=5)
    gm_falling_minutes: float = Field(default=30.0, gt=0, le=24 * 60)
    unaccounted_percent: float = Field(default=1.0, gt=0, le=50)
    overdraught_m: float = Field(default=0.03, ge=0, le=2)
    parametric_roll_deg: float = Field(default=6.0, gt=0, le=45)
    synchronous_roll_deg: float = Field(default=12.0, gt=0, le=45)
    stiff_gm_m: float | None = Field(default=None, gt=0)
    """15 % of her breadth if left out."""
    under_way_kn: float = Field(default=1.5, gt=0, le=20)
    escalation_s: float = Field(default=120.0, ge=10, le=300)
    delay_s: dict[str, float] = Field(default={})
    """By alert id, in place of its own delay."""

    def notice_minutes(self, trend: Trend) -> float:
        """Rolling shows a change late, and what causes it cannot be stopped like a pump."""
        return self.gm_falling_minutes * (_ROLL_NOTICE if trend.source == "roll" else 1)

    def limits(self, mode: Mode) -> HarbourLimits:
        return self.sea if mode == "sea" else self.harbour
