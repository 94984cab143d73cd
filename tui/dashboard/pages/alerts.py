"""Every standing alert in full, and what has happened."""

from functools import partial

from daemon.messages.alarms import Alarm, Event
from daemon.messages.state import State
from tui.dashboard.alert_bar import acknowledge
from tui.dashboard.desk import Desk
from tui.dashboard.drawing.canvas import Area, wrap
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.drawing.table import Cell, Column, Table
from tui.dashboard.page import Action, Page
from tui.dashboard.wording import ALERT_STATES, PRIORITIES, TO_ACKNOWLEDGE, clock_time


class AlertsPage(Page):
    title = "Alerts"
    purpose = "Every alert with its advice, and the history"

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._on_history = False
        self._standing = Table(
            Column(" Priority", 11),
            Column("State", 12),
            Column("Since", 6),
            Column("Alert", 17),
            Column("", 10, grow=200),
        )
        self._history = Table(Column("UTC", 15), Column("Kind", 9), Column("Change", 12), Column("What", 10, grow=200))

    def actions(self, state: State) -> list[Action]:
        actions = [Action("h", "Standing alerts" if self._on_history else "History", self._switch)]
        alarm = self._chosen()
        if alarm and alarm.state in TO_ACKNOWLEDGE and not self._on_history:
            actions.append(Action("k", f"Acknowledge {alarm.title}", partial(acknowledge, self.desk, alarm), True))
        return actions

    def press(self, key: str) -> None:
        (self._history if self._on_history else self._standing).press(key)

    def paint(self, area: Area, state: State) -> None:
        if not self._on_history:
            area = self._paint_standing(area)
            area = area.part(y=int(area.height > 6))
        self._paint_history(area)
        if not self._on_history:
            area.on_click(self._switch)

    def _switch(self) -> None:
        self._on_history = not self._on_history

    def _chosen(self) -> Alarm | None:
        alarms = self.desk.watch.alarms
        return next((alarm for alarm in (alarms.alarms if alarms else []) if alarm.id == self._standing.chosen), None)

    def _paint_standing(self, area: Area) -> Area:
        alarms = self.desk.watch.alarms
        area = area.heading("Standing alerts", str(len(alarms.alarms)) if alarms and alarms.alarms else "")
        if alarms is None or not alarms.alarms:
            area.part(height=3).notice("None" if alarms else "The list of alerts is not known.")
            return area.part(y=3)
        table, rest = area.cut(min(len(alarms.alarms) + 1, area.height // 2), gap=1)
        self._standing.paint(table, alarms.alarms, _alarm_cells, lambda alarm: alarm.id)
        if alarm := self._chosen():
            detail = rest.inset(1).paragraph(alarm.text, PRIORITIES[alarm.priority][1], bold=True)
            detail = detail.paragraph(alarm.advice)
            if alarm.subjects:
                concerns = f"Concerns: {', '.join(alarm.subjects)}"
                detail.part(height=2).paragraph(concerns, Ink.DIM)
                detail = detail.part(y=min(2, len(wrap(concerns, detail.width))))
            rest = rest.part(y=rest.height - detail.height)
        return rest

    def _paint_history(self, area: Area) -> None:
        history = self.desk.watch.history
        area = area.heading("History, newest first")
        if history is None or not history.events:
            area.notice("Nothing has happened yet." if history else "No history has been received.")
            return
        table, detail = area.cut(area.height - (3 if self._on_history else 0))
        self._history.paint(
            table, history.events[::-1], _event_cells, lambda event: str(event.number), self._on_history
        )
        for event in history.events:
            if str(event.number) == self._history.chosen:
                detail.heading(f"Event {event.number}").paragraph(event.text)


def _alarm_cells(alarm: Alarm) -> list[Cell]:
    badge, ink = PRIORITIES[alarm.priority]
    state = (
        ("", ink)
        if alarm.priority == "caution"
        else (ALERT_STATES[alarm.state], ink if alarm.state in TO_ACKNOWLEDGE else Ink.DIM)
    )
    return [(f" {badge}", ink), state, (clock_time(alarm.raised, "%H:%M"), Ink.DIM), (alarm.title, ink), alarm.text]


def _event_cells(event: Event) -> list[Cell]:
    badge, ink = PRIORITIES[event.priority] if event.priority else (f"  {event.kind}", Ink.DIM)
    raised = event.state == "unacknowledged" or (event.priority == "caution" and event.state != "normal")
    state = "raised" if raised else ALERT_STATES[event.state] if event.state else ""
    time = clock_time(event.time, "%d %b %H:%M:%S")
    return [(time, Ink.DIM), (badge, ink if raised else Ink.DIM), (state, ink if raised else Ink.DIM), event.text]
