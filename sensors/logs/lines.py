"""A log's lines, one at a time, whatever its size, compression or encoding."""

import codecs
import gzip
import io
import zlib
from collections.abc import Generator
from pathlib import Path
from typing import Any

from sensors.decoders.line import MAX_LINE_BYTES
from sensors.errors import Fault, InputError

# Stands for what was lost, so that it is counted like any other bad line.
_CUT_OFF = "(the gzip data is cut off here)"


def read_lines(path: Path) -> Generator[str, None, None]:
    """An overlong line is given cut just past the limit, to be refused."""
    if path.exists() and not path.is_file():
        raise InputError(Fault("this is not a file; name a log file.", str(path)))
    try:
        with path.open("rb") as file:
            stream: Any = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
            text = io.TextIOWrapper(stream, _encoding(stream.peek(64)[:64]), errors="replace")
            while line := text.readline(MAX_LINE_BYTES + 1):
                # Files joined with `cat` keep their byte-order marks.
                yield line.removeprefix("\xef\xbb\xbf").removeprefix("\ufeff")
                while len(line) > MAX_LINE_BYTES and not line.endswith("\n"):
                    line = text.readline(MAX_LINE_BYTES + 1)
    except (EOFError, zlib.error, gzip.BadGzipFile):
        yield _CUT_OFF
    except OSError as error:
        raise InputError(Fault(f"cannot be read: {error.strerror}.", str(path))) from None


def _encoding(start: bytes) -> str:
    """Every format is ASCII, so only wide encodings matter. Latin-1 keeps each byte for the checksum."""
    for mark, encoding in ((codecs.BOM_UTF32_LE, "utf-32-le"), (codecs.BOM_UTF32_BE, "utf-32-be")):
        if start.startswith(mark):
            return encoding
    if start.startswith(codecs.BOM_UTF16_LE) or (any(start[::2]) and len(start) > 3 and not any(start[1::2])):
        return "utf-16-le"
    if start.startswith(codecs.BOM_UTF16_BE) or (any(start[1::2]) and len(start) > 3 and not any(start[::2])):
        return "utf-16-be"
    return "latin-1"
