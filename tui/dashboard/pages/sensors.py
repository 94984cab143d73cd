"""The health of each sensor, and of the monitor itself."""

from functools import partial

from daemon.messages.state import SensorState, State
from tui.dashboard import orders
from tui.dashboard.desk import Desk
from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.drawing.table import Cell, Column, Table
from tui.dashboard.page import Action, Page
from tui.dashboard.wording import HEALTHS, clock_time, duration, figure, sentence


class SensorsPage(Page):
    title = "Sensors"
    purpose = "The health of each sensor; shelve a faulty one"

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._table = Table(
            Column("Sensor", 22, grow=8),
            Column("Tank", 20, grow=10, from_width=138),
            Column("Source", 20, grow=10),
            Column("Health", 12),
            Column("Age", 8, right=True),
            Column("Hz", 5, right=True),
            Column("Errors", 7, right=True),
            Column("", 17, grow=60, from_width=98),
        )

    def actions(self, state: State) -> list[Action]:
        sensor = self._chosen(state)
        if sensor is None:
            return []
        actions = [Action("e", "Shelve", partial(orders.shelve, self.desk, sensor), True)]
        if sensor.shelved_until:
            actions.append(Action("u", "Take back", partial(orders.unshelve, self.desk, sensor), True))
        if sensor.health == "stale":
            actions.append(Action("f", "Forget", partial(orders.forget_sensor, self.desk, sensor), True))
        return actions

    def press(self, key: str) -> None:
        self._table.press(key)

    def paint(self, area: Area, state: State) -> None:
        faults = [f"{sentence(part)}: {fault}" for part, fault in state.faults.items()]
        faults += [f"The {topic} message {fault}." for topic, fault in self.desk.watch.unreadable.items()]
        for fault in faults:
            area = area.paragraph(f"▲ {fault}", Ink.WARNING)
        good = sum(sensor.health == "good" for sensor in state.sensors)
        totals = f"{state.rejected} inputs rejected in {duration(state.uptime_s)} of running"
        area = area.heading(f"{good} of {len(state.sensors)} sensors good", totals, Ink.DIM)
        if not state.sensors:
            area.notice("No sensor has been heard. `keelwatch discover` lists what a broker or a port carries.")
            return
        table, detail = area.cut(area.height - 2)
        sensors = sorted(state.sensors, key=lambda sensor: list(HEALTHS).index(sensor.health))
        tanks = {f"tank/{tank.id}": tank.name for tank in state.tanks}
        self._table.paint(table, sensors, partial(_sensor_cells, tanks), _name)
        if sensor := self._chosen(state):
            said = f"{sensor.id} from {sensor.source}: {_remark(sensor) or 'in use'}"
            detail.part(1, int(len(said) < detail.width)).paragraph(said, Ink.DIM)

    def _chosen(self, state: State) -> SensorState | None:
        return next((sensor for sensor in state.sensors if _name(sensor) == self._table.chosen), None)


def _name(sensor: SensorState) -> str:
    return f"{sensor.id}\n{sensor.source}"


def _remark(sensor: SensorState) -> str:
    if sensor.shelved_until:
        return f"shelved to {clock_time(sensor.shelved_until, '%H:%M on %d %b')}"
    return sensor.reason or ("" if sensor.in_use else "standing by")


def _sensor_cells(tanks: dict[str, str], sensor: SensorState) -> list[Cell]:
    health = HEALTHS[sensor.health] if sensor.in_use or sensor.health != "good" else ("standing by", Ink.DIM)
    return [
        sensor.id,
        tanks.get(sensor.id, ""),
        (sensor.source, Ink.DIM),
        ("shelved", Ink.SECOND) if sensor.shelved_until else health,
        "never" if sensor.age_s is None else duration(sensor.age_s),
        figure(sensor.rate_hz, 1),
        (str(sensor.errors), Ink.TEXT if sensor.errors else Ink.DIM),
        (f" {_remark(sensor)}", Ink.DIM),
    ]
