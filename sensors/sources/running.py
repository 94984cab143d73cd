"""Everything the daemon needs to hear its instruments."""

import asyncio
import time
from collections.abc import Callable

from sensors.decoders.signal import Decoded, Signal
from sensors.errors import InputError
from sensors.extras import require_extra
from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.native import CORRECTED, KINDS_WITH_ID, NATIVE_SOURCE, decode_native
from sensors.reading import QUANTITIES, Reading, Rejection, sensor_name
from sensors.sources.flood import FLOODING, TopicLimits
from sensors.sources.mapping import Mapper
from sensors.sources.settings import InstrumentSettings, SourceSettings
from sensors.transports.backoff import Backoff
from sensors.transports.rate import RateLimit

MAX_REJECTIONS_PER_S = 100


def check_sources(settings: InstrumentSettings) -> None:
    """Raises InputError for what no retry would mend: a missing library, password or certificate."""
    for source in settings.source:
        if source.protocol in ("nmea2000", "modbus"):
            require_extra(source.protocol, f"Source {source.name!r}")
        if source.protocol != "modbus" and not source.on_mqtt and source.address.scheme == "serial":
            require_extra("serial", f"Source {source.name!r}")
        if source.protocol in ("modbus", "json", "tasmota", "victron") and not settings.sensors_of(source):
            raise InputError(f'Source {source.name!r} reads nothing until a [[sensor]] has source = "{source.name}".')
        if broker := source.other_broker:
            broker.check()


async def run_sources(
    settings: InstrumentSettings, own_broker: BrokerSettings, deliver: Callable[[Reading | Rejection], None]
) -> None:
    """Reads every source until cancelled. Trouble with a connection is delivered as a Rejection."""
    async with asyncio.TaskGroup() as tasks:
        for source in settings.source:
            tasks.create_task(_keep_reading(source, settings, own_broker, deliver), name=f"source {source.name}")


async def _keep_reading(
    source: SourceSettings,
    settings: InstrumentSettings,
    own_broker: BrokerSettings,
    deliver: Callable[[Reading | Rejection], None],
) -> None:
    mapper, backoff = Mapper(settings, source.name), Backoff()
    rejections = RateLimit(MAX_REJECTIONS_PER_S, MAX_REJECTIONS_PER_S)

    def hear(decoded: list[Decoded]) -> None:
        for result in mapper.read(decoded):
            if isinstance(result, Reading) or rejections.allows():
                deliver(result)

    while True:
        try:
            return await _read(source, settings, own_broker, hear)
        except Exception as error:  # Whatever a library throws, one source must not stop the monitor.
            deliver(Rejection(source.name, None, f"restarting after an unexpected error: {error!r}"))
        await backoff.wait()


async def _read(
    source: SourceSettings,
    settings: InstrumentSettings,
    own_broker: BrokerSettings,
    hear: Callable[[list[Decoded]], None],
) -> None:
    if source.protocol == "modbus":
        from sensors.sources.modbus import poll_registers

        await poll_registers(source, settings.sensors_of(source), hear)
    elif source.on_mqtt:
        from sensors.sources.subscription import read_topics

        await read_topics(source, settings.sensors_of(source), source.other_broker or own_broker, hear)
    else:
        from sensors.sources.stream import StreamSource

        await StreamSource(source, hear).run()


class NativeTopics:
    """Messages under `keelwatch/<vessel>/sensor/`, limited in rate and corrected as the settings say."""

    def __init__(self, settings: InstrumentSettings, clock: Callable[[], float] = time.monotonic) -> None:
        self._limits = TopicLimits(clock)
        self._mapper = Mapper(settings, NATIVE_SOURCE, unnamed_tanks=True)
        self._corrects = any(sensor.source in (None, NATIVE_SOURCE) for sensor in settings.sensor)

    def read(self, name: str, payload: bytes, retained: bool = False) -> list[Reading | Rejection]:
        """`name` is the topic after `sensor/`."""
        if not self._limits.allows(name, len(payload)):
            if not self._limits.should_report():
                return []
            kind = name.partition("/")[0]
            sensor = (name if kind in KINDS_WITH_ID else kind)[:100]
            return [Rejection(NATIVE_SOURCE, sensor, f"sensor/{name[:100]}: {FLOODING}")]
        results = decode_native(name, payload, retained)
        if not self._corrects or results[0].source.startswith(f"{NATIVE_SOURCE}/{CORRECTED}"):
            return results
        signals = [native_signal(result) for result in results if isinstance(result, Reading)]
        return self._mapper.read(signals) + [result for result in results if isinstance(result, Rejection)]


def native_signal(reading: Reading) -> Signal:
    time, source, quantity, id, value = reading
    name = f"{sensor_name(quantity, id)}/{QUANTITIES[quantity].key}"
    return Signal(time, source.partition("/")[2], name, value, None, quantity, id)
