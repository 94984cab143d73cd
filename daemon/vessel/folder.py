"""One reading of a vessel's folder: the files it has opened, and the faults and notes it has gathered."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from daemon.vessel.salvage import Salvage, salvage
from daemon.vessel.sections import VesselFile
from daemon.vessel.set_aside import strayed_keys, without_powering
from daemon.vessel.vessel import VESSEL_FILE
from physics.hull.interface import Dimensions
from sensors.errors import Fault, InputError, raise_faults
from sensors.text.columns import Column
from sensors.text.decoding import decode, guessed_code_page
from sensors.text.files import MEGABYTE, gunzip
from sensors.text.heading import Series
from sensors.text.table import Table, parse_table
from sensors.text.toml import TOML_LIMIT_BYTES, Document
from sensors.text.toml_lines import KeyPath

TABLE_LIMIT_BYTES = 8 * MEGABYTE
_MOST_ROWS = 20_000
# No figure in any ship's booklet comes near this, and sums of larger ones could overflow.
_LARGEST_FIGURE = 1e12

Fetch = Callable[[str, int], bytes]


class Folder:
    """`fetch` takes a name and a limit of size. `path` is only for messages."""

    def __init__(self, vessel_toml: bytes, path: Path, fetch: Fetch) -> None:
        self._path, self._fetch = path, fetch
        self._salvage, self.has_powering = _read_vessel_file(vessel_toml, str(path))
        self.stated = stated = self._salvage.sound
        self.size = Dimensions(stated.length_pp_m, stated.breadth_m, stated.depth_m)
        self.conventions = stated.conventions.of(stated.length_pp_m)
        self.files = {VESSEL_FILE: vessel_toml}
        self.faults = list(self._salvage.faults)
        self.notes: list[str] = []
        if page := guessed_code_page(gunzip(vessel_toml, str(path), TOML_LIMIT_BYTES)):
            self.note(path.name, f"It is not UTF-8, and was read as {page}. If names look wrong, save it as UTF-8.")

    def fault(self, key: KeyPath, cause: str) -> Fault:
        """At a key of the vessel file."""
        return self._salvage.fault(key, cause)

    def is_spoilt(self, section: str) -> bool:
        """Whether a fault has already been found there, so that what depends on it is not blamed as well."""
        return any(cut[0] == section for cut in self._salvage.cuts)

    def report(self, key: KeyPath, cause: str) -> None:
        self.faults.append(self.fault(key, cause))

    def note(self, file: str, text: str) -> None:
        self.notes.append(f"{Path(file).name}: {text}")

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Keeps the faults of one part, and goes on to the next."""
        try:
            yield
        except InputError as error:
            self.faults += error.faults

    def shown(self, name: str) -> str:
        return str(self._path.parent / _portable(name))

    def read(self, key: KeyPath, name: str, limit_bytes: int) -> bytes:
        """The file that a key names."""
        name = _portable(name)
        if name not in self.files:
            try:
                self.files[name] = self._fetch(name, limit_bytes)
            except InputError as error:
                raise InputError(*(self.fault(key, f"{name}: {fault.cause}") for fault in error.faults)) from None
        return self.files[name]

    def table(self, key: KeyPath, name: str, columns: Sequence[Column], series: Series | None = None) -> Table:
        """A workbook's sheet is named as in `booklet.xlsx#Tank 3`."""
        workbook = re.fullmatch(r"(.+\.xls[xm])#(.+)", name, re.IGNORECASE)
        data = self.read(key, workbook[1] if workbook else name, TABLE_LIMIT_BYTES)
        sheet = workbook[2] if workbook else None
        table = parse_table(data, self.shown(name), columns, TABLE_LIMIT_BYTES, series=series, sheet=sheet)
        if len(table) > _MOST_ROWS:
            raise InputError(Fault(f"it has {len(table):,} rows, and the limit is {_MOST_ROWS:,}.", table.file))
        for values in (*table.values.values(), *table.series.values()):
            if (huge := abs(values) > _LARGEST_FIGURE).any():
                raise InputError(table.fault(huge.argmax(), f"{values[huge][0]:g} is far too large for any ship."))
        return table


def _read_vessel_file(data: bytes, file: str) -> tuple[Salvage[VesselFile], bool]:
    """And whether it has [powering]. A file with faults is judged without that section."""
    text = decode(gunzip(data, file, TOML_LIMIT_BYTES), file)
    read = partial(salvage, model=VesselFile, vital=("format", "conventions"))
    if (rest := without_powering(text)) is None:
        found = read(Document(text, file))
        return found, found.sound.powering is not None
    raise_faults(strayed_keys(text, rest, file))
    with suppress(InputError):
        if not (found := read(Document(text, file))).faults:
            return found, found.sound.powering is not None
    return read(Document(rest, file)), True


def _portable(name: str) -> str:
    return name.replace("\\", "/")
