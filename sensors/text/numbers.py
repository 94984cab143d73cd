"""Numbers as people write them: decimal commas, thousands separators, true minus signs, a unit after the figure."""

import math
import re
import unicodedata
from collections.abc import Sequence

_SIGNS = str.maketrans(dict.fromkeys("−–—‐‑‒", "-") | {"’": "'", "\u200b": None, "\u200e": None})
_FIGURE = re.compile(r"([+-]?) ?((?:[0-9]|[.,][0-9])(?:[0-9.,]|[ '](?=[0-9]))*)([eE][+-]?[0-9]+)?\s*(.*)", re.DOTALL)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([., '])[0-9]{3}(?:\1[0-9]{3})*")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_LONGEST = 80


def _proof(mark: str, other: str) -> re.Pattern[str]:
    """Matches where `mark` can only be the decimal mark."""
    mark, other = re.escape(mark), re.escape(other)
    not_three_digits = r"\d{1,2}(?![\d.,])|\d{4}"
    after = (r"[\s+−-]0", r"\d{4}", rf"[ '{other}]\d{{3}}")
    return re.compile(f"{mark}(?:{not_three_digits}|" + "|".join(rf"(?<={text}{mark})\d" for text in after) + ")")


_PROOFS = {".": _proof(".", ","), ",": _proof(",", ".")}


class AmbiguousNumber(ValueError):
    """Such as 1,234 where nothing shows whether the comma marks decimals or thousands."""


def parse_number(text: str) -> float | None:
    """One value by itself, in which a lone point or comma is the decimal mark. None unless it is a finite number."""
    found = number_and_unit(text, ".,")
    return found[0] if found and not found[1] else None


def number_and_unit(text: str, decimal_marks: str, grouping_marks: str = "") -> tuple[float, str] | None:
    """The number with which the text begins, and what follows it.

    The marks settle only the likes of 1,234; if its mark is among neither, that raises AmbiguousNumber.
    """
    if len(text) > _LONGEST:
        return None
    if not text.isascii():
        # Normalising would turn 10² into 102.
        text = unicodedata.normalize("NFKC", re.sub(r"(?<=\d)(?=[²³¹⁰-⁹¼-¾])", "^", text)).translate(_SIGNS)
    match = _FIGURE.fullmatch(text.strip().removeprefix("'"))
    if not match:
        return None
    sign, digits, exponent, rest = match.groups()
    plain = _plain_digits(digits, decimal_marks + (".," if exponent else ""), grouping_marks)
    if plain is None:
        return None
    value = float(sign + plain + (exponent or ""))
    return (value, rest) if math.isfinite(value) else None


def proven_marks(cells: Sequence[str]) -> str:
    """The marks that some of these cells can only be using for decimals."""
    joined = "\n" + "\n".join(cells)
    return "".join(mark for mark, proof in _PROOFS.items() if proof.search(joined))


def _plain_digits(digits: str, decimal_marks: str, grouping_marks: str) -> str | None:
    if digits.isdigit():
        return digits
    if _EITHER_WAY.fullmatch(digits):
        mark = digits[-4]
        if mark not in decimal_marks + grouping_marks:
            raise AmbiguousNumber(digits)
        return digits.replace(mark, "." if mark in decimal_marks else "")
    if _GROUPED.fullmatch(digits):
        return re.sub(r"\D", "", digits)
    at = max(digits.rfind("."), digits.rfind(","))
    whole, fraction = digits[:at], digits[at + 1 :]
    if at < 0 or digits[at] in whole or not (fraction or "0").isdigit():
        return None
    if not (whole or "0").isdigit() and not _GROUPED.fullmatch(whole):
        return None
    return re.sub(r"\D", "", whole) + "." + fraction
