"""Lossless packing of columns of numbers, in which runs of neighbours come from one instrument."""

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]

_MILLION = 1e6


def to_planes(numbers: Integers) -> list[bytes]:
    """The lowest byte of every number, then the next, for as many bytes as the largest needs.

    Zigzag order (0, −1, 1, −2) leaves the upper planes of small numbers of either sign nearly empty.
    """
    zigzag = ((numbers << 1) ^ (numbers >> 63)).astype("<u8")
    width = (int(zigzag.max(initial=0)).bit_length() + 7) // 8
    octets = zigzag.view(np.uint8).reshape(-1, 8)
    return [octets[:, plane].tobytes() for plane in range(width)]


def from_planes(planes: list[bytes], count: int) -> Integers:
    octets = np.zeros((count, 8), np.uint8)
    for index, plane in enumerate(planes):
        octets[:, index] = np.frombuffer(plane, np.uint8)
    zigzag = octets.view("<u8").ravel()
    halves: Integers = (zigzag >> np.uint64(1)).astype(np.int64)
    return np.where(zigzag & np.uint64(1), ~halves, halves)


def to_residuals(values: Floats, counts: Integers) -> tuple[list[list[int]], Integers]:
    """Each run of `counts` values as [decimal, first, unit, step], and what those leave unexplained.

    A run is counted in millionths if that is exact, and otherwise by its bit patterns. `unit` is the instrument's
    resolution and `step` its mean change, which takes out the steady advance of a clock.
    """
    starts = np.cumsum(counts) - counts
    bits = values.view(np.int64)
    millionths = np.rint(np.where(np.abs(values) < 4e9, values, 0.0) * _MILLION).astype(np.int64)
    decimal = np.logical_and.reduceat((millionths / _MILLION).view(np.int64) == bits, starts)
    whole = np.where(np.repeat(decimal, counts), millionths, bits)
    changes = np.diff(whole, prepend=0)
    changes[starts] = 0
    unit = np.where(decimal, np.maximum(np.gcd.reduceat(changes, starts), 1), 1)
    changes //= np.repeat(unit, counts)
    intervals = np.maximum(counts - 1, 1)
    step = (np.add.reduceat(changes, starts) + intervals // 2) // intervals
    changes -= np.repeat(step, counts)
    changes[starts] = 0
    return np.column_stack([decimal, whole[starts], unit, step]).tolist(), changes


def from_residuals(runs: list[list[int]], residuals: Integers, counts: Integers) -> Floats:
    decimal, first, unit, step = (np.repeat(column, counts) for column in np.array(runs, np.int64).T)
    totals = np.cumsum((residuals + step) * unit)
    whole = first + totals - np.repeat(totals[np.cumsum(counts) - counts], counts)
    return np.asarray(np.where(decimal, whole / _MILLION, whole.view(np.float64)), np.float64)
