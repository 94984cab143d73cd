"""Everything in the daemon, started and stopped together."""

import asyncio
import contextlib
import os
import signal
import sys
from collections.abc import AsyncIterator
from functools import partial
from pathlib import Path

from daemon.link.topics import Topics
from daemon.messages.commands import Plan, ResendEvents
from daemon.outputs.horn import Horn
from daemon.outputs.metrics import serve_metrics
from daemon.outputs.nmea.ports import serve_nmea
from daemon.outputs.shore import ShoreSummary
from daemon.outputs.signalk import SignalKNotifications
from daemon.outputs.watch import Publisher
from daemon.planning.planner import Planner
from daemon.record.recorder import Recorder
from daemon.service import systemd
from daemon.service.bookmark import Bookmark
from daemon.service.clock import Clock, SystemClock
from daemon.service.commands import CommandDesk, Handlers
from daemon.service.connection import Connection
from daemon.service.logs import log
from daemon.service.outbox import MOST_WAITING_EVENTS, Outbox
from daemon.service.parts import Part, fit_rolling, read_sources, supervise, unreporting
from daemon.service.publishing import Publishing
from daemon.service.resending import resend_events
from daemon.service.station import Station
from daemon.settings import Settings
from daemon.vessel.vessel import Vessel
from physics.loading import Loading
from sensors.extras import require_extra
from sensors.mqtt.broker import BrokerSettings
from sensors.sources.running import NativeTopics, check_sources
from sensors.sources.settings import policies

# The roll fit runs in a thread. Each time the loop touches a socket, it waits this long to get the interpreter back.
_SWITCH_INTERVAL_S = 0.0002


class Service:
    def __init__(
        self,
        vessel: Vessel,
        loading: Loading | None,
        settings: Settings,
        broker: BrokerSettings,
        data_dir: Path,
        clock: Clock,
    ) -> None:
        self.broker = broker
        self._settings = settings
        start_unix_s = clock.start_unix_s()
        self._recorder = Recorder(
            data_dir,
            vessel,
            loading,
            unix_s=start_unix_s,
            settings=settings.record,
            alarms=settings.alarms,
            policies=policies(settings),
            site=settings.model_dump(mode="json"),
        )
        topics = Topics(vessel.id)
        self.station = Station(self._recorder, clock, start_unix_s)
        self._bookmark = Bookmark(data_dir, self._recorder.last_event)
        self._outbox = Outbox(topics, self._bookmark.move_to)
        first_unpublished = max(self._bookmark.number, self._recorder.last_event - MOST_WAITING_EVENTS) + 1
        self._outbox.put_events(self._recorder.events_between(first_unpublished, None, MOST_WAITING_EVENTS))
        self._publishing = Publishing(self.station, self._outbox, topics, self._publishers(topics))
        self._commands = CommandDesk(self.station, self._handlers(vessel), self._publishing.reply)
        self._connection = Connection(
            broker, topics, self.station, self._outbox, NativeTopics(settings), self._commands
        )

    @contextlib.asynccontextmanager
    async def on_watch(self) -> AsyncIterator[None]:
        sys.setswitchinterval(_SWITCH_INTERVAL_S)
        tasks = {name: asyncio.create_task(supervise(name, part, self.station)) for name, part in self._parts().items()}
        connection = tasks.pop("broker")
        try:
            systemd.notify("READY=1")
            yield
        finally:
            systemd.notify("STOPPING=1")
            self._commands.close()
            await _cancel(*tasks.values())
            try:
                self._publishing.publish_now()
                await self._publishing.release_now()
                await self._connection.say_farewell()
            finally:
                await _cancel(connection)
                self._bookmark.write()
                self._recorder.close()
                log.info("stopped", **self.station.counts)

    def _handlers(self, vessel: Vessel) -> Handlers:
        """The commands that the monitor does not carry out itself."""
        return {
            ResendEvents: partial(resend_events, self._recorder, self._outbox),
            Plan: Planner(vessel, self.station, self._settings.alarms),
        }

    def _publishers(self, topics: Topics) -> dict[str, Publisher]:
        settings = self._settings
        publishers: dict[str, Publisher] = {
            "horn": Horn(settings.horn, topics),
            "shore summary": ShoreSummary(settings.shore, topics),
        }
        if settings.signalk_output:
            publishers["Signal K output"] = SignalKNotifications(settings.signalk_output)
        return publishers

    def _parts(self) -> dict[str, Part]:
        """Each runs for ever, and is started again if it fails."""
        settings, station = self._settings, self.station
        parts: dict[str, Part] = {
            "states": unreporting(self._publishing.keep_time),
            "events": unreporting(self._publishing.release_events),
            "bookmark": unreporting(self._bookmark.keep),
            "broker": self._connection.run,
            "roll fit": partial(fit_rolling, station),
            "sources": unreporting(partial(read_sources, settings, self.broker, station)),
        }
        parts |= {output.name: partial(serve_nmea, output, station) for output in settings.nmea_output}
        if settings.metrics:
            parts["metrics"] = partial(serve_metrics, settings.metrics.listen, station)
        return parts


@contextlib.asynccontextmanager
async def running_service(
    vessel: Vessel,
    loading: Loading | None,
    settings: Settings,
    data_dir: Path,
    broker_url: str | None = None,
    clock: Clock | None = None,
) -> AsyncIterator[Service]:
    """Raises InputError for what a person must put right first. Once it has started, no fault stops it."""
    check_sources(settings)
    for output in settings.nmea_output:
        if output.address.scheme == "serial":
            require_extra("serial", output.name)
    async with contextlib.AsyncExitStack() as stack:
        if broker_url is None and settings.broker.embedded:
            from daemon.service.embedded import embedded_broker

            broker = await stack.enter_async_context(embedded_broker(settings.broker))
        else:
            broker = settings.broker.for_client(broker_url)
            broker.check()
        service = Service(vessel, loading, settings, broker, data_dir, clock or SystemClock())
        log.info("started", vessel=vessel.id, broker=broker.url, data_dir=str(data_dir))
        for note in vessel.notes:
            log.info("vessel file", note=note)
        async with service.on_watch():
            yield service


def default_data_dir(vessel_id: str) -> Path:
    state_home = Path(os.environ.get("XDG_STATE_HOME", ""))
    return (state_home if state_home.is_absolute() else Path.home() / ".local" / "state") / "keelwatch" / vessel_id


def stop_signal() -> asyncio.Event:
    """Set by SIGTERM, Ctrl+C or the loss of the terminal, unless that signal is being ignored as under nohup."""
    stop = asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
    return stop


async def _cancel(*tasks: asyncio.Task[None]) -> None:
    for task in tasks:
        task.cancel()
    await asyncio.wait(tasks, timeout=3)
