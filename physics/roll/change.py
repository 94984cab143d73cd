"""When the rolling last changed its character, because the ship, the sea or her course did.

Each sample is predicted from the few before it. The change is where two such autoregressions, one for the record
before and one for the record after, most outdo a single one. Rolling that only grows or dies down is no change.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from physics.roll.sampling import Array, EvenRecord
from physics.roll.swings import about_list_deg

_SAMPLES_A_CYCLE = 5
_ORDER = 5
_BLOCK_SAMPLES = 8  # a change is placed no finer than this
_FEWEST_SAMPLES = 40
_SURE = 32.0  # twice the log likelihood ratio; about one steady record in thirty passes this
_ROLLING_HZ = (0.02, 0.5)


def since_change(record: EvenRecord) -> EvenRecord:
    """The record itself if nothing changed."""
    while (first := _change(record)) is not None:
        record = record.part(first)
    return record


def _change(record: EvenRecord) -> int | None:
    """The first sample after the clearest change."""
    roll_deg = about_list_deg(record)
    stride = _stride(np.nan_to_num(roll_deg), record.step_s)
    blocks = (len(roll_deg) // stride - _ORDER) // _BLOCK_SAMPLES
    if blocks * _BLOCK_SAMPLES < 2 * _FEWEST_SAMPLES:
        return None
    thinned = roll_deg[-(blocks * _BLOCK_SAMPLES + _ORDER) * stride :].reshape(-1, stride).mean(axis=1)
    rows = sliding_window_view(thinned, _ORDER + 1).reshape(blocks, _BLOCK_SAMPLES, _ORDER + 1)
    whole = np.isfinite(rows).all(axis=2)
    rows = np.where(whole[:, :, None], rows, 0)
    products, samples = (rows.transpose(0, 2, 1) @ rows).cumsum(axis=0), whole.sum(axis=1).cumsum()
    splits = np.flatnonzero(np.minimum(samples, samples[-1] - samples) >= _FEWEST_SAMPLES)
    if not len(splits):
        return None
    sides = np.stack([products[splits], products[-1] - products[splits]]) + 1e-9 * np.eye(_ORDER + 1)
    counts = np.stack([samples[splits], samples[-1] - samples[splits]])
    own = _unexplained(sides, _predictor(sides))
    common = _predictor((sides * (counts / own)[..., None, None]).sum(axis=0))
    gain = (counts * np.log(_unexplained(sides, common) / own)).sum(axis=0)
    if gain.max() < _SURE:
        return None
    return len(roll_deg) - (blocks - 1 - int(splits[gain.argmax()])) * _BLOCK_SAMPLES * stride


def _stride(roll_deg: Array, step_s: float) -> int:
    """How many samples to average, so that the prediction is of the rolling and not of the noise above it."""
    length = -(-len(roll_deg) // 64) * 64
    frequency = np.fft.rfftfreq(length, step_s)
    rolling = (frequency > _ROLLING_HZ[0]) & (frequency < _ROLLING_HZ[1])
    power = np.abs(np.fft.rfft(roll_deg, length)[rolling]) ** 2 + 1e-12
    return max(1, round(1 / (np.average(frequency[rolling], weights=power) * _SAMPLES_A_CYCLE * step_s)))


def _predictor(products: Array) -> Array:
    """The filter that leaves least of each sample, given the sums of products of it and those before it."""
    weights = np.linalg.solve(products[..., :-1, :-1], products[..., :-1, -1:])
    return np.concatenate([-weights, np.ones_like(weights[..., :1, :])], axis=-2)


def _unexplained(products: Array, predictor: Array) -> Array:
    return np.asarray(np.maximum((predictor * (products @ predictor)).sum(axis=(-2, -1)), 1e-12))
