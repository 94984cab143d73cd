"""The inclining test, shift by shift."""

import math
from itertools import accumulate, pairwise

import numpy as np

from daemon.messages.commands import Calibrate
from daemon.planning.arguments.harbour import Inclining, IncliningShift
from daemon.planning.blocks import table
from daemon.planning.figures import figures
from daemon.planning.page import Block, Chart, Curve, Finding, Offer, Text
from daemon.planning.start import Start
from daemon.planning.wording import number, percent
from physics.loading import Weight
from physics.planning import experiments
from physics.planning.experiments import BEST_HEEL_DEG, FEWEST_SHIFTS, STEADY_SPAN_S
from physics.planning.loadings import with_weights
from physics.planning.refusal import CannotPlan, Upright

_PREPARE = (
    "Slacken the moorings, land the gangway, close cross-connections and keep everyone still. "
    "The test weights must be aboard and in the displacement."
)


def answer(start: Start, arguments: Inclining) -> Finding:
    her = _her(start, arguments)
    displacement_t = arguments.displacement_t or start.upright(start.weighed).burden.displacement_t
    arguments = _with_readings(start, arguments)
    settled = arguments.model_dump(mode="json", exclude_none=True)
    moments_tm = [shift.mass_t * shift.distance_m for shift in arguments.entries]
    if not moments_tm:
        first: list[Block] = [Text(text=_PREPARE), Text(text=_next_step(start, her, displacement_t, None, []))]
        return Finding(status="info", text="Ready for the first shift", blocks=first, arguments=settled)

    slopes = [_slope(arguments, shift) for shift in arguments.entries]
    tangents = [after - before for before, after in pairwise([0.0, *slopes])]
    test = experiments.inclining(displacement_t, moments_tm, tangents)
    kg_m = her and her.body.kmt_m - her.free_surface_m - test.gm_m
    reached_tm = list(accumulate(moments_tm))
    rows = [
        [str(place), number(moment_tm, 2, "t·m", "+"), number(tangent, 5, "", "+"), number(gm_m, 3, "m")]
        for place, (moment_tm, tangent, gm_m) in enumerate(zip(moments_tm, tangents, test.each_gm_m, strict=True), 1)
    ]
    results = {
        "Displacement": number(displacement_t, 1, "t"),
        "GM, with free surface": number(test.gm_m, 3, "m"),
        "Standard error, under 3 % to accept": percent(test.error_share),
        "Free surface": number(her.free_surface_m if her else None, 3, "m"),
        "KG": number(kg_m, 3, "m"),
    }
    ends_tm = [min(0.0, *reached_tm), max(0.0, *reached_tm)]
    line = Curve(label="fit", x=ends_tm, y=[100 * end / (displacement_t * test.gm_m) for end in ends_tm])
    points = [(moment_tm, 100 * slope) for moment_tm, slope in zip(reached_tm, slopes, strict=True)]
    blocks: list[Block] = [
        *([Text(text=_next_step(start, her, displacement_t, test.gm_m, reached_tm))] if test.objections else []),
        table("<>>>", ["Shift", "Moment", "Change of tan φ", "GM"], rows),
        table("<>", ["Result", ""], results.items()),
        Chart(x_label="moment to starboard, t·m", y_label="100 tan φ", curves=[line], points=points),
    ]
    found = figures(
        accepted=not test.objections,
        **vars(test),
        displacement_t=displacement_t,
        free_surface_correction_m=her.free_surface_m if her else None,
        kg_m=kg_m,
    )
    if test.objections:
        text = f"GM {test.gm_m:.3f} m so far, NOT ACCEPTED: {'; '.join(test.objections)}"
        return Finding(status="caution", text=text, figures=found, blocks=blocks, arguments=settled)
    text = f"Accepted: GM is {test.gm_m:.3f} ± {test.gm_uncertainty_m:.3f} m"
    is_short = test.gm_m < start.gm_required_m
    text += f", UNDER her limit of {start.gm_required_m:.2f} m" * is_short
    offer, remark = _calibration(start, test, arguments.roll_period_s)
    return Finding(
        status="danger" if is_short else "info",
        text=text,
        figures=found,
        blocks=[*remark, *blocks],
        arguments=settled,
        offer=offer,
    )


