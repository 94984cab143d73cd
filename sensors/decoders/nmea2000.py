"""NMEA 2000 messages, decoded by the nmea2000 library from canboat's database."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

from sensors.decoders.frames import Frame
from sensors.decoders.signal import BadInput, Decoded, Signal, Unreadable
from sensors.extras import require_extra

_FLUIDS = ("fuel", "water", "grey", "livewell", "oil", "black", "petrol")
_FIRST_FAULTY_FLUID = 14
_TRUE, _MAGNETIC = 0, 1
_WIND_PREFIXES = {2: "", 3: "true_", 4: "true_"}

_Fields = dict[str, Any]
_Values = Iterator[tuple[str, float | None, str]]


def _attitude(field: _Fields) -> _Values:
    yield "roll_deg", field["roll"], "rad"
    yield "pitch_deg", field["pitch"], "rad"


def _heading(field: _Fields) -> _Values:
    if field["reference"] == _TRUE:
        yield "heading_deg", field["heading"], "rad"
    elif field["reference"] == _MAGNETIC and field["heading"] is not None:
        yield "heading_deg", field["heading"] + (field["deviation"] or 0) + (field["variation"] or 0), "rad"


def _rate_of_turn(field: _Fields) -> _Values:
    yield "rate_of_turn_deg_min", field["rate"], "rad/s"


def _water_speed(field: _Fields) -> _Values:
    yield "water_speed_kn", field["speedWaterReferenced"], "m/s"


def _depth(field: _Fields) -> _Values:
    if field["depth"] is not None:
        yield "depth_m", field["depth"] + max(field["offset"] or 0, 0), "m"


def _position(field: _Fields) -> _Values:
    yield "latitude_deg", field["latitude"], "deg"
    yield "longitude_deg", field["longitude"], "deg"


def _course_and_speed(field: _Fields) -> _Values:
    yield "speed_kn", field["sog"], "m/s"
    if field["cogReference"] == _TRUE:
        yield "course_deg", field["cog"], "rad"


def _wind(field: _Fields) -> _Values:
    # The other references give a direction from north, not an angle from the bow.
    if (prefix := _WIND_PREFIXES.get(field["reference"])) is not None:
        yield f"{prefix}wind_speed_kn", field["windSpeed"], "m/s"
        yield f"{prefix}wind_angle_deg", field["windAngle"], "rad"


class _Layout(NamedTuple):
    """The library pads a short frame with zeros, which would read as an upright ship: hence `bytes_needed`."""

    bytes_needed: int
    values: Callable[[_Fields], _Values] | None = None


_FLUID_LEVEL, _ENGINE = 127505, 127488
_LAYOUTS = {
    127250: _Layout(8, _heading),
    127251: _Layout(5, _rate_of_turn),
    127257: _Layout(7, _attitude),
    _ENGINE: _Layout(3),
    _FLUID_LEVEL: _Layout(7),
    128259: _Layout(3, _water_speed),
    128267: _Layout(7, _depth),
    129025: _Layout(8, _position),
    129026: _Layout(6, _course_and_speed),
    130306: _Layout(6, _wind),
}
PGNS = tuple(_LAYOUTS)


def decode_frame(frame: Frame, time: float | None) -> list[Decoded]:
    layout = _LAYOUTS.get(frame.pgn)
    if layout is None:
        return []
    device = str(frame.address)
    try:
        field = _fields(frame, layout)
    except BadInput as error:
        return [Unreadable(str(error), device)]
    if frame.pgn == _FLUID_LEVEL:
        return [_fluid_level(field, device, time)]
    if layout.values is None:
        name = f"{device}.engine.{field['instance']}"
        return [] if field["speed"] is None else [Signal(time, name, name, field["speed"], "Hz")]
    return [
        Signal(time, device, quantity, value, unit, quantity)
        for quantity, value, unit in layout.values(field)
        if value is not None
    ]


def _fields(frame: Frame, layout: _Layout) -> _Fields:
    message = None
    if layout.bytes_needed <= len(frame.data) <= 8:
        message = library().decode(frame.pgn, frame.data.ljust(8, b"\xff"), units="si")
    if message is None:
        raise BadInput(f"PGN {frame.pgn} has {len(frame.data)} bytes, which do not decode")
    return {field.id: field.raw_value for field in message.fields}


def _fluid_level(field: _Fields, device: str, time: float | None) -> Decoded:
    """Instance numbers repeat between fluids and between senders, so a tank's name holds all three."""
    fluid = _FIRST_FAULTY_FLUID if field["type"] is None else field["type"]
    instance = 15 if field["instance"] is None else field["instance"]
    name = f"{device}.{_FLUIDS[fluid] if fluid < len(_FLUIDS) else f'fluid{fluid}'}.{instance}"
    if field["level"] is None or fluid >= _FIRST_FAULTY_FLUID:
        return Unreadable(f"tank {name} reports no level", device, name, "tank_percent")
    if field["capacity"] == 0:
        return Unreadable(f"tank {name} has capacity 0, so its sender is not set up", device, name, "tank_percent")
    return Signal(time, device, name, round(100 * field["level"], 3), "percent", "tank_percent", name)


@cache
def library() -> Any:
    require_extra("nmea2000", "NMEA 2000")
    from nmea2000 import backend  # type: ignore[import-untyped]

    return backend
