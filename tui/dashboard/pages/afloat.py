"""How she floats: the stern view and the side view, with their figures."""

from dataclasses import dataclass

from daemon.messages.state import State
from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.drawing.ship import paint_side, paint_stern
from tui.dashboard.wording import figure, heel_words, trim_words

_USUAL_IMMERSION = 0.6
_CAUSES = {"weight": "list", "wind": "wind", "turn": "turning", "loll": "LOLL"}


@dataclass(frozen=True)
class Draughts:
    aft_m: float
    fwd_m: float
    source: str


def draughts_of(state: State) -> Draughts | None:
    """The gauges when they can be believed, else the calculation, else the gauges with a warning."""
    for view, source, usable in (
        (state.measured, "gauged", state.measured.reliable),
        (state.loading, "calculated", True),
        (state.measured, "UNRELIABLE", True),
    ):
        if usable and view and view.draught_aft_m is not None and view.draught_fwd_m is not None:
            return Draughts(view.draught_aft_m, view.draught_fwd_m, source)
    return None


def immersion_of(state: State) -> float:
    draughts = draughts_of(state)
    return (draughts.aft_m + draughts.fwd_m) / 2 / state.vessel.depth_m if draughts else _USUAL_IMMERSION


def paint_stern_view(area: Area, state: State, heel_deg: float | None) -> None:
    """With the heel in words on the last row."""
    picture, caption = area.cut(area.height - 1)
    if heel_deg is None:
        area.notice("Heel is not known")
        return
    paint_stern(picture, heel_deg, immersion_of(state))
    picture.text(0, 0, "Port" if area.width > 22 else "P", Ink.DIM)
    picture.right(0, "Stbd" if area.width > 22 else "S", Ink.DIM)
    caption.centre(0, heel_words(heel_deg), bold=True)


def paint_heel(area: Area, state: State) -> None:
    listing = state.listing
    note = (
        "calculated" if listing.source == "calculated" and listing.cause != "loll" else _CAUSES.get(listing.cause, "")
    )
    ink = Ink.ALARM if listing.cause == "loll" else Ink.DIM
    paint_stern_view(area.heading("Heel", note, ink), state, listing.heel_deg)


def paint_trim(area: Area, state: State) -> None:
    draughts = draughts_of(state)
    if draughts is None:
        area.heading("Draughts").notice("Draughts are not known")
        return
    area = area.heading("Draughts", draughts.source, Ink.WARNING if draughts.source.isupper() else Ink.DIM)
    picture, caption = area.cut(area.height - 1)
    trim_m = draughts.fwd_m - draughts.aft_m
    paint_side(picture, trim_m / state.vessel.depth_m, immersion_of(state))
    aft, fwd = figure(draughts.aft_m, 2, "m"), figure(draughts.fwd_m, 2, "m")
    if area.width >= 48:
        aft, fwd = f"Aft {aft}", f"Fwd {fwd}"
    caption.text(0, 0, aft, bold=True)
    caption.right(0, fwd, bold=True)
    caption.centre(0, trim_words(trim_m))
