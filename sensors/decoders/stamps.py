"""What loggers and multiplexers put before a line: a time, a tag block, or both."""

import re
from typing import NamedTuple

from sensors.decoders.sentence import checksum
from sensors.decoders.signal import BadInput
from sensors.decoders.values import unix_time

_CLOCK = r"(\d\d?):(\d\d):(\d\d(?:\.\d+|,\d+(?=[]\s;]))?)"
_STAMP = re.compile(
    rf"""["(\[]?(?:
        (?P<date>\d{{4}}[-/]\d\d[-/]\d\d)[T _,-]
            (?P<time>\d\d:\d\d:\d\d(?:\.\d+|,\d+(?=[]\s;]))?(?:Z|\ ?[+-]\d\d:?\d\d)?)
        |(?:\d\d?[./-]\d\d?[./-]\d{{2,4}}[ ,]+)?{_CLOCK}
        |(?P<unix>\d{{9,13}}(?:\.\d+)?|\d{{1,8}}\.\d+(?=[)\]\s]))
    )["\])]?(?:;[A-Za-z];|:\ |[\s,;>|]+|(?=[$!\\:]))""",
    re.VERBOSE | re.ASCII,
)
_TAG_BLOCK = re.compile(r"\\([^\\*]*)(?:\*([0-9A-Fa-f]{2}))?\\")


class Stamped(NamedTuple):
    """A time with no date, or with one whose day and month could be either way round, is seconds since midnight."""

    time: float | None
    origin: str
    text: str


def split_stamp(line: str) -> Stamped:
    time, origin = None, ""
    if stamp := _STAMP.match(line):
        line = line[stamp.end() :].strip('"')
        if stamp["date"]:
            time = unix_time(f"{stamp['date'].replace('/', '-')}T{stamp['time'].replace(' ', '')}")
        elif stamp["unix"]:
            time = unix_time(stamp["unix"])
        else:
            time = int(stamp[3]) * 3600 + int(stamp[4]) * 60 + float(stamp[5].replace(",", "."))
    while block := _TAG_BLOCK.match(line):
        line = line[block.end() :].lstrip()
        if block[2] and int(block[2], 16) != checksum(block[1]):
            continue  # The sentence has a checksum of its own, so only the tags are lost.
        tags = {tag[:1]: tag[2:] for tag in block[1].split(",")}
        origin = re.sub(r"[^\w-]", "_", tags.get("s", origin)[:20])
        if time is None and "c" in tags:
            try:
                time = unix_time(tags["c"])
            except BadInput:
                continue
    return Stamped(time, origin, line)
