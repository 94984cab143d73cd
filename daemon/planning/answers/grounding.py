"""Aground: the reaction, the falling tide, and ways to float her."""

from collections.abc import Iterator
from typing import NamedTuple

from daemon.planning.arguments.peril import Grounding
from daemon.planning.blocks import table
from daemon.planning.figures import figures
from daemon.planning.judging import judged
from daemon.planning.page import Block, Finding, Row, Status, Text
from daemon.planning.start import Start
from daemon.planning.wording import number, trim_words
from physics.hull.interface import NoAnswer, Waterline
from physics.planning import grounding
from physics.planning.grounding import Aground
from physics.planning.refusal import CannotPlan, Upright
from physics.stability.assess import assess

# Draughts are not read closer than this, so a smaller rise shows nothing.
_READ_M = 0.02
_CLEARANCE_M = 0.05
_END_SHARE = 0.1
_USUAL_FALL_M = 1.0
_SOUND_FIRST = "Sound every tank and bilge before floating her: a holed ship may sink once she is off."


class _Way(NamedTuple):
    text: str
    mass_t: float
    gm_m: float | None
    trim_m: float | None
    status: Status


def answer(start: Start, arguments: Grounding) -> Finding:
    her, size = start.upright(start.loading_aground), start.ship.dimensions
    now = grounding.aground(her, _waterline(start, arguments))
    least_t = _READ_M * her.burden.water_density_t_m3 * her.body.waterplane_area_m2
    if now.reaction_t < least_t:
        text = "The draughts show no ground reaction"
        if now.reaction_t < -least_t:
            text = f"She lies {-now.reaction_t:.0f} t DEEPER than her loading allows: she may be flooding"
        status: Status = "danger" if now.reaction_t < -least_t else "info"
        return Finding(status=status, text=text, figures=figures(aground=False, reaction_t=now.reaction_t))
    x_m, y_m = grounding.contact_m(her, now)
    if not -_END_SHARE <= x_m / size.length_pp_m <= 1 + _END_SHARE:
        raise CannotPlan(
            f"these draughts put a reaction of {now.reaction_t:.0f} t at x {x_m:.0f} m, which is off the ship. "
            "The draughts or the loading are wrong, or she is flooding"
        )
    x_m = min(max(x_m, 0.0), size.length_pp_m)
    lost_m, reach_m = grounding.fall_to_lose_gm_m(her, now, x_m)
    fall_m = arguments.fall_m or _USUAL_FALL_M
    falls = {step * fall_m / 4: _after(her, now, x_m, step * fall_m / 4) for step in range(1, 5)}
    depth_m = grounding.draught_at_m(now.waterline, x_m, size.length_pp_m) + arguments.rise_m - _CLEARANCE_M
    floats = grounding.draught_at_m(her.body.waterline, x_m, size.length_pp_m) <= depth_m
    ways = [] if floats else list(_ways(start, x_m, depth_m))
    status, text = _verdict(start, now, x_m, lost_m, falls[fall_m] if arguments.fall_m else now)
    facts = {
        "Ground reaction": number(now.reaction_t, 0, "t"),
        "From the aft perpendicular": number(x_m, 1, "m"),
        "To starboard, by her heel": number(y_m if abs(y_m) <= size.breadth_m / 2 else None, 1, "m"),
        "GM afloat": number(her.gm_m, 2, "m"),
        "GM lost to the reaction": number(now.gm_loss_m, 2, "m"),
        "GM aground": number(now.gm_m, 2, "m"),
        "Fall of tide that leaves no GM": f"over {reach_m:.2f} m" if lost_m is None else number(lost_m, 2, "m"),
    }
    blocks: list[Block] = [
        table("<>", ["Aground", ""], facts.items()),
        table("<>>>", ["Tide falls", "Reaction", "GM", "Trim"], (_tide_row(*each) for each in falls.items())),
        _refloating(ways, floats, arguments.rise_m),
        Text(text=_SOUND_FIRST, status="caution"),
    ]
    found = figures(
        aground=True,
        reaction_t=now.reaction_t,
        x_m=x_m,
        y_m=y_m if abs(y_m) <= size.breadth_m / 2 else None,
        gm_afloat_m=her.gm_m,
        gm_loss_m=now.gm_loss_m,
        gm_m=now.gm_m,
        fall_to_lose_gm_m=lost_m,
        tide=[
            {"fall_m": fall, "reaction_t": then and then.reaction_t, "gm_m": then and then.gm_m}
            for fall, then in falls.items()
        ],
        floats_on_the_tide=floats,
        ways_to_float=ways,
    )
    return Finding(status=status, text=text, figures=found, blocks=blocks)


