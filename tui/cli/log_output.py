"""Where `keelwatch log` writes: data to a file or standard output, remarks and progress to standard error."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from rich.console import Console
from rich.progress import Progress as ProgressBar

from daemon.record.formats import layout
from daemon.record.reading.catalogue import Progress
from sensors.errors import Fault, InputError


def say(text: str) -> None:
    print(text, file=sys.stderr)


def printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


@contextmanager
def progress_bar(task: str, hidden: bool = False) -> Iterator[Progress]:
    console = Console(stderr=True)
    shown = console.is_terminal and not hidden
    with ProgressBar(console=console, transient=True, redirect_stdout=False, disable=not shown) as bar:
        task_id = bar.add_task(task, total=1.0)
        yield lambda done: bar.update(task_id, completed=done)


@contextmanager
def naming_errors(path: Path | None) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(Fault(f"it cannot be written ({error.strerror}).", str(path or "standard output"))) from None


@contextmanager
def opened(path: Path | None) -> Iterator[TextIO]:
    """UTF-8 whatever the locale, with line ends as written."""
    if path and (layout.parse_name(path.name) or path.name in (layout.CHAIN, "state.json")):
        raise InputError(Fault("that is the name of a part of the record. Choose another.", str(path)))
    with naming_errors(path):
        if path:
            with path.open("w", encoding="utf-8", errors="replace", newline="") as stream:
                yield stream
        else:
            if isinstance(sys.stdout, io.TextIOWrapper):
                sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="")
            yield sys.stdout
