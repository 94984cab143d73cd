"""Fishing vessels: IS Code part B 2.1."""

from physics.hull.interface import Waterline
from physics.stability import unconfirmed
from physics.stability.criteria.criterion import Case, Criterion, Measure, NotAssessed
from physics.stability.criteria.general import CURVE
from physics.stability.immersion import freeboard_m

_SINGLE_DECK_GM_M = 0.35
_LEAST_GM_M = 0.15


def _gm(case: Case) -> Measure:
    allowed_m = case.ship.rules.fishing.min_gm_m
    return Measure(case.gm_m, _SINGLE_DECK_GM_M if allowed_m is None else max(allowed_m, _LEAST_GM_M))


def _gm_without_curves(case: Case) -> Measure:
    size = case.ship.dimensions
    freeboard = freeboard_m(case.ship, case.known_waterline or Waterline(case.draught_m)) / size.breadth_m
    beam = size.breadth_m / size.depth_m
    superstructure = case.ship.rules.fishing.superstructure_length_m / size.length_pp_m
    valid = {
        "a length under 30 m": size.length_pp_m < 30,
        "freeboard from 0.02 to 0.2 of the breadth": 0.02 <= freeboard <= 0.2,
        "breadth from 1.75 to 2.15 times the depth": 1.75 <= beam <= 2.15,
        "superstructure under 0.6 of the length": superstructure < 0.6,
    }
    if unmet := [condition for condition, holds in valid.items() if not holds]:
        raise NotAssessed(f"the formula needs {' and '.join(unmet)}")
    ratios = (1, freeboard, freeboard**2, beam, superstructure)
    bracket = sum(term * ratio for term, ratio in zip(unconfirmed.SMALL_FISHING_TERMS, ratios, strict=True))
    return Measure(case.gm_m, unconfirmed.SMALL_FISHING_GM_M + 2 * size.breadth_m * bracket)


_GM = Criterion("fishing_gm", "Fishing: initial GM", "m", _gm)
FISHING = (*CURVE, _GM)
SMALL_FISHING = (_GM, Criterion("small_fishing_gm", "Fishing: GM without curves", "m", _gm_without_curves))
