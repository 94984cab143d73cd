"""Tells a steady drift from noise and from a single step."""

from collections.abc import Sequence
from itertools import pairwise

_PARTS = 4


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
