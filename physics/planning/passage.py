"""The moments between one loading and the next, for she is often at her worst on the way."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from physics.hull.interface import Outcome
from physics.loading import Loading
from physics.planning.loadings import percent_in
from physics.ship import Ship
from physics.stability.assess import assess
from physics.stability.results import Assessment
from physics.tanks.tank import FULL_SHARE

Way = Callable[[float], Loading]
"""The loading when this share of an operation is done, from 0 to 1."""

_FIRST_INSTANT = 1e-5
_HALVINGS = 14


@dataclass(frozen=True)
class Moment:
    share: float
    loading: Loading
    found: Assessment


def moments(ship: Ship, way: Way, steps: int, start: Assessment | None = None) -> Iterator[Moment]:
    """The first instant, even steps, and both sides of each instant at which a tank gains or loses its free surface."""
    even = [step / steps for step in range(steps + 1)]
    shares = {_FIRST_INSTANT, *even[1:]}
    for low, high in pairwise([_FIRST_INSTANT, *even[1:]]):
        shares.update(_slack_changes(ship, way, low, high))
    for share in sorted(shares):
        loading = way(share)
        start = assess(ship, loading, start=start)
        yield Moment(share, loading, start)


def gm_margin_m(found: Assessment) -> float | None:
    return None if found.gm_m is None or found.gm_required_m is None else found.gm_m - found.gm_required_m


def safety(found: Assessment) -> tuple[bool, bool, bool, float]:
    """Sorts the worst first: lost or beyond calculation, in loll, failing a criterion, then by GM in hand."""
    gm_m = -math.inf if found.gm_m is None else found.gm_m
    fails = any(verdict.passed is False for verdict in found.criteria)
    return found.outcome is Outcome.FLOATING, not found.loll, not fails, gm_m - (found.gm_required_m or 0.0)


def _slack_changes(ship: Ship, way: Way, low: float, high: float) -> Iterator[float]:
    last = _fillings(ship, way(high))
    while (first := _fillings(ship, way(low))) != last:
        beyond = high
        for _ in range(_HALVINGS):
            middle = (low + beyond) / 2
            low, beyond = (middle, beyond) if _fillings(ship, way(middle)) == first else (low, middle)
        yield from (low, beyond)
        low = beyond


def _fillings(ship: Ship, loading: Loading) -> dict[str, bool]:
    """Whether each tank that holds anything counts as full."""
    wet = (id for id, contents in loading.tanks.items() if contents.mass_t)
    return {id: percent_in(ship, loading, id) >= 100 * FULL_SHARE for id in wet}
