"""`keelwatch feed`: a sensor log, played to the broker."""

import asyncio
import sys
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Annotated

import typer

from daemon.link.topics import Topics
from daemon.settings import find_settings
from daemon.vessel.load import load_vessel
from physics.ship import Ship
from sensors.errors import Fault, InputError
from sensors.logs.log import Log
from sensors.logs.playback import Due, playback, timed
from sensors.logs.tally import Tally
from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.connection import connect_or_explain
from sensors.reading import QUANTITIES, Reading, Rejection, sensor_name
from sensors.sources.flood import MESSAGES_PER_S
from sensors.sources.replay import mapped_readings
from tui.cli.application import JsonFlag, application, print_json

app = application()


@app.command(epilog="Example: keelwatch feed bridge.log --vessel my-ship --speed 10")
def feed(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="NMEA 0183, NMEA 2000 or Signal K log, or a roll CSV; gzip too.")
    ],
    vessel: Annotated[str, typer.Option("--vessel", metavar="VESSEL", help="The vessel's folder, or her id.")],
    broker: Annotated[
        str | None, typer.Option(metavar="URL", help="By default the one in the settings, or mqtt://127.0.0.1:1883.")
    ] = None,
    speed: Annotated[float, typer.Option(metavar="N", help="Times faster than it was recorded.")] = 1.0,
    rate: Annotated[
        float | None, typer.Option(metavar="HZ", help="Roll samples a second, for a log that has no times.")
    ] = None,
    config: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The settings; by default keelwatch.toml in her folder.")
    ] = None,
    source: Annotated[
        str | None, typer.Option(metavar="NAME", help="The [[source]] that the log was recorded from.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Play a sensor log to the vessel's sensor topics.

    Her monitor takes the readings as live, so do not feed one that is keeping watch.
    """
    if not speed > 0 or not (rate is None or 0.01 <= rate <= 1000):
        raise InputError("--speed must be more than 0, and --rate from 0.01 to 1000.")
    vessel_id, folder, ship = _vessel(vessel)
    settings, tally = find_settings(config, folder), Tally()
    results = mapped_readings(Log(file), settings, source)
    readings = timed(tally.count(_aboard(results, ship) if ship else results), rate)
    messages = playback(readings, corrected=bool(settings.sensor))
    first = next(messages, None)
    if first is None:
        raise InputError(Fault(f"there is nothing in it to play.\n{tally.report()}", str(file)))
    where = settings.broker.for_client(broker)
    print(f"Playing {file} to {Topics(vessel_id).sensor('#')} at {where.url}", file=sys.stderr)
    sent = asyncio.run(_publish(chain([first], messages), Topics(vessel_id), where, speed))
    if as_json:
        print_json({"file": str(file), "messages": sent, "readings": tally.readings, "dropped": tally.dropped})
    else:
        print(f"{sent} messages, {tally.report()}")


def _vessel(name: str) -> tuple[str, Path | None, Ship | None]:
    if "/" in name or name.endswith(".toml") or Path(name).exists():
        vessel = load_vessel(Path(name))
        return vessel.id, vessel.folder, vessel.ship
    if not name or not name.isprintable() or set(name) & set("+#"):
        raise InputError(f"--vessel {name!r} is neither a vessel's folder nor the `id` in her vessel.toml.")
    return name, None, None


def _aboard(results: Iterable[Reading | Rejection], ship: Ship) -> Iterator[Reading | Rejection]:
    """Another ship's tanks would each be shown as a faulty sensor."""
    for result in results:
        if isinstance(result, Reading) and result.id is not None:
            known = ship.tanks if QUANTITIES[result.quantity].kind == "tank" else ship.draught_gauges
            if result.id not in known:
                sensor = sensor_name(result.quantity, result.id)
                result = Rejection(result.source, sensor, f"{sensor} is not hers; name it in a [[sensor]]")
        yield result


async def _publish(messages: Iterable[Due], topics: Topics, broker: BrokerSettings, speed: float) -> int:
    loop, sent = asyncio.get_running_loop(), 0
    async with connect_or_explain(broker) as client:
        started_s, at_s = loop.time(), 0.0
        for message in messages:
            # Any faster, and the monitor would drop them as a flood.
            at_s = max(message.at_s / speed, at_s + 1 / MESSAGES_PER_S)
            await asyncio.sleep(started_s + at_s - loop.time())
            # Waiting for an acknowledgement now and then keeps a slow broker from falling far behind.
            await client.publish(topics.sensor(message.name), message.payload, qos=1 if sent % 200 == 0 else 0)
            sent += 1
    return sent
