"""What every decoder yields, before the site's settings have named and corrected it."""

from typing import NamedTuple


class Signal(NamedTuple):
    """A finite number as an instrument sent it.

    `device` tells apart the instruments of one source, and `name` the values of one device; settings match on both.
    `unit` is a key of `units.UNITS`, or None for the quantity's own. `quantity` is what the format says the value is,
    where it says; `id` is then the format's own name for a tank.
    """

    time: float | None
    device: str
    name: str
    value: float
    unit: str | None = None
    quantity: str | None = None
    id: str | None = None


class Unreadable(NamedTuple):
    """Input that gave no signal, with as much as is known of what it should have been."""

    reason: str
    device: str = ""
    name: str | None = None
    quantity: str | None = None


Decoded = Signal | Unreadable


class BadInput(ValueError):
    """Raised inside a decoder and turned into an `Unreadable` or a `Rejection` at its edge."""


def source_name(source: str, device: str) -> str:
    return f"{source}/{device}" if device else source


def excerpt(text: object) -> str:
    """Enough of some bad input to recognise it, and safe to print."""
    shown = ascii(text[:60] if isinstance(text, str | bytes) else text)
    return shown if len(shown) <= 40 else shown[:39] + "…"
