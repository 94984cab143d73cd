"""The names by which a vessel file chooses its criteria."""

from physics.stability.criteria import fishing, general, own, passenger, towing, weather
from physics.stability.criteria.criterion import Criterion
from physics.stability.rules import Rules

CRITERIA_SETS: dict[str, tuple[Criterion, ...]] = {
    "is2008-general": general.GENERAL,
    "is2008-weather": weather.WEATHER,
    "is2008-passenger": passenger.PASSENGER,
    "is2008-timber": general.TIMBER,
    "is2008-fishing": fishing.FISHING,
    "is2008-towing": towing.TOWING,
    "is2008-wide-shallow": general.WIDE_SHALLOW,
    "is2008-small-fishing": fishing.SMALL_FISHING,
}
OWNER_LIMITS = own.OWNER


def chosen_criteria(rules: Rules) -> list[Criterion]:
    """A criterion that two sets share is listed once."""
    chosen = [criterion for name in rules.criteria for criterion in CRITERIA_SETS[name]]
    if rules.min_gm_m is not None:
        chosen.append(own.MIN_GM)
    if rules.max_kg_m is not None:
        chosen.append(own.MAX_KG)
    chosen += [OWNER_LIMITS[name] for name in rules.owner]
    return list({criterion.id: criterion for criterion in chosen}.values())
