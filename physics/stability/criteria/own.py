"""The ship's own limit curves, and the limits that her owner sets."""

from collections.abc import Callable

import numpy as np

from physics.hull.interface import Floats
from physics.hull.tables.grid import ByDraught
from physics.stability.criteria.criterion import Case, Criterion, Measure, NotAssessed, needed
from physics.stability.criteria.general import peak
from physics.stability.immersion import freeboard_m, propeller_immersion_percent


def _limit_at(limit: float | ByDraught | None, case: Case) -> float:
    if not isinstance(limit, ByDraught):
        return needed(limit, "the vessel file gives no such limit")
    if (value := limit.at(case.draught_m)) is None:
        raise NotAssessed(
            f"draught {case.draught_m:.2f} m is outside the limit curve, "
            f"which runs from {limit.draughts_m[0]:g} to {limit.draughts_m[-1]:g} m"
        )
    return value


MIN_GM = Criterion(
    "min_gm",
    "GM against the ship's limit",
    "m",
    lambda case: Measure(case.gm_m, _limit_at(case.ship.rules.min_gm_m, case)),
)
MAX_KG = Criterion(
    "max_kg",
    "KG against the ship's limit",
    "m",
    lambda case: Measure(case.kg_m + case.free_surface_correction_m, _limit_at(case.ship.rules.max_kg_m, case)),
    at_most=True,
)


def _range_deg(case: Case) -> Floats:
    levers = case.levers
    last_deg = min(case.flooding_deg, levers.last_deg)
    return np.minimum(levers.vanishing_deg, last_deg) - np.minimum(levers.rest_deg, last_deg)


def _flooding_deg(case: Case) -> float:
    if not case.ship.openings and case.ship.flooding_angles is None:
        raise NotAssessed("the vessel file gives no openings")
    return case.levers.last_deg if np.isinf(case.flooding_deg) else case.flooding_deg


def _propeller_percent(case: Case) -> float:
    return needed(propeller_immersion_percent(case.ship, case.waterline), "the vessel file gives no propeller")


def _owner(
    name: str, title: str, unit: str, value: Callable[[Case], Floats | float], sets_gm: bool = False
) -> tuple[str, Criterion]:
    def measure(case: Case) -> Measure:
        return Measure(value(case), case.ship.rules.owner[name])

    return name, Criterion(f"owner_{name}", f"Owner: {title}", unit, measure, name.startswith("max_"), sets_gm)


OWNER = dict(
    [
        _owner("min_gm_m", "least GM", "m", lambda case: case.gm_m, sets_gm=True),
        _owner("max_gm_m", "largest GM", "m", lambda case: case.gm_m),
        _owner("min_gz_max_m", "largest GZ", "m", lambda case: peak(case)[1], sets_gm=True),
        _owner("min_range_deg", "range short of flooding", "°", _range_deg, sets_gm=True),
        _owner("min_flooding_angle_deg", "flooding angle", "°", _flooding_deg),
        _owner("max_heel_deg", "list", "°", lambda case: abs(case.waterline.heel_deg)),
        _owner("max_trim_by_stern_m", "trim by the stern", "m", lambda case: -case.waterline.trim_m),
        _owner("max_trim_by_head_m", "trim by the head", "m", lambda case: case.waterline.trim_m),
        _owner("min_draught_fwd_m", "draught forward", "m", lambda case: case.waterline.draught_fwd_m),
        _owner(
            "max_draught_m",
            "deepest draught",
            "m",
            lambda case: max(case.waterline.draught_fwd_m, case.waterline.draught_aft_m),
        ),
        _owner("min_freeboard_m", "freeboard", "m", lambda case: freeboard_m(case.ship, case.waterline)),
        _owner("min_propeller_immersion_percent", "propeller immersion", "%", _propeller_percent),
    ]
)
