"""How values are put into words, the same on every page. Each meaning has a word or a sign as well as an ink."""

import math
from datetime import UTC, datetime

from daemon.messages.alarms import AlertState, Priority
from daemon.messages.state import Basis, GmSource, Health, State, TankState, Verdict
from tui.dashboard.drawing.palettes import Ink

UNKNOWN = "--"

VERDICTS: dict[Verdict, Ink] = {"unsafe": Ink.ALARM, "unknown": Ink.WARNING, "marginal": Ink.CAUTION, "safe": Ink.GOOD}
"""The worst first."""
PRIORITIES: dict[Priority, tuple[str, Ink]] = {
    "alarm": ("▲ ALARM", Ink.ALARM),
    "warning": ("• WARNING", Ink.WARNING),
    "caution": ("■ CAUTION", Ink.CAUTION),
}
ALERT_STATES: dict[AlertState, str] = {
    "unacknowledged": "NEW",
    "silenced": "silenced",
    "acknowledged": "acknowledged",
    "transferred": "transferred",
    "rectified": "cleared",
    "normal": "normal",
}
TO_ACKNOWLEDGE = ("unacknowledged", "silenced", "rectified")
BASES: dict[Basis, tuple[str, Ink]] = {
    "live": ("live", Ink.GOOD),
    "manual": ("manual", Ink.SECOND),
    "assumed": ("assumed", Ink.DIM),
    "stale": ("STALE", Ink.WARNING),
}
HEALTHS: dict[Health, tuple[str, Ink]] = {
    "stale": ("STALE", Ink.WARNING),
    "out-of-range": ("OUT OF RANGE", Ink.WARNING),
    "suspect": ("SUSPECT", Ink.CAUTION),
    "manual": ("manual", Ink.SECOND),
    "good": ("good", Ink.GOOD),
}
"""The worst first."""
GM_SOURCES: dict[GmSource, str] = {
    "calculated": "calculated",
    "roll": "from rolling",
    "inclining": "from inclining",
    "turn": "from a turn",
}


def figure(value: float | None, places: int = 2, unit: str = "", signed: bool = False) -> str:
    if value is None or not math.isfinite(value):
        return UNKNOWN
    number = f"{value:{'+' if signed else ''}z,.{places}f}".replace(",", " ")
    return f"{number}{unit}" if unit in ("", "°") else f"{number} {unit}"


def sided(value: float | None, places: int, unit: str, negative: str, zero: str, positive: str) -> str:
    if value is None or not math.isfinite(value):
        return UNKNOWN
    if not round(value, places):
        return zero
    return f"{figure(abs(value), places, unit)} {positive if value > 0 else negative}"


def heel_words(heel_deg: float | None) -> str:
    return sided(heel_deg, 1, "°", "to port", "upright", "to starboard")


def trim_words(trim_m: float | None) -> str:
    return sided(trim_m, 2, "m", "by the stern", "even keel", "by the head")


def across_words(y_m: float | None) -> str:
    return sided(y_m, 2, "m", "to port", "on the centreline", "to starboard")


def duration(seconds: float | None) -> str:
    if seconds is None or not math.isfinite(seconds):
        return UNKNOWN
    for limit_s, unit_s, unit in ((100, 1, "s"), (6000, 60, "min"), (172_800, 3600, "h")):
        if seconds < limit_s:
            return f"{max(seconds, 0) / unit_s:.0f} {unit}"
    return f"{seconds / 86_400:.0f} days"


def clock_time(time: datetime, pattern: str = "%H:%M:%S") -> str:
    return (time.astimezone(UTC) if time.tzinfo else time).strftime(pattern)


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def tank_title(tank: TankState) -> str:
    """An id that is a number is what the crew calls it; any other only repeats the name."""
    return f"{tank.id} {tank.name}" if tank.id[:1].isdigit() and not tank.name.startswith(tank.id) else tank.name


def verdict_word(verdict: Verdict, gm_m: float | None) -> str:
    """Beside a figure, "unknown" would read as a contradiction."""
    return "IN DOUBT" if verdict == "unknown" and gm_m is not None else verdict.upper()


def gm_figure(gm_m: float | None, required_m: float | None, unit: str = "") -> str:
    """A GM under the limit is never rounded up to it."""
    if gm_m is not None and required_m is not None and gm_m < required_m and figure(gm_m) == figure(required_m):
        gm_m = round(required_m, 2) - 0.01
    return figure(gm_m, 2, unit)


def trend_words(state: State) -> tuple[str, str, Ink]:
    """An arrow, if GM is changing, and the words."""
    trend = state.trend
    if trend is None:
        return "", ("" if state.gm_m is None else "No clear trend"), Ink.DIM
    rate = figure(abs(trend.gm_rate_m_h), 2, "m/h")
    if trend.gm_rate_m_h >= 0:
        return "↑", f"Rising {rate}", Ink.TEXT
    minutes = None if "falling" in state.verdict_text else trend.minutes_to_limit
    limit = f", limit in {duration(60 * minutes)}" if minutes else ""
    return "↓", f"FALLING {rate}{limit}", Ink.WARNING


def limit_words(state: State) -> str:
    bound = state.loading.gm_required_bound if state.loading else "complete"
    if bound == "unattainable":
        return "no GM is enough"
    if state.gm_required_m is None:
        return "limit not known"
    return f"limit {figure(state.gm_required_m, 2, 'm')}" + (" or more" if bound == "at-least" else "")
