"""`keelwatch log`: the voyage record."""

import sys
import time
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

import typer

from daemon.messages.base import utc
from daemon.record.formats import layout
from daemon.record.reading import export as exporting
from daemon.record.reading.catalogue import (
    Catalogue,
    Part,
    clock_text,
    duration_text,
    open_catalogue,
    parse_selection,
)
from daemon.record.reading.playback import Playback
from daemon.record.reading.replay import Comparison, Outcome
from daemon.record.reading.replay import replay as replay_record
from daemon.record.reading.verify import verify as verify_record
from daemon.record.report.digest import digest
from daemon.record.report.page import page
from sensors.errors import InputError, raise_faults
from tui.cli.application import JsonFlag, application, print_json
from tui.cli.log_output import naming_errors, opened, printable, progress_bar, say

app = application(
    "The voyage record. All of these work while the monitor is writing it.\n\n"
    "Example: keelwatch log report /var/lib/keelwatch --from 2026-03-14 --output report.html"
)

DataDir = Annotated[
    Path,
    typer.Argument(metavar="DATA_DIR", help="The monitor's data directory, one record file, or a vessel's folder."),
]
From = Annotated[str | None, typer.Option("--from", metavar="TIME", help="2026-03-14 or 2026-03-14T08:30; UTC.")]
To = Annotated[str | None, typer.Option("--to", metavar="TIME", help="A date alone means the end of that day.")]
Voyage = Annotated[str | None, typer.Option("--voyage", metavar="NAME", help="Only this named voyage.")]
Output = Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", help="Standard output if left out.")]

_SPREADSHEET_ROWS = 1_048_575


@app.command("list")
def list_files(
    data_dir: DataDir, start: From = None, end: To = None, voyage: Voyage = None, json: JsonFlag = False
) -> None:
    """List the files of the record, with their times and voyages.

    Example: keelwatch log list /var/lib/keelwatch
    """
    catalogue = open_catalogue(_record_of(data_dir), parse_selection(start, end, voyage))
    if not json:
        print(
            f"{'File':<30} {'From (UTC)':<19}  {'To':<19} {'Inputs':>9} {'Events':>6} {'MB':>6}  {'Status':<7}  Voyage"
        )
    for part in catalogue.parts:
        extent, status = part.extent, "open" if part.is_open else "thinned" if part.extent.thinned else "closed"
        if json:
            print_json(_listed(part) | {"status": status})
        else:
            times = f"{clock_text(extent.first_s)}  {clock_text(extent.last_s)}"
            counts = f"{extent.inputs:>9} {extent.events:>6} {part.size_bytes / 1e6:>6.1f}"
            print(printable(f"{part.path.name:<30} {times} {counts}  {status:<7}  {part.header.voyage or ''}").rstrip())
    raise_faults(catalogue.faults)


@app.command()
def export(
    data_dir: DataDir,
    start: From = None,
    end: To = None,
    voyage: Voyage = None,
    only: Annotated[exporting.Table | None, typer.Option(help="One kind. CSV holds the summaries unless told.")] = None,
    output: Output = None,
    decimal_comma: Annotated[bool, typer.Option("--decimal-comma", help="CSV with 1,25 and semicolons.")] = False,
    vessel_to: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the recorded vessel files instead.")
    ] = None,
    json: JsonFlag = False,
) -> None:
    """Export CSV for a spreadsheet, or JSON lines.

    With --json they hold every reading, state summary and event.

    Example: keelwatch log export /var/lib/keelwatch --only readings --from 2026-03-14 --to 2026-03-14 -o day.csv
    """
    catalogue = open_catalogue(_record_of(data_dir), parse_selection(start, end, voyage))
    if vessel_to:
        with naming_errors(vessel_to):
            say(f"Wrote {len(exporting.export_vessel(catalogue, vessel_to))} files to {vessel_to}.")
        return
    with opened(output) as out, progress_bar("Exporting", hidden=out.isatty()) as progress:
        if json:
            count = exporting.export_json(catalogue, only, out, progress)
        else:
            count = exporting.export_csv(catalogue, only or exporting.Table.SUMMARIES, out, progress, decimal_comma)
    if output:
        say(f"Wrote {count} rows to {output}.")
    if not json and count > _SPREADSHEET_ROWS:
        say(f"A spreadsheet opens only the first {_SPREADSHEET_ROWS} rows. Narrow the time with --from and --to.")
    if only is exporting.Table.READINGS:
        _say_what_is_thinned(catalogue)
    raise_faults(catalogue.faults)


@app.command()
def report(
    data_dir: DataDir,
    start: From = None,
    end: To = None,
    voyage: Voyage = None,
    output: Output = None,
    json: JsonFlag = False,
) -> None:
    """Write the voyage report, one HTML page that prints. With --json, its figures as one object instead.

    Example: keelwatch log report /var/lib/keelwatch --voyage "Rijeka to Bari" --output report.html
    """
    catalogue = open_catalogue(_record_of(data_dir), parse_selection(start, end, voyage))
    with progress_bar("Reading") as progress:
        digested = digest(catalogue, progress)
    if output is None and sys.stdout.isatty() and not json:
        output = Path(f"keelwatch-report-{time.strftime('%Y-%m-%d-%H%M%S', time.gmtime())}.html")
    with opened(output) as out:
        out.write(f"{digested.as_json()}\n" if json else page(catalogue, digested))
    if output:
        say(f"Wrote {output}.")
    raise_faults(catalogue.faults)


