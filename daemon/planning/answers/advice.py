"""Ballast advice, step by step."""

import math

from daemon.assessment import describe_assessment
from daemon.messages.commands import ExpectTransfer
from daemon.planning.arguments import harbour
from daemon.planning.blocks import side_by_side, table
from daemon.planning.figures import figures
from daemon.planning.judging import judged, worst_of
from daemon.planning.page import Block, Finding, Offer, Row, Status, Text
from daemon.planning.start import Start
from daemon.planning.wording import heel_words, number, trim_words
from physics.loading import Loading
from physics.planning.ballast.advice import Advice, Step, Wanted, advise
from physics.planning.ballast.tanks import ballast_tanks, holds_water, is_declared_ballast
from physics.planning.loadings import percent_in
from physics.planning.refusal import CannotPlan
from physics.ship import Ship

_SIDES = {"port": -1, "starboard": 1}
# The margin aimed at, over that at which the monitor gives a warning, so that the warning clears.
_OVER_THE_WARNING_M = 0.05
_STIFF_SHARE = 0.15
_SHORT_OF = {
    "stability-only": "restores her GM margin, but NOT the trim, heel or softer GM wanted",
    "criteria-only": "brings her within her criteria, but NOT to the margin, trim or heel wanted",
    "out-of-loll": "takes her out of loll, but she STILL FAILS her criteria",
}


def answer(start: Start, arguments: harbour.Advice) -> Finding:
    ship, (loading, lying_to) = start.ship, _as_she_lies(start, arguments)
    usual_m = start.settings.gm_margin_m + _OVER_THE_WARNING_M
    margin_m = usual_m if arguments.margin_m is None else arguments.margin_m
    wanted = Wanted(margin_m, arguments.trim_m, arguments.heel_deg, arguments.max_gm_m)
    tank_ids = _workable(start, loading, arguments)
    advice = advise(ship, loading, wanted, tank_ids, lying_to)
    after = advice.steps[-1].after if advice.steps else advice.start
    status, text = _verdict(advice, start, has_tanks=bool(tank_ids))
    text = text if advice.limits.low_side is None or not advice.steps else f"She is in LOLL. {text}"
    rows = [_row(place, ship, step) for place, step in enumerate(advice.steps, 1)]
    blocks: list[Block] = [
        *_loll_warnings(advice),
        *([table("<<>>>", ["", "In this order", "Least GM", "GM after", "Heel after"], rows)] if rows else []),
        side_by_side({"Now": advice.start, **({"After": after} if rows else {})}),
        Text(text=_terms(advice)),
    ]
    stiff_m = start.settings.stiff_gm_m or _STIFF_SHARE * ship.dimensions.breadth_m
    if (after.gm_m or 0.0) > stiff_m and arguments.max_gm_m is None:
        blocks.append(Text(text=f"She is stiff. To soften her, ask for a GM of at most {stiff_m:.2f} m (max_gm_m)."))
    found = figures(
        reach=advice.reach,
        moved_t=advice.moved_t,
        steps=[_step_figures(ship, step) for step in advice.steps],
        goal=advice.goal,
        limits=advice.limits,
        before=describe_assessment(advice.start),
        after=describe_assessment(after),
    )
    return Finding(status=status, text=text, figures=found, blocks=blocks, offer=_offer(start, advice))


def _as_she_lies(start: Start, arguments: harbour.Advice) -> tuple[Loading, int | None]:
    said = _SIDES.get(arguments.low_side or "")
    listing = start.state.listing if start.state else None
    if listing is None or not listing.heel_deg or listing.source == "calculated":
        if arguments.cause == "loll" and start.upright(start.loading).gm_m > 0:
            raise CannotPlan("no heel is measured and her calculated GM is positive, so the loading must be wrong")
        return start.loading, said
    seen = int(math.copysign(1, listing.heel_deg)) if abs(listing.heel_deg) >= 1 else None
    if said and seen and said != seen:
        raise CannotPlan(f"the sensors show her lying {heel_words(listing.heel_deg)}, not to {arguments.low_side}")
    if listing.cause == "unknown" and arguments.cause is None:
        raise CannotPlan(
            f"her heel of {heel_words(listing.heel_deg)} is not explained and may be loll, which is made worse by "
            "correcting it as a list. Ask again with cause=loll, which is the safer guess, or with cause=list if a "
            "roll test has shown that she has GM"
        )
    if arguments.cause == "loll" and listing.cause != "loll":
        return start.lolling(start.weighed, listing.heel_deg), seen or said
    return start.loading, seen or said


def _workable(start: Start, loading: Loading, arguments: harbour.Advice) -> list[str]:
    ship, kept = start.ship, {*map(start.tank, arguments.keep), *start.lost_tanks}
    named = list(dict.fromkeys(map(start.tank, arguments.tanks)))
    if oily := [id for id in named if not holds_water(ship, loading, id)]:
        raise CannotPlan(f"{ship.tanks[oily[0]].name} is not for water, so it cannot be ballasted")
    ids = [id for id in named or ballast_tanks(ship) if id not in kept and holds_water(ship, loading, id)]
    if ids and not named and not is_declared_ballast(ship):
        start.assumptions.append("The vessel file marks no tank as ballast, so those for sea water are taken to be.")
    return ids


