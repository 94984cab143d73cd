"""NMEA 0183 sentences and the TSS1 line. A new sentence is one function and its entry in _LAYOUTS."""

import re
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from typing import NamedTuple

from sensors.decoders.sentence import Sentence, parse_sentence
from sensors.decoders.signal import BadInput, Decoded, Signal, Unreadable, excerpt
from sensors.decoders.values import number
from sensors.decoders.xdr import decode_xdr

TSS1 = re.compile(r":[0-9A-Fa-f]{6} [ +-][0-9]{4}([A-Za-z?])([ +-][0-9]{4}) ([ +-][0-9]{4})")

_MAX_DEVICES = 256
_DAMAGED_CHECKSUM = re.compile(r"[^,][^\w,.#\- ][0-9A-F]{2}$")
_TIME_OF_DAY = re.compile(r"([01][0-9]|2[0-3])([0-5][0-9])([0-6][0-9](?:\.[0-9]+)?)")
_WIND_UNITS = {"N": "kn", "M": "m/s", "K": "km/h", "S": "mph"}


class _Fields(list[str]):
    """Numbered from 1, as the standard does. A field past the end is empty."""

    def __call__(self, position: int) -> str:
        return self[position - 1].strip() if position <= len(self) else ""


class _Value(NamedTuple):
    quantity: str
    field: str | float
    unit: str | None = None


class Nmea0183:
    """One stream of sentences. `clock_s` is the latest time that ZDA or RMC gave."""

    def __init__(self) -> None:
        self.clock_s: float | None = None
        self.checksum_senders: set[str] = set()
        self._clock_device: str | None = None
        self._invalid_attitude: set[str] = set()
        self._invalid_heading: set[str] = set()

    def decode(self, line: str, time: float | None = None, origin: str = "") -> list[Decoded]:
        """`origin` is a tag block's source. Without a `time`, PASHR gives its own, in seconds since midnight."""
        prefix = f"{origin}." if origin else ""
        if line.startswith(":"):
            return _tss1(line, time, f"{prefix}TSS1")
        try:
            sentence = parse_sentence(line)
        except BadInput as error:
            return [Unreadable(str(error), prefix + _talker(line[1:6]) if line[1:6].isalnum() else origin)]
        device = prefix + _talker(sentence.address)
        try:
            self._check_checksum_habit(line, sentence, device)
        except BadInput as error:
            return [Unreadable(str(error), device)]
        kind = sentence.address if sentence.address.startswith("P") else sentence.address[2:]
        return list(self._decode(kind, _Fields(sentence.fields), device, time))

    def _check_checksum_habit(self, line: str, sentence: Sentence, device: str) -> None:
        if sentence.checked:
            _remember(self.checksum_senders, device, True)
        elif device in self.checksum_senders or _DAMAGED_CHECKSUM.search(line):
            raise BadInput(f"{sentence.address} has lost its checksum")

    def _decode(self, kind: str, field: _Fields, device: str, time: float | None) -> Iterator[Decoded]:
        if kind == "XDR":
            yield from decode_xdr(device, field, time)
        elif kind == "RPM":
            yield from _rpm(field, device, time)
        elif kind == "PSXN":
            yield from self._psxn(field, device, time)
        elif kind in _LAYOUTS:
            if kind == "PASHR" and time is None:
                time = _seconds_of_day(field(1))
            yield from _signals(kind, _LAYOUTS[kind](field), f"{device}.HRM" if kind == "HRM" else device, time)
        if kind == "ZDA":
            self._set_clock(device, field(1), field(2), field(3), field(4))
        elif kind == "RMC" and field(2) == "A":
            self._set_clock(device, field(1), field(9)[:2], field(9)[2:4], field(9)[4:])

    def _psxn(self, field: _Fields, device: str, time: float | None) -> Iterator[Decoded]:
        if field(1) == "20":
            _remember(self._invalid_heading, device, field(4) == "2")
            _remember(self._invalid_attitude, device, field(5) == "2")
        elif field(1) == "23":
            if len(field) < 5:
                yield Unreadable("PSXN,23 is cut off", device, quantity="roll_deg")
            elif device in self._invalid_attitude:
                yield Unreadable("PSXN,20 marks roll and pitch invalid", device, quantity="roll_deg")
            else:
                values = [_Value("roll_deg", field(2)), _Value("pitch_deg", field(3)), _Value("heading_deg", field(4))]
                yield from _signals("PSXN", iter(values[: 2 if device in self._invalid_heading else 3]), device, time)

    def _set_clock(self, device: str, time: str, day: str, month: str, year: str) -> None:
        # Two receivers differ by a fraction of a second, which would make the clock stutter.
        seconds = _seconds_of_day(time)
        if seconds is None or self._clock_device not in (None, device):
            return
        try:
            century = 0 if len(year) > 2 else 1900 if int(year) >= 80 else 2000
            self.clock_s = datetime(century + int(year), int(month), int(day), tzinfo=UTC).timestamp() + seconds
            self._clock_device = device
        except (ValueError, OverflowError):
            return  # A receiver with no fix leaves the date empty.


def _remember(devices: set[str], device: str, member: bool) -> None:
    if not member:
        devices.discard(device)
    elif len(devices) < _MAX_DEVICES:
        devices.add(device)


def _talker(address: str) -> str:
    return address if address.startswith("P") else address[:2]


def _seconds_of_day(text: str) -> float | None:
    match = _TIME_OF_DAY.fullmatch(text)
    return None if match is None else int(match[1]) * 3600 + int(match[2]) * 60 + float(match[3])