def _waterline(start: Start, arguments: Grounding) -> Waterline:
    fwd_m, aft_m, heel_deg, state = arguments.draught_fwd_m, arguments.draught_aft_m, arguments.heel_deg, start.state
    if fwd_m is None and state and state.measured.reliable:
        fwd_m, aft_m = state.measured.draught_fwd_m, state.measured.draught_aft_m
    if fwd_m is None or aft_m is None:
        reason = f"the gauges cannot be used ({state.measured.reason or 'no trim'}), so " if state else ""
        raise CannotPlan(f"{reason}give draught_fwd_m and draught_aft_m as she lies now")
    if heel_deg is None and state and state.listing.source != "calculated":
        heel_deg = state.listing.heel_deg
    return Waterline((fwd_m + aft_m) / 2, fwd_m - aft_m, heel_deg or 0.0)


def _after(her: Upright, now: Aground, x_m: float, fall_m: float) -> Aground | None:
    try:
        return grounding.after_fall(her, now, x_m, fall_m)
    except (NoAnswer, CannotPlan):
        return None


def _verdict(
    start: Start, now: Aground, x_m: float, lost_m: float | None, lowest: Aground | None
) -> tuple[Status, str]:
    text = f"The ground bears {now.reaction_t:.0f} t at x {x_m:.1f} m, and GM is {now.gm_m:.2f} m"
    if now.gm_m <= 0:
        return "danger", f"{text}: she may fall over"
    is_short = lowest is None or lowest.gm_m < start.gm_required_m
    if lowest is None:
        text += "; at low water she is beyond calculation"
    elif lowest is not now:
        text += f"; at low water {lowest.gm_m:.2f} m"
    text += ", under her limit" * (is_short and lowest is not None)
    text += "" if lost_m is None else f". A fall of {lost_m:.2f} m leaves her none"
    return "danger" if is_short else "caution", text


def _ways(start: Start, x_m: float, depth_m: float) -> Iterator[_Way]:
    length_m = start.ship.dimensions.length_pp_m
    near_m = min(max(x_m, _END_SHARE * length_m), (1 - _END_SHARE) * length_m)
    far_m = length_m * (_END_SHARE if x_m > length_m / 2 else 1 - _END_SHARE)
    for text, from_m, to_m in (
        (f"Discharge at x {near_m:.0f} m", near_m, None),
        (f"Shift from x {near_m:.0f} m to x {far_m:.0f} m", near_m, far_m),
        (f"Load at x {far_m:.0f} m", None, far_m),
    ):
        if found := grounding.floated_by(start.ship, start.loading_aground, x_m, depth_m, from_m, to_m):
            afloat = assess(start.ship, found[1])
            trim_m = afloat.waterline.trim_m if afloat.waterline else None
            yield _Way(text, found[0], afloat.gm_m, trim_m, judged(afloat, start.settings.gm_margin_m)[0])


def _tide_row(fall_m: float, then: Aground | None) -> Row:
    if then is None:
        return Row(cells=[number(fall_m, 2, "m"), "", "", "beyond calculation"], status="danger")
    cells = [number(then.reaction_t, 0, "t"), number(then.gm_m, 2, "m"), trim_words(then.waterline.trim_m)]
    return Row(cells=[number(fall_m, 2, "m"), *cells], status="danger" if then.gm_m <= 0 else "info")


def _refloating(ways: list[_Way], floats: bool, rise_m: float) -> Block:
    if not ways:
        return Text(text=f"A rise of {rise_m:g} m floats her." if floats else "No weight that she can move floats her.")
    rows = (
        Row(
            cells=[
                text,
                number(mass_t, 0, "t"),
                number(gm_m, 2, "m"),
                trim_words(trim_m),
                "UNSAFE" * (status == "danger"),
            ],
            status="info" if status == "ok" else status,
        )
        for text, mass_t, gm_m, trim_m, status in ways
    )
    heading = f"To float her after a rise of {rise_m:g} m" if rise_m else "To float her now, one of"
    return table("<>>><", [heading, "Mass", "GM then", "Trim then", ""], rows)
