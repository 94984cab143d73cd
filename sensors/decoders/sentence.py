"""The frame of an NMEA 0183 sentence: address, fields and checksum."""

import re
from collections.abc import Iterable
from functools import reduce
from operator import xor
from typing import NamedTuple

from sensors.decoders.signal import BadInput, excerpt

# The standard allows 82 characters (unconfirmed), but real XDR sentences are longer.
MAX_SENTENCE_LENGTH = 1024

_SENTENCE = re.compile(r"[$!](([A-Z0-9]{3,10})(?:,[^*$!]*)?)(?:\*([0-9A-Fa-f]{2}))?")
_RESERVED = re.compile(r"[^ -}]|[$*,!\\^]")


class Sentence(NamedTuple):
    """`checked` is whether it carried a checksum."""

    address: str
    fields: list[str]
    checked: bool


def checksum(body: str) -> int:
    return reduce(xor, body.encode("latin-1", "replace"), 0)


def parse_sentence(line: str) -> Sentence:
    if len(line) > MAX_SENTENCE_LENGTH:
        raise BadInput(f"sentence is over the limit of {MAX_SENTENCE_LENGTH} characters")
    match = _SENTENCE.fullmatch(line.strip())
    if match is None:
        raise BadInput(f"not an NMEA 0183 sentence: {excerpt(line)}")
    body, address, stated = match.groups()
    if stated and int(stated, 16) != checksum(body):
        raise BadInput(f"wrong checksum on {address}")
    return Sentence(address, body.split(",")[1:], bool(stated))


def build_sentence(address: str, fields: Iterable[str]) -> bytes:
    """Characters that would break the frame are written as ^ and their ISO 8859-1 code."""
    body = ",".join([address, *(_RESERVED.sub(_escape, field) for field in fields)])
    return f"${body}*{checksum(body):02X}\r\n".encode("ascii")


def _escape(match: re.Match[str]) -> str:
    code = ord(match[0])
    return f"^{code:02X}" if code < 256 else "?"
