"""Numbers, times and JSON as instruments write them. Whatever is doubtful is refused, and never becomes 0."""

import json
import math
import re
from datetime import UTC, datetime
from typing import Any

from sensors.decoders.signal import BadInput, excerpt

MAX_PAYLOAD_BYTES = 65_536
MAX_NESTING = 16

_NUMBER = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]|\\.)*+"?|[\[\]{}]', re.DOTALL)
_STRING_OR_BARE_NAN = re.compile(r'("(?:[^"\\]|\\.)*+"?)|-?\b(?:nan|inf)\b', re.IGNORECASE | re.DOTALL)
# As seconds this is the year 5138, and as milliseconds 1973.
LATEST_UNIX_S = 1e11
_parse_json = json.JSONDecoder(parse_int=float).decode


def number(value: object) -> float:
    """A JSON number, or text with a decimal point or comma."""
    if type(value) is float or type(value) is int:
        result = float(value)
    elif isinstance(value, str) and len(text := value.strip().replace("−", "-")) <= 40 and _NUMBER.fullmatch(text):
        result = float(text.replace(",", "."))
    else:
        raise BadInput("no value" if value is None or value == "" else f"{excerpt(value)} is not a number")
    if not math.isfinite(result):
        raise BadInput(f"{result} is not a finite number")
    return result


def unix_time(value: object) -> float:
    """ISO 8601, taken as UTC if it names no zone, or Unix seconds or milliseconds."""
    try:
        if isinstance(value, str) and not _NUMBER.fullmatch(value.strip()[:41]):
            moment = datetime.fromisoformat(value.strip())
            return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()
        seconds = number(value)
    except (ValueError, OverflowError):
        raise BadInput(f"time {excerpt(value)} is neither ISO 8601 nor Unix seconds") from None
    if not 0 <= seconds < 1000 * LATEST_UNIX_S:
        raise BadInput(f"time {seconds:g} is neither Unix seconds nor milliseconds")
    return seconds if seconds < LATEST_UNIX_S else seconds / 1000


def document(payload: bytes | str) -> Any:
    """The JSON in a payload, with every number a float. Text that does not open like JSON is returned as it is."""
    if len(payload) > MAX_PAYLOAD_BYTES:
        raise BadInput(f"payload is over the limit of {MAX_PAYLOAD_BYTES} bytes")
    text = (payload if isinstance(payload, str) else payload.decode(errors="replace")).strip("\ufeff\0 \t\r\n")
    if not text:
        raise BadInput("empty payload")
    if text[0] not in '{["' and text not in ("null", "true", "false"):
        return text
    if text.count("{") + text.count("[") > MAX_NESTING:
        _check_nesting(text)
    try:
        return _parse_json(text)
    except ValueError:
        pass
    try:
        # C's printf writes a bare nan for a failed sensor, which should not cost the sound values beside it.
        return _parse_json(_STRING_OR_BARE_NAN.sub(lambda match: match[1] or "NaN", text))
    except ValueError:
        raise BadInput(f"{excerpt(text)} is not JSON") from None


def _check_nesting(text: str) -> None:
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(text):
        depth += (token[0] in "[{") - (token[0] in "]}")
        if depth > MAX_NESTING:
            raise BadInput(f"JSON is nested deeper than the limit of {MAX_NESTING}")
