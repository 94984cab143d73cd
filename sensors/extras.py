"""Libraries that only some ships need."""

from importlib.util import find_spec

from sensors.errors import InputError

_MODULES = {"serial": "serial_asyncio_fast", "modbus": "pymodbus", "nmea2000": "nmea2000"}


def require_extra(extra: str, purpose: str) -> None:
    if find_spec(_MODULES[extra]) is None:
        raise InputError(f"{purpose} needs the {extra} extra. Install Keelwatch again as 'keelwatch[{extra}]'.")