@app.command()
def replay(
    data_dir: DataDir,
    start: From = None,
    end: To = None,
    voyage: Voyage = None,
    quick: Annotated[
        bool, typer.Option("--quick", help="Start at the first file chosen, not at the start of its run.")
    ] = False,
    display: Annotated[
        bool, typer.Option("--display", help="Watch it on the bridge display, with pause and seek.")
    ] = False,
    speed: Annotated[
        float, typer.Option(min=0.1, max=1000, metavar="N", help="Times real time, on the display.")
    ] = 1.0,
    json: JsonFlag = False,
) -> None:
    """Run the record through the monitor again and compare the events. Exits 1 if they differ.

    Example: keelwatch log replay /var/lib/keelwatch --from 2026-03-14T08:00 --display
    """
    catalogue = open_catalogue(_record_of(data_dir), parse_selection(start, end, voyage))
    if display:
        _show(Playback(catalogue, speed))
        raise_faults(catalogue.faults)
        return
    started_s = time.perf_counter()
    with progress_bar("Replaying") as progress:
        comparisons = list(replay_record(catalogue, progress, quick=quick))
    took_s = time.perf_counter() - started_s
    for comparison in comparisons:
        for outcome in comparison.outcomes:
            _print_outcome(outcome, json)
        print(_conclusion(comparison), file=sys.stderr if json else sys.stdout)
    _say_what_is_thinned(catalogue)
    raise_faults(catalogue.faults)
    if not comparisons:
        raise InputError("There are no readings to replay in that part of the record.")
    say(f"Replayed at {sum(each.duration_s for each in comparisons) / took_s:.0f} times real time.")
    if any(each.exact and each.differences for each in comparisons):
        raise typer.Exit(1)


@app.command()
def verify(
    data_dir: Annotated[
        Path, typer.Argument(metavar="DATA_DIR", help="The monitor's data directory, or a vessel's folder.")
    ],
    head: Annotated[
        str | None, typer.Option(metavar="HASH", help="A head noted earlier, which the chain must hold.")
    ] = None,
    json: JsonFlag = False,
) -> None:
    """Check every sealed file against the hash chain. Exits 1 if anything is changed, missing or damaged.

    It finds damage and careless changes. Someone who can write to the folder can also make a new chain, which only
    --head shows. It does not prove that the sensors or the clock were right.

    Example: keelwatch log verify /var/lib/keelwatch
    """
    with progress_bar("Verifying") as progress:
        verdict = verify_record(_record_of(data_dir), head, progress)
    for finding in verdict.findings:
        if json:
            print_json({**finding._asdict(), "ok": finding.ok, "head": verdict.head or None})
        else:
            print(f"{'ok  ' if finding.ok else 'FAIL'}  {finding.file}  {finding.status}: {finding.text}")
    if not json:
        print("The record agrees with its chain." if verdict.ok else "The record FAILS the check.")
        print(f"Head of the chain: {verdict.head}" if verdict.head else "No file has been sealed yet.")
    if not verdict.ok:
        raise typer.Exit(1)


def _record_of(path: Path) -> Path:
    """A vessel's folder stands for the data directory that `keelwatch run` gives her by default."""
    # Unlike `is_file`, `glob` is quiet about a folder that may not be read; the record's reader says that better.
    if not any(path.glob("vessel.toml")) or any(path.glob(layout.RECORD)):
        return path
    from daemon.service.service import default_data_dir
    from daemon.vessel.load import load_vessel

    data_dir = default_data_dir(load_vessel(path).id)
    say(f"Her data directory is taken to be {data_dir}.")
    return data_dir


def _listed(part: Part) -> dict[str, object]:
    return {
        "file": part.path.name,
        "start": utc(part.extent.first_s).isoformat().replace("+00:00", "Z"),
        "end": utc(part.extent.last_s).isoformat().replace("+00:00", "Z"),
        "size_bytes": part.size_bytes,
        **part.header.model_dump(include={"vessel_id", "voyage", "run", "release"}),
        **part.extent.model_dump(include={"inputs", "summaries", "events", "first_event", "last_event", "ending"}),
    }


def _print_outcome(outcome: Outcome, json: bool) -> None:
    event = outcome.event
    if json:
        print_json(event.model_dump(mode="json") | {"recorded": outcome.recorded, "replayed": outcome.replayed})
        return
    mark = "" if outcome.recorded == outcome.replayed else "ONLY RECORDED  " if outcome.recorded else "ONLY REPLAYED  "
    what = " ".join(filter(None, (event.id, event.priority, event.state)))
    print(printable(f"{clock_text(event.time.timestamp())}  {mark}{what}: {event.text}"))


def _conclusion(comparison: Comparison) -> str:
    text = f"{duration_text(comparison.duration_s)} from {clock_text(comparison.start_s)}, {comparison.inputs} inputs: "
    if comparison.failures:
        text += f"the monitor failed on {comparison.failures} inputs ({printable(comparison.first_failure)}); "
    if not comparison.differences:
        return f"{text}the same {len(comparison.outcomes)} events as recorded."
    text += f"{comparison.differences} of {len(comparison.outcomes)} events DIFFER."
    if not comparison.exact:
        text += " It began in the middle of a run, with fresh filters and delays, so some may."
    if comparison.release != version("keelwatch"):
        text += f" It was recorded by Keelwatch {comparison.release}, whose rules may differ."
    return text


def _show(playback: Playback) -> None:
    from tui.dashboard.app import Dashboard, has_screen

    if not has_screen():
        raise InputError("--display needs a terminal. Leave it out to replay at full speed.")
    Dashboard(playback, playback=playback).run()


def _say_what_is_thinned(catalogue: Catalogue) -> None:
    if thinned := [part for part in catalogue.parts if part.extent.thinned]:
        say(f"The readings up to {clock_text(thinned[-1].extent.last_s)} were dropped to keep within the size limit.")
