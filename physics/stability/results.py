"""What an assessment finds. Whatever is not known is None."""

from dataclasses import dataclass, field
from enum import StrEnum

from physics.hull.interface import Burden, Floats, Hydrostatics, Outcome, RightingCurve, Waterline
from physics.loading import Weight
from physics.stability.windage import Windage
from physics.tanks.interface import Liquid

# The places to which a criterion is shown, the same in every report.
DECIMALS_BY_UNIT = {"m": 3, "m·rad": 4, "°": 1, "%": 0}


class Side(StrEnum):
    PORT = "port"
    STARBOARD = "starboard"


@dataclass(frozen=True)
class InitialStability:
    """Weights, the upright waterline and GM. `burden` includes any ice, and its KG any virtual rise."""

    outcome: Outcome
    reason: str | None = None
    burden: Burden | None = None
    liquids: tuple[Liquid, ...] = ()
    ice: Weight | None = None
    upright: Hydrostatics | None = None
    free_surface_correction_m: float | None = None
    gm_solid_m: float | None = None
    gm_m: float | None = None


@dataclass(frozen=True)
class GzCurve:
    """Heel counts from upright towards `side`, and a lever is positive when it rights her.

    `dynamic_m_rad` is the area under the curve from upright.
    """

    side: Side
    heel_deg: Floats
    gz_m: Floats
    dynamic_m_rad: Floats


@dataclass(frozen=True)
class Verdict:
    """`margin` is positive on the safe side of the limit. `passed` is None when the criterion was not assessed."""

    id: str
    title: str
    unit: str
    value: float | None
    limit: float | None
    margin: float | None
    passed: bool | None
    reason: str | None = None


class Bound(StrEnum):
    """How far a required GM can be relied on."""

    COMPLETE = "complete"
    AT_LEAST = "at-least"
    UNATTAINABLE = "unattainable"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Requirement:
    """The least corrected GM and the largest solid KG at this displacement, with the id of the governing criterion.

    Unless `bound` is COMPLETE, `gm_m` covers only some of the criteria, `kg_max_m` is None and `reason` says why.
    """

    bound: Bound = Bound.UNKNOWN
    gm_m: float | None = None
    kg_max_m: float | None = None
    criterion: str | None = None
    reason: str | None = None


@dataclass(frozen=True)
class Assessment(InitialStability):
    """`waterline` is where she comes to rest. Angles other than its heel count towards `gz.side`."""

    name: str = ""
    kg_rise_m: float = 0.0
    waterline: Waterline | None = None
    loll: bool = False
    gz: GzCurve | None = None
    gz_other_side: GzCurve | None = None
    gz_max_m: float | None = None
    gz_max_angle_deg: float | None = None
    vanishing_angle_deg: float | None = None
    range_deg: float | None = None
    capsizing_lever_m: float | None = None
    flooding_angle_deg: float | None = None
    flooding_opening: str | None = None
    deck_edge_angle_deg: float | None = None
    freeboard_m: float | None = None
    load_line_margin_m: float | None = None
    propeller_immersion_percent: float | None = None
    windage: Windage | None = None
    wind_lever_m: float | None = None
    criteria: tuple[Verdict, ...] = ()
    required: Requirement = field(default_factory=Requirement)
    notes: tuple[str, ...] = ()
    righting_curve: RightingCurve | None = field(default=None, repr=False)

    @property
    def gm_required_m(self) -> float | None:
        return self.required.gm_m

    @property
    def passed(self) -> bool:
        """She floats without a loll, she has criteria, and every one was assessed and is met."""
        upright = self.outcome is Outcome.FLOATING and not self.loll
        return upright and bool(self.criteria) and all(verdict.passed for verdict in self.criteria)
