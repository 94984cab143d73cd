"""Parts of the daemon that run by themselves. One that fails raises an alert and is started again."""

import asyncio
import math
import os
from collections.abc import Awaitable, Callable
from functools import partial

from daemon.outputs.watch import Report
from daemon.service.station import Station
from sensors.mqtt.broker import BrokerSettings
from sensors.reading import Reading, Rejection
from sensors.sources.running import run_sources
from sensors.sources.settings import InstrumentSettings
from sensors.transports.backoff import Backoff

Part = Callable[[Report], Awaitable[None]]

SOURCE_GRACE_S = 30.0
_MENDED_AFTER_S = 10.0
_LOOK_FOR_JOB_S = 0.25


async def supervise(name: str, part: Part, station: Station) -> None:
    backoff = Backoff()
    while True:
        try:
            await part(partial(station.report, name))
            return
        except Exception as failure:
            error = failure
            while isinstance(error, ExceptionGroup):
                error = error.exceptions[0]
            if isinstance(error, OSError):
                station.report(name, os.strerror(error.errno) if error.errno and error.errno > 0 else str(error))
            else:
                station.complaints.warn(name, "internal error", part=name, exc_info=error)
                station.report(name, f"internal error ({type(error).__name__})")
        await backoff.wait()


def unreporting(run: Callable[[], Awaitable[None]]) -> Part:
    """For a part with nothing of its own to report: it works if it is still running a while after its start."""

    async def part(report: Report) -> None:
        mended = asyncio.get_running_loop().call_later(_MENDED_AFTER_S, report, None)
        try:
            await run()
        finally:
            mended.cancel()

    return part


async def read_sources(settings: InstrumentSettings, broker: BrokerSettings, station: Station) -> None:
    """A source's sensors raise `sensor-lost` once they are known. Until then, its trouble is a fault of the system."""
    unheard = {source.name for source in settings.source if not settings.sensors_of(source)}
    patience_s = station.clock.now_s() + SOURCE_GRACE_S

    def deliver(item: Reading | Rejection) -> None:
        station.take(item)
        if unheard and (name := item.source.partition("/")[0]) in unheard:
            if isinstance(item, Reading):
                unheard.remove(name)
                station.report(f"source {name}", None)
            elif station.clock.now_s() >= patience_s:
                station.report(f"source {name}", f"no reading yet: {item.reason}")

    await run_sources(settings, broker, deliver)


async def fit_rolling(station: Station, report: Report) -> None:
    while True:
        if job := station.monitor.take_roll_job():
            station.fitting_since_s = station.clock.now_s()
            try:
                station.apply(await asyncio.to_thread(job))
            finally:
                station.fitting_since_s = math.inf
            report(None)
        await asyncio.sleep(_LOOK_FOR_JOB_S / min(max(station.clock.speed, 1), 10))
