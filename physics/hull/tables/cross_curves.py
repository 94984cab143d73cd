"""A booklet's cross curves, made smooth between their coarse angles."""

from collections.abc import Sequence

import numpy as np

from physics.hull.interface import Floats, Hydrostatics, NoAnswer, Outcome
from physics.hull.tables.grid import Grid
from physics.hull.tables.spline import spline_weights
from physics.hull.tables.trim import table_draught_m


class CrossCurves:
    """The grid's rows are (trim, draught, KN at each angle), or (trim, volume, ...) when `by_volume`."""

    def __init__(self, heel_deg: Sequence[float], grid: Grid, by_volume: bool = False) -> None:
        self._columns = sorted((index for index, angle in enumerate(heel_deg) if angle > 0), key=heel_deg.__getitem__)
        if not self._columns:
            raise ValueError("cross curves need an angle above 0°")
        self._knots_deg = (0.0, *(float(heel_deg[index]) for index in self._columns))
        self._sines = np.sin(np.radians(self._knots_deg))
        self._by_volume = by_volume
        self.grid = grid
        self.last_angle_deg = self._knots_deg[-1]

    def kn_m(self, upright: Hydrostatics, length_pp_m: float, heel_deg: Floats) -> Floats:
        """At angles to either side, up to the last.

        The spline is of KN − KM·sin φ, which starts flat, so the curve passes through every figure of the table
        and leaves upright with the slope that GM promises.
        """
        trim_m = upright.waterline.trim_m
        key = upright.volume_m3 if self._by_volume else table_draught_m(self.grid, upright, length_pp_m)
        row = self.grid.at(trim_m, key)
        if row is None:
            low, high = self.grid.draught_range_m(trim_m)
            name, unit = ("volume", "m³") if self._by_volume else ("draught", "m")
            raise NoAnswer(
                Outcome.OUTSIDE_TABLES,
                f"{name} {key:.2f} {unit} is outside the cross curves, which run from {low:g} to {high:g} {unit}",
            )
        residual_m = np.array([0.0, *(row[index] for index in self._columns)]) - upright.kmt_m * self._sines
        weights = spline_weights(self._knots_deg, tuple(np.abs(heel_deg).tolist()), True)
        kn_m: Floats = np.sign(heel_deg) * (weights @ residual_m) + upright.kmt_m * np.sin(np.radians(heel_deg))
        return kn_m
