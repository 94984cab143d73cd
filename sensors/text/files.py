"""Reads a whole file, within a limit of size."""

import gzip
import io
import stat
import zlib
from pathlib import Path

from sensors.errors import Fault, InputError
from sensors.text.decoding import decode

MEGABYTE = 1_000_000
LIMIT_BYTES = 64 * MEGABYTE


def read_text(path: str | Path, limit_bytes: int = LIMIT_BYTES) -> str:
    return decode(read_bytes(path, limit_bytes), str(path))


def read_bytes(path: str | Path, limit_bytes: int = LIMIT_BYTES) -> bytes:
    """The contents, unpacked if the file is gzip."""
    return gunzip(read_stored(path, limit_bytes), str(path), limit_bytes)


def read_stored(path: str | Path, limit_bytes: int = LIMIT_BYTES) -> bytes:
    """The bytes as they lie on the disk."""
    file = str(path)
    try:
        status = Path(path).stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError(Fault("this is a folder, where a file is needed.", file))
        if status.st_size > limit_bytes:
            raise too_large(file, limit_bytes)
        with Path(path).open("rb") as stream:
            # A pipe or a device states no size.
            data = stream.read(status.st_size + 1 if status.st_size else limit_bytes + 1)
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(Fault("there is no such file.", file)) from None
    except OSError as error:
        raise InputError(Fault(f"cannot be read: {error.strerror}.", file)) from None
    except InputError:
        raise
    except ValueError:
        raise InputError(Fault("this cannot be the name of a file.", ascii(file))) from None
    if len(data) > limit_bytes:
        raise too_large(file, limit_bytes)
    return data


def gunzip(data: bytes, file: str, limit_bytes: int = LIMIT_BYTES) -> bytes:
    """Unpacks gzip, which is known by its first bytes and not by its name. Other data passes through."""
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit_bytes + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError(Fault("this gzip file is cut off or damaged. Copy it again.", file)) from None
    if len(data) > limit_bytes:
        raise too_large(file, limit_bytes)
    return data


def too_large(file: str, limit_bytes: int) -> InputError:
    return InputError(Fault(f"holds more than the limit of {limit_bytes / MEGABYTE:g} MB for such a file.", file))
