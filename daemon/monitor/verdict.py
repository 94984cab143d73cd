"""The governing GM, and the one word that the officer reads first."""

from dataclasses import dataclass

from daemon.alarms.rule import some_of
from daemon.messages.alarms import Alarm
from daemon.messages.loading import LoadingState
from daemon.messages.measurements import CrossCheck, Listing, Roll
from daemon.messages.state import Basis, GmSource, TankState, Verdict

# A lost gauge on a tank smaller than this share of the displacement cannot change the verdict.
_TELLING_TANK_SHARE = 0.005
# Rolling alone says nothing of what has been done to her since.
_ROLL_STANDS_S = 900.0


@dataclass(frozen=True)
class Governing:
    """`doubt` is why even a good figure cannot be called safe."""

    gm_m: float | None = None
    source: GmSource | None = None
    basis: Basis | None = None
    reason: str | None = None
    doubt: str | None = None


def governing_gm(
    loading: LoadingState | None,
    has_condition: bool,
    tanks: list[TankState],
    roll: Roll,
    check: CrossCheck,
    roll_sensor_fault: str | None,
) -> Governing:
    if loading is None or loading.gm_m is None:
        return _from_rolling(roll, roll_sensor_fault, loading.reason if loading else None)
    gm_m, source = round(loading.gm_m - check.gm_loss_m, 4), check.loss_source or "calculated"
    draughts_agree = check.unaccounted is not None and not check.unaccounted.significant
    if not (has_condition or draughts_agree):
        reason = "no loading condition has been entered"
        return Governing(gm_m, source, "assumed", reason, reason)
    by_basis: dict[Basis, list[TankState]] = {}
    for tank in tanks:
        by_basis.setdefault(tank.basis, []).append(tank)
    if lost := by_basis.get("stale"):
        reason = f"the contents of {some_of([tank.name for tank in lost], 2)} are not known"
        is_telling = sum(tank.capacity_m3 for tank in lost) > _TELLING_TANK_SHARE * (loading.displacement_t or 0)
        return Governing(gm_m, source, "stale", reason, reason if is_telling else None)
    if check.loss_age_s is not None and check.loss_age_s > _ROLL_STANDS_S:
        return Governing(gm_m, source, "stale", f"the loss was last measured {check.loss_age_s / 60:.0f} min ago")
    if ungauged := by_basis.get("assumed"):
        return Governing(
            gm_m, source, "assumed", f"{len(ungauged)} of {len(tanks)} tanks are as the condition gives them"
        )
    if sounded := by_basis.get("manual"):
        return Governing(gm_m, source, "manual", f"{some_of([tank.name for tank in sounded], 2)} sounded by hand")
    return Governing(gm_m, source, "live")


def _from_rolling(roll: Roll, sensor_fault: str | None, uncalculated: str | None) -> Governing:
    if roll.gm_m is None:
        reason = uncalculated or roll.reason
        return Governing(reason=reason, doubt=reason)
    if sensor_fault:
        return Governing(roll.gm_m, "roll", "stale", sensor_fault, sensor_fault)
    if not roll.usable:
        # A sudden loss is one reason for having no new fit.
        reason = f"measured {(roll.age_s or 0) / 60:.0f} min ago; now {roll.reason}"
        return Governing(roll.gm_m, "roll", "stale", reason, reason)
    if not roll.calibrated:
        reason = "the roll radius is uncalibrated"
        return Governing(roll.gm_m, "roll", "assumed", reason, reason)
    return Governing(roll.gm_m, "roll", "live", uncalculated, uncalculated)


def _danger(gm_m: float | None, required_m: float | None, loading: LoadingState | None, listing: Listing) -> str | None:
    if listing.cause == "loll":
        return "She is in loll"
    if loading and loading.outcome in ("sinks", "capsizes"):
        return f"As loaded she {loading.outcome}"
    if gm_m is not None and gm_m < (required_m or 0.0):
        short_m = (required_m or 0.0) - gm_m
        return f"GM is {short_m:.2f} m under the limit" if short_m >= 0.005 else "GM is just under the limit"
    failed = [criterion for criterion in loading.criteria if criterion.passed is False] if loading else []
    return f"Criterion not met: {failed[0].title}" if failed else None


def _doubt(
    governing: Governing, loading: LoadingState | None, check: CrossCheck, listing: Listing, list_deg: float
) -> str | None:
    if governing.doubt:
        return governing.doubt
    if loading and loading.outcome != "floating":
        return loading.reason
    if check.unaccounted and check.unaccounted.significant:
        return check.unaccounted.text
    if listing.cause == "unknown" and abs(listing.heel_deg or 0) > list_deg:
        return "her heel is not explained"
    if loading and any(criterion.passed is None for criterion in loading.criteria):
        return "some criteria are not assessed"
    return None


def _doubt_from_rolling(roll: Roll, check: CrossCheck, required_m: float | None, loss_glimpsed: bool) -> str | None:
    if roll.slowed_to_s:
        return f"her rolling has slowed from {roll.period_s:.0f} s to {roll.slowed_to_s:.0f} s"
    # Time alone does not explain a figure that was well under the calculated one when it was taken.
    stands = roll.gm_high_m is not None and (loss_glimpsed or (roll.age_s or 0) <= _ROLL_STANDS_S)
    if stands and (roll.gm_high_m or 0.0) < (required_m or 0.0) and not check.gm_loss_m:
        return f"her rolling showed a GM of only {roll.gm_m:.2f} m, which is not confirmed"
    return None


def verdict(
    governing: Governing,
    required_m: float | None,
    loading: LoadingState | None,
    roll: Roll,
    check: CrossCheck,
    listing: Listing,
    *,
    margin_m: float,
    list_deg: float,
    minutes_left: float | None,
    loss_glimpsed: bool,
    alert: Alarm | None,
) -> tuple[Verdict, str]:
    gm_m = governing.gm_m
    if danger := _danger(gm_m, required_m, loading, listing):
        return "unsafe", danger
    doubt = _doubt(governing, loading, check, listing, list_deg)
    doubt = doubt or _doubt_from_rolling(roll, check, required_m, loss_glimpsed)
    if doubt or gm_m is None or required_m is None:
        doubt = doubt or "no GM limit is set"
        return "unknown", doubt[:1].upper() + doubt[1:]
    if minutes_left is not None:
        return "marginal", f"GM is falling: at the limit in about {max(1, round(minutes_left))} min"
    if check.gm_loss_m:
        return "marginal", f"GM measures {check.gm_loss_m:.2f} m less than calculated"
    if loading is None and (roll.gm_low_m or 0.0) < required_m:
        return "marginal", "The limit lies within the measured range"
    if gm_m < required_m + margin_m:
        return "marginal", f"GM is only {gm_m - required_m:.2f} m over the limit"
    if abs(listing.heel_deg or 0) > list_deg:
        return "marginal", listing.text.rstrip(".")
    if alert:
        return "marginal", f"GM is {gm_m - required_m:.2f} m over the limit, but see {alert.title}"
    return "safe", f"GM is {gm_m - required_m:.2f} m over the limit"
