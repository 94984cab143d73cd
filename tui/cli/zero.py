"""`keelwatch zero`: the roll sensor's offset, found alongside."""

import asyncio
import shutil
import sys
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import aiomqtt
import typer

from daemon.link.topics import Topics
from daemon.settings import SETTINGS_FILE, Settings, find_settings, parse_settings
from daemon.vessel.load import load_vessel
from sensors.errors import Fault, InputError
from sensors.logs.tally import Tally
from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.connection import stay_connected, subscribe
from sensors.reading import Reading, Rejection
from sensors.sources.editing import toml_table, with_offset
from sensors.sources.running import NativeTopics, check_sources, run_sources
from sensors.sources.zeroing import LARGEST_OFFSET_DEG, Zero, find_zeros
from sensors.text.files import read_text
from tui.cli.application import JsonFlag, VesselArgument, application, print_json

app = application()


@app.command(epilog="Example: keelwatch zero my-ship --heel -0.4 --write")
def zero(
    vessel_path: VesselArgument,
    heel: Annotated[
        float, typer.Option(metavar="DEG", help="Her true heel by the draught marks; positive to starboard.")
    ] = 0.0,
    seconds: Annotated[float, typer.Option("--duration", metavar="S", help="How long to listen.")] = 60.0,
    write: Annotated[bool, typer.Option("--write", help="Save the offset in the settings.")] = False,
    config: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The settings; by default keelwatch.toml in her folder.")
    ] = None,
    broker: Annotated[
        str | None, typer.Option(metavar="URL", help="By default the one in the settings, or mqtt://127.0.0.1:1883.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Listen to each roll sensor while she lies still, and find the offset that makes it read her true heel.

    Stop the monitor first if the sensor is on a serial or UDP port. Exits 1 if a sensor cannot be zeroed.
    """
    if not (abs(heel) <= LARGEST_OFFSET_DEG and 0 < seconds <= 3600):
        raise InputError(f"--heel must be within {LARGEST_OFFSET_DEG:g}° of upright, and --duration from 0 to 3600.")
    vessel = load_vessel(vessel_path)
    settings = find_settings(config, vessel.folder)
    check_sources(settings)
    print(f"Listening for {seconds:g} s, taking her true heel as {_in_words(heel)}.", file=sys.stderr)
    tally = Tally()
    readings = asyncio.run(_listen(settings, settings.broker.for_client(broker), vessel.id, seconds, tally))
    zeros = find_zeros(readings, settings, heel)
    if not zeros:
        raise InputError(f"No roll sensor was heard; `keelwatch discover` shows what a port carries.\n{tally.report()}")
    path, sound = config or (vessel.folder or vessel_path) / SETTINGS_FILE, [z for z in zeros if not z.refusal]
    if write and sound:
        _save(path, sound, settings)
    for found in zeros:
        if as_json:
            print_json(_record(found, heel, write))
        else:
            print(_account(found, path, write))
    if len(sound) < len(zeros):
        raise typer.Exit(1)


async def _listen(
    settings: Settings, broker: BrokerSettings, vessel_id: str, seconds: float, tally: Tally
) -> list[Reading]:
    """From the instruments, not from the monitor, whose offset may not be the one in the file."""
    readings: list[Reading] = []
    native, prefix = NativeTopics(settings), Topics(vessel_id).sensor("")

    def take(*results: Reading | Rejection) -> None:
        readings.extend(reading for reading in tally.count(results) if reading.quantity in ("roll_deg", "speed_kn"))

    async def session(client: aiomqtt.Client) -> None:
        await subscribe(client, [f"{prefix}attitude/#", f"{prefix}navigation/#"], tally.drop)
        async for message in client.messages:
            take(*native.read(message.topic.value.removeprefix(prefix), message.payload, bool(message.retain)))

    with suppress(TimeoutError):
        async with asyncio.timeout(seconds), asyncio.TaskGroup() as tasks:
            tasks.create_task(run_sources(settings, broker, take))
            tasks.create_task(stay_connected(broker, session, on_problem=tally.drop))
    return readings


def _save(path: Path, zeros: list[Zero], settings: Settings) -> None:
    text, expected = read_text(path) if path.exists() else "", list(settings.sensor)
    for found in zeros:
        if found.replaces is None:
            text = f"{text.rstrip()}\n\n{_table(found)}".lstrip("\n")
            expected.append(found.sensor)
        else:
            text = with_offset(text, found.replaces, found.sensor.offset)
            expected[found.replaces] = found.sensor
    try:
        is_sound = [s.model_dump() for s in parse_settings(text, str(path)).sensor] == [
            s.model_dump() for s in expected
        ]
    except InputError:
        is_sound = False
    by_hand = "Set this by hand:\n" + "\n".join(map(_table, zeros))
    if not is_sound:
        raise InputError(Fault(f"its [[sensor]] tables are in a form that cannot be edited. {by_hand}", str(path)))
    target = path.resolve()
    draft = target.with_name(f"{target.name}.new")
    try:
        draft.write_text(text, "utf-8")
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(Fault(f"cannot be written: {error.strerror}. {by_hand}", str(path))) from None


def _table(found: Zero) -> str:
    return toml_table("sensor", found.sensor.model_dump(exclude_defaults=True) | {"offset": found.sensor.offset})


def _record(found: Zero, heel_deg: float, write: bool) -> dict[str, object]:
    return {
        "source": found.source,
        "samples": found.samples,
        "reads_deg": round(found.reads_deg, 3),
        "heel_deg": heel_deg,
        "offset_deg": None if found.refusal else found.sensor.offset,
        "reason": found.refusal,
        "written": write and not found.refusal,
    }


def _account(found: Zero, path: Path, write: bool) -> str:
    if found.refusal:
        return f"{found.source} is not zeroed: {found.refusal}."
    reads = f"{found.source} reads {_in_words(found.reads_deg)} over {found.samples} samples"
    if write:
        return f"{reads}. Its offset, {found.sensor.offset:g}°, is saved in {path}; restart the monitor to use it."
    place = "add this to" if found.replaces is None else f"make this [[sensor]] number {found.replaces + 1} in"
    return f"{reads}. Run again with --write, or {place} {path}:\n\n{_table(found)}"


def _in_words(heel_deg: float) -> str:
    if abs(heel_deg) < 0.005:
        return "upright"
    return f"{abs(heel_deg):.2f}° to {'starboard' if heel_deg > 0 else 'port'}"
