"""Tanks and declared weights, where soundings and cargo are entered."""

from collections.abc import Callable
from functools import partial

from daemon.messages.state import DeclaredWeight, State, TankState
from tui.dashboard import orders
from tui.dashboard.desk import Desk
from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.drawing.table import Cell, Column, Table
from tui.dashboard.page import Action, Page
from tui.dashboard.pages.tank_gauges import paint_gauges
from tui.dashboard.wording import BASES, HEALTHS, UNKNOWN, across_words, figure, sided, tank_title

_ORDERS: dict[str, Callable[[TankState], tuple[float, ...]]] = {
    "as listed": lambda tank: (),
    "by loss of GM": lambda tank: (-(tank.free_surface_loss_m or 0),),
    "changing first": lambda tank: (not tank.high_level, -abs(tank.rate_t_h or 0), tank.basis != "stale"),
}


class TanksPage(Page):
    title = "Tanks"
    purpose = "Levels and rates; enter soundings and cargo weights"

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._on_weights, self._order = False, 0
        self._tanks = Table(
            Column("Tank", 19, grow=16),
            Column("Level", 8, grow=24),
            Column("%", 3, right=True),
            Column("m", 5, right=True, from_width=90),
            Column("m³", 7, right=True, from_width=120),
            Column("t", 7, right=True),
            Column("t/h", 7, right=True),
            Column("GM loss", 8, right=True),
            Column("", 8, from_width=120),
            Column(" Reading", 13),
        )
        self._weights = Table(
            Column("Weight", 16, grow=30),
            Column("t", 8, right=True),
            Column("Along, m", 9, right=True),
            Column("Height, m", 10, right=True),
            Column(" Across", 20, from_width=70),
            Column("Across", 7, right=True, below_width=70),
        )
        self._totals = Table(
            Column("Kind", 12),
            Column("Of capacity", 11, grow=20),
            Column("t", 8, right=True),
            Column("t/h", 7, right=True),
            Column("GM loss", 8, right=True),
            selectable=False,
        )

    def offered(self, state: State) -> bool:
        return state.vessel.calculates

    def actions(self, state: State) -> list[Action]:
        desk = self.desk
        if self._on_weights:
            actions = [
                Action("w", "Tanks", self._switch),
                Action("n", "New", partial(orders.set_weight, desk, state), True),
            ]
            for weight in state.weights:
                if weight.name == self._weights.chosen:
                    actions.append(Action("e", "Change", partial(orders.set_weight, desk, state, weight), True))
                    return [*actions, Action("d", "Remove", partial(orders.remove_weight, desk, weight), True)]
            return actions
        actions = [Action("w", "Weights", self._switch), Action("o", "Order", self._reorder)]
        for tank in state.tanks:
            if tank.id == self._tanks.chosen:
                actions.append(Action("e", "Sounding", partial(orders.set_sounding, desk, tank), True))
                actions.append(Action("t", "Transfer", partial(orders.expect_transfer, desk, tank), True))
                if tank.basis == "manual":
                    actions.append(Action("c", "Use gauge", partial(orders.clear_sounding, desk, tank), True))
        return actions

    def press(self, key: str) -> None:
        (self._weights if self._on_weights else self._tanks).press(key)

    def paint(self, area: Area, state: State) -> None:
        if area.width >= 170:
            rows = max(len(state.tanks) + 2, len(state.weights) + 12)
            if state.tanks and rows + 12 <= area.height:
                area, gauges = area.cut(rows, gap=1)
                paint_gauges(gauges, state.tanks)
            tanks, weights = area.columns(2, 1, gap=3)
            weights, totals = weights.cut(min(max(len(state.weights), 2) + 2, area.height - 10), gap=1)
            self._paint_totals(totals, state)
        elif len(state.tanks) + len(state.weights) + 6 <= area.height:
            tanks, weights = area.cut(len(state.tanks) + 2, gap=1)
        else:
            (self._paint_weights if self._on_weights else self._paint_tanks)(area, state)
            return
        self._paint_tanks(tanks, state)
        self._paint_weights(weights, state)
        (tanks if self._on_weights else weights).on_click(self._switch)

    def _switch(self) -> None:
        self._on_weights = not self._on_weights

    def _reorder(self) -> None:
        self._order, self._tanks.chosen = (self._order + 1) % len(_ORDERS), None

    def _paint_tanks(self, area: Area, state: State) -> None:
        name, key = list(_ORDERS.items())[self._order]
        loss_m = sum(tank.free_surface_loss_m or 0 for tank in state.tanks)
        total = (
            f"{figure(sum(tank.mass_t for tank in state.tanks), 1, 't')}, free surface costs {figure(loss_m, 3, 'm')}"
        )
        area = area.heading(f"{len(state.tanks)} tanks, {name}", total)
        if state.tanks:
            cells = partial(_tank_cells, loss_m)
            self._tanks.paint(area, sorted(state.tanks, key=key), cells, lambda tank: tank.id, not self._on_weights)
        else:
            area.notice("No tank contents are known.")

    def _paint_totals(self, area: Area, state: State) -> None:
        kinds = dict.fromkeys(tank.kind for tank in state.tanks)
        groups = [[tank for tank in state.tanks if tank.kind == kind] for kind in kinds]
        if groups:
            self._totals.paint(area.heading("Liquids"), groups, _total_cells)

    def _paint_weights(self, area: Area, state: State) -> None:
        area = area.heading("Declared weights", figure(sum(weight.mass_t for weight in state.weights), 1, "t"))
        if state.weights:
            self._weights.paint(area, state.weights, _weight_cells, lambda weight: weight.name, self._on_weights)
        else:
            area.notice("No weights are declared.")


