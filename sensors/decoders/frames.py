"""NMEA 2000 frames out of the text that gateways and loggers write. Every PGN that is read fits in one frame."""

import base64
import re
from collections.abc import Callable
from typing import NamedTuple

from sensors.decoders.sentence import parse_sentence
from sensors.decoders.signal import BadInput, excerpt


class Frame(NamedTuple):
    """`time` is the gateway's own, where the frame holds one: seconds since midnight or since it started."""

    pgn: int
    address: int
    data: bytes
    time: float | None = None


def can_frame(identifier: int, data: bytes) -> Frame:
    pgn = (identifier >> 8) & 0x3FFFF
    # Below 240 in its middle byte, a PGN's low byte is the destination.
    return Frame(pgn if (pgn >> 8) & 0xFF >= 240 else pgn & 0x3FF00, identifier & 0xFF, data)


def _canboat(match: re.Match[str]) -> Frame:
    data = bytes.fromhex(match[4].replace(",", " "))
    if len(data) != int(match[3]):
        raise ValueError
    return Frame(int(match[1]), int(match[2]), data)


def _analyzer(match: re.Match[str]) -> Frame:
    return Frame(int(match[2]), int(match[1]), bytes.fromhex(match[3]))


def _can(match: re.Match[str]) -> Frame:
    return can_frame(int(match[1], 16), bytes.fromhex(match[2]))


def _actisense(match: re.Match[str]) -> Frame:
    time = int(match[1]) * 3600 + int(match[2]) * 60 + float(match[3]) if match[1] else None
    return Frame(int(match[5], 16), int(match[4], 16), bytes.fromhex(match[6]), time)


def _seasmart(match: re.Match[str]) -> Frame:
    pgn, _, address, data = parse_sentence(match[0]).fields
    return Frame(int(pgn, 16), int(address, 16), bytes.fromhex(data))


def _miniplex(match: re.Match[str]) -> Frame:
    pgn, attributes, data = parse_sentence(match[0]).fields
    return Frame(int(pgn, 16), int(attributes, 16) & 0xFF, bytes.fromhex(data)[::-1])


def _ikonvert(match: re.Match[str]) -> Frame:
    return Frame(int(match[1]), int(match[2]), base64.b64decode(match[4], validate=True), float(match[3]))


# The analyzer writes each message out in words, and then as bytes. Only the bytes are read.
_PROSE = Frame(0, 0, b"")
_ID = "([01][0-9A-Fa-f]{7})"
_FORMATS: list[tuple[re.Pattern[str], Callable[[re.Match[str]], Frame]]] = [
    (re.compile(pattern, re.ASCII), read)
    for pattern, read in (
        (r"[0-7],(\d{5,6}),(\d{1,3}),\d{1,3},(\d{1,4}),([0-9A-Fa-f]{2},.*)", _canboat),
        (r"[0-7] +\d{1,3} +\d{1,3} +\d{5,6} (?!: ).*", lambda match: _PROSE),  # canboat's analyzer
        (r"[0-7] +(\d{1,3}) +\d{1,3} +(\d{5,6}) : ([0-9a-f ]+)", _analyzer),
        (rf"(?:[RT] )?{_ID}((?: [0-9A-Fa-f]{{1,2}})+)", _can),  # Yacht Devices RAW
        (rf"\w+ {_ID}#(\w*)(?: [RT])?", _can),  # candump -L
        (rf"\w+ +{_ID} +\[\d\](.*)", _can),  # candump
        (rf"<0x{_ID}> +\[\d\](.*)", _can),
        (r"(?:A(\d\d)(\d\d)(\d\d(?:\.\d+)?) )?([0-9A-F]{2})[0-9A-F]{3} ([0-9A-F]{5}) ([0-9A-F]+)", _actisense),
        (r"\$PCDIN,.*", _seasmart),
        (r"\$MXPGN,.*", _miniplex),
        (r"!PDGY,(\d{1,6}),\d,(\d{1,3}),\d{1,3},(\d{1,9}(?:\.\d+)?),(.*)", _ikonvert),
    )
]


def may_hold_attitude(line: str) -> bool:
    """A quick look for PGN 127257, in decimal or hexadecimal, or for a sentence among the frames."""
    return "127257" in line or "F119" in line or "f119" in line or "$" in line


def text_frame(line: str) -> Frame | None:
    """None if the line, less its time stamp, is in no NMEA 2000 format."""
    for pattern, read in _FORMATS:
        if match := pattern.fullmatch(line):
            try:
                return read(match)
            except ValueError:
                raise BadInput(f"damaged NMEA 2000 frame: {excerpt(line)}") from None
    return None
