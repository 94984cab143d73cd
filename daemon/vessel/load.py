"""Loads a vessel, or raises one InputError with every fault in her files."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

from daemon.vessel.fittings import fitted
from daemon.vessel.folder import Folder
from daemon.vessel.hull import bare_ship
from daemon.vessel.limits import with_limits
from daemon.vessel.spaces import with_spaces
from daemon.vessel.vessel import VESSEL_FILE, Vessel
from sensors.errors import Fault, InputError, raise_faults
from sensors.text.files import read_stored
from sensors.text.toml import TOML_LIMIT_BYTES
from sensors.text.toml_faults import nearest

_EXAMPLE = "Her figures are examples, not her own: vessel.toml says example = true."


def load_vessel(path: str | Path) -> Vessel:
    """From her folder, or from the vessel file in it."""
    file = vessel_file(Path(path))
    folder = Folder(read_stored(file, TOML_LIMIT_BYTES), file, partial(_from_disk, file.parent))
    return _vessel(folder, file.parent)


def vessel_from_files(files: Mapping[str, bytes]) -> Vessel:
    """From the `files` of a vessel that was loaded before."""

    def fetch(name: str, _limit_bytes: int) -> bytes:
        if name not in files:
            raise InputError(Fault("it is not among the files that were kept.", name))
        return files[name]

    return _vessel(Folder(fetch(VESSEL_FILE, TOML_LIMIT_BYTES), Path(VESSEL_FILE), fetch), None)


def vessel_file(path: Path) -> Path:
    try:
        if not path.exists():
            raise InputError(Fault("there is no such vessel folder. `keelwatch init` starts one.", str(path)))
        if not path.is_dir():
            if path.parent.name == "conditions" and path.name != VESSEL_FILE:
                raise InputError(Fault("this is a loading condition. Name the vessel's folder first.", str(path)))
            return path
        if not (path / VESSEL_FILE).exists():
            hint = _similar(path / VESSEL_FILE) or " `keelwatch init` writes one."
            raise InputError(Fault(f"this folder has no {VESSEL_FILE}.{hint}", str(path)))
    except OSError as error:
        raise InputError(Fault(f"cannot be read: {error.strerror}.", str(path))) from None
    return path / VESSEL_FILE


def _vessel(folder: Folder, path: Path | None) -> Vessel:
    ship = with_spaces(with_limits(fitted(bare_ship(folder), folder), folder), folder)
    raise_faults(dict.fromkeys(folder.faults))
    stated, notes = folder.stated, tuple(dict.fromkeys(folder.notes))
    name = stated.name or stated.id
    if stated.example:
        name, notes = f"{name} (example figures)", (_EXAMPLE, *notes)
    return Vessel(stated.id, name, ship, notes, folder.files, path, folder.conventions, folder.has_powering)


def _from_disk(folder: Path, name: str, limit_bytes: int) -> bytes:
    try:
        return read_stored(folder / name, limit_bytes)
    except InputError as error:
        raise InputError(error.faults[0].cause + _similar(folder / name)) from None


def _similar(path: Path) -> str:
    """Windows ignores case and hides endings, so a folder made there often has a near miss."""
    try:
        near = None if path.exists() else nearest(path.name, (other.name for other in path.parent.iterdir()))
    except (OSError, ValueError):
        return ""
    return f" The nearest name there is {near}." if near else ""
