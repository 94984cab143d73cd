"""Roll, and perhaps pitch, against time in a CSV or a spreadsheet."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sensors.decoders.line import DAY_S
from sensors.decoders.signal import BadInput, Decoded, Signal, Unreadable
from sensors.decoders.stamps import split_stamp
from sensors.decoders.values import LATEST_UNIX_S, unix_time
from sensors.errors import Fault, InputError
from sensors.text.columns import Column
from sensors.text.table import Table, read_table
from sensors.text.units import ANGLE, TIME

_TIME_SPELLINGS = (
    *("t", "seconds", "secs", "elapsed", "elapsed time", "seconds elapsed", "timestamp", "date time", "utc"),
    *("time utc", "utc time", "timestamp utc", "unix time", "epoch", "zeit", "idő"),
)
_COLUMNS = (
    Column("roll_deg", ("roll angle", "heel", "heel angle", "phi", "φ", "rollwinkel", "dőlés"), ANGLE, gaps=True),
    Column("time_s", _TIME_SPELLINGS, TIME, required=False, gaps=True, text=True),
    Column("pitch_deg", ("pitch angle", "theta", "θ"), ANGLE, required=False, gaps=True),
)
# What a spreadsheet shows of a time with tenths of a second.
_MINUTES_AND_SECONDS = re.compile(r"(\d\d?):(\d\d[.,]\d+)")
_HOUR_S = 3600

_Array = NDArray[np.float64]


class RollTable(NamedTuple):
    """NaN stands for an empty cell."""

    time_s: _Array | None
    roll_deg: _Array
    pitch_deg: _Array | None
    skipped: tuple[Fault, ...]

    def signals(self) -> Iterator[Decoded]:
        for fault in self.skipped:
            yield Unreadable(f"line {fault.line}: {fault.cause}")
        columns = {"roll_deg": self.roll_deg, "pitch_deg": self.pitch_deg}
        for row in range(self.roll_deg.size):
            time = None if self.time_s is None else float(self.time_s[row])
            if time is not None and math.isnan(time):
                yield Unreadable("a row has no readable time")
                continue
            for name, values in columns.items():
                if values is not None and math.isfinite(value := float(values[row])):
                    yield Signal(time, "", name, value, None, name)
                elif name == "roll_deg":
                    yield Unreadable("a row has no roll", "", name, name)


def read_roll_table(path: Path) -> RollTable:
    """Call this once the file has proved to be no other kind of log, as its message says so."""
    try:
        table = read_table(path, _COLUMNS, skip_bad_rows=True)
    except InputError as error:
        if "no row of headings" not in str(error):
            raise
        cause = (
            "this is not an NMEA 0183, NMEA 2000 or Signal K log, nor a table with a row of headings "
            "such as time_s,roll_deg."
        )
        raise InputError(Fault(cause, str(path), 1)) from None
    return RollTable(_times(table), table["roll_deg"], table.values.get("pitch_deg"), table.skipped)


def _times(table: Table) -> _Array | None:
    if "time_s" in table:
        time_s = table["time_s"]
        return time_s / 1000 if (time_s > LATEST_UNIX_S).any() and table.units["time_s"] is None else time_s
    if "time_s" not in table.texts:
        return None
    texts = table.texts["time_s"]
    time_s = np.array([_moment(text) for text in texts])
    known = np.isfinite(time_s)
    if known.sum() <= len(texts) / 2:
        row = int(np.argmin(known))
        cause = f"{texts[row][:40]!r} is not a time. Write seconds, hh:mm:ss.s or ISO 8601 (2025-03-01T12:00:00.2Z)."
        raise InputError(table.fault(row, cause))
    if time_s[known].max() <= DAY_S:
        hourly = _MINUTES_AND_SECONDS.fullmatch(texts[int(np.argmax(known))])
        time_s[known] = np.unwrap(time_s[known], period=_HOUR_S if hourly else DAY_S)
    return time_s


def _moment(text: str) -> float:
    try:
        return unix_time(text)
    except BadInput:
        pass
    if short := _MINUTES_AND_SECONDS.fullmatch(text):
        return int(short[1]) * 60 + float(short[2].replace(",", "."))
    try:
        time, _, rest = split_stamp(f"{text} ")
    except BadInput:
        return math.nan
    if time is not None and time < 13 * _HOUR_S and rest.strip().upper() in ("AM", "PM"):
        return time % (12 * _HOUR_S) + (12 * _HOUR_S if rest.strip().upper() == "PM" else 0)
    return time if time is not None and rest.strip() in ("", "UTC") else math.nan
