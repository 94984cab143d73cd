"""XDR: groups of type, value, unit and name, as real devices bend them."""

import re
from collections.abc import Iterator

from sensors.decoders.signal import BadInput, Decoded, Signal, Unreadable, excerpt
from sensors.decoders.values import number

# Type and unit letters: the unit, and the quantity where the type alone settles it.
_MEANINGS = {
    ("A", "D"): ("deg", None),
    ("A", "R"): ("rad", None),
    ("A", ""): ("deg", None),
    ("V", "P"): ("percent", "tank_percent"),
    ("E", "P"): ("percent", "tank_percent"),
    ("V", "M"): ("m3", "tank_volume_m3"),
    ("P", "B"): ("bar", None),
    ("P", "P"): ("Pa", None),
    ("D", "M"): ("m", None),  # Unconfirmed.
    ("C", "C"): ("C", None),
    ("T", "R"): ("rpm", None),
}
_ANGLE_NAME = re.compile(r"(?:(\w+?)[ _])?(ROLL|HEEL|PITCH|PTCH|TRIM)(?:[ _]?ANGLE)?(?:[ _#]?([0-9]+))?")
# Things that have an angle of their own, and figures derived from the ship's.
_NOT_THE_SHIP = re.compile(r"RUDDER|PROP|CPP|BLADE|ENG|DRIVE|TAB|MAST|BOOM|KEEL|FOIL|CRANE|RATE|MAX|MIN|PEAK|AVG|MEAN")
_NOT_A_TANK = re.compile(r"BATT|ENGINE|LOAD|PITCH|HUMID")


def decode_xdr(talker: str, fields: list[str], time: float | None) -> Iterator[Decoded]:
    fields = [field.strip() for field in fields]
    start = 0
    while start < len(fields):
        group = fields[start : start + 4]
        if _is_group(group):
            yield from _decode_group(talker, group, time)
            start += 4
            continue
        # A stray field has put the groups out of step: look for the next one.
        end = next((i for i in range(start + 1, len(fields)) if _is_group(fields[i : i + 4])), len(fields))
        if any(fields[start:end]):
            yield Unreadable(f"XDR has stray or cut-off fields: {excerpt(','.join(fields[start:end]))}", talker)
        start = end


def _is_group(group: list[str]) -> bool:
    if len(group) < 4:
        return False
    kind, value, unit, _ = group
    return len(kind) == 1 and kind.isalpha() and not value[:1].isalpha() and len(unit) <= 1 and not unit.isdigit()


def _decode_group(talker: str, group: list[str], time: float | None) -> Iterator[Decoded]:
    kind, text, unit_letter, name = group
    unit, quantity = _MEANINGS.get((kind.upper(), unit_letter.upper()), (None, None))
    name = name.upper() if name and name.isprintable() else f"{kind}.{unit_letter}".upper()
    device, id = talker, None
    if unit in ("deg", "rad"):
        quantity, device = _attitude(talker, name)
    elif quantity and _NOT_A_TANK.search(name):
        quantity = None
    elif quantity:
        id = name.replace("#", ".")
    try:
        yield Signal(time, device, name, number(text), unit, quantity, id)
    except BadInput as error:
        yield Unreadable(f"XDR {name[:32]}: {error}", device, name, quantity)


def _attitude(talker: str, name: str) -> tuple[str | None, str]:
    """ROLL#1 and ROLL#2 are two instruments, and so may HEEL and ROLL be behind one multiplexer."""
    match = _ANGLE_NAME.fullmatch(name)
    if match is None or _NOT_THE_SHIP.search(name):
        return None, talker
    prefix, word, count = match.groups()
    if word == "TRIM" and (count or prefix in ("PORT", "STBD", "STARBOARD")):
        return None, talker  # Numbered or sided trim is an outboard engine's or a trim tab's.
    family = "HEEL" if word in ("HEEL", "TRIM") and not prefix else None
    device = ".".join(part for part in (talker, prefix, family, count) if part)
    return "roll_deg" if word in ("ROLL", "HEEL") else "pitch_deg", device
