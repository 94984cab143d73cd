"""The parts of the state that come from watching the ship rather than from her loading sheet."""

from datetime import datetime
from typing import Literal

from daemon.messages.base import Message


class Measured(Message):
    """The waterplane through the draught gauges, with the waves filtered out."""

    reliable: bool = False
    reason: str | None = None
    """Why the draughts are absent or unreliable, such as being under way."""
    consistent: bool = True
    """False when she is stopped and the gauges lie on no one waterline, so that one of them must be wrong."""
    draught_fwd_m: float | None = None
    draught_mid_m: float | None = None
    draught_aft_m: float | None = None
    trim_m: float | None = None
    heel_deg: float | None = None
    sag_m: float | None = None
    """Negative when she hogs."""
    displacement_t: float | None = None
    lcg_m: float | None = None
    gauges: dict[str, float] = {}
    """The filtered draught at each live gauge."""


class Roll(Message):
    """The natural roll period and its GM, each with a 90 % interval."""

    usable: bool = False
    reason: str | None = None
    period_s: float | None = None
    period_low_s: float | None = None
    period_high_s: float | None = None
    method: str | None = None
    damping_ratio: float | None = None
    wave_period_s: float | None = None
    """The period at which the waves are met, where it shows."""
    gm_m: float | None = None
    gm_low_m: float | None = None
    gm_high_m: float | None = None
    radius_m: float | None = None
    calibrated: bool = False
    radius_source: str | None = None
    age_s: float | None = None
    """Since the last usable estimate. While `usable` is false, any figures here are that old."""
    slowed_to_s: float | None = None
    """The period seen, when it has grown far longer than her last natural one and there is no new fit yet."""


class Inclining(Message):
    """GM from the change of heel under a known moment, with its 90 % interval."""

    source: Literal["inclining", "turn"]
    gm_m: float
    gm_low_m: float
    gm_high_m: float
    moment_tm: float
    heel_change_deg: float
    age_s: float


class Unaccounted(Message):
    """Gauged less calculated displacement. The uncertainties are 90 % half-widths."""

    significant: bool
    mass_t: float
    mass_uncertainty_t: float
    gained_t: float | None = None
    """How much has come since the draughts last agreed, if that is significant. Fixed errors drop out of it."""
    gained_uncertainty_t: float | None = None
    x_m: float | None = None
    y_m: float | None = None
    z_m: float | None = None
    x_uncertainty_m: float | None = None
    y_uncertainty_m: float | None = None
    z_uncertainty_m: float | None = None
    text: str
    age_s: float = 0.0
    """Since the draughts were last reliable."""


class CrossCheck(Message):
    gm_loss_m: float = 0.0
    """How far a measurement showed GM to be under the calculated one. It stands until another shows otherwise."""
    loss_source: Literal["roll", "inclining", "turn"] | None = None
    loss_age_s: float | None = None
    gm_excess_m: float = 0.0
    """How far a measurement shows GM to be over the calculated one. It never raises the governing GM."""
    unaccounted: Unaccounted | None = None


class Listing(Message):
    """The steady heel and its likeliest cause."""

    heel_deg: float | None = None
    source: Literal["attitude", "draughts", "calculated"] | None = None
    cause: Literal["upright", "weight", "wind", "turn", "loll", "unknown"] = "unknown"
    text: str = ""


class Trend(Message):
    source: Literal["calculated", "roll", "tanks"] = "calculated"
    """Where it shows: in the calculated GM, in her rolling, or ahead if the tanks being worked go on as they are."""
    gm_rate_m_h: float
    minutes_to_limit: float | None = None
    tanks: list[str] = []
    """The tanks being worked, when it is their going on at this rate that takes GM to the limit."""


class Motion(Message):
    """What an inclinometer shows. Amplitudes and peaks are positive to both sides."""

    heel_deg: float | None = None
    pitch_deg: float | None = None
    amplitude_port_deg: float | None = None
    amplitude_starboard_deg: float | None = None
    """The latest peaks of heel to each side, from upright."""
    largest_heel_deg: float | None = None
    """The furthest she has gone over, to either side, in the last ten seconds."""
    heel_range_deg: float | None = None
    """From her least heel to her greatest in those ten seconds."""
    amplitude_deg: float | None = None
    """The largest roll about the steady heel in the last minute."""
    period_s: float | None = None
    """The period seen, which may be the waves' rather than the ship's."""
    peak_port_deg: float | None = None
    peak_starboard_deg: float | None = None
    peaks_since: datetime | None = None
    """When the held peaks were reset."""
    resonance: Literal["synchronous", "parametric"] | None = None
    stabilisers_on: bool = False
