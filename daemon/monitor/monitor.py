"""The one object that the live service, replay, the scenarios and the tests all drive.

Invariants:
- Time is given with every input, in seconds since the monitor was made, and never runs backwards.
- Alerts are judged on whole seconds, so events depend only on the inputs and their times.
- Asking for the state changes nothing that is judged.
"""

import hashlib
import math
from collections.abc import Iterable

from daemon.alarms.board import AlertBoard
from daemon.alarms.catalogue import RULES
from daemon.alarms.settings import AlarmSettings
from daemon.messages.alarms import Alarm, Alarms, Event
from daemon.messages.base import unix_seconds
from daemon.messages.commands import Command, Reply
from daemon.messages.history import History, MotionTrace, Trends
from daemon.messages.state import State
from daemon.monitor.condition import condition_entry
from daemon.monitor.inputs import ClockStep, Input, Note, RollFitted, SystemFault
from daemon.monitor.journal import Journal
from daemon.monitor.orders import Orders, Refused
from daemon.monitor.resuming import resume, snapshot
from daemon.monitor.rolling import RollJob
from daemon.monitor.saved import SavedState
from daemon.monitor.series import HOUR_STEP_S, TrendLog
from daemon.monitor.watch import Watch
from daemon.vessel.vessel import Vessel
from physics.loading import Loading
from sensors.reading import Reading, Rejection, SensorPolicy

OLDEST_COMMAND_S = 60.0
_REMEMBERED_COMMANDS = 2000
_SAVED_COMMANDS = 100
_TRACE_S, _TRACE_STEP_S = 120.0, 0.25
_DEFAULT_SETTINGS = AlarmSettings()