def _her(start: Start, arguments: Inclining) -> Upright | None:
    """At the surveyed displacement, if one is given. With that, GM needs no loading."""
    try:
        her = start.upright(start.weighed)
        if arguments.displacement_t is None:
            return her
        burden = her.burden
        lacking = Weight("", arguments.displacement_t - burden.displacement_t, burden.lcg_m, 0.0, burden.kg_m)
        return start.upright(with_weights(start.weighed, lacking))
    except CannotPlan:
        return None


def _with_readings(start: Start, arguments: Inclining) -> Inclining:
    """The roll sensor gives the zero before the first shift, and the heel after the latest."""
    shifts = list(arguments.entries)
    unread = [place for place, shift in enumerate(shifts, 1) if not shift.given("heel_deg", "deflection_mm")]
    if unread and (start.live is None or unread != [len(shifts)]):
        raise CannotPlan(
            f"shift {unread[0]} needs heel_deg or deflection_mm; only the latest can be read by the monitor"
        )
    if unread:
        if arguments.zero_deg is None:
            raise CannotPlan("the sensor was not read before the first shift. Put the weights back and begin again")
        shifts[-1] = shifts[-1].model_copy(update={"heel_deg": _sensed_heel_deg(start)})
    elif not shifts and start.live and not arguments.given("zero_deg", "pendulum_m"):
        try:
            return arguments.model_copy(update={"zero_deg": _sensed_heel_deg(start)})
        except CannotPlan as refusal:
            start.assumptions.append(f"The roll sensor gives no zero, so readings must be typed: {refusal}.")
    return arguments.model_copy(update={"entries": shifts})


def _sensed_heel_deg(start: Start) -> float:
    assert start.live is not None
    trace = start.live.trace
    if start.live.state.listing.source != "attitude":
        raise CannotPlan("it is not reporting, or is in doubt")
    return round(experiments.settled_heel_deg(np.array(trace.roll_deg, dtype=float), trace.step_s), 3)


def _slope(arguments: Inclining, shift: IncliningShift) -> float:
    """tan φ from where she lay before the first shift."""
    if shift.heel_deg is not None:
        return math.tan(math.radians(shift.heel_deg)) - math.tan(math.radians(arguments.zero_deg or 0.0))
    if arguments.pendulum_m is None or shift.deflection_mm is None:
        raise CannotPlan("a deflection needs pendulum_m, the pendulum's length")
    return shift.deflection_mm / (1000 * arguments.pendulum_m)


def _next_step(
    start: Start, her: Upright | None, displacement_t: float, gm_m: float | None, reached_tm: list[float]
) -> str:
    """Out to starboard, back, out to port, back."""
    count = len(reached_tm)
    gm_m = gm_m or (her.gm_m if her else None)
    if count and abs(reached_tm[-1]) > 0.1 * max(map(abs, reached_tm)):
        move = f"move the weight back to {'port' if reached_tm[-1] > 0 else 'starboard'} ({-reached_tm[-1]:+.1f} t·m)"
    else:
        move = f"move weight to {'port' if count and max(reached_tm) > -min(reached_tm) else 'starboard'}"
        if gm_m is not None and gm_m > 0:
            low_tm, high_tm = (displacement_t * gm_m * math.tan(math.radians(heel)) for heel in BEST_HEEL_DEG)
            move += (
                f"; {low_tm:.0f} to {high_tm:.0f} t·m should heel her {BEST_HEEL_DEG[0]:g}° to {BEST_HEEL_DEG[1]:g}°"
            )
        elif gm_m is not None:
            raise CannotPlan("she has no GM, and must not be inclined")
    wait = f"Leave her still for {STEADY_SPAN_S:.0f} s" if start.live else "Let her settle"
    return f"Shift {count + 1} of {max(FEWEST_SHIFTS, count + 1)} or more: {move}. {wait}, then enter it."


def _calibration(start: Start, test: experiments.Inclining, period_s: float | None) -> tuple[Offer | None, list[Block]]:
    if start.state is None:
        return None, []
    roll = start.state.roll
    period_s = period_s or (roll.period_s if roll.usable else None)
    if period_s is None:
        return None, [
            Text(text=f"To calibrate, make a roll test now with gm_m={test.gm_m:.3f}, or give roll_period_s.")
        ]
    question = (
        f"Calibrate the roll radius on GM {test.gm_m:.3f} m and a roll period of {period_s:.2f} s? "
        "Every GM from rolling will rest on it."
    )
    values = figures(gm_m=test.gm_m, gm_uncertainty_m=test.gm_uncertainty_m, period_s=period_s)
    return Offer(label="Calibrate", question=question, command=Calibrate.command, arguments=values), []
