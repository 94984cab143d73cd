"""Where an instrument is plugged in."""

import re
from typing import NamedTuple
from urllib.parse import urlsplit

_SERIAL = re.compile(r"(?:serial:(?://)?)?(/.+|COM\d+)")


class Address(NamedTuple):
    """`place` is a host, a serial device or a CAN interface. `framing` is data bits, parity and stop bits."""

    scheme: str
    place: str
    port: int = 0
    baud: int = 4800
    framing: str = "8N1"

    def __str__(self) -> str:
        if self.scheme == "serial":
            return self.place
        place = f"[{self.place}]" if ":" in self.place else self.place
        return f"{self.scheme}://{place}:{self.port}" if self.port else f"{self.scheme}://{place}"


def parse_address(url: str, baud: int = 4800, framing: str = "8N1") -> Address:
    """A host that is left out is loopback."""
    url = url.strip()
    if url.isprintable() and (serial := _SERIAL.fullmatch(url)):
        return Address("serial", serial[1], 0, baud, framing)
    if can := re.fullmatch(r"can://([\w.-]{1,15})", url):
        return Address("can", can[1])
    try:
        parts = urlsplit(url)
        host = parts.hostname or "127.0.0.1"
        host.encode("idna")
        if parts.scheme in ("tcp", "udp") and parts.port and not (parts.path.strip("/") or parts.query):
            return Address(parts.scheme, host, parts.port)
    except ValueError:
        pass
    raise ValueError(f"{url!r} should be tcp://HOST:PORT, udp://HOST:PORT, can://INTERFACE or a serial port, /dev/…")
