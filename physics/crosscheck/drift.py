"""Tells a steady drift from noise and from a single step."""

from collections.abc import Sequence
from itertools import pairwise

_PARTS = 4
_WINDOWS = (4, 8, 16, 32, 64, 128, 256)
LONGEST_WINDOW = _WINDOWS[-1]


def drift_per_step(values: Sequence[float], least_change: float) -> float | None:
    """The change from one evenly spaced value to the next, or None unless every quarter of them shares in it."""
    size = len(values) // _PARTS
    if size == 0:
        return None
    recent = values[len(values) - size * _PARTS :]
    means = [sum(recent[part * size : (part + 1) * size]) / size for part in range(_PARTS)]
    change = means[-1] - means[0]
    if abs(change) <= least_change or any((later - earlier) / change < 0.15 for earlier, later in pairwise(means)):
        return None
    return change / (size * (_PARTS - 1))


def present_drift(values: Sequence[float], least_change: float, swing: float) -> float:
    """The drift over the shortest window that shows one, or 0 if none does or it has stopped since.

    `swing` is the size of the waves that were filtered out; a short window can mistake what is left for a drift.
    """
    shorter: list[tuple[int, float, float]] = []
    for size in _WINDOWS:
        if len(values) < size:
            break
        change, least = values[-1] - values[-size], max(least_change, swing / min(size, 16))
        if abs(change) > least and (drift := drift_per_step(list(values)[-size:], least)):
            has_stopped = any(
                abs(drift) * steps > 2 * floor and seen / drift < steps / 4 for steps, seen, floor in shorter
            )
            return 0.0 if has_stopped else drift
        shorter.append((size - 1, change, least))
    return 0.0
