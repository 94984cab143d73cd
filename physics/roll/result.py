"""What a record of rolling tells of the natural period, or why it tells nothing."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

# A 90 % interval reaches this many standard deviations to each side.
SIGMAS_90 = 1.645


class Refusal(StrEnum):
    TOO_SHORT = "too-short"
    TOO_SPARSE = "too-sparse"
    CONSTANT = "constant"
    TOO_CALM = "too-calm"
    FORCED = "forced"
    NO_RESONANCE = "no-resonance"
    AMBIGUOUS = "ambiguous"
    STABILISERS = "stabilisers"


_REASONS = {
    Refusal.TOO_SHORT: "too short: about 20 roll cycles are needed",
    Refusal.TOO_SPARSE: "too few readings: about one a second is needed",
    Refusal.CONSTANT: "the roll reading does not change",
    Refusal.TOO_CALM: "too calm: the ship hardly rolls",
    Refusal.FORCED: "forced by the waves: the ship rolls at their period, not her own",
    Refusal.NO_RESONANCE: "no resonance: the record looks like noise",
    Refusal.AMBIGUOUS: "the waves hide the natural period: very different periods fit the record",
    Refusal.STABILISERS: "stabilisers on: they change the roll",
}


@dataclass(frozen=True)
class PeriodEstimate:
    """The natural period of small rolls with its 90 % interval. `log_sigma` is the standard deviation of ln T.

    `start_s` and `end_s` bound the part of the record that was used. The spectrum is for display, and peaks at 1.
    """

    usable: bool
    refusal: Refusal | None = None
    reason: str | None = None
    period_s: float | None = None
    period_low_s: float | None = None
    period_high_s: float | None = None
    log_sigma: float | None = None
    method: Literal["resonance", "free-decay"] | None = None
    damping_ratio: float | None = None
    start_s: float | None = None
    end_s: float | None = None
    roll_rms_deg: float | None = None
    mean_heel_deg: float | None = None
    encounter_period_s: float | None = None
    spectrum_period_s: tuple[float, ...] = ()
    spectrum_density: tuple[float, ...] = ()


def refused(refusal: Refusal) -> PeriodEstimate:
    return PeriodEstimate(usable=False, refusal=refusal, reason=_REASONS[refusal])
