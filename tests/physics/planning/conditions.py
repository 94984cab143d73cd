"""Random conditions of a real vessel, for the test of the ballast advice and for its benchmark."""

from functools import cache

from daemon.vessel.condition import load_condition
from daemon.vessel.load import load_vessel
from physics.planning.ballast.advice import Wanted
from physics.planning.ballast.tanks import ballast_tanks
from physics.planning.loadings import pumped, volume_in_m3, with_moments
from physics.stability.assess import assess


@cache
def ship_and_conditions(folder):
    vessel = load_vessel(folder)
    return vessel.ship, [load_condition(path, vessel) for path in sorted((folder / "conditions").glob("*.toml"))]


def random_case(folder, random):
    """Some ballast at random levels, a list, and G raised until she is short of GM, in loll, or has a little over."""
    ship, conditions = ship_and_conditions(folder)
    while True:
        loading = random.choice(conditions)
        for id in random.sample(ballast_tanks(ship), random.randint(0, 6)):
            volume_m3 = ship.tanks[id].geometry.capacity_m3 * random.choice([0, 0, 1, random.random(), random.random()])
            loading = pumped(ship, loading, id, volume_m3 - volume_in_m3(ship, loading, id), 1.025)
        found = assess(ship, loading)
        if found.upright and found.gm_required_m and found.load_line_margin_m > 0.05:
            break
    required_m, mass_t = found.gm_required_m, found.burden.displacement_t
    gm_m = random.choice([-0.03, required_m - random.uniform(0, 0.1), required_m + random.uniform(-0.15, 0.3)])
    starboard_m = random.uniform(-0.01, 0.01) - found.burden.tcg_m
    loading = with_moments(loading, up_tm=(found.gm_m - gm_m) * mass_t, starboard_tm=starboard_m * mass_t)
    trim_m = random.choice([None, found.upright.waterline.trim_m + random.uniform(-0.4, 0.4)])
    return ship, loading, Wanted(0.1, trim_m), ballast_tanks(ship)
