"""A block: consecutive inputs, sorted into columns by instrument and compressed, with nothing lost.

The bytes are one zlib stream: a line of JSON that describes the channels, then the byte planes of four columns.
"""

import json
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from daemon.monitor.inputs import Input
from daemon.record.formats import columns
from daemon.record.formats.inputs import from_object, to_object
from sensors.reading import Reading, Rejection

Entry = tuple[int, Input]
"""An input, after its time in milliseconds since the start of the run."""

_LARGEST_BYTES = 256_000_000


def pack(entries: Sequence[Entry]) -> bytes:
    channels: dict[tuple[Any, ...], int] = {}
    numbers, values, times, rare = [], [], [], []
    key: tuple[Any, ...]
    for _, item in entries:
        time = value = 0.0
        if isinstance(item, Reading):
            key, value = ("reading", item.source, item.quantity, item.id, item.time is not None), item.value
            time = time if item.time is None else item.time
        elif isinstance(item, Rejection):
            key = ("rejection", *item)
        else:
            key = ("other",)
            rare.append(to_object(item))
        numbers.append(channels.setdefault(key, len(channels)))
        values.append(value)
        times.append(time)

    channel = np.array(numbers, np.int64)
    order, counts = np.argsort(channel, kind="stable"), np.bincount(channel)
    value_runs, value_residuals = columns.to_residuals(np.array(values, np.float64)[order], counts)
    time_runs, time_residuals = columns.to_residuals(np.array(times, np.float64)[order], counts)
    waits_ms = np.diff([at_ms for at_ms, _ in entries], prepend=entries[0][0]).astype(np.int64)
    planes = [columns.to_planes(column) for column in (channel, waits_ms, value_residuals, time_residuals)]
    head = {
        "count": len(entries),
        "first_ms": entries[0][0],
        "widths": [len(column) for column in planes],
        "channels": list(channels),
        "values": value_runs,
        "times": time_runs,
        "others": rare,
    }
    parts = [json.dumps(head, separators=(",", ":")).encode() + b"\n", *(plane for each in planes for plane in each)]
    # Each plane has statistics of its own, so each gets its own Huffman table.
    packer = zlib.compressobj(6, strategy=zlib.Z_FILTERED)
    return b"".join(packer.compress(part) + packer.flush(zlib.Z_BLOCK) for part in parts) + packer.flush()


def unpack(block: bytes) -> list[Entry]:
    line, _, body = inflate(block).partition(b"\n")
    head = json.loads(line)
    count = head["count"]
    planes = (body[start : start + count] for start in range(0, len(body), count))
    channel, waits_ms, value_residuals, time_residuals = (
        columns.from_planes([next(planes) for _ in range(width)], count) for width in head["widths"]
    )
    order, counts = np.argsort(channel, kind="stable"), np.bincount(channel)
    values, times = np.empty(count), np.empty(count)
    values[order] = columns.from_residuals(head["values"], value_residuals, counts)
    times[order] = columns.from_residuals(head["times"], time_residuals, counts)

    items = _inputs(head, channel, values, times)
    return list(zip((head["first_ms"] + np.cumsum(waits_ms)).tolist(), items, strict=True))


def _inputs(
    head: dict[str, Any], channel: columns.Integers, values: columns.Floats, times: columns.Floats
) -> list[Input]:
    """Nearly all are readings, so all are made as such at once, and the few others are then put in their places."""
    keys = head["channels"]
    is_reading = np.array([key[0] == "reading" for key in keys])
    source, quantity, id, timed = np.array([key[1:] if key[0] == "reading" else [None] * 4 for key in keys], object).T
    stamps = times.astype(object)
    stamps[~timed.astype(bool)[channel]] = None
    fields = (stamps, source[channel], quantity[channel], id[channel], values)
    items: list[Input] = list(map(Reading._make, zip(*(field.tolist() for field in fields), strict=True)))
    rare = iter(head["others"])
    for index in np.flatnonzero(~is_reading[channel]).tolist():
        kind, *details = keys[channel[index]]
        items[index] = Rejection(*details) if kind == "rejection" else from_object(next(rare))
    return items


def inflate(data: bytes) -> bytes:
    unpacker = zlib.decompressobj()
    plain = unpacker.decompress(data, _LARGEST_BYTES)
    if not unpacker.eof:
        raise zlib.error("compressed data is cut off or too large")
    return plain
