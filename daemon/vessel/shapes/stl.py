"""STL files: text or binary, either of them gzipped."""

import re

import numpy as np

from daemon.vessel.folder import Folder
from daemon.vessel.sections import Placing
from physics.hull.mending import mend
from physics.hull.mesh import MeshError, Triangles, to_ship_axes
from sensors.errors import Fault, InputError
from sensors.text.decoding import decode
from sensors.text.files import LIMIT_BYTES, gunzip
from sensors.text.numbers import parse_number
from sensors.text.toml_lines import KeyPath

MOST_TRIANGLES = 500_000
_HEADER_BYTES = 84
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
_VERTEX = re.compile(r"(?<!\S)vertex[ \t]+(\S*)[ \t]*(\S*)[ \t]*(\S*)")


def read_mesh(folder: Folder, key: KeyPath, name: str, placing: Placing, hull: bool) -> Triangles:
    """Closed, and in the ship's axes."""
    file = folder.shown(name)
    drawn = parse_stl(folder.read(key, name, LIMIT_BYTES), file)
    try:
        mended = mend(to_ship_axes(drawn, placing.units, placing.axes, placing.origin), hull)
    except MeshError as error:
        raise InputError(Fault(f"{error}.", file)) from None
    for note in mended.notes:
        folder.note(file, note)
    return mended.triangles


def parse_stl(data: bytes, file: str) -> Triangles:
    data = gunzip(data, file)
    if not data.strip():
        raise InputError(Fault("the file is empty.", file))
    # A binary file's header may begin with "solid" too, so the word proves nothing.
    count = int.from_bytes(data[80:_HEADER_BYTES], "little")
    if count and 0 <= len(data) - _HEADER_BYTES - count * _FACET.itemsize < _FACET.itemsize:
        triangles = _binary(data, count, file)
    elif b"vertex" in data[:4096].replace(b"\0", b"").lower():
        triangles = _text(decode(data, file).lower(), file)
    elif count == 0 and len(data) > _HEADER_BYTES and (len(data) - _HEADER_BYTES) % _FACET.itemsize == 0:
        # A program that writes to a pipe cannot go back to fill in the count.
        triangles = _binary(data, (len(data) - _HEADER_BYTES) // _FACET.itemsize, file)
    elif 0 < count <= MOST_TRIANGLES and len(data) >= _HEADER_BYTES:
        held = (len(data) - _HEADER_BYTES) // _FACET.itemsize
        raise InputError(Fault(f"it states {count:,} triangles but holds {held:,}. Copy or export it again.", file))
    else:
        raise InputError(Fault("this is no STL file. Export the shape as STL, text or binary.", file))
    if not (sound := np.isfinite(triangles).all(axis=(1, 2))).all():
        raise InputError(Fault(f"triangle {sound.argmin() + 1} has a corner that is not a finite number.", file))
    return triangles


def _binary(data: bytes, count: int, file: str) -> Triangles:
    _check_count(count, file)
    with np.errstate(invalid="ignore"):
        return np.frombuffer(data, _FACET, count, _HEADER_BYTES)["corners"].astype(np.float64)


def _text(text: str, file: str) -> Triangles:
    _check_count(text.count("endfacet"), file)
    corners: list[tuple[float, ...]] = []
    for vertex in _VERTEX.finditer(text):
        try:
            corners.append((float(vertex[1]), float(vertex[2]), float(vertex[3])))
        except ValueError:
            numbers = tuple(number for word in vertex.groups() if (number := parse_number(word)) is not None)
            if len(numbers) < 3:
                line = text.count("\n", 0, vertex.start()) + 1
                raise InputError(Fault("a vertex needs three numbers.", file, line)) from None
            corners.append(numbers)
    if len(corners) != 3 * text.count("endfacet") or "endsolid" not in text[text.rfind("endfacet") :].replace(" ", ""):
        cause = "the file is cut off, or a facet has not three corners. Export it again."
        raise InputError(Fault(cause, file, text.rstrip().count("\n") + 1))
    return np.array(corners, dtype=np.float64).reshape(-1, 3, 3)


def _check_count(count: int, file: str) -> None:
    if count > MOST_TRIANGLES:
        cause = (
            f"it has {count:,} triangles, and the limit is {MOST_TRIANGLES:,}. A few thousand are enough for a hull."
        )
        raise InputError(Fault(cause, file))
