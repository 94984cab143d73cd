"""The harbour roll test, run by run."""

import numpy as np

from daemon.messages.base import unix_seconds
from daemon.messages.commands import Calibrate
from daemon.planning.arguments.harbour import RollRun, RollTest
from daemon.planning.blocks import table
from daemon.planning.figures import figures
from daemon.planning.page import Block, Chart, Curve, Finding, Offer, Status, Text
from daemon.planning.start import Start
from daemon.planning.wording import number, percent
from physics.crosscheck.heeling import stiffening_m
from physics.planning.experiments import FEWEST_CYCLES, FEWEST_RUNS, roll_test
from physics.planning.refusal import CannotPlan
from physics.roll.radius import MeasuredGm, calibrated_radius, gm_from_period, rough_bm_m
from physics.roll.result import PeriodEstimate
from physics.roll.track import estimate_period
from physics.stability.initial import initial_stability

_PREPARE = "Calm water, slack moorings, clear of the quay and the bottom, and no stabilisers."
_UNRELIABLE_GM_M = 0.2


def answer(start: Start, arguments: RollTest) -> Finding:
    runs = _with_readings(start, arguments.entries)
    settled = arguments.model_copy(update={"entries": runs}).model_dump(mode="json", exclude_none=True)
    if not runs:
        first: list[Block] = [Text(text=_PREPARE), _next_step(start, 0)]
        return Finding(status="info", text="Ready for the first run", blocks=first)
    periods_s = [(run.duration_s or 0.0) / run.cycles for run in runs]
    if not 1 <= min(periods_s) <= max(periods_s) <= 120:
        raise CannotPlan("a run's time over its cycles should be from 1 to 120 s; a cycle is port, starboard and port")
    test = roll_test([run.cycles for run in runs], [run.duration_s or 0.0 for run in runs])
    period_s, radius = test.period.period_s or 0.0, start.roll_radius
    measured = gm_from_period(test.period, radius)
    assert measured is not None
    stiffer_m = stiffening_m(rough_bm_m(start.ship, start.draught_m), _heel_deg(start, arguments))
    measured = measured.upright(stiffer_m)
    known = calibrated_radius(test.period, arguments.gm_m + stiffer_m) if arguments.gm_m else None
    results = {
        "Roll period": number(period_s, 2, "s"),
        "Standard error of GM, under 3 % to accept": percent(test.error_share),
        f"Roll radius ({radius.source.value.replace('-', ' ')})": number(radius.radius_m, 3, "m"),
        "GM by that radius, 9 times in 10": f"{measured.gm_low_m:.2f} to {measured.gm_high_m:.2f} m",
        **({f"Roll radius for GM {arguments.gm_m:g} m": number(known.radius_m, 3, "m")} if known else {}),
    }
    rows = [
        [str(place), str(run.cycles), number(run.duration_s, 1, "s"), number(each_s, 2, "s")]
        for place, (run, each_s) in enumerate(zip(runs, periods_s, strict=True), 1)
    ]
    mean = Curve(label="mean", x=[0, len(runs) + 1], y=[period_s, period_s])
    status, text = _verdict(start, test.period, measured, test.objections)
    blocks: list[Block] = [
        *([_next_step(start, len(runs))] if test.objections else []),
        table("<>>>", ["Run", "Cycles", "Time", "Period"], rows),
        table("<>", ["Result", ""], results.items()),
        Chart(x_label="run", y_label="period, s", curves=[mean], points=list(enumerate(periods_s, 1))),
    ]
    found = figures(
        accepted=not test.objections,
        objections=test.objections,
        period_s=period_s,
        error_share=test.error_share,
        gm_m=measured.gm_m,
        gm_low_m=measured.gm_low_m,
        gm_high_m=measured.gm_high_m,
        radius_m=radius.radius_m,
        calibrated=radius.calibrated,
        calibrated_radius_m=known.radius_m if known and not test.objections else None,
    )
    offer = None
    if start.live and known and not test.objections:
        question = (
            f"Calibrate the roll radius to {known.radius_m:.3f} m, from GM {arguments.gm_m:g} m at {period_s:.2f} s? "
            "Every GM from rolling will rest on it."
        )
        values = figures(gm_m=arguments.gm_m, gm_uncertainty_m=arguments.gm_uncertainty_m, period_s=period_s)
        offer = Offer(label="Calibrate", question=question, command=Calibrate.command, arguments=values)
    return Finding(status=status, text=text, figures=found, blocks=blocks, arguments=settled, offer=offer)


