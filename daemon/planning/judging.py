"""The status that a result deserves."""

from collections.abc import Iterable

from daemon.planning.page import Status
from physics.stability.immersion import is_overloaded
from physics.stability.results import Assessment, Bound


def judged(found: Assessment, margin_m: float) -> tuple[Status, str]:
    """How she stands, in a clause."""
    if found.waterline is None or found.gm_m is None:
        return "danger", (found.reason or "she cannot be calculated").rstrip(".")
    if found.loll:
        return "danger", f"GM is {found.gm_m:.2f} m and she lolls"
    if failed := [verdict.title for verdict in found.criteria if verdict.passed is False]:
        return "danger", f"she fails {len(failed)} of her criteria: {failed[0]}" + (", …" if failed[1:] else "")
    if is_overloaded(found.load_line_margin_m):
        return "danger", f"the load line is {-(found.load_line_margin_m or 0.0):.2f} m under water"
    if not found.passed or found.gm_required_m is None or found.required.bound is not Bound.COMPLETE:
        return "caution", f"GM is {found.gm_m:.2f} m, but her criteria cannot all be assessed"
    spare_m = found.gm_m - found.gm_required_m
    if spare_m < margin_m:
        return "caution", f"GM is only {spare_m:.2f} m over the limit"
    return "ok", f"GM is {spare_m:.2f} m over the limit"


def worst_of(statuses: Iterable[Status]) -> Status:
    order: tuple[Status, ...] = ("info", "ok", "caution", "danger")
    return max(statuses, key=order.index, default="info")
