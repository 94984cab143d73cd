"""Figures in words."""

import math

UNKNOWN = "--"


def number(value: float | None, places: int = 2, unit: str = "", sign: str = "") -> str:
    if value is None or not math.isfinite(value):
        return UNKNOWN
    return f"{value:{sign}z.{places}f}{'' if unit in ('', '°') else ' '}{unit}"


def percent(share: float | None) -> str:
    return number(None if share is None else 100 * share, 1, "%")


def heel_words(heel_deg: float | None) -> str:
    if heel_deg is None or not round(heel_deg, 1):
        return UNKNOWN if heel_deg is None else "upright"
    return f"{abs(heel_deg):.1f}° {'starboard' if heel_deg > 0 else 'port'}"


def trim_words(trim_m: float | None) -> str:
    if trim_m is None or not round(trim_m, 2):
        return UNKNOWN if trim_m is None else "even keel"
    return f"{abs(trim_m):.2f} m by {'head' if trim_m > 0 else 'stern'}"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:].rstrip(".") + "."
