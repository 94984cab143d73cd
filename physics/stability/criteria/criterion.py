"""What a criterion is, and what it is told about the ship."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

import numpy as np

from physics.hull.interface import Burden, Floats, Hydrostatics, Waterline
from physics.ship import Ship
from physics.stability.immersion import Flooding
from physics.stability.levers import Levers
from physics.stability.results import Verdict
from physics.stability.windage import Windage

_T = TypeVar("_T")
# A figure typed exactly at its limit must not fail by rounding.
ROUNDING = 1e-9


class NotAssessed(Exception):
    """The text names what is lacking."""


def needed(value: _T | None, lacking: str) -> _T:
    if value is None:
        raise NotAssessed(lacking)
    return value


@dataclass(frozen=True)
class Case:
    """One displacement and trim with several heights of G, given as corrected GMs.

    A property raises NotAssessed when the ship's data do not tell; `lacking` says why there is no waterline or curve.
    """

    ship: Ship
    gm_m: Floats
    lacking: str
    known_draught_m: float | None = None
    known_burden: Burden | None = None
    known_upright: Hydrostatics | None = None
    known_waterline: Waterline | None = None
    known_levers: Levers | None = None
    known_windage: Windage | None = None
    free_surface_correction_m: float = 0.0
    flooding: Flooding = field(default_factory=Flooding)
    deck_edge_angle_deg: float | None = None

    def with_gm(self, gm_m: Floats) -> "Case":
        """From a case with one height of G."""
        levers = self.known_levers and self.known_levers.raised(self.gm_m - gm_m)
        return replace(self, gm_m=gm_m, known_levers=levers)

    @property
    def draught_m(self) -> float:
        return needed(self.known_draught_m, self.lacking)

    @property
    def burden(self) -> Burden:
        return needed(self.known_burden, self.lacking)

    @property
    def upright(self) -> Hydrostatics:
        return needed(self.known_upright, self.lacking)

    @property
    def waterline(self) -> Waterline:
        """At rest, with G where it really is."""
        return needed(self.known_waterline, self.lacking)

    @property
    def levers(self) -> Levers:
        return needed(self.known_levers, self.lacking)

    @property
    def windage(self) -> Windage:
        needed(self.ship.windage, "the vessel file gives no windage")
        return needed(self.known_windage, f"the windage does not cover a draught of {self.draught_m:.2f} m")

    @property
    def kg_m(self) -> Floats:
        return self.upright.kmt_m - self.free_surface_correction_m - self.gm_m

    @property
    def waterline_length_m(self) -> float:
        tabled_m = self.known_windage.waterline_length_m if self.known_windage else None
        return self.upright.waterline_length_m or tabled_m or self.ship.dimensions.length_pp_m

    @property
    def flooding_deg(self) -> float:
        """Infinite when nothing floods."""
        if self.flooding.unknown:
            raise NotAssessed(self.flooding.unknown)
        return math.inf if self.flooding.angle_deg is None else self.flooding.angle_deg

    def levers_to(self, heel_deg: float) -> Levers:
        levers = self.levers
        if heel_deg > levers.last_deg:
            raise NotAssessed(f"the GZ curve ends at {levers.last_deg:g}°, and is needed to {heel_deg:.0f}°")
        return levers


class Measure(NamedTuple):
    """An infinite value is a heel at which she finds no balance; NaN is a figure that the curve does not reach."""

    value: Floats | float
    limit: Floats | float
    remark: str | None = None


@dataclass(frozen=True)
class Criterion:
    """The limit is a least value unless `at_most`. With `sets_gm` it has a say in the required GM."""

    id: str
    title: str
    unit: str
    measure: Callable[[Case], Measure]
    at_most: bool = False
    sets_gm: bool = True

    def margin(self, measure: Measure, case: Case) -> Floats:
        """One for each height of G, even where the measure does not depend on it."""
        margin = measure.limit - measure.value if self.at_most else measure.value - measure.limit
        return margin if isinstance(margin, np.ndarray) else np.full(len(case.gm_m), margin)

    def judge(self, measure: Measure) -> Verdict:
        """The verdict on the first height of G."""
        value, limit = (float(figure[0] if isinstance(figure, np.ndarray) else figure) for figure in measure[:2])
        margin = limit - value if self.at_most else value - limit
        if math.isnan(margin):
            return self.unassessed("the GZ curve does not reach far enough")
        if math.isinf(value):
            return Verdict(self.id, self.title, self.unit, None, limit, None, False, "she finds no balance")
        return Verdict(self.id, self.title, self.unit, value, limit, margin, margin >= -ROUNDING, measure.remark)

    def unassessed(self, lacking: str) -> Verdict:
        return Verdict(self.id, self.title, self.unit, None, None, None, None, f"not assessed: {lacking}")
