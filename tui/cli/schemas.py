"""`keelwatch schemas`: the payloads, described for other programs."""

from pathlib import Path
from typing import Annotated

import typer

from daemon.link.schemas import ASYNCAPI_FILE, schema_files
from sensors.errors import Fault, InputError
from tui.cli.application import application

app = application()


@app.command(epilog="Example: keelwatch schemas docs/schemas")
def main(folder: Annotated[Path, typer.Argument(metavar="DIR", help="Made if it is not there.")]) -> None:
    """Write a JSON Schema for each MQTT payload, and the AsyncAPI file that ties them to their topics."""
    files = schema_files()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            (folder / name).write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(Fault(f"cannot write here: {error.strerror}.", str(error.filename or folder))) from None
    print(f"Wrote {len(files) - 1} schemas and {ASYNCAPI_FILE} to {folder}")
