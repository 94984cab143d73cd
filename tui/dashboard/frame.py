"""One whole screen: the heading, the top alert, the page, its buttons and the tabs."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from daemon.messages.state import State
from tui.dashboard.alert_bar import alert_rows, paint_alert_bar, paint_loss_notice, silence
from tui.dashboard.desk import Desk
from tui.dashboard.dialogs.form import Form
from tui.dashboard.dialogs.help import Help
from tui.dashboard.dialogs.menu import Menu
from tui.dashboard.drawing.canvas import Area, Canvas
from tui.dashboard.drawing.palettes import PALETTES, Ink
from tui.dashboard.fleet import Fleet, paint_report
from tui.dashboard.orders import menu_actions
from tui.dashboard.page import Action, Page
from tui.dashboard.pages.alerts import AlertsPage
from tui.dashboard.pages.table import PAGES
from tui.dashboard.replay_bar import paint_replay_bar
from tui.dashboard.wording import VERDICTS, clock_time, figure, gm_figure, verdict_word

_WAITING = "Nothing has been received. Start the monitor with `keelwatch run`, or check --broker and --vessel."


class Frame:
    def __init__(self, desk: Desk, leave: Callable[[], object] | None) -> None:
        self._desk, self._leave = desk, leave
        self._pages = [kind(desk) for kind in PAGES]
        self._fleet = Fleet(desk)
        self._canvas = Canvas(0, 0, plain=False)

    def paint(self, width: int, height: int, plain: bool) -> Canvas:
        desk = self._desk
        self._canvas = canvas = Canvas(width, height, plain)
        heading, rest = canvas.area.cut(1)
        with self._guarded(heading):
            self._paint_heading(heading)
        if desk.playback is not None:
            controls, rest = rest.cut(2)
            paint_replay_bar(controls, desk.playback)
        alert, rest = rest.cut(3 if height >= 30 else 2)
        body, foot = rest.cut(rest.height - 2)
        with self._guarded(body):
            self._paint_body(body, foot)
        with self._guarded(alert):
            if not desk.dialog:
                alert.on_click(partial(setattr, desk, "page", PAGES.index(AlertsPage)))
            paint_alert_bar(alert.part(height=alert_rows(alert, desk)), desk)
        canvas.mend_wide_glyphs()
        return canvas

    def press(self, key: str) -> None:
        desk = self._desk
        with self._guarded():
            if key == "f9":
                silence(desk)
            elif desk.dialog:
                desk.dialog.press(key)
            elif run := self._canvas.keys.get("space" if key == " " else key.lower()):
                run()
            elif desk.in_fleet:
                self._fleet.press(key)
            elif key in ("left", "right", "tab", "shift+tab") and (numbers := [n for n, _ in self._offered()]):
                step = 1 if key in ("right", "tab") else -1
                desk.page = numbers[(numbers.index(self._shown()[0]) + step) % len(numbers)] - 1
            elif self._offered():
                self._shown()[1].press(key)

    def paste(self, text: str) -> None:
        """Into a form only: anywhere else, its letters would be taken as keys."""
        if isinstance(self._desk.dialog, Form):
            for character in " ".join(text[:1000].split()):
                self._desk.dialog.press(character)

    def click(self, x: int, y: int) -> None:
        with self._guarded():
            self._canvas.click(x, y)

    @contextmanager
    def _guarded(self, area: Area | None = None) -> Iterator[None]:
        """Whatever a payload holds, the rest of the screen and the bell go on."""
        try:
            yield
        except Exception as error:
            fault = f"DISPLAY FAULT: {type(error).__name__}: {error}"
            if area is None:
                self._desk.say(fault, ok=False)
            else:
                area.fill(Ink.GROUND)
                area.notice(fault, Ink.WARNING)

    def _offered(self) -> list[tuple[int, Page]]:
        """The pages that this vessel has, by number."""
        state = self._desk.watch.state
        if state is None or self._desk.in_fleet:
            return []
        return [(number, page) for number, page in enumerate(self._pages, 1) if page.offered(state)]

    def _shown(self) -> tuple[int, Page]:
        offered = self._offered()
        return next((each for each in offered if each[0] == self._desk.page + 1), offered[0])

    def _paint_heading(self, area: Area) -> None:
        desk, state = self._desk, self._desk.watch.state
        if desk.in_fleet or state is None:
            x = area.text(1, 0, "Keelwatch", Ink.ACCENT, bold=True)
            area.text(x + 2, 0, "Fleet" if desk.in_fleet else desk.watch.vessel_id, bold=True)
            return
        if desk.playback is not None:
            area = area.right(0, "REPLAY ", Ink.SECOND, bold=True)
        elif desk.current:
            area = area.right(0, f"{'•' if int(desk.clock()) % 2 else '○'} LIVE ", Ink.GOOD, bold=True)
        else:
            area = area.right(0, "NOT LIVE ", Ink.ALARM, bold=True)
        area = area.right(0, f"  {clock_time(state.time)} UTC  ", Ink.DIM)
        if desk.current:
            verdict = f" GM {gm_figure(state.gm_m, state.gm_required_m, 'm')} {verdict_word(state.verdict, state.gm_m)}"
            area = area.right(0, verdict, VERDICTS[state.verdict], bold=True)
        x = area.text(1, 0, state.vessel.name, Ink.ACCENT, bold=True)
        for note in _circumstances(desk, state):
            if x + 2 + len(note) < area.width:
                x = area.text(x + 2, 0, note, Ink.DIM)

    def _paint_body(self, area: Area, foot: Area) -> None:
        desk, state = self._desk, self._desk.watch.state
        self._paint_tabs(foot.part(y=1))
        actions: list[Action] = []
        with self._guarded(area):
            if desk.in_fleet:
                self._fleet.paint(area.inset(1))
                actions = self._fleet.actions()
            elif desk.listening_only and (state is None or desk.watch.summary_is_newer):
                paint_report(area.inset(1), desk.watch)
            elif state is None:
                area.notice(_WAITING)
            else:
                page = self._shown()[1]
                page.paint(area.inset(1), state)
                actions = desk.allowed(page.actions(state))
        self._paint_buttons(foot.part(height=1), actions)
        if desk.dialog or not (
            desk.live if desk.in_fleet or state is None or desk.watch.summary_is_newer else desk.current
        ):
            area.fade()
        if desk.dialog:
            for covered in (area, foot):
                covered.on_click(lambda: None)
            foot.fade()
            desk.dialog.paint(area)
        elif desk.lost and not desk.loss_acknowledged:
            paint_loss_notice(area, desk)
        if desk.remark:
            self._paint_remark(area, desk.remark.text, desk.remark.ok)

    def _paint_remark(self, area: Area, text: str, ok: bool) -> None:
        rows = 1 if area.measure(text) <= area.width - 4 else 2
        strip = area.part(y=area.height - rows)
        strip.fill(Ink.PANEL if ok else Ink.WARNING)
        strip.inset(1).paragraph(f"{'✓' if ok else '▲'} {text}", Ink.GOOD if ok else Ink.GROUND, bold=True)
        strip.on_click(partial(setattr, self._desk, "remark", None))

    def _paint_tabs(self, area: Area) -> None:
        offered = self._offered()
        area.fill(Ink.PANEL)
        spare = area.width - sum(len(page.title) + 2 for _, page in offered)
        pad = " " * min(3, max(0, spare // max(2 * len(offered), 1)))
        x, spare = 0, spare - 2 * len(pad) * len(offered)
        for index, (number, page) in enumerate(offered):
            chosen = number == self._shown()[0]
            on, start = Ink.ACCENT if chosen else Ink.PANEL, x
            x = area.text(x, 0, f"{pad}{number}", Ink.GROUND if chosen else Ink.ACCENT, on, bold=True)
            label = f"{'►' if chosen else ' '}{page.title}{pad}"
            x = area.text(x, 0, label, Ink.GROUND if chosen else Ink.TEXT, on, bold=chosen)
            x += 0 if pad else min(2, (spare + index) // max(len(offered) - 1, 1))
            area.canvas.keys[str(number)] = turn = partial(setattr, self._desk, "page", number - 1)
            area.part(start, width=x - start).on_click(turn)

    def _paint_buttons(self, area: Area, actions: list[Action]) -> None:
        general = self._general_actions()
        area.canvas.keys |= {action.key: action.run for action in general}
        x = 1
        for action in actions:
            x = area.button(x, 0, action.key, action.label, action.run)
        shown = [Action("m", "Menu", self._open_menu), *general]
        while len(shown) > 1 and x + sum(len(action.label) + 5 for action in shown) > area.width:
            shown.pop()
        x = area.width - sum(len(action.label) + 5 for action in shown)
        for action in reversed(shown):
            x = area.button(x, 0, action.key, action.label, action.run)

    def _general_actions(self) -> list[Action]:
        desk = self._desk
        following = PALETTES[(PALETTES.index(desk.palette) + 1) % len(PALETTES)]
        actions = [Action("?", "Help", partial(desk.open, Help(self._offered())))]
        if not desk.in_fleet and (desk.fleet or len(desk.watches) > 1):
            actions.append(Action("v", "Vessels", partial(setattr, desk, "in_fleet", True)))
        actions.append(Action("p", following.title(), partial(setattr, desk, "palette", following)))
        return [*actions, Action("q", "Quit", self._leave)] if self._leave else actions

    def _open_menu(self) -> None:
        desk, state = self._desk, self._desk.watch.state
        entries = [] if state is None or desk.in_fleet else desk.allowed(menu_actions(desk, state))
        desk.open(Menu("Menu", [*entries, *self._general_actions()]))


def _circumstances(desk: Desk, state: State) -> list[str]:
    notes = ["read-only"] if desk.read_only and desk.playback is None else []
    notes.append("in harbour" if state.mode == "harbour" else "at sea")
    navigation = state.navigation
    if navigation.speed_kn is not None:
        notes.append(figure(navigation.speed_kn, 1, "kn"))
    if navigation.heading_deg is not None:
        notes.append(f"heading {navigation.heading_deg:03.0f}°")
    if navigation.wind_speed_kn is not None:
        notes.append(f"apparent wind {figure(navigation.wind_speed_kn, 0, 'kn')}")
    return notes
