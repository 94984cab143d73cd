"""Listening to a port, and reading a run of Modbus registers."""

import asyncio
import time
from collections import Counter
from contextlib import suppress

from sensors.decoders.gateways import TextGateway
from sensors.decoders.signal import Decoded, Signal
from sensors.discovery.survey import Origin, Survey
from sensors.sources.settings import SensorSettings, SourceSettings, signal_of
from sensors.sources.stream import StreamSource

USUAL_BAUDS = (4800, 38_400, 115_200, 9600, 19_200, 57_600)
# The slowest talkers speak once a second, and the first line heard is seldom whole.
BAUD_TRIAL_S = 2.5


async def survey_port(source: SourceSettings, seconds: float) -> Survey:
    """The source's protocol is only a first guess. A serial port with no baud is tried at the usual ones."""
    if source.address.scheme == "serial" and source.gateway == "text" and source.baud is None:
        source = source.model_copy(update={"baud": await _find_baud(source)})
    survey, protocols = await _listen(source, seconds)
    protocol = protocols.most_common(1)[0][0] if protocols else source.protocol
    survey.place(_origin(source, protocol))
    return survey


async def survey_registers(source: SourceSettings, registers: range, seconds: float) -> Survey:
    """Each is read as one unsigned word, from both tables: only the device's manual can tell more."""
    from sensors.sources.modbus import poll_registers

    survey, origin = Survey(), _origin(source, "modbus")
    addresses = [{"register": register, "table": table} for table in ("holding", "input") for register in registers]
    sensors = [SensorSettings.model_validate({"quantity": "depth_m", **address}) for address in addresses]
    address_of = {signal_of(sensor, source): address for sensor, address in zip(sensors, addresses, strict=True)}

    def hear(decoded: list[Decoded]) -> None:
        for item in decoded:
            shown = item._replace(device="") if isinstance(item, Signal) else item
            survey.note(origin, [shown], time.monotonic(), address=address_of.get(item.name))

    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await poll_registers(source, sensors, hear)
    return survey


async def _find_baud(source: SourceSettings) -> int:
    for baud in USUAL_BAUDS:
        _, protocols = await _listen(source.model_copy(update={"baud": baud}), BAUD_TRIAL_S, until_known=True)
        if protocols:
            return baud
    return USUAL_BAUDS[0]


async def _listen(source: SourceSettings, seconds: float, until_known: bool = False) -> tuple[Survey, Counter[str]]:
    survey, protocols, unplaced = Survey(), Counter[str](), Origin("")

    def hear(decoded: list[Decoded]) -> None:
        survey.note(unplaced, decoded, time.monotonic())
        if isinstance(stream.gateway, TextGateway) and stream.gateway.lines.protocol:
            protocols[stream.gateway.lines.protocol] += 1
            if until_known and not limit.expired():
                limit.reschedule(0)

    stream = StreamSource(source, hear)
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds) as limit:
            await stream.run()
    return survey, protocols


def _origin(source: SourceSettings, protocol: str) -> Origin:
    keys = source.model_dump(exclude={"name", "protocol"}, exclude_defaults=True)
    # Lines as `decode` writes them are read by any text source.
    return Origin("nmea0183" if protocol == "readings" else protocol, tuple(keys.items()))
