"""Roll and pitch against time, as arrays, from any log."""

from array import array
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sensors.errors import Fault, InputError
from sensors.logs.log import TABLE, Log
from sensors.logs.table import read_roll_table
from sensors.reading import QUANTITIES, Reading

_Array = NDArray[np.float64]


class AttitudeSeries(NamedTuple):
    """Finite values in the file's order. `time_s` is None where the file has no times and no rate was given."""

    source: str
    time_s: _Array | None
    roll_deg: _Array
    pitch_deg: _Array | None


def attitude_series(path: Path, rate_hz: float | None = None) -> list[AttitudeSeries]:
    """One series for each roll sensor, the longest first."""
    log = Log(path, attitude_only=True)
    if log.protocol == TABLE:
        table = read_roll_table(path)
        found = [_series(TABLE, table.time_s, table.roll_deg, table.pitch_deg, rate_hz)]
    else:
        found = _logged_series(log, rate_hz)
    found = sorted((series for series in found if series.roll_deg.size), key=lambda series: -series.roll_deg.size)
    if not found:
        raise InputError(Fault("there is no roll in this log; `keelwatch discover` lists what it holds.", str(path)))
    return found


def _logged_series(log: Log, rate_hz: float | None) -> list[AttitudeSeries]:
    samples: dict[tuple[str, str], array[float]] = defaultdict(lambda: array("d"))
    for reading in log.readings():
        if isinstance(reading, Reading) and QUANTITIES[reading.quantity].kind == "attitude":
            time = np.nan if reading.time is None else reading.time
            samples[reading.source, reading.quantity].extend((time, reading.value))
    found = []
    for (source, quantity), rolls in samples.items():
        if quantity == "roll_deg":
            time_s, roll_deg = np.array(rolls).reshape(-1, 2).T
            pitch_deg = _pitch_at(time_s, np.array(samples.get((source, "pitch_deg"), ())).reshape(-1, 2))
            found.append(_series(source, time_s, roll_deg, pitch_deg, rate_hz))
    return found


def _pitch_at(time_s: _Array, pitches: _Array) -> _Array | None:
    if len(pitches) == len(time_s):
        return pitches[:, 1]
    if len(pitches) < len(time_s) / 2 or not np.all(np.diff(pitches[:, 0]) >= 0):
        return None
    return np.asarray(np.interp(time_s, pitches[:, 0], pitches[:, 1]))


def _series(
    source: str, time_s: _Array | None, roll_deg: _Array, pitch_deg: _Array | None, rate_hz: float | None
) -> AttitudeSeries:
    if time_s is None or np.isnan(time_s).all():
        time_s = np.arange(roll_deg.size) / rate_hz if rate_hz else None
    sound = np.isfinite(roll_deg) if time_s is None else np.isfinite(roll_deg) & np.isfinite(time_s)
    if pitch_deg is not None:
        pitch_deg = _without_gaps(pitch_deg[sound])
    return AttitudeSeries(source, None if time_s is None else time_s[sound], roll_deg[sound], pitch_deg)


def _without_gaps(values: _Array) -> _Array | None:
    known = np.flatnonzero(np.isfinite(values))
    if known.size == 0 or known.size < values.size / 2:
        return None
    return np.asarray(np.interp(np.arange(values.size), known, values[known]))
