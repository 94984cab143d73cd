"""All that pages share: what has been heard, what is open, and the way to the monitor."""

import asyncio
import platform
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from daemon.messages.alarms import Priority
from daemon.messages.base import Message
from daemon.messages.commands import Command, Plan, Reply
from tui.dashboard.bell import Bell
from tui.dashboard.feed import Feed, Playback
from tui.dashboard.page import Action, Dialog
from tui.dashboard.watch import QUIET_S, UnreadableError, Watch, parse

MOST_VESSELS = 500
_REPLY_S, _PLAN_REPLY_S = 15.0, 120.0
_REMARK_S = {True: 5.0, False: 12.0}

OnReply = Callable[[Reply], object]


@dataclass(frozen=True)
class Remark:
    text: str
    ok: bool
    until: float


class Desk:
    def __init__(
        self,
        feed: Feed,
        clock: Callable[[], float],
        vessel_id: str | None,
        palette: str,
        read_only: bool,
        fleet: bool,
        playback: Playback | None,
    ) -> None:
        self.clock, self.palette, self.playback = clock, palette, playback
        self.read_only = read_only or playback is not None
        self.watch = Watch(vessel_id or "", clock)
        self.watches = {vessel_id: self.watch} if vessel_id else {}
        self.in_fleet = fleet and not vessel_id
        """The list of vessels is showing, in place of one of them."""
        self.fleet = fleet
        self.page = 0
        self.link_problem: str | None = None
        self.loss_acknowledged = False
        self.bell = Bell()
        self.remark: Remark | None = None
        self._feed = feed
        self._settled = fleet or vessel_id is not None
        self._live_at = clock()
        self._dialog: Dialog | None = None
        self._awaited: dict[str, tuple[Command, OnReply, float]] = {}
        self._sending: set[asyncio.Task[None]] = set()

    def receive(self, vessel_id: str, topic: str, payload: bytes | Message, retained: bool = False) -> None:
        if topic == "reply":
            with suppress(UnreadableError):
                self._answer(parse(Reply, payload))
        elif vessel_id in self.watches or (payload and len(self.watches) < MOST_VESSELS):
            if vessel_id not in self.watches:
                self.watches[vessel_id] = Watch(vessel_id, self.clock)
            self.watches[vessel_id].receive(topic, payload, retained)
            # A broker may still hold the last state of a vessel long gone: keep to the first that is running.
            if not self._settled and topic == "state":
                self.watch, self._settled = self.watches[vessel_id], not retained

    def link(self, problem: str | None) -> None:
        self.link_problem = problem

    @property
    def live(self) -> bool:
        return self.link_problem is None and (self.playback is not None or self.listening_only or self.watch.live)

    @property
    def current(self) -> bool:
        """The state may be shown as how she is now, or as how she was at this point of a replay."""
        return self.live and not self.listening_only and not (self.playback and self.playback.seeking)

    @property
    def listening_only(self) -> bool:
        """Ashore, where data comes now and then and shows its age, only the broker's silence is an alarm."""
        return self.in_fleet or (self.fleet and (self.watch.quiet_s is None or self.watch.delayed))

    @property
    def lost(self) -> bool:
        """Not live, and not merely starting up or reconnecting."""
        quiet_s = None if self.listening_only else self.watch.quiet_s
        return not self.live and (self.clock() - self._live_at if quiet_s is None else quiet_s) >= QUIET_S

    @property
    def sound(self) -> Priority | None:
        if self.lost:
            return None if self.loss_acknowledged else "alarm"
        if self.playback is not None or self.listening_only or not self.live:
            return None
        return None if self.watch.alarms is None else self.watch.alarms.sound

    def rings(self) -> bool:
        alarms = self.watch.alarms
        causes = {alarm.id for alarm in alarms.alarms if alarm.state == "unacknowledged"} if alarms else set()
        return self.bell.rings(self.sound, {"no data"} if self.lost else causes, self.clock())

    def tick(self) -> None:
        now = self.clock()
        if self.live:
            self._live_at, self.loss_acknowledged = now, False
        if self.remark and now > self.remark.until:
            self.remark = None
        for command, _, deadline in list(self._awaited.values()):
            if now > deadline:
                self._fail(command, "No reply from the monitor. Check whether it was carried out before trying again.")

    def watch_vessel(self, vessel_id: str) -> None:
        self.watch, self._settled, self.in_fleet, self.page = self.watches[vessel_id], True, False, 0
        self._live_at, self.loss_acknowledged = self.clock(), False

    @property
    def dialog(self) -> Dialog | None:
        return None if self._dialog is None or self._dialog.closed else self._dialog

    def open(self, dialog: Dialog) -> None:
        self._dialog, dialog.closed = dialog, False

    def allowed(self, actions: list[Action]) -> list[Action]:
        return [action for action in actions if not (action.commands and self.read_only)]

    def say(self, text: str, ok: bool = True) -> None:
        self.remark = Remark(text, ok, self.clock() + _REMARK_S[ok])

    def send(self, command: Command, on_reply: OnReply | None = None) -> None:
        """`on_reply` is called once, whatever happens. Without it, the reply is shown."""
        patience_s = _PLAN_REPLY_S if isinstance(command, Plan) else _REPLY_S
        self._awaited[command.id] = (command, on_reply or self.tell, self.clock() + patience_s)
        if self.read_only:
            self._fail(command, "This display is read-only.")
        elif not self.current:
            self._fail(command, "Nothing was sent, as the monitor is not being heard.")
        else:
            stamp = {"time": self.watch.monitor_time, "by": f"display on {platform.node()}"}
            task = asyncio.create_task(self._deliver(self.watch.vessel_id, command.model_copy(update=stamp)))
            self._sending.add(task)
            task.add_done_callback(self._sending.discard)

    def tell(self, reply: Reply) -> None:
        self.say(reply.text, reply.ok)

    async def _deliver(self, vessel_id: str, command: Command) -> None:
        try:
            await self._feed.send(vessel_id, command)
        except ConnectionError as error:
            self._fail(command, f"It may not have reached the monitor: {error}")

    def _fail(self, command: Command, text: str) -> None:
        self._answer(Reply(id=command.id, command=command.command, ok=False, text=text))

    def _answer(self, reply: Reply) -> None:
        if reply.id in self._awaited:
            self._awaited.pop(reply.id)[1](reply)
