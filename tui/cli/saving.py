"""Writes a command's files into a folder, never over others unasked."""

from collections.abc import Mapping
from pathlib import Path

from sensors.errors import Fault, InputError


def save_files(folder: Path, texts: Mapping[str, str], force: bool) -> None:
    try:
        if not force and (present := [name for name in texts if (folder / name).exists()]):
            cause = f"already holds {', '.join(present)}. Choose another folder, or add --force."
            raise InputError(Fault(cause, str(folder)))
        for name, text in texts.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(Fault(f"cannot write there: {error.strerror}.", str(folder))) from None