def _heel_deg(start: Start, arguments: RollTest) -> float:
    """A listing ship rolls faster than her upright GM would have it, and a lolling one as if she had some."""
    if arguments.heel_deg is not None:
        return arguments.heel_deg
    return (start.state.listing.heel_deg if start.state else None) or 0.0


def _verdict(start: Start, period: PeriodEstimate, gm: MeasuredGm, objections: tuple[str, ...]) -> tuple[Status, str]:
    if objections:
        return "caution", f"{period.period_s:.2f} s so far, NOT ACCEPTED: {'; '.join(objections)}"
    text = f"Accepted: she rolls in {period.period_s:.2f} s, for a GM of {gm.gm_m:.2f} m"
    if gm.gm_m < start.gm_required_m:
        return "danger", f"{text}, UNDER her limit of {start.gm_required_m:.2f} m"
    if not gm.calibrated:
        return "caution", f"{text}; but the roll radius is uncalibrated, so that may be far out"
    if gm.gm_low_m < max(_UNRELIABLE_GM_M, start.gm_required_m):
        return "caution", f"{text}, which is too low for this test to show that she has enough"
    found = initial_stability(start.ship, start.known_declared) if start.known_declared else None
    if found and found.gm_m is not None and gm.gm_high_m < found.gm_m:
        return "caution", f"{text}, which is less than the calculated {found.gm_m:.2f} m"
    return "info", text


def _with_readings(start: Start, runs: list[RollRun]) -> list[RollRun]:
    untimed = [place for place, run in enumerate(runs, 1) if run.duration_s is None]
    if not untimed:
        return runs
    if start.live is None or untimed != [len(runs)]:
        raise CannotPlan(f"run {untimed[0]} needs duration_s; only the latest can be timed by the monitor")
    trace = start.live.trace
    if start.live.state.listing.source != "attitude" or start.live.state.motion.stabilisers_on:
        raise CannotPlan("the roll sensor is not reporting or is in doubt, or the stabilisers are on")
    roll_deg = np.array(trace.roll_deg, dtype=float)
    time_s = unix_seconds(trace.time) + trace.step_s * np.arange(1 - len(roll_deg), 1)
    # Rolling that has served for one run must not pass for another.
    fresh = time_s > max((run.ended_at_s or 0.0 for run in runs), default=0.0)
    estimate = estimate_period(time_s[fresh], roll_deg[fresh])
    if estimate.method != "free-decay" or estimate.period_s is None or None in (estimate.start_s, estimate.end_s):
        raise CannotPlan("the sensor has seen no fresh roll dying away. Roll her to 2° or more, let go, and wait")
    cycles = max(round(((estimate.end_s or 0.0) - (estimate.start_s or 0.0)) / estimate.period_s), 1)
    timed = RollRun(cycles=cycles, duration_s=round(cycles * estimate.period_s, 2), ended_at_s=float(time_s[-1]))
    return [*runs[:-1], timed]


def _next_step(start: Start, count: int) -> Text:
    timing = "then enter the run; the sensor times it" if start.live else "time them, and enter the run"
    return Text(
        text=f"Run {count + 1} of {max(FEWEST_RUNS, count + 1)} or more: set her rolling by swinging a weight or by "
        f"people crossing the deck, then stop. Let her roll freely for {FEWEST_CYCLES} whole cycles, {timing}."
    )
