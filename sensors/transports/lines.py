"""A stream of bytes cut into lines."""

import re

_LINE_END = re.compile(rb"[\r\n]+")


class LineSplitter:
    """Ends a line at CR, LF or both. An overlong line is given out once, cut just past the limit, to be refused."""

    def __init__(self, max_bytes: int = 2048) -> None:
        self._max_bytes = max_bytes
        self._partial = b""
        self._skipping = False

    def feed(self, data: bytes) -> list[str]:
        *lines, self._partial = _LINE_END.split(self._partial + data)
        if self._skipping:
            if not lines:
                self._partial = b""
                return []
            self._skipping = False
            del lines[0]
        if len(self._partial) > self._max_bytes:
            lines.append(self._partial)
            self._partial, self._skipping = b"", True
        # Latin-1 keeps one character for each byte, as checksums need.
        return [line[: self._max_bytes + 1].decode("latin-1") for line in lines if line]
