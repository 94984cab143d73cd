"""What every hull can answer, whether it is a booklet's tables or a shape."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from physics.tanks.interface import Liquid

Floats = NDArray[np.float64]


class Outcome(StrEnum):
    FLOATING = "floating"
    SINKS = "sinks"
    CAPSIZES = "capsizes"
    NO_CONVERGENCE = "no-convergence"
    OUTSIDE_TABLES = "outside-tables"
    NO_DATA = "no-data"


class NoAnswer(Exception):
    """The hull has no figure to give. The text says why, in words for an officer."""

    def __init__(self, outcome: Outcome, reason: str) -> None:
        super().__init__(outcome, reason)
        self.outcome = outcome
        self.reason = reason

    def __str__(self) -> str:
        return self.reason


@dataclass(frozen=True)
class Dimensions:
    length_pp_m: float
    breadth_m: float
    depth_m: float

    @property
    def likely_kg_m(self) -> float:
        """For where the height of G is not known and matters little, as in finding a trim."""
        return 0.6 * self.depth_m


@dataclass(frozen=True)
class Waterline:
    """The water's plane in the ship's axes; the draught is at midships, on the centreline."""

    draught_m: float
    trim_m: float = 0.0
    heel_deg: float = 0.0

    @property
    def draught_fwd_m(self) -> float:
        return self.draught_m + self.trim_m / 2

    @property
    def draught_aft_m(self) -> float:
        return self.draught_m - self.trim_m / 2


@dataclass(frozen=True)
class Hydrostatics:
    """The immersed body under one waterline. What a booklet does not list is None."""

    waterline: Waterline
    volume_m3: float
    lcb_m: float
    kb_m: float
    waterplane_area_m2: float
    lcf_m: float
    bmt_m: float
    bml_m: float
    tcb_m: float = 0.0
    wetted_area_m2: float | None = None
    waterline_length_m: float | None = None

    @property
    def kmt_m(self) -> float:
        return self.kb_m + self.bmt_m


@dataclass(frozen=True)
class Burden:
    """All that the hull carries. G is the solid centre, with every liquid as it lies upright and level."""

    displacement_t: float
    lcg_m: float
    tcg_m: float
    kg_m: float
    water_density_t_m3: float
    slack_liquids: tuple[Liquid, ...] = ()


@dataclass(frozen=True)
class RightingCurve:
    """Free-trim levers at rising heel angles, corrected for liquids and for TCG.

    A positive lever turns her to port, so a stable ship has positive levers at positive heel and negative levers
    at negative heel. Angles that the hull cannot answer for are left out.

    A hull with a shape also gives KN, and the water's plane at each angle: the points p with up·p = level.
    """

    heel_deg: Floats
    gz_m: Floats
    kn_m: Floats | None = None
    up: Floats | None = None
    level_m: Floats | None = None

    def heights_m(self, points_m: Floats) -> Floats | None:
        """How far each of k points is above the water at each of n angles, (n, k), if the hull can tell."""
        if self.up is None or self.level_m is None:
            return None
        return np.asarray(self.up @ np.asarray(points_m, dtype=float).reshape(-1, 3).T - self.level_m[:, None])


class Hull(Protocol):
    """Each method raises NoAnswer rather than give a figure that it does not know."""

    @property
    def dimensions(self) -> Dimensions: ...

    @property
    def draught_range_m(self) -> tuple[float, float]: ...

    def hydrostatics(self, waterline: Waterline) -> Hydrostatics: ...

    def upright(self, burden: Burden, start: RightingCurve | None = None) -> Hydrostatics:
        """Where she floats when held at no heel, free to sink and trim. GM is taken here. `start` only saves time."""

    def equilibrium(self, burden: Burden) -> Waterline:
        """Where she comes to rest in sinkage, trim and heel; at her angle of loll when GM is negative."""

    def righting_curve(self, burden: Burden, heel_deg: Floats, start: RightingCurve | None = None) -> RightingCurve:
        """`start` is an earlier answer for a burden much like this one, and only saves time."""
