"""Water coming in at a steady rate: how long until she fails her criteria, and until she is in danger."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from physics.hull.interface import Outcome
from physics.loading import Loading
from physics.planning.damage import bottom_m, height_above_water_m
from physics.planning.loadings import pumped, volume_in_m3
from physics.planning.passage import Moment, Way, moments
from physics.ship import Compartment, Ship
from physics.stability.assess import assess
from physics.stability.results import Assessment
from physics.tanks.tank import Tank

_STEPS = 24
_HALVINGS = 7


class Leak(NamedTuple):
    """`held_m3` and `rate_m3_h` measure the space that is under water, before its permeability is counted."""

    space: Compartment
    held_m3: float
    rate_m3_h: float


@dataclass(frozen=True)
class TimeLeft:
    """Minutes from now; None if that does not come about before the spaces are full."""

    to_criteria_min: float | None
    to_danger_min: float | None
    danger: str | None
    to_sea_level_min: float | None
    to_full_min: float


def danger_of(found: Assessment) -> str | None:
    if found.waterline is None or found.gm_m is None:
        lost = {Outcome.SINKS: "she sinks", Outcome.CAPSIZES: "she capsizes"}
        return lost.get(found.outcome, "she is beyond her tables")
    if found.flooding_angle_deg is not None and abs(found.waterline.heel_deg) >= found.flooding_angle_deg:
        return "an opening goes under"
    if found.gm_m <= 0:
        return "GM is gone"
    return "the deck edge goes under" if found.freeboard_m is not None and found.freeboard_m <= 0 else None


def time_left(ship: Ship, loading: Loading, leaks: Sequence[Leak]) -> TimeLeft:
    """The water is added weight with a free surface. The rate is held, though it eases as the level nears the sea's."""
    density_t_m3 = loading.water_density_t_m3
    spaces = {s.id: Tank(s.id, s.name, density_t_m3 * s.permeability, s.geometry) for s, _, _ in leaks}
    ship = replace(ship, tanks={**ship.tanks, **spaces})
    for space, held_m3, _ in leaks:
        lacking_m3 = held_m3 - volume_in_m3(ship, loading, space.id)
        loading = pumped(ship, loading, space.id, lacking_m3, spaces[space.id].density_t_m3)
    full_h = max(max(space.geometry.capacity_m3 - held_m3, 0.0) / rate_m3_h for space, held_m3, rate_m3_h in leaks)

    def way(share: float) -> Loading:
        then = loading
        for space, _, rate_m3_h in leaks:
            then = pumped(ship, then, space.id, share * full_h * rate_m3_h, spaces[space.id].density_t_m3)
        return then

    def is_level(found: Assessment) -> bool:
        fills = [(liquid.fill, spaces[liquid.tank_id]) for liquid in found.liquids if liquid.tank_id in spaces]
        return found.waterline is not None and all(
            height_above_water_m(ship, found.waterline, fill.x_m, fill.y_m, bottom_m(tank.geometry) + fill.level_m) >= 0
            for fill, tank in fills
        )

    passed = [Moment(0.0, loading, assess(ship, loading)), *moments(ship, way, _STEPS)]
    tests: list[Callable[[Assessment], object]] = [
        lambda found: danger_of(found) or any(verdict.passed is False for verdict in found.criteria),
        danger_of,
        lambda found: any(liquid.tank_id in spaces for liquid in found.liquids) and is_level(found),
    ]
    firsts = [_first(ship, way, passed, test) for test in tests]
    criteria_min, danger_min, level_min = (first and 60 * full_h * first[0] for first in firsts)
    return TimeLeft(criteria_min, danger_min, firsts[1] and danger_of(firsts[1][1]), level_min, 60 * full_h)


def _first(
    ship: Ship, way: Way, passed: Sequence[Moment], test: Callable[[Assessment], object]
) -> tuple[float, Assessment] | None:
    """The last share before the test is met, and the ship just after it."""
    index = next((index for index, moment in enumerate(passed) if test(moment.found)), None)
    if index is None:
        return None
    low, high, after = passed[max(index - 1, 0)].share, passed[index].share, passed[index].found
    for _ in range(_HALVINGS if index else 0):
        middle = (low + high) / 2
        found = assess(ship, way(middle), start=after)
        low, high, after = (low, middle, found) if test(found) else (middle, high, after)
    return low, after
