"""The real application under Pilot, fed by a real monitor, on a clock that the test moves."""

import asyncio
import os
from contextlib import asynccontextmanager
from unittest.mock import patch

from textual import events

from tui.dashboard.app import Dashboard

_TOPICS = {"state": "state", "alarms": "alarms", "motion": "motion_trace", "trends": "trends", "history": "history"}


def payloads(monitor):
    return {topic: getattr(monitor, method)().model_dump_json().encode() for topic, method in _TOPICS.items()}


class Bridge:
    """It is the display's feed too."""

    def __init__(self, monitor, answer, term, **options):
        self.monitor, self.sent, self.now, self.beeps = monitor, [], 1000.0, 0
        self._answer = answer or (lambda command: monitor.apply(0, command))
        with patch.dict(os.environ, TERM=term, COLORTERM=""):
            self.app = Dashboard(self, clock=lambda: self.now, **options)
        self.app.bell = self._beep
        self.desk, self.pilot = self.app.desk, None

    async def run(self, receiver):
        await asyncio.Event().wait()

    async def send(self, vessel_id, command):
        self.sent.append(command)
        if reply := self._answer(command):
            self.desk.receive(vessel_id, "reply", reply.model_dump_json().encode())
        self.publish()

    def publish(self, retained=False):
        """A tenth of a second later by the monitor's clock, as the same state twice is no sign of life."""
        self.monitor.advance(self.monitor.state().uptime_s + 0.1)
        for topic, payload in payloads(self.monitor).items():
            self.desk.receive(self.monitor.judged.vessel.id, topic, payload, retained)
        self.app.tick()

    def show(self, state=None, vessel_id="barge", retained=False, **others):
        """Messages of the test's own making, by topic."""
        for topic, message in ({"state": state} | others).items():
            if message is not None:
                payload = message if isinstance(message, bytes) else message.model_dump_json().encode()
                self.desk.receive(vessel_id, topic, payload, retained)
        self.app.tick()

    def wait(self, seconds):
        """Nothing arrives meanwhile."""
        for _ in range(round(seconds * 4)):
            self.now += 0.25
            self.app.tick()

    async def press(self, *keys):
        # Pilot's own press waits for the processor to fall idle, which it never does on a loaded machine.
        for key in keys:
            self.app.post_message(events.Key(key, key if len(key) == 1 else None))
            await self._settle()

    async def type(self, text):
        await self.press(*text)

    async def click(self, label, within=""):
        """On the lowest line that shows both."""
        y, line = next(
            (y, line) for y, line in reversed(list(enumerate(self.lines))) if label in line and within in line
        )
        await self.pilot.click(offset=(line.index(label), y))
        await self._settle()

    @property
    def canvas(self):
        return self.app.canvas

    @property
    def lines(self):
        return ["".join(row) for row in self.canvas.glyphs]

    @property
    def text(self):
        return "\n".join(self.lines)

    @property
    def words(self):
        """The screen as one line, so that a sentence is found wherever it wraps."""
        return " ".join(self.text.replace("│", " ").split())

    def line_with(self, text):
        return next(line for line in self.lines if text in line)

    def inks_of(self, text):
        y = self.lines.index(line := self.line_with(text))
        return self.canvas.looks[y][line.index(text)][:2]

    async def _settle(self):
        for _ in range(2):
            await self.pilot.pause(0)
        self.app.tick()

    def _beep(self):
        self.beeps += 1


@asynccontextmanager
async def bridge(monitor, size=(80, 24), answer=None, heard=True, term="xterm", **options):
    """`answer` takes a command in the monitor's place. The other options are the Dashboard's."""
    watched = Bridge(monitor, answer, term, **options)
    async with watched.app.run_test(size=size) as watched.pilot:
        if heard:
            watched.publish()
        yield watched
