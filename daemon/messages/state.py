"""The `state` topic: all that the monitor knows now."""

from datetime import datetime
from typing import Literal

from daemon.messages.base import FORMAT, Message
from daemon.messages.loading import LoadingState
from daemon.messages.measurements import CrossCheck, Inclining, Listing, Measured, Motion, Roll, Trend

Mode = Literal["harbour", "sea"]
Verdict = Literal["safe", "marginal", "unknown", "unsafe"]
GmSource = Literal["calculated", "roll", "inclining", "turn"]
Basis = Literal["live", "manual", "assumed", "stale"]
Health = Literal["good", "stale", "out-of-range", "suspect", "manual"]


class VesselSummary(Message):
    id: str
    name: str
    length_pp_m: float
    breadth_m: float
    depth_m: float
    summer_draught_m: float | None = None
    calculates: bool = True
    """False for a vessel with no hull or no lightship, which has the roll monitor alone."""


class DeclaredWeight(Message):
    name: str
    mass_t: float
    x_m: float
    y_m: float
    z_m: float


class TankState(Message):
    id: str
    name: str
    kind: str
    basis: Basis
    """`live` from its gauge, `manual` from a sounding, `assumed` from the condition, `stale` when the gauge is lost."""
    level_m: float
    percent: float
    """Of the volume."""
    volume_m3: float
    capacity_m3: float
    mass_t: float
    density_t_m3: float
    rate_t_h: float | None = None
    """Positive when filling; 0 when the change is within the gauge's noise; null without a live gauge."""
    free_surface_loss_m: float | None = None
    """This tank's share of the free-surface correction."""
    high_level: bool = False
    transfer_expected: bool = False
    health: Health | None = None
    """Of its gauge; null when no gauge has reported."""


class SensorState(Message):
    id: str
    """As the topic under `sensor/`: `attitude`, `tank/305`."""
    source: str
    health: Health
    in_use: bool
    """False for a redundant sensor that stands by."""
    awaited: bool = False
    """It is stale only because its first reading since the start is not yet due."""
    reason: str | None = None
    age_s: float | None = None
    """Since the last good reading, in whole seconds; null if there has been none."""
    rate_hz: float = 0.0
    errors: int = 0
    shelved_until: datetime | None = None


class Navigation(Message):
    speed_kn: float | None = None
    """Through the water where a log is connected, otherwise over the ground."""
    heading_deg: float | None = None
    rate_of_turn_deg_min: float | None = None
    latitude_deg: float | None = None
    longitude_deg: float | None = None
    depth_m: float | None = None
    wind_speed_kn: float | None = None
    """Apparent."""
    wind_angle_deg: float | None = None
    """Where the apparent wind comes from, clockwise from the bow."""


class Water(Message):
    density_t_m3: float
    basis: Basis
    temperature_c: float | None = None


class Power(Message):
    """Expected against measured propulsion. What is not known is null, and `reason` says why."""

    speed_kn: float | None = None
    resistance_n: float | None = None
    effective_power_kw: float | None = None
    expected_power_kw: float | None = None
    """Delivered at the propeller."""
    expected_rpm: float | None = None
    measured_power_kw: float | None = None
    measured_rpm: float | None = None
    added_resistance_percent: float | None = None
    """What the measured power or revolutions imply over the expected resistance, in steady running."""
    steady: bool = False
    in_range: bool = True
    """False outside the method's stated range."""
    reason: str | None = None


class State(Message):
    format: int = FORMAT
    time: datetime
    uptime_s: float
    """Rises with every state of one run, whatever the wall clock does."""
    vessel: VesselSummary
    mode: Mode
    verdict: Verdict
    verdict_text: str
    gm_m: float | None
    """The governing GM: the calculated one, unless a trustworthy measurement is significantly lower."""
    gm_source: GmSource | None
    gm_basis: Basis | None = None
    """The weakest of the inputs that the governing GM rests on."""
    gm_reason: str | None = None
    """Why there is no GM, or why it is not wholly live."""
    gm_required_m: float | None
    loading: LoadingState | None
    """The declared loading. Its `gm_m` is the calculated GM; its GZ curve and criteria follow the governing GM."""
    measured: Measured
    roll: Roll
    inclining: Inclining | None = None
    cross_check: CrossCheck
    listing: Listing
    trend: Trend | None = None
    """Null unless GM is changing significantly."""
    motion: Motion
    navigation: Navigation
    water: Water
    power: Power | None = None
    """Null for a vessel file with no `[powering]`."""
    weights: list[DeclaredWeight]
    shifted_moment_tm: float = 0.0
    """Of the weights entered as shifted across the ship since the condition was set; positive to starboard."""
    tanks: list[TankState]
    sensors: list[SensorState]
    rejected: int = 0
    """Payloads, lines and frames that gave no reading since the start."""
    faults: dict[str, str] = {}
    """What is wrong with the monitor itself, such as a full disk, by part."""
