"""The top alert, which nothing ever covers, and what the display says when it hears nothing."""

from collections.abc import Callable
from functools import partial

from daemon.messages.alarms import Alarm
from daemon.messages.commands import Acknowledge, Silence
from tui.dashboard.desk import Desk
from tui.dashboard.drawing.canvas import Area, Canvas
from tui.dashboard.drawing.large import paint_word
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.page import order
from tui.dashboard.wording import ALERT_STATES, PRIORITIES, TO_ACKNOWLEDGE, clock_time, duration


def acknowledge(desk: Desk, alarm: Alarm) -> None:
    desk.send(order(Acknowledge, alarm=alarm.id))


def silence(desk: Desk) -> None:
    if desk.read_only or not desk.live:
        desk.bell.silence(desk.clock())
        desk.say("This display is silenced for 30 s.")
    else:
        desk.send(order(Silence))


def alert_rows(room: Area, desk: Desk) -> int:
    """Two, or all there are if the top alert needs them."""
    trial = Canvas(room.width, room.height, room.plain)
    paint_alert_bar(trial.area, desk)
    return room.height if room.height and "".join(trial.glyphs[-1]).strip() else 2


def paint_alert_bar(area: Area, desk: Desk) -> None:
    area.fill(Ink.PANEL)
    if desk.lost:
        _paint_loss(area, desk)
    elif not desk.live:
        area.text(1, 0, f"NOT LIVE  {_cause(desk)}", Ink.CAUTION, bold=True)
    elif desk.in_fleet:
        area.text(1, 0, "Worst first. Each line is only as new as its age.", Ink.DIM)
    elif desk.listening_only and (desk.watch.alarms is None or desk.watch.summary_is_newer):
        area.text(1, 0, "Only what she last sent ashore is known.", Ink.DIM)
    elif (alarms := desk.watch.alarms) is None:
        problem = desk.watch.unreadable.get("alarms", "has not been received")
        area.text(1, 0, f"■ ALERTS UNKNOWN  The list {problem}.", Ink.CAUTION, bold=True)
    elif alarms.alarms:
        _paint_alert(area, desk, alarms.alarms[0], len(alarms.alarms) - 1, desk.sound is not None)
    elif desk.listening_only:
        area.text(1, 0, "No alerts when last heard", Ink.DIM)
    else:
        area.text(1, 0, "✓ No alerts", Ink.DIM)


def paint_loss_notice(area: Area, desk: Desk) -> None:
    """Over the whole page, until acknowledged."""
    inside = area.box("", Ink.ALARM)
    inside = inside.middle(inside.width, min(inside.height, 15 if inside.width < 120 else 18))
    word = paint_word(inside.part(y=1, height=inside.height - 7), "NO DATA", Ink.ALARM, centred=True)
    rest = inside.part(y=word.height + 2)
    rest.part(height=rest.height - 3).notice(_cause(desk), Ink.TEXT)
    rest.centre(rest.height - 2, "Nothing is live, and no alert can reach this display.", Ink.DIM)
    rest.centre(rest.height - 1, "Check that the monitor is running, then the broker and the network.", Ink.DIM)


def _paint_loss(area: Area, desk: Desk) -> None:
    new = not desk.loss_acknowledged
    ink, rest = _badge(area, desk, "▲ NO DATA", Ink.ALARM, new)
    if new:
        rest = _buttons(rest, desk, partial(setattr, desk, "loss_acknowledged", True), sounding=True)
    state = desk.watch.state
    if state and not desk.in_fleet:
        rest.text(0, 0, f"since {clock_time(state.time, '%Y-%m-%d %H:%M:%S')} UTC", ink, bold=True)
    area.inset(1).text(0, 1, _cause(desk), ink)


def _cause(desk: Desk) -> str:
    watch = desk.watch
    quiet = "" if watch.quiet_s is None else f" Last heard {duration(watch.quiet_s)} ago."
    if desk.link_problem:
        return f"{desk.link_problem.rstrip('.')}.{quiet}"
    if problem := watch.unreadable.get("state"):
        return f"The monitor's state {problem}.{quiet}"
    if watch.offline:
        return f"The monitor has stopped.{quiet}"
    if desk.lost and watch.state is None:
        return "No monitor has been heard on this broker. Check --broker and --vessel."
    return f"The monitor is silent.{quiet}" if desk.lost else "Waiting for the monitor."


def _paint_alert(area: Area, desk: Desk, alarm: Alarm, others: int, sounding: bool) -> None:
    badge, colour = PRIORITIES[alarm.priority]
    ink, rest = _badge(area, desk, badge, colour, alarm.state in ("unacknowledged", "silenced"))
    can_acknowledge = alarm.state in TO_ACKNOWLEDGE and not (desk.read_only or desk.listening_only)
    rest = _buttons(rest, desk, partial(acknowledge, desk, alarm) if can_acknowledge else None, sounding)
    if others:
        rest = rest.right(0, f" +{others} more ", ink, bold=True)
    x = rest.text(0, 0, alarm.title, ink, bold=True)
    if alarm.state != "unacknowledged" and alarm.priority != "caution":
        x = rest.text(x + 1, 0, f"({ALERT_STATES[alarm.state]})", ink)
    below = area.part(1, 1, area.width - 2)
    if area.measure(alarm.text) <= rest.width - x - 2:
        rest.text(x + 2, 0, alarm.text, ink)
        below.paragraph(alarm.advice, ink)
    else:
        below.paragraph(f"{alarm.text} {alarm.advice}", ink)


def _badge(area: Area, desk: Desk, badge: str, colour: Ink, new: bool) -> tuple[Ink, Area]:
    """A new alert fills the bar, and its badge flashes once a second. Returns the ink and the room for text."""
    ink = colour if not new else Ink.ON_ALARM if colour == Ink.ALARM else Ink.GROUND
    if new:
        area.fill(colour)
    dark = new and desk.clock() % 1 >= 0.5
    x = area.text(0, 0, f" {badge} ", colour if dark else ink, Ink.GROUND if dark else None, bold=True)
    return ink, area.part(x + 1, height=1)


def _buttons(area: Area, desk: Desk, on_acknowledge: Callable[[], object] | None, sounding: bool) -> Area:
    buttons = [("a", "Acknowledge", on_acknowledge)] if on_acknowledge else []
    if sounding:
        buttons.append(("s", "Silence", partial(silence, desk)))
    start = x = area.width - sum(len(label) + 5 for _, label, _ in buttons)
    for key, label, run in buttons:
        x = area.button(x, 0, key, label, run)
    return area.part(width=start - 1)
