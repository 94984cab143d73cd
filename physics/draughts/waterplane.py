"""The waterplane through two or more draught gauges, wherever they stand.

A gauge reads T + u·trim/2 + y·tan(heel) + (1 − u²)·sag, where u runs from −1 at the aft perpendicular to 1 at the
forward one and T is the mean of the draughts there. Whatever the gauges cannot tell apart is held at a given value,
or at zero, and the doubt about it is carried into the uncertainties.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from physics.constants import GRAVITY_M_S2
from physics.hull.interface import Dimensions, Floats
from physics.ship import DraughtGauge, Ship

_TRIM, _HEEL, _SAG = 1, 2, 3
# In order of preference. The terms are each in metres at the ship's end, side or middle.
_MODELS = ((0, 1, 2, 3), (0, 1, 2), (0, 1, 3), (0, 1), (0, 2), (0,))
# A term is fitted only if the gauges' noise grows by no more than this in it.
_MOST_AMPLIFICATION = np.array([30.0, 10.0, 10.0, 3.0])

# Standard uncertainties of what is not fitted; trim and sag as shares of the length.
_GIVEN_HEEL_DEG, _UNKNOWN_HEEL_DEG = 0.5, 3.0
_GIVEN_TRIM, _UNKNOWN_TRIM = 0.003, 0.01
_UNKNOWN_SAG = 1 / 3000
# A figure is withheld when an unknown heel or trim could move it by more than this.
_MOST_DOUBT_M = 0.1

# From the terms: the draughts at midships, forward and aft, the trim, and the rise of the water at the side.
_FIGURES = np.array([(1, 0, 0, 1), (1, 1, 0, 0), (1, -1, 0, 0), (0, 2, 0, 0), (0, 0, 1, 0)], dtype=float)


@dataclass(frozen=True)
class Waterplane:
    """What cannot be determined is None. `draught_m` is at midships and includes the sag; hog is negative sag.

    A heel or trim that is present but not `measured` is the one that was given. `covariance_m2` is of the mean of
    the end draughts, the trim and the sag.
    """

    draught_m: float | None = None
    draught_fwd_m: float | None = None
    draught_aft_m: float | None = None
    trim_m: float | None = None
    heel_deg: float | None = None
    sag_m: float | None = None
    trim_measured: bool = False
    heel_measured: bool = False
    residuals_m: Mapping[str, float] = field(default_factory=dict)
    reason: str | None = None
    covariance_m2: Floats | None = field(default=None, repr=False, compare=False)


def pressure_draught_m(
    gauge: DraughtGauge, pressure_kpa: float, water_density_t_m3: float, heel_deg: float = 0.0
) -> float:
    """The draught at a sensor from its pressure above the atmosphere's. The head is vertical, the draught is not."""
    return gauge.z_m + pressure_kpa / (GRAVITY_M_S2 * water_density_t_m3 * math.cos(math.radians(heel_deg)))


