"""What the monitor carries over a restart."""

from datetime import datetime
from typing import Literal

from daemon.messages.alarms import Alarm, Event
from daemon.messages.base import Message
from daemon.messages.commands import ConditionEntry, Reply
from daemon.messages.history import Trends
from daemon.messages.measurements import Unaccounted
from daemon.messages.state import Mode

SAVED_FORMAT = 1

LossSource = Literal["roll", "inclining", "turn"]


class SavedTank(Message):
    gauged_m3: float | None = None
    sounded_m3: float | None = None
    gauged_at_sounding_m3: float | None = None
    density_t_m3: float | None = None


class Calibration(Message):
    radius_m: float
    relative_sigma: float
    draught_m: float | None = None


class HeldLoss(Message):
    source: LossSource
    loss_m: float
    sigma_m: float
    age_s: float = 0.0


class SavedFit(Message):
    """The last usable fit of her rolling. Its GM is worked out again, with the roll radius then in force."""

    period_s: float
    period_low_s: float
    period_high_s: float
    log_sigma: float
    method: Literal["resonance", "free-decay"] | None = None
    damping_ratio: float | None = None
    draught_m: float | None = None
    stiffening_m: float = 0.0
    age_s: float = 0.0
    slowed_to_s: float | None = None


class SavedDrift(Message):
    """GM from her rolling at each step of the trend, and a fall that was found in it `unseen_s` ago."""

    gm_mm: list[int] = []
    sigma_m: float = 0.0
    falling_m_h: float | None = None
    unseen_s: float = 0.0


class SavedRolling(Message):
    """Times count back from the moment of saving; angles are in hundredths of a degree."""

    step_s: float = 0.5
    roll: list[int | None] = []
    pitch: list[int | None] = []
    peak_port_deg: float = 0.0
    peak_starboard_deg: float = 0.0
    peaks_since: datetime | None = None


class SavedState(Message):
    format: int = SAVED_FORMAT
    vessel_id: str
    unix_s: float
    next_event: int = 1
    started_from: ConditionEntry | None = None
    """The condition file that the entries below were made on top of."""
    condition: ConditionEntry | None = None
    shifted_moment_tm: float = 0.0
    tanks: dict[str, SavedTank] = {}
    water_density_t_m3: float | None = None
    chosen_mode: Mode | None = None
    mode: Mode = "harbour"
    stabilisers_on: bool = False
    sensors: list[str] = []
    frozen: dict[str, tuple[float, str]] = {}
    """The value at which each frozen sensor stands, and why it is doubted."""
    shelved_for_s: dict[str, float] = {}
    transfers_expected_for_s: dict[str, float] = {}
    calibrations: list[Calibration] = []
    loss: HeldLoss | None = None
    low_fits: float = 0.0
    """How many fits in a row have shown a loss, confirmed or not."""
    fit: SavedFit | None = None
    drift: SavedDrift = SavedDrift()
    unaccounted: Unaccounted | None = None
    alarms: list[Alarm] = []
    events: list[Event] = []
    replies: list[tuple[str, Reply]] = []
    """The latest commands, each as a digest with its reply."""
    rolling: SavedRolling = SavedRolling()
    trends: Trends | None = None
