"""Where a server of the daemon listens."""

import ipaddress
import re
from typing import Annotated, NamedTuple

from pydantic import PlainSerializer, PlainValidator

LOOPBACK = "127.0.0.1"
_HOST_AND_PORT = re.compile(r"(?:(?:\[(?P<ipv6>[0-9A-Fa-f:.]+)\]|(?P<host>[0-9.]+|localhost)):)?(?P<port>[0-9]{1,5})")


class Listen(NamedTuple):
    """`host` is an IP address of this computer."""

    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def is_loopback(self) -> bool:
        return ipaddress.ip_address(self.host).is_loopback

    @property
    def from_here(self) -> "Listen":
        """Where a program on this computer finds the server."""
        return self._replace(host={"0.0.0.0": LOOPBACK, "::": "::1"}.get(self.host, self.host))


def parse_listen(value: object) -> Listen:
    """A port alone is on loopback."""
    wrong = ValueError(
        f'{value!r} should be a port, for this computer alone, or "IP-ADDRESS:PORT" such as "0.0.0.0:9464"'
    )
    match = _HOST_AND_PORT.fullmatch(str(value).strip())
    if not match or not 1 <= int(match["port"]) <= 65535:
        raise wrong
    host = (match["ipv6"] or match["host"] or LOOPBACK).replace("localhost", LOOPBACK)
    try:
        return Listen(str(ipaddress.ip_address(host)), int(match["port"]))
    except ValueError:
        raise wrong from None


ListenSetting = Annotated[Listen, PlainValidator(parse_listen), PlainSerializer(str)]
