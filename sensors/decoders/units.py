"""The units that instruments send, and their conversion to the unit in a quantity's name."""

import math
from typing import NamedTuple

from physics.constants import KNOT_M_S
from sensors.reading import QUANTITIES

_DEGREES = 180 / math.pi


class Unit(NamedTuple):
    """`base` is the unit that readings have: value × factor + shift is in it."""

    base: str
    factor: float
    shift: float = 0.0


_FACTORS: dict[str, dict[str, float]] = {
    "deg": {"rad": _DEGREES},
    "deg/min": {"deg/s": 60, "rad/s": 60 * _DEGREES},
    "m": {"cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254},
    "m3": {"l": 0.001, "usgal": 0.003785411784},
    "percent": {"ratio": 100},
    "kPa": {"Pa": 0.001, "hPa": 0.1, "mbar": 0.1, "bar": 100, "psi": 6.894757, "mH2O": 9.80665, "mmHg": 0.1333224},
    "kn": {"m/s": 1 / KNOT_M_S, "km/h": 1000 / 1852, "mph": 1609.344 / 1852},
    "t/m3": {"kg/m3": 0.001},
    "rpm": {"Hz": 60},
    "kW": {"W": 0.001, "MW": 1000, "hp": 0.7456999, "PS": 0.7354988},
}
UNITS = {
    **{name: Unit(base, factor) for base, others in _FACTORS.items() for name, factor in {base: 1, **others}.items()},
    "C": Unit("C", 1),
    "K": Unit("C", 1, -273.15),
    "F": Unit("C", 5 / 9, -160 / 9),
}
_SPELLINGS = {name.lower(): name for name in UNITS} | {
    "°": "deg",
    "degrees": "deg",
    "radians": "rad",
    "%": "percent",
    "m³": "m3",
    "litres": "l",
    "knots": "kn",
    "kt": "kn",
    "°c": "C",
    "°f": "F",
    "t/m³": "t/m3",
    "kg/m³": "kg/m3",
}
_BASE_BY_ENDING = {
    "_deg_min": "deg/min",
    "_t_m3": "t/m3",
    "_deg": "deg",
    "_m": "m",
    "_m3": "m3",
    "_percent": "percent",
    "_kpa": "kPa",
    "_kn": "kn",
    "_c": "C",
    "_rpm": "rpm",
    "_kw": "kW",
}
BASE_UNITS = {
    quantity: next((base for ending, base in _BASE_BY_ENDING.items() if quantity.endswith(ending)), "")
    for quantity in QUANTITIES
}


def unit_for(quantity: str, spelling: str) -> str:
    """The key in UNITS of a unit as a person wrote it."""
    fitting = [name for name, unit in UNITS.items() if unit.base == BASE_UNITS[quantity]]
    name = _SPELLINGS.get(spelling.strip().lower())
    if name is None or name not in fitting:
        raise ValueError(f"unit {spelling!r} does not suit {quantity}, which takes {', '.join(fitting) or 'none'}")
    return name
