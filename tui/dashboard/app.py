"""The Textual application: it runs the feed, passes on keys and clicks, and shows frames at a bounded rate."""

import os
import sys
import time
from collections.abc import Callable
from functools import partial
from itertools import groupby
from typing import ClassVar

from rich.segment import Segment
from textual import events
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from tui.dashboard.desk import Desk
from tui.dashboard.drawing.canvas import Canvas
from tui.dashboard.drawing.palettes import Depth, style
from tui.dashboard.feed import Feed, Playback
from tui.dashboard.frame import Frame

_FRAME_S = 0.25
_REDRAW_S = 30.0
"""A kernel message written over the console would otherwise stay until the cells under it changed."""


class Dashboard(App[None]):
    TITLE = "Keelwatch"
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c", "quit", priority=True)]

    def __init__(
        self,
        feed: Feed,
        vessel_id: str | None = None,
        palette: str = "dusk",
        read_only: bool = False,
        fleet: bool = False,
        playback: Playback | None = None,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        # These names promise only eight colours, but every terminal that still goes by them has 256.
        if os.environ.get("TERM") in ("xterm", "screen", "tmux"):
            os.environ["TERM"] += "-256color"
        super().__init__(ansi_color=True)
        self.desk = Desk(feed, clock, vessel_id, palette, read_only, fleet, playback)
        self._feed = feed
        self._sheet = _Sheet(
            self.desk, Frame(self.desk, None if _in_browser() else self.exit), _depth(self.console.color_system)
        )

    @property
    def canvas(self) -> Canvas:
        """What is on the screen."""
        return self._sheet.canvas

    def compose(self) -> ComposeResult:
        yield self._sheet

    def on_mount(self) -> None:
        self.run_worker(self._listen())
        self.set_interval(_FRAME_S, self.tick)
        self.set_interval(_REDRAW_S, self._sheet.refresh)
        if _in_browser():
            # The page takes silence for a lost display, and some screens do not change for minutes.
            self.set_interval(1, partial(self._sheet.refresh, Region(0, 0, 1, 1)))

    def tick(self) -> None:
        self.desk.tick()
        if self.desk.rings():
            self.bell()
        self._sheet.repaint()

    async def _listen(self) -> None:
        try:
            await self._feed.run(self.desk)
        except Exception as error:
            # A display that says it is deaf is safer than one that vanishes.
            self.desk.link(f"The feed has failed: {error}")
            self.desk.say(f"The feed has failed: {error}", ok=False)


def has_screen() -> bool:
    return _in_browser() or (sys.stdin.isatty() and sys.stderr.isatty())


def _in_browser() -> bool:
    return "web_driver" in os.environ.get("TEXTUAL_DRIVER", "")


def _depth(colour_system: str | None) -> Depth:
    if _in_browser():
        return Depth.FULL
    if os.environ.get("TERM", "").startswith(("linux", "vt", "cons")) or colour_system == "standard":
        return Depth.CONSOLE
    return Depth.INDEXED if colour_system == "256" else Depth.FULL


class _Sheet(Widget, can_focus=True):
    """Shows the frame, and sends the terminal only the cells that have changed."""

    DEFAULT_CSS = "_Sheet { width: 100%; height: 100%; }"

    def __init__(self, desk: Desk, frame: Frame, depth: Depth) -> None:
        super().__init__()
        self._desk, self._frame, self._depth, self._plain = desk, frame, depth, depth == Depth.CONSOLE
        self.canvas, self._palette = Canvas(0, 0, self._plain), desk.palette

    def repaint(self) -> None:
        old, new = self.canvas, self._frame.paint(self.size.width, self.size.height, self._plain)
        self.canvas = new
        if self._palette != self._desk.palette or (old.area.width, old.area.height) != tuple(self.size):
            self._palette = self._desk.palette
            self.refresh()
            return
        for y, (glyphs, looks) in enumerate(zip(new.glyphs, new.looks, strict=True)):
            if glyphs != old.glyphs[y] or looks != old.looks[y]:
                changed = [
                    x for x, glyph in enumerate(glyphs) if glyph != old.glyphs[y][x] or looks[x] != old.looks[y][x]
                ]
                first, last = (0, len(glyphs) - 1) if "" in glyphs else (changed[0], changed[-1])
                self.refresh(Region(first, y, last - first + 1, 1))

    def render_line(self, y: int) -> Strip:
        if y >= self.canvas.area.height:
            return Strip.blank(self.size.width)
        glyphs, segments, x = self.canvas.glyphs[y], [], 0
        for look, run in groupby(self.canvas.looks[y]):
            end = x + len(list(run))
            segments.append(Segment("".join(glyphs[x:end]), style(self._palette, self._depth, *look)))
            x = end
        return Strip(segments, x)

    def on_resize(self) -> None:
        self.repaint()

    def on_key(self, event: events.Key) -> None:
        event.stop()
        self._frame.press(event.character if event.is_printable and event.character else event.key)
        self.repaint()

    def on_paste(self, event: events.Paste) -> None:
        self._frame.paste(event.text)
        self.repaint()

    def on_click(self, event: events.Click) -> None:
        self._frame.click(event.x, event.y)
        self.repaint()

    def on_mouse_scroll_up(self) -> None:
        self._frame.press("up")
        self.repaint()

    def on_mouse_scroll_down(self) -> None:
        self._frame.press("down")
        self.repaint()