def _signals(kind: str, values: Iterator[_Value], device: str, time: float | None) -> list[Decoded]:
    """An empty field is something the instrument does not measure, and no fault unless it is the roll."""
    results: list[Decoded] = []
    try:
        for quantity, field, unit in values:
            if field != "" or quantity == "roll_deg":
                try:
                    results.append(Signal(time, device, quantity, number(field), unit, quantity))
                except BadInput as error:
                    results.append(Unreadable(f"{kind} {quantity}: {error}", device, quantity, quantity))
    except BadInput as error:
        return [Unreadable(f"{kind}: {error}", device)]
    return results


def _require(valid: bool) -> None:
    if not valid:
        raise BadInput("marked invalid, or cut off")


def _hrm(field: _Fields) -> Iterator[_Value]:
    _require(field(5) == "A")
    yield _Value("roll_deg", field(1))


def _pashr(field: _Fields) -> Iterator[_Value]:
    # Unrelated Ashtech messages have a word here. The last flag is not read: makers disagree on what 0 means.
    if not field(1)[:1].isalpha():
        _require(len(field) >= 6)
        yield from (_Value("roll_deg", field(4)), _Value("pitch_deg", field(5)), _Value("heading_deg", field(2)))


def _prdid(field: _Fields) -> Iterator[_Value]:
    _require(len(field) >= 3)
    yield from (_Value("roll_deg", field(2)), _Value("pitch_deg", field(1)), _Value("heading_deg", field(3)))


def _rmc(field: _Fields) -> Iterator[_Value]:
    _require(field(2) == "A" and field(12) != "N" and len(field) >= 9)
    yield from (_Value("speed_kn", field(7)), _Value("course_deg", field(8)))
    if field(3) and field(5):
        yield _Value("latitude_deg", _coordinate(field(3), field(4), ("N", "S")))
        yield _Value("longitude_deg", _coordinate(field(5), field(6), ("E", "W")))


def _coordinate(text: str, side: str, sides: tuple[str, str]) -> float:
    degrees, minutes = divmod(number(text), 100)
    if side not in sides or degrees < 0 or minutes >= 60:
        raise BadInput(f"{excerpt(f'{text},{side}')} is not a position")
    return round((degrees + minutes / 60) * (1 if side == sides[0] else -1), 8)


def _vtg(field: _Fields) -> Iterator[_Value]:
    _require(field(9) != "N")
    if len(field) == 4 and field(2) != "T":  # The old layout has no unit letters.
        yield from (_Value("speed_kn", field(3)), _Value("course_deg", field(1)))
    else:
        yield _Value("speed_kn", field(5)) if field(5) else _Value("speed_kn", field(7), "km/h")
        yield _Value("course_deg", field(1))


def _vhw(field: _Fields) -> Iterator[_Value]:
    yield _Value("water_speed_kn", field(5)) if field(5) else _Value("water_speed_kn", field(7), "km/h")
    yield _Value("heading_deg", field(1))


def _hdt(field: _Fields) -> Iterator[_Value]:
    yield _Value("heading_deg", field(1))


def _rot(field: _Fields) -> Iterator[_Value]:
    _require(field(2) == "A")
    yield _Value("rate_of_turn_deg_min", field(1))


def _mwv(field: _Fields) -> Iterator[_Value]:
    _require(field(5) != "V" and field(2) in ("R", "T") and field(4) in _WIND_UNITS)
    prefix = "true_" if field(2) == "T" else ""
    yield _Value(f"{prefix}wind_speed_kn", field(3), _WIND_UNITS[field(4)])
    yield _Value(f"{prefix}wind_angle_deg", field(1))


def _dpt(field: _Fields) -> Iterator[_Value]:
    # A positive offset leads up to the waterline; a negative one down to the keel (unconfirmed), and is not wanted.
    if field(1):
        yield _Value("depth_m", round(number(field(1)) + max(number(field(2) or 0), 0), 3))


def _mtw(field: _Fields) -> Iterator[_Value]:
    yield _Value("water_temperature_c", field(1))


_LAYOUTS: dict[str, Callable[[_Fields], Iterator[_Value]]] = {
    "HRM": _hrm,
    "PASHR": _pashr,
    "PRDID": _prdid,
    "RMC": _rmc,
    "VTG": _vtg,
    "VHW": _vhw,
    "HDT": _hdt,
    "ROT": _rot,
    "MWV": _mwv,
    "DPT": _dpt,
    "MTW": _mtw,
}


def _rpm(field: _Fields, talker: str, time: float | None) -> list[Decoded]:
    """An engine's revolutions are the shaft's only through a gear ratio, which the settings must give."""
    name = f"RPM.{field(1)[:1]}{field(2)[:2]}"
    device, quantity = talker + name[3:], "shaft_rpm" if field(1) == "S" else None
    try:
        _require(field(5) == "A")
        return [Signal(time, device, name, number(field(3)), "rpm", quantity)]
    except BadInput as error:
        return [Unreadable(f"RPM: {error}", device, name, quantity)]


def _tss1(line: str, time: float | None, device: str) -> list[Decoded]:
    match = TSS1.fullmatch(line.rstrip())
    if match is None:
        return [Unreadable(f"damaged TSS1 line: {excerpt(line)}", device, quantity="roll_deg")]
    if not match[1].isupper():
        return [Unreadable("the TSS1 sensor is still settling", device, quantity="roll_deg")]
    values = [_Value("roll_deg", int(match[2]) / 100), _Value("pitch_deg", int(match[3]) / 100)]
    return _signals("TSS1", iter(values), device, time)
