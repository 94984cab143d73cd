"""`keelwatch discover`: what a broker, port or log carries, and settings to paste."""

import asyncio
import re
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from sensors.decoders.units import BASE_UNITS, UNITS
from sensors.discovery.broker import survey_broker
from sensors.discovery.ports import survey_port, survey_registers
from sensors.discovery.suggestions import suggested_settings
from sensors.discovery.survey import Heard, Origin, Survey
from sensors.errors import InputError
from sensors.extras import require_extra
from sensors.logs.log import Log
from sensors.mqtt.broker import BrokerSettings
from sensors.sources.editing import toml_table
from sensors.sources.settings import InstrumentSettings, SourceSettings
from sensors.text.toml import parse_toml
from tui.cli.application import JsonFlag, application, print_json

app = application()

_MOST_REGISTERS = 256


@app.command(epilog="Example: keelwatch discover /dev/ttyUSB0 >> my-ship/keelwatch.toml")
def discover(
    target: Annotated[
        str,
        typer.Argument(
            metavar="TARGET",
            help="A log, a serial port, mqtt://HOST:PORT, tcp://HOST:PORT, udp://HOST:PORT or can://NAME.",
        ),
    ],
    seconds: Annotated[float, typer.Option("--duration", metavar="S", help="How long to listen.")] = 10.0,
    baud: Annotated[int | None, typer.Option(metavar="N", help="If left out, the usual ones are tried.")] = None,
    framing: Annotated[str, typer.Option(metavar="8N1", help="Data bits, parity and stop bits.")] = "8N1",
    gateway: Annotated[str, typer.Option(metavar="KIND", help="text, ngt1, ikonvert or ebyte.")] = "text",
    registers: Annotated[str | None, typer.Option(metavar="FIRST-LAST", help="Read these Modbus registers.")] = None,
    unit_id: Annotated[int, typer.Option(metavar="N", help="The Modbus unit to ask.")] = 1,
    portal_id: Annotated[
        str | None, typer.Option(metavar="ID", help="Wake this Victron Venus device, if it is not found by itself.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """List the signals that are heard, and print the settings that would read them.

    The list is written as comments, so the whole output can be added to keelwatch.toml.
    """
    if not 0 < seconds <= 3600 or (portal_id and not re.fullmatch(r"[\w-]{1,64}", portal_id)):
        raise InputError("--duration must be from 0 to 3600, and --portal-id only letters and digits.")
    if re.fullmatch(r"[\w.-]+:[0-9]+", target) and not Path(target).exists():
        raise InputError(f"Say what kind of address {target} is: tcp://{target}, udp://{target} or mqtt://{target}.")
    is_port = "://" in target or target.startswith("/dev/") or Path(target).is_char_device()
    if not is_port or Path(target).is_file():
        log, survey = Log(Path(target)), Survey()
        survey.note(Origin(log.protocol), log.signals())
    elif target.lower().startswith("mqtt"):
        broker = BrokerSettings.from_url(target)
        print(f"Listening to {broker.url} for {seconds:g} s.", file=sys.stderr)
        survey = asyncio.run(survey_broker(broker, seconds, portal_id))
    else:
        keys = {"url": target, "baud": baud, "framing": framing, "gateway": gateway, "unit_id": unit_id}
        survey = _survey_connection(keys, registers, seconds)
    _show(survey, target, as_json)


def _survey_connection(keys: dict[str, Any], registers: str | None, seconds: float) -> Survey:
    is_binary = keys["gateway"] != "text" or keys["url"].startswith("can:")
    protocol = "modbus" if registers else "nmea2000" if is_binary else "nmea0183"
    if protocol != "nmea0183":
        require_extra(protocol, keys["url"])
    source = _source({"name": protocol, "protocol": protocol, **{k: v for k, v in keys.items() if v is not None}})
    span = _span(registers) if registers else None
    print(f"Listening to {source.address} for {seconds:g} s.", file=sys.stderr)
    return asyncio.run(survey_registers(source, span, seconds) if span else survey_port(source, seconds))


def _source(keys: dict[str, Any]) -> SourceSettings:
    """Checked as the settings would be, for the same messages."""
    try:
        return parse_toml(toml_table("source", keys), "", InstrumentSettings).source[0]
    except InputError as error:
        raise InputError(*(fault.cause for fault in error.faults)) from None


def _span(text: str) -> range:
    match = re.fullmatch(r"([0-9]{1,5})(?:-([0-9]{1,5}))?", text.strip())
    span = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
    if not 0 < len(span) <= _MOST_REGISTERS or span[-1] > 65_535:
        raise InputError(f"--registers takes up to {_MOST_REGISTERS} addresses from 0 to 65535, such as 0-15.")
    return span


def _show(survey: Survey, target: str, as_json: bool) -> None:
    reasons = survey.problems.reasons()
    problems = [f"{count} × {reason}" for reason, count in reasons]
    if not survey.heard:
        if reasons and all(reason.startswith("no connection") for reason, _ in reasons):
            raise InputError(*(f"There is {reason.rstrip('.')}." for reason, _ in reasons))
        advice = "Check the address, wiring, --baud and --gateway, or listen for longer; Modbus needs --registers."
        raise InputError(f"No signal was found in {target}. {'' if Path(target).is_file() else advice}", *problems)
    records, settings = list(map(_record, survey.heard)), suggested_settings(survey.heard)
    if as_json:
        dropped = [{"reason": reason, "count": count} for reason, count in survey.problems.reasons()]
        print_json({"target": target, "signals": records, "dropped": dropped, "settings": settings})
        return
    rows = [("protocol", "device", "signal", "read as", "latest", "range", "count", "Hz"), *map(_row, records)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    lines += ["", "Dropped:", *problems] if problems else []
    if not all(heard.live for heard in survey.heard):
        lines += ["", "A retained value is never taken as live: its sender must publish again while the monitor runs."]
    print("", *(f"# {''.join(filter(str.isprintable, line))}".rstrip() for line in lines), "", sep="\n")
    print(settings or "# These are read with no settings.\n", end="")


def _record(heard: Heard) -> dict[str, Any]:
    """Angles and speeds are shown as people read them; a tank's figure as it was sent, which may be the fault."""
    signal = heard.latest
    unit = UNITS[signal.unit] if signal.unit and signal.quantity and not signal.id else None
    latest, minimum, maximum = (
        round(min(max(value * unit.factor + unit.shift, -1e300), 1e300), 6) if unit else value
        for value in (signal.value, heard.minimum, heard.maximum)
    )
    return {
        "protocol": heard.origin.protocol,
        "device": signal.device,
        "signal": signal.name,
        "quantity": signal.quantity,
        "unit": unit.base if unit else signal.unit or BASE_UNITS.get(signal.quantity or "") or None,
        "latest": latest,
        "minimum": minimum,
        "maximum": maximum,
        "count": heard.count,
        "rate_hz": heard.rate_hz and round(heard.rate_hz, 2),
        "retained": not heard.live,
    }


def _row(record: dict[str, Any]) -> tuple[str, ...]:
    return (
        record["protocol"],
        record["device"] or "-",
        record["signal"],
        record["quantity"] or "-",
        f"{record['latest']:.6g} {record['unit'] or ''}",
        f"{record['minimum']:.5g} to {record['maximum']:.5g}",
        str(record["count"]),
        "retained" if record["retained"] else f"{record['rate_hz']:g}" if record["rate_hz"] else "-",
    )