def _verdict(advice: Advice, start: Start, has_tanks: bool) -> tuple[Status, str]:
    status, words = judged(advice.steps[-1].after if advice.steps else advice.start, start.settings.gm_margin_m)
    if advice.reach == "nothing-needed":
        return status, f"No ballast need be moved for GM, trim or heel: {words}"
    if advice.reach == "none":
        why = "No safe way was found to do it with ballast" if has_tanks else "There is no ballast tank to work"
        remedy = ". Try a smaller margin, or another trim" * has_tanks
        remedy = remedy if advice.limits.keeps_criteria else ". Lower or land top weight"
        return worst_of([status, "caution"]), f"{why}. As she is, {words}{remedy}"
    work = f"{advice.moved_t:.1f} t in {len(advice.steps)} step{'s' * (len(advice.steps) > 1)}"
    if advice.reach == "all":
        return worst_of([status, "ok" if advice.limits.low_side is None else "caution"]), f"Move {work}. Then {words}"
    return worst_of([status, "caution"]), f"Moving {work} {_SHORT_OF[advice.reach]}"


def _loll_warnings(advice: Advice) -> list[Text]:
    side = advice.limits.low_side
    if side is None:
        return []
    if side == 0:
        text = "LOLL. The side she lies to is not known, so only centre tanks are filled first. Give low_side for more."
    else:
        low, high = ("starboard", "port") if side > 0 else ("port", "starboard")
        text = f"LOLL to {low}. Move NO weight to {high} until GM is restored. Her heel may grow before it eases."
    order = " Finish each step before the next, and stop if she does not answer as shown." if advice.steps else ""
    return [Text(text=text + order, status="danger")]


def _terms(advice: Advice) -> str:
    goal, limits = advice.goal, advice.limits
    gm = f"GM {goal.min_gm_m:.2f} m" if goal.margin_m is None else f"GM {goal.margin_m:.2f} m over the limit"
    gm += f" and at most {goal.max_gm_m:.2f} m" if math.isfinite(goal.max_gm_m) else ""
    trim, heel = " to ".join(map(trim_words, goal.trim_m)), " to ".join(map(heel_words, goal.heel_deg))
    kept = "every stability criterion met" if limits.keeps_criteria else f"GM at least {limits.min_gm_m:.2f} m"
    return f"Aim: {gm}; trim {trim}; heel {heel}. On the way: {kept}, heel at most {limits.max_heel_deg:.0f}°."


def _words(ship: Ship, step: Step) -> str:
    def stop(id: str) -> str:
        percent = percent_in(ship, step.loading, id)
        level_m = ship.tanks[id].geometry.fill(step.volumes_m3[id]).level_m
        to = "full" if percent > 99.9 else f"{percent:.0f} %, {level_m:.2f} m" if percent else "dry"
        return f"{_name(ship, id)} to {to}"

    if step.fills and step.empties:
        return f"Transfer {step.moved_t:.1f} t from {_name(ship, step.empties[0])} into {stop(step.fills[0])}"
    stops = [f"{stop(id)} ({mass_t:+.1f} t)" for id, mass_t in step.masses_t.items()]
    return f"{'Fill' if step.fills else 'Empty'} {' together with '.join(stops)}"


def _name(ship: Ship, tank_id: str) -> str:
    name = ship.tanks[tank_id].name
    return name if sum(tank.name == name for tank in ship.tanks.values()) == 1 else f"{name} [{tank_id}]"


def _row(place: int, ship: Ship, step: Step) -> Row:
    heel = heel_words(step.after.waterline.heel_deg if step.after.waterline else None)
    gms = number(step.least_gm_m, 2, "m"), number(step.after.gm_m, 2, "m")
    return Row(cells=[str(place), _words(ship, step), *gms, heel])


def _step_figures(ship: Ship, step: Step) -> dict[str, object]:
    waterline = step.after.waterline
    return {
        "text": _words(ship, step),
        "tanks": [
            {
                "id": id,
                "change_t": mass_t,
                "volume_m3": step.volumes_m3[id],
                "percent": percent_in(ship, step.loading, id),
            }
            for id, mass_t in step.masses_t.items()
        ],
        "moved_t": step.moved_t,
        "least_gm_m": step.least_gm_m,
        "largest_heel_deg": step.largest_heel_deg,
        "gm_m": step.after.gm_m,
        "gm_required_m": step.after.gm_required_m,
        "trim_m": waterline and waterline.trim_m,
        "heel_deg": waterline and waterline.heel_deg,
    }


def _offer(start: Start, advice: Advice) -> Offer | None:
    ids = list(dict.fromkeys(id for step in advice.steps for id in step.masses_t))
    if not (start.live and ids):
        return None
    question = f"Tell the monitor that {', '.join(ids)} will be worked in the next hour, so that this raises no alert?"
    return Offer(
        label="Expect it", question=question, command=ExpectTransfer.command, arguments=figures(tanks=ids, minutes=60)
    )