def _tank_cells(total_loss_m: float, tank: TankState) -> list[Cell]:
    reading, reading_ink = BASES[tank.basis]
    if tank.health in ("out-of-range", "suspect") and tank.basis != "manual":
        reading, reading_ink = HEALTHS[tank.health]
    elif tank.transfer_expected and tank.basis == "live":
        reading = "live, worked"
    if tank.high_level:
        reading, reading_ink = f"HIGH, {BASES[tank.basis][0]}", Ink.ALARM
    live, loss_m = tank.basis == "live", tank.free_surface_loss_m or 0
    ink = Ink.TEXT if live else BASES[tank.basis][1]
    rate: Cell = (UNKNOWN if tank.rate_t_h is None else "·", Ink.DIM)
    if tank.rate_t_h:
        amount = figure(abs(tank.rate_t_h), 1 if abs(tank.rate_t_h) >= 1 else 2)
        rate = (f"{'▲' if tank.rate_t_h > 0 else '▼'} {amount}", Ink.TEXT if tank.transfer_expected else Ink.CAUTION)
    return [
        tank_title(tank),
        lambda area: area.bar(tank.percent / 100, Ink.ALARM if tank.high_level else Ink.ACCENT if live else ink, live),
        (figure(tank.percent, 0), ink),
        (figure(tank.level_m), ink),
        (figure(tank.volume_m3, 1), ink),
        (figure(tank.mass_t, 1), ink),
        rate,
        figure(loss_m, 3) if loss_m >= 0.0005 else (UNKNOWN if tank.free_surface_loss_m is None else "·", Ink.DIM),
        lambda area: area.bar(loss_m / total_loss_m, Ink.CAUTION) if loss_m >= 0.0005 else None,
        (f" {reading}", reading_ink),
    ]


def _total_cells(tanks: list[TankState]) -> list[Cell]:
    share = sum(tank.volume_m3 for tank in tanks) / (sum(tank.capacity_m3 for tank in tanks) or 1)
    live, rate_t_h = all(tank.basis == "live" for tank in tanks), sum(tank.rate_t_h or 0 for tank in tanks)
    return [
        tanks[0].kind.replace("-", " ").capitalize(),
        lambda area: area.bar(share, Ink.ACCENT if live else Ink.DIM, live),
        figure(sum(tank.mass_t for tank in tanks), 1),
        figure(rate_t_h, 1, signed=True) if rate_t_h else ("·" if live else UNKNOWN, Ink.DIM),
        figure(sum(tank.free_surface_loss_m or 0 for tank in tanks), 3),
    ]


def _weight_cells(weight: DeclaredWeight) -> list[Cell]:
    brief = sided(weight.y_m, 2, "", "P", "0", "S")
    return [
        weight.name,
        figure(weight.mass_t, 1),
        figure(weight.x_m),
        figure(weight.z_m),
        f" {across_words(weight.y_m)}",
        brief,
    ]
