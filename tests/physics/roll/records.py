"""Simulated records of rolling whose natural period is known."""

import math
from typing import NamedTuple

import numpy as np

from sensors.simulator.rolling import Roller, RollingShip
from sensors.simulator.sea import Passage, SeaState, Seaway, WaveSystem
from tests.sensors.simulator.curves import wall_sided

STEP_S = 0.2


class Hull(NamedTuple):
    length_m: float
    draught_m: float
    radius_m: float
    bm_m: float
    periods_s: tuple[float, float]
    speed_kn: float


COASTER = Hull(60, 3.4, 4.0, 2.5, (8, 11), 11)
HULLS = (
    Hull(11, 1.0, 1.4, 1.2, (2.6, 5), 7),
    Hull(24, 2.8, 2.8, 1.4, (5, 11), 10),
    COASTER._replace(periods_s=(7, 17)),
    Hull(140, 5.5, 9.0, 8.0, (10, 19), 20),
    Hull(190, 9.0, 12.6, 9.0, (15, 30), 19),
    Hull(330, 13.0, 18.0, 12.0, (20, 38), 21),
)


class Record(NamedTuple):
    time_s: np.ndarray
    roll_deg: np.ndarray
    pitch_deg: np.ndarray


def ship_of_period(hull, period_s, **more):
    gm_m = (2 * math.pi * hull.radius_m / period_s) ** 2 / 9.81
    return RollingShip(*wall_sided(gm_m, hull.bm_m), hull.radius_m, **more)


def sail(legs, seed, step_s=STEP_S):
    """Legs of (seconds, ship, sea, passage), after two minutes in which the rolling builds up."""
    seaway, roller, pieces = Seaway(seed), Roller(), []
    for duration_s, ship, sea, passage in [(120, *legs[0][1:]), *legs]:
        excitation = seaway.advance(sea, passage, round(duration_s / step_s), step_s)
        pieces.append((roller.advance(ship, excitation, step_s), excitation.pitch_deg))
    roll_deg, pitch_deg = np.concatenate(pieces[1:], axis=1)
    return Record(np.arange(len(roll_deg)) * step_s, roll_deg, pitch_deg)


def steady(period_s, waves, duration_s=1200, seed=0, hull=COASTER, step_s=STEP_S, **more):
    """Heading north at 8 knots, in a fresh breeze."""
    ship = ship_of_period(hull, period_s, **{"wind_lever_m": 0.005, **more})
    return sail(
        [(duration_s, ship, SeaState(tuple(waves)), Passage(8, 0, hull.length_m, hull.draught_m))], seed, step_s
    )


def random_sea(random, hull):
    """A wind sea, a swell, the two crossing, or a slight sea; no higher than such a ship would be out in."""
    period_s = random.uniform(4, 11) * min(1, hull.length_m / 40 + 0.4)
    height_m = min(random.uniform(0.015, 0.045) * period_s**2, hull.length_m / 18)
    wind = WaveSystem(height_m, period_s, random.uniform(0, 360), random.uniform(1, 4), random.uniform(15, 35))
    swell_m = min(random.uniform(0.7, 3), hull.length_m / 12)
    swell = WaveSystem(
        swell_m, random.uniform(9, 17), random.uniform(0, 360), random.uniform(4, 10), random.uniform(5, 15)
    )
    slight = WaveSystem(random.uniform(0.2, 0.6), random.uniform(3, 5), random.uniform(0, 360))
    return SeaState([(wind,), (swell,), (wind, swell), (slight,)][random.choice(4, p=[0.4, 0.2, 0.25, 0.15])])


def random_record(seed, duration_s=1200):
    """Any ship, sea, damping and course, through an imperfect sensor. Returns the natural period too."""
    random = np.random.default_rng([seed, 1])
    hull = HULLS[seed % len(HULLS)]
    period_s = math.exp(random.uniform(*np.log(hull.periods_s)))
    gm_m = (2 * math.pi * hull.radius_m / period_s) ** 2 / 9.81
    ship = ship_of_period(
        hull,
        period_s,
        damping_ratio=math.exp(random.uniform(math.log(0.015), math.log(0.12))),
        quadratic_damping=random.uniform(0.1, 0.7),
        wind_lever_m=gm_m * math.radians(random.uniform(0, 1.2) ** 2),
    )
    passage = Passage(hull.speed_kn * random.choice([0, 0.5, 1]), 0, hull.length_m, hull.draught_m)
    time_s, roll_deg, pitch_deg = sail([(duration_s, ship, random_sea(random, hull), passage)], seed)
    kept = random.random(len(time_s)) > random.choice([0, 0.02])
    for start_s in random.uniform(0, duration_s, random.integers(3)):
        kept &= (time_s < start_s) | (time_s > start_s + random.uniform(2, 20))
    kept &= np.arange(len(time_s)) % random.choice([1, 1, 2, 5]) == 0
    noise_deg, resolution_deg = random.choice([0.005, 0.02, 0.05]), random.choice([0.01, 0.01, 0.1])
    sensed = np.stack([roll_deg + random.uniform(-3, 3), pitch_deg]) + random.normal(0, noise_deg, (2, len(time_s)))
    sensed = np.round(sensed / resolution_deg) * resolution_deg
    return Record(time_s[kept], *sensed[:, kept]), period_s
