"""The inclining test and the harbour roll test, with the rule that accepts them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from physics.hull.interface import Floats
from physics.planning.refusal import CannotPlan
from physics.roll.result import SIGMAS_90, PeriodEstimate

ACCEPTED_ERROR = 0.03
FEWEST_SHIFTS = 4
FEWEST_RUNS = 3
FEWEST_CYCLES = 5
BEST_HEEL_DEG = (2.0, 4.0)
# Below this a breeze or a mooring line counts; above it the metacentre has moved.
USABLE_HEEL_DEG = (1.0, 6.0)
STEADY_SPAN_S = 40.0

_STEADY_DEG = 0.05
# What no repetition shows: the weights, the displacement and the scale of the angle; a stopwatch's start and stop.
_INCLINING_BIAS = 0.015
_TIMING_BIAS = 0.005


@dataclass(frozen=True)
class Inclining:
    """GM includes the free surface. `error_share` is the standard error of the mean as a share of GM."""

    gm_m: float
    each_gm_m: tuple[float, ...]
    error_share: float | None
    gm_uncertainty_m: float | None
    largest_heel_deg: float
    objections: tuple[str, ...]


@dataclass(frozen=True)
class RollTest:
    """`error_share` is that of GM, which is twice the period's."""

    period: PeriodEstimate
    error_share: float | None
    objections: tuple[str, ...]


def inclining(displacement_t: float, moments_tm: Sequence[float], tangents: Sequence[float]) -> Inclining:
    """Each shift's own moment and the change of tan φ that it made: GM = Σ(M·tan φ)/(Δ·Σtan²φ)."""
    for number, (moment_tm, tangent) in enumerate(zip(moments_tm, tangents, strict=True), 1):
        if moment_tm * tangent <= 0:
            raise CannotPlan(
                f"at shift {number} she did not heel the way that the weight went. Both count positive to starboard, "
                "and each reading is from the same zero; otherwise she is held by her moorings or aground"
            )
    moment, slope = np.array(moments_tm), np.array(tangents)
    gm_m = float(moment @ slope / (displacement_t * slope @ slope))
    each_m = moment / (displacement_t * slope)
    error = _standard_error(each_m, gm_m)
    reached = np.cumsum(slope)
    largest_deg = math.degrees(math.atan(np.abs(reached).max()))
    least_deg, most_deg = USABLE_HEEL_DEG
    objections = {
        f"{len(moment)} of at least {FEWEST_SHIFTS} shifts are made": len(moment) < FEWEST_SHIFTS,
        "she has not been heeled to both sides": min(reached.max(), -reached.min()) < np.abs(reached).max() / 4,
        f"the largest heel is {largest_deg:.1f}°, outside {least_deg:g}° to {most_deg:g}°": not (
            least_deg <= largest_deg <= most_deg
        ),
        _scattered(error): (error or 0.0) >= ACCEPTED_ERROR,
    }
    uncertainty_m = None if error is None else SIGMAS_90 * gm_m * math.hypot(error, _INCLINING_BIAS)
    return Inclining(gm_m, tuple(each_m.tolist()), error, uncertainty_m, largest_deg, _raised(objections))


def roll_test(cycles: Sequence[float], seconds: Sequence[float]) -> RollTest:
    """Each run is the time of so many whole cycles: port, starboard and port again."""
    period_s = sum(seconds) / sum(cycles)
    error = _standard_error((np.array(cycles) / np.array(seconds)) ** 2, period_s**-2)
    sigma = math.hypot(ACCEPTED_ERROR if error is None else error / 2, _TIMING_BIAS)
    reach = math.exp(SIGMAS_90 * min(sigma, 1.0))
    objections = {
        f"{len(cycles)} of at least {FEWEST_RUNS} runs are made": len(cycles) < FEWEST_RUNS,
        f"only {sum(cycles):g} cycles are timed in all": len(cycles) >= FEWEST_RUNS
        and sum(cycles) < FEWEST_RUNS * (FEWEST_CYCLES - 2),
        _scattered(error): (error or 0.0) >= ACCEPTED_ERROR,
    }
    period = PeriodEstimate(
        True, period_s=period_s, period_low_s=period_s / reach, period_high_s=period_s * reach, log_sigma=sigma
    )
    return RollTest(period, error, _raised(objections))


def settled_heel_deg(roll_deg: Floats, step_s: float) -> float:
    """The mean of the latest readings, tapered so that a slight roll drops out. Missing ones are NaN."""
    count = round(STEADY_SPAN_S / step_s)
    recent = roll_deg[-count:]
    known = np.isfinite(recent)
    if len(recent) < count or known.mean() < 0.8:
        raise CannotPlan(f"the roll sensor has not been heard throughout the last {STEADY_SPAN_S:.0f} s")
    recent = np.interp(np.arange(count), np.flatnonzero(known), recent[known])
    taper = np.hanning(3 * count // 4)
    earlier_deg, later_deg = (np.average(part, weights=taper) for part in (recent[: len(taper)], recent[-len(taper) :]))
    # The taper hides a change in the last seconds, so those must lie within the rolling that went before.
    sway_deg = np.ptp(recent[: count // 2])
    if abs(later_deg - earlier_deg) > _STEADY_DEG or np.ptp(recent[count // 2 :]) > 2 * (sway_deg + _STEADY_DEG):
        raise CannotPlan(f"she has not settled. Leave her still for {STEADY_SPAN_S:.0f} s, then take the reading again")
    return float(later_deg)


def _standard_error(each: Floats, mean: float) -> float | None:
    count = len(each)
    return math.sqrt(((each - mean) ** 2).sum() / (count * (count - 1))) / mean if count > 1 else None


def _scattered(error: float | None) -> str:
    return f"the standard error is {100 * (error or 0.0):.1f} % of GM, and must be under {100 * ACCEPTED_ERROR:g} %"


def _raised(objections: dict[str, bool]) -> tuple[str, ...]:
    return tuple(text for text, applies in objections.items() if applies)