def fit_waterplane(
    ship: Ship, draughts_m: Mapping[str, float], *, heel_deg: float | None = None, trim_m: float | None = None
) -> Waterplane:
    """`heel_deg` and `trim_m` are used only where the gauges cannot tell."""
    if len(draughts_m) < 2:
        return Waterplane(reason="fewer than two draught gauges are reporting")
    size = ship.dimensions
    half_breadth_m = size.breadth_m / 2
    layout = _layout(tuple(ship.draught_gauges[gauge_id] for gauge_id in draughts_m), size)
    fitted = layout.fitted

    held_m = np.array([0.0, (trim_m or 0.0) / 2, half_breadth_m * math.tan(math.radians(heel_deg or 0.0)), 0.0])
    held_sigma_m = np.array(
        [
            0.0,
            size.length_pp_m / 2 * (_UNKNOWN_TRIM if trim_m is None else _GIVEN_TRIM),
            half_breadth_m * math.radians(_UNKNOWN_HEEL_DEG if heel_deg is None else _GIVEN_HEEL_DEG),
            size.length_pp_m * _UNKNOWN_SAG,
        ]
    )
    readings_m = np.array(list(draughts_m.values()))
    terms_m = layout.gain @ readings_m + layout.leak @ held_m
    residuals_m = readings_m - layout.design @ terms_m

    # Gauges that disagree are worse than they claim to be.
    spare = len(readings_m) - len(fitted)
    misfit = max(float(np.sum((residuals_m / layout.sigma_m) ** 2)) / spare, 1.0) if spare else 1.0
    leak_m = layout.leak * held_sigma_m
    covariance_m2 = misfit * layout.noise_m2 + leak_m @ leak_m.T
    doubts_m = np.abs(_FIGURES @ leak_m) @ (0, trim_m is None, heel_deg is None, 0)
    middle_m, fwd_m, aft_m, found_trim_m, side_m = (
        figure if doubt <= _MOST_DOUBT_M else None
        for figure, doubt in zip((_FIGURES @ terms_m).tolist(), doubts_m.tolist(), strict=True)
    )
    if _TRIM not in fitted and trim_m is None:
        fwd_m = aft_m = found_trim_m = None
    if _HEEL not in fitted and heel_deg is None:
        side_m = None

    weighed = np.array([(1, 0, 0, 0), (0, 2, 0, 0), (0, 0, 0, 1)])
    return Waterplane(
        draught_m=middle_m,
        draught_fwd_m=fwd_m,
        draught_aft_m=aft_m,
        trim_m=found_trim_m,
        heel_deg=None if side_m is None else math.degrees(math.atan(side_m / half_breadth_m)),
        sag_m=float(terms_m[_SAG]) if _SAG in fitted and middle_m is not None else None,
        trim_measured=_TRIM in fitted and found_trim_m is not None,
        heel_measured=_HEEL in fitted and side_m is not None,
        residuals_m=dict(zip(draughts_m, residuals_m.tolist(), strict=True)),
        reason=_reason(fitted, None in (middle_m, found_trim_m)),
        covariance_m2=weighed @ covariance_m2 @ weighed.T,
    )


def _reason(fitted: tuple[int, ...], incomplete: bool) -> str | None:
    if not incomplete:
        return None
    if _TRIM in fitted:
        return "the gauges that are reporting cannot tell trim from heel"
    return "the gauges that are reporting stand abreast, and give no trim"


@dataclass(frozen=True)
class _Layout:
    """The terms are gain·readings + leak·held values."""

    fitted: tuple[int, ...]
    design: Floats
    sigma_m: Floats
    gain: Floats
    leak: Floats
    noise_m2: Floats


@lru_cache(maxsize=32)
def _layout(gauges: tuple[DraughtGauge, ...], size: Dimensions) -> _Layout:
    along = np.array([2 * gauge.x_m / size.length_pp_m - 1 for gauge in gauges])
    across = np.array([2 * gauge.y_m / size.breadth_m for gauge in gauges])
    design = np.column_stack([np.ones(len(gauges)), along, across, 1 - along**2])
    sigma_m = np.array([gauge.sigma_m for gauge in gauges])
    fitted = next(model for model in _MODELS if _separable(design, model))
    gain = np.zeros((4, len(gauges)))
    gain[list(fitted)] = np.linalg.pinv(design[:, fitted] / sigma_m[:, None]) / sigma_m
    leak = np.eye(4) - gain @ design
    leak[:, fitted] = 0
    return _Layout(fitted, design, sigma_m, gain, leak, (gain * sigma_m**2) @ gain.T)


def _separable(design: Floats, model: tuple[int, ...]) -> bool:
    columns = design[:, model]
    variances = np.diag(np.linalg.inv(columns.T @ columns + 1e-9 * np.eye(len(model))))
    return bool(np.all(variances <= _MOST_AMPLIFICATION[list(model)] ** 2))
