"""What happens to a simulated ship, and when. Times are seconds from the start."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest

from physics.loading import Weight
from sensors.simulator.sea import WaveSystem


@dataclass(frozen=True)
class Leg:
    """Speed, course and weather, reached smoothly `over_s` after the start. Wind and waves come from true bearings."""

    start_s: float = 0.0
    over_s: float = 180.0
    speed_kn: float = 0.0
    heading_deg: float = 0.0
    wind_kn: float = 0.0
    wind_from_deg: float = 0.0
    waves: tuple[WaveSystem, ...] = ()
    added_resistance_percent: float = 0.0


@dataclass(frozen=True)
class Flow:
    """Between tanks or compartments; None is the sea, or the engine. It stops when either end is empty or full."""

    source: str | None
    target: str | None
    rate_t_h: float
    start_s: float = 0.0
    end_s: float = math.inf
    mass_t: float = math.inf


@dataclass(frozen=True)
class HiddenWeight:
    """A weight that nobody declared. It grows evenly from start to end, while any declared one it `replaces` fades."""

    weight: Weight
    start_s: float = 0.0
    end_s: float = 0.0
    replaces: str | None = None

    def share(self, at_s: float) -> float:
        return 1.0 if at_s >= self.end_s else max(at_s - self.start_s, 0.0) / (self.end_s - self.start_s or 1.0)


@dataclass(frozen=True)
class GaugeFault:
    """A sensor, named as its topic is, that repeats its last value or falls silent."""

    sensor: str
    frozen: bool
    start_s: float = 0.0
    end_s: float = math.inf


@dataclass(frozen=True)
class Rates:
    """A rate of 0 means that she has no such instrument."""

    attitude_hz: float = 2.0
    draught_hz: float = 1.0
    tank_hz: float = 0.5
    navigation_hz: float = 0.5
    wind_hz: float = 0.5
    shaft_hz: float = 0.2


@dataclass(frozen=True)
class Script:
    """`legs` rise in time. `gm_per_crest` is the GM she loses for each metre of wave crest amidships.

    Its default is what the example coaster's lines give, balanced on a wave of her own length.
    """

    duration_s: float
    legs: tuple[Leg, ...] = (Leg(),)
    flows: tuple[Flow, ...] = ()
    weights: tuple[HiddenWeight, ...] = ()
    faults: tuple[GaugeFault, ...] = ()
    rates: Rates = Rates()
    damping_ratio: float = 0.05
    gm_per_crest: float = 0.2

    def leg_at(self, at_s: float) -> Leg:
        now = self.legs[0]
        for leg in self.legs[1:]:
            if at_s >= leg.start_s + leg.over_s:
                now = leg
            elif at_s > leg.start_s:
                now = _between(now, leg, (1 - math.cos(math.pi * (at_s - leg.start_s) / leg.over_s)) / 2)
        return now

    def turning_points_s(self) -> Iterator[float]:
        """When something starts or stops."""
        for leg in self.legs:
            yield from (leg.start_s, leg.start_s + leg.over_s)
        for flow in self.flows:
            yield from (flow.start_s, flow.end_s)
        for weight in self.weights:
            yield from (weight.start_s, weight.end_s)


def turn_deg(from_deg: float, to_deg: float) -> float:
    """The shorter way round, positive to starboard."""
    return (to_deg - from_deg + 180) % 360 - 180


def _between(old: Leg, new: Leg, share: float) -> Leg:
    def mix(a: float, b: float) -> float:
        return a + share * (b - a)

    def swing(a: float, b: float) -> float:
        return (a + share * turn_deg(a, b)) % 360

    waves = []
    for before, after in zip_longest(old.waves, new.waves):
        a, b = before or replace(after, height_m=0.0), after or replace(before, height_m=0.0)
        height_m, period_s = mix(a.height_m, b.height_m), mix(a.peak_period_s, b.peak_period_s)
        shape = mix(a.peakedness, b.peakedness), mix(a.spread_deg, b.spread_deg)
        waves.append(WaveSystem(height_m, period_s, swing(a.from_deg, b.from_deg), *shape))
    return replace(
        new,
        speed_kn=mix(old.speed_kn, new.speed_kn),
        heading_deg=swing(old.heading_deg, new.heading_deg),
        wind_kn=mix(old.wind_kn, new.wind_kn),
        wind_from_deg=swing(old.wind_from_deg, new.wind_from_deg),
        waves=tuple(waves),
        added_resistance_percent=mix(old.added_resistance_percent, new.added_resistance_percent),
    )
