"""Cubic splines as matrices, since the same angles are interpolated again and again."""

from functools import lru_cache

import numpy as np

from physics.hull.interface import Floats


@lru_cache(maxsize=64)
def spline_weights(knots: tuple[float, ...], at: tuple[float, ...], flat_start: bool = False) -> Floats:
    """The matrix that takes values at two or more rising knots to values `at` points between them.

    The ends are not-a-knot, so a cubic is reproduced exactly; with `flat_start` the first slope is zero instead.
    """
    x = np.array(knots)
    step = np.diff(x)
    curvatures = _curvature_weights(step, flat_start)
    span = np.clip(np.searchsorted(x, at, side="right") - 1, 0, len(step) - 1)
    after = ((np.array(at) - x[span]) / step[span])[:, None]
    before = 1 - after
    values = np.eye(len(x))
    bend = (before**3 - before) * curvatures[span] + (after**3 - after) * curvatures[span + 1]
    weights: Floats = before * values[span] + after * values[span + 1] + bend * step[span, None] ** 2 / 6
    weights.flags.writeable = False
    return weights


def _curvature_weights(step: Floats, flat_start: bool) -> Floats:
    count = len(step) + 1
    slopes = np.diff(np.eye(count), axis=0) / step[:, None]
    left, right = np.zeros((count, count)), np.zeros((count, count))
    for knot in range(1, count - 1):
        left[knot, knot - 1 : knot + 2] = step[knot - 1], 2 * (step[knot - 1] + step[knot]), step[knot]
    right[1:-1] = 6 * np.diff(slopes, axis=0)
    if count > 3:
        left[0, :3] = step[1], -step[0] - step[1], step[0]
        left[-1, -3:] = step[-1], -step[-2] - step[-1], step[-2]
    else:
        left[0, 0] = left[-1, -1] = 1
    if flat_start:
        left[0] = 0
        left[0, :2] = 2 * step[0], step[0]
        right[0] = 6 * slopes[0]
    return np.linalg.solve(left, right).astype(np.float64)
