"""The `motion`, `trends` and `history` topics, which let a display fill its plots the moment it opens."""

from datetime import datetime

from daemon.messages.alarms import Event
from daemon.messages.base import FORMAT, Message


class MotionTrace(Message):
    """The last two minutes of roll, oldest first and ending at `time`, and the latest roll spectrum."""

    format: int = FORMAT
    time: datetime
    step_s: float
    roll_deg: list[float | None]
    spectrum_period_s: list[float]
    spectrum_density: list[float]
    """In deg² per Hz."""


class TrendSeries(Message):
    """Evenly spaced values, oldest first and ending at the message's time; null where nothing was known."""

    step_s: float
    values: dict[str, list[float | None]]
    """By name: `gm_m`, `gm_calculated_m`, `gm_roll_m`, `gm_required_m`, `heel_deg`, `trim_m`, `draught_fwd_m`,
    `draught_aft_m`, `displacement_t`, `roll_amplitude_deg`, `roll_period_s`, `expected_power_kw`, `expected_rpm`,
    and in steady running `measured_power_kw`, `measured_rpm` and `added_resistance_percent`."""


class Trends(Message):
    format: int = FORMAT
    time: datetime
    hour: TrendSeries
    day: TrendSeries


class History(Message):
    """The latest events, oldest first."""

    format: int = FORMAT
    events: list[Event]