class Monitor:
    def __init__(
        self,
        vessel: Vessel,
        loading: Loading | None,
        *,
        unix_s: float,
        alarms: AlarmSettings = _DEFAULT_SETTINGS,
        policies: Iterable[SensorPolicy] = (),
        saved: SavedState | None = None,
        next_event: int = 1,
    ) -> None:
        self._start, remark = resume(vessel, condition_entry(loading) if loading else None, saved, unix_s)
        start = self._start
        self._journal = Journal(unix_s, max(next_event, start.next_event), start.events)
        self._watch = Watch(vessel, alarms, policies, self._journal, start)
        self._board = AlertBoard(RULES, alarms, self._journal.time, self._announce, start.alarms)
        self._watch.gravest_alert = self._board.gravest_about_ship()
        self._orders = Orders(self._watch, self._board, self._journal)
        self._trends = TrendLog(start.trends, unix_s - start.unix_s)
        self._replies = {(reply.command, reply.id): (digest, reply) for digest, reply in start.replies}
        self._at_s = 0.0
        self._next_second = 1
        self.unsaved = False
        if remark:
            self._journal.note(0.0, "system", "resumed", remark, {})

    @property
    def judged(self) -> State:
        """The state of the last whole second."""
        return self._watch.judged

    @property
    def loading(self) -> Loading | None:
        """The declared weights with the present contents of the tanks; None until a condition is given."""
        ledger = self._watch.ledger
        return ledger.declared and ledger.loading(self.judged.water.density_t_m3)

    @property
    def has_stepped(self) -> bool:
        """Since the state was last asked for, a reading or a command has changed it at a stroke."""
        return self._watch.senses.has_stepped

    def advance(self, at_s: float) -> None:
        while at_s >= self._next_second:
            second = self._next_second
            self._next_second += 1
            try:
                state = self._watch.tick(second)
            except Exception:
                # A fault in the cross-check must not also silence the alerts, least of all the one that tells of it.
                self._board.judge(second, self._watch.state(second))
                raise
            self._board.judge(second, state)
            self._watch.gravest_alert = self._board.gravest_about_ship()
            if second % HOUR_STEP_S == 0:
                self._trends.observe(second, state)
        self._at_s = max(at_s, self._at_s)

    def apply(self, at_s: float, item: Input) -> Reply | None:
        if at_s >= self._next_second:
            self.advance(at_s)
        elif at_s > self._at_s:
            self._at_s = at_s
        at_s, watch = self._at_s, self._watch
        if isinstance(item, Reading):
            watch.senses.read(at_s, item)
        elif isinstance(item, Rejection):
            watch.senses.reject(item)
        elif isinstance(item, RollFitted):
            if not watch.surroundings.stabilisers_on(at_s):
                loss = watch.cross_check.loss
                low_fits = loss.low_fits
                watch.cross_check.take_roll(at_s, item.estimate, watch.picture)
                # A doubt raises no event, which is what otherwise has the state saved at once.
                self.unsaved |= loss.is_deciding and loss.low_fits != low_fits
        elif isinstance(item, ClockStep):
            self._journal.step_clock(at_s, item.unix_s)
        elif isinstance(item, SystemFault):
            others = {part: text for part, text in watch.faults.items() if part != item.part}
            watch.faults = others | ({item.part: item.text} if item.text else {})
        elif isinstance(item, Note):
            self._journal.note(at_s, "system", item.id, item.text, item.data)
        else:
            return self._command(at_s, item)
        return None

    def take_events(self) -> list[Event]:
        return self._journal.take()

    def take_roll_job(self) -> RollJob | None:
        """Run it anywhere, and apply what it returns."""
        return None if self.judged.motion.stabilisers_on else self._watch.cross_check.take_roll_job(self._at_s)

    def state(self) -> State:
        self._watch.senses.has_stepped = False
        return self._watch.state(self._at_s)

    def alarms(self) -> Alarms:
        return self._board.alarms()

    def history(self) -> History:
        return History(events=list(self._journal.history))

    def trends(self) -> Trends:
        return self._trends.message(self._journal.time(self._at_s))

    def motion_trace(self) -> MotionTrace:
        inclinometer, estimate = self._watch.inclinometer, self._watch.rolling.estimate
        roll_deg, _ = inclinometer.history.evenly(inclinometer.clock.now_s(self._at_s), _TRACE_S, _TRACE_STEP_S)
        if self._watch.picture.roll_sensor_fault:
            estimate = None
        return MotionTrace(
            time=self._journal.time(self._at_s),
            step_s=_TRACE_STEP_S,
            roll_deg=[None if math.isnan(angle) else angle for angle in roll_deg.round(2).tolist()],
            spectrum_period_s=[round(period_s, 2) for period_s in estimate.spectrum_period_s] if estimate else [],
            spectrum_density=[round(density, 4) for density in estimate.spectrum_density] if estimate else [],
        )

    def saved(self) -> SavedState:
        self.unsaved = False
        kept = {
            "next_event": self._journal.next_event,
            "alarms": self._board.alarms().alarms,
            "events": list(self._journal.history),
            "replies": list(self._replies.values())[-_SAVED_COMMANDS:],
            "trends": self.trends(),
        }
        return snapshot(self._start, self._watch, self._at_s, self._journal.unix_s(self._at_s)).model_copy(update=kept)

    def _announce(self, at_s: float, alarm: Alarm) -> None:
        self._journal.announce(at_s, alarm)
        self.unsaved = True

    def _command(self, at_s: float, command: Command) -> Reply:
        particulars = command.model_dump(mode="json", exclude={"id", "time"}, exclude_none=True)
        key, digest = (command.command, command.id), hashlib.sha256(repr(particulars).encode()).hexdigest()[:16]
        try:
            if earlier := self._replies.get(key):
                if earlier[0] == digest:
                    return earlier[1]
                raise Refused("that id has been used for another command; give each command an id of its own")
            if (
                command.time
                and abs(age_s := self._journal.unix_s(at_s) - unix_seconds(command.time)) > OLDEST_COMMAND_S
            ):
                raise Refused(
                    f"its time is {abs(age_s):.0f} s {'behind' if age_s > 0 else 'ahead of'} the monitor's clock"
                )
            text = self._orders.carry_out(command, at_s)
        except Refused as refusal:
            return Reply(id=command.id, command=command.command, ok=False, text=f"Refused: {refusal}")
        reply = Reply(id=command.id, command=command.command, ok=True, text=text)
        self._replies[key] = (digest, reply)
        if len(self._replies) > _REMEMBERED_COMMANDS:
            del self._replies[next(iter(self._replies))]
        self._journal.note(at_s, "command", command.command, text, particulars)
        self._watch.senses.has_stepped = self.unsaved = True
        return reply
