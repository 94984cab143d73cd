"""Changes tried one after another: before, after, and the worst moment on the way."""

from dataclasses import dataclass, replace

from daemon.assessment import describe_assessment
from daemon.planning.answers.changes import Operation, operation
from daemon.planning.arguments.what_if import Lift, Lose, WhatIf
from daemon.planning.blocks import gz_chart, side_by_side, table
from daemon.planning.figures import figures
from daemon.planning.judging import judged, worst_of
from daemon.planning.page import Block, Finding, Row, Status, Text
from daemon.planning.start import Start
from daemon.planning.wording import heel_words, number
from physics.loading import Loading
from physics.planning.heeling import Heel, release
from physics.planning.loadings import with_weights
from physics.planning.passage import Moment, moments, safety
from physics.planning.refusal import CannotPlan
from physics.stability.assess import assess
from physics.stability.results import Assessment, Side

_STEPS = 12
_SAME_M = 0.002


@dataclass(frozen=True)
class _Done:
    """`swing` is how far she goes over if the load on the crane is lost."""

    text: str
    worst: Moment
    after: Moment
    swing: Heel | None = None


def answer(start: Start, arguments: WhatIf) -> Finding:
    start.upright(start.loading)
    before, margin_m = assess(start.ship, start.loading), start.settings.gm_margin_m
    done = _carry_out(start, arguments, before)
    if not done:
        status, words = judged(before, margin_m)
        found = figures(before=describe_assessment(before))
        return Finding(
            status=status,
            text=f"Nothing is changed yet: {words}",
            figures=found,
            blocks=[side_by_side({"Now": before})],
        )

    place, worst = min(enumerate(done, 1), key=lambda each: safety(each[1].worst.found))
    after = done[-1].after.found
    is_on_the_way = all(_is_worse(worst.worst.found, end) for end in (before, after))
    swings = [_swing_text(count, each.swing) for count, each in enumerate(done, 1) if each.swing]
    rows = [_row(*each, margin_m) for each in enumerate(done, 1)]
    remarks = [_remark("Afterwards", after, margin_m)]
    if is_on_the_way:
        share = worst.worst.share
        when = f"{100 * share:.0f} % through change {place}" if share < 1 else f"after change {place}"
        when = f"as change {place} begins" if share < 0.005 else when
        remarks.append(_remark(f"At the worst, {when},", worst.worst.found, margin_m))
    remarks += [swing for swing in swings if swing.status == "danger"]
    if "danger" not in (remark.status for remark in remarks):
        between = (_remark(f"After change {count}", each.after.found, margin_m) for count, each in enumerate(done, 1))
        # Overloading is no matter of GM, so the worst moment may not show it.
        remarks += [remark for remark in between if "load line" in remark.text][:1]
    status = worst_of(remark.status for remark in remarks)
    text = " ".join(remark.text for remark in sorted(remarks, key=lambda remark: remark.status != status))
    columns = {"Before": before, **({"Worst": worst.worst.found} if is_on_the_way else {}), "After": after}
    blocks: list[Block] = [
        table("<<>>", ["", "Change", "Least GM", "Heel after"], rows),
        *swings,
        side_by_side(columns),
        *gz_chart({name.lower(): found for name, found in columns.items()}, {"flooding": after.flooding_angle_deg}),
        *(Text(text=note) for note in after.notes),
    ]
    changes = [
        {"text": each.text, "gm_m": each.after.found.gm_m, "worst_gm_m": each.worst.found.gm_m, "if_lost": each.swing}
        for each in done
    ]
    found = figures(
        before=describe_assessment(before),
        after=describe_assessment(after),
        worst=describe_assessment(worst.worst.found),
        worst_change=place,
        worst_share=worst.worst.share,
        changes=changes,
    )
    return Finding(status=status, text=text, figures=found, blocks=blocks)


def _carry_out(start: Start, arguments: WhatIf, before: Assessment) -> list[_Done]:
    ship, loading, found = start.ship, start.loading, before
    done: list[_Done] = []
    hanging: Operation | None = None
    for place, change in enumerate(arguments.entries, 1):
        try:
            if not isinstance(change, Lose):
                step = operation(start, loading, change)
                passed = list(moments(ship, step.way, _STEPS, found))
                hanging = step if isinstance(change, Lift) else hanging
                swing = _if_lost(start, passed[-1], step) if step is hanging else None
                # Of equals the last is taken, so that a change that costs nothing has no worst moment.
                worst = min(reversed(passed), key=lambda moment: safety(moment.found))
                done.append(_Done(step.text, worst, passed[-1], swing))
            elif hanging is None:
                raise CannotPlan("nothing hangs on the crane; lift it first")
            else:
                left = _dropped(loading, hanging)
                lost = Moment(1.0, left, assess(ship, left, start=found))
                swing = _if_lost(start, done[-1].after, hanging)
                done.append(_Done("Lose the load", lost, lost, None if swing == done[-1].swing else swing))
                hanging = None
        except CannotPlan as refusal:
            raise CannotPlan(f"change {place} ({change.kind}): {refusal}") from None
        loading, found = done[-1].after.loading, done[-1].after.found
    return done


def _dropped(loading: Loading, lift: Operation) -> Loading:
    load = lift.way(1.0).weights[-1]
    return with_weights(loading, replace(load, mass_t=-load.mass_t))


def _if_lost(start: Start, hanging: Moment, lift: Operation) -> Heel | None:
    if hanging.found.waterline is None:
        return None
    try:
        return release(assess(start.ship, _dropped(hanging.loading, lift)), hanging.found.waterline.heel_deg)
    except CannotPlan as refusal:
        start.assumptions.append(f"Her swing if the load is lost is not known: {refusal}.")
        return None


def _is_worse(one: Assessment, other: Assessment) -> bool:
    *standing, margin_m = safety(one)
    return (*standing, margin_m + _SAME_M) < safety(other)


def _remark(when: str, found: Assessment, margin_m: float) -> Text:
    status, words = judged(found, margin_m)
    return Text(text=f"{when} {words}.", status=status)


def _swing_text(place: int, swing: Heel) -> Text:
    lost = f"If the load is lost at change {place}, she"
    if swing.dynamic_deg is None:
        return Text(text=f"{lost} capsizes to {swing.side.value}.", status="danger")
    reach = heel_words(swing.dynamic_deg if swing.side is Side.STARBOARD else -swing.dynamic_deg)
    status: Status = "info" if swing.survives else "danger"
    limit = "the end of her GZ curve" if swing.limit == "curve-end" else swing.limit
    margin = f"{abs(swing.margin_deg or 0.0):.0f}° {'short of' if swing.survives else 'beyond'} {limit}"
    return Text(text=f"{lost} swings to {reach}, {margin}.", status=status)


def _row(place: int, done: _Done, margin_m: float) -> Row:
    after = done.after.found
    cells = [number(done.worst.found.gm_m, 2, "m"), heel_words(after.waterline.heel_deg if after.waterline else None)]
    status = worst_of(judged(found, margin_m)[0] for found in (done.worst.found, after))
    return Row(cells=[str(place), done.text, *cells], status="info" if status == "ok" else status)
