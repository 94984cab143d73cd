"""A fixed-pitch propeller in open water, with Z. Benedek's correction for the friction of its full-sized blades."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from physics.powering.curve import Curve
from physics.powering.friction import rough_plate
from physics.powering.water import STANDARD_TEMPERATURE_C, Water

# The section at 0.75 D stands for the whole blade, and travels this many diameters round in a turn.
_CIRCLE = 0.75 * math.pi
_TANK_WATER = Water.of_salinity(STANDARD_TEMPERATURE_C, 0.0)
# Revolutions are sought no further past the last tested J than this.
_FURTHEST_ADVANCE = 1.5
_MOST_STEPS = 60
_TOLERANCE = 1e-7


def usual_chord_m(diameter_m: float, area_ratio: float, blades: int) -> float:
    """At 0.75 D, for the outline of a Wageningen B propeller."""
    return 2.073 * area_ratio * diameter_m / blades


@dataclass(frozen=True)
class ScaleEffect:
    """The blades, and the model whose test gave the curves. `chord_m` is the ship's, at 0.75 D."""

    pitch_m: float
    area_ratio: float
    chord_m: float
    roughness_m: float
    model_diameter_m: float
    model_rps: float
    model_roughness_m: float = 0.0

    def changes(self, diameter_m: float, advance_ratio: float, rps: float, water: Water) -> tuple[float, float]:
        """What is added to the model's K_T and K_Q."""
        flow = math.hypot(advance_ratio, _CIRCLE)
        model_chord_m = self.chord_m * self.model_diameter_m / diameter_m
        ship_reynolds = water.reynolds_number(flow * rps * diameter_m, self.chord_m)
        model_reynolds = _TANK_WATER.reynolds_number(flow * self.model_rps * self.model_diameter_m, model_chord_m)
        friction = rough_plate(ship_reynolds, self.roughness_m / self.chord_m)
        friction -= rough_plate(model_reynolds, self.model_roughness_m / model_chord_m)
        force = math.pi / 4 * self.area_ratio * friction * flow**2
        pitch_angle = math.atan(self.pitch_m / (_CIRCLE * diameter_m))
        return -force * math.sin(pitch_angle), 0.375 * force * math.cos(pitch_angle)


class WorkingPoint(NamedTuple):
    rps: float
    advance_ratio: float
    thrust_n: float
    torque_n_m: float

    @property
    def power_w(self) -> float:
        return 2 * math.pi * self.rps * self.torque_n_m


@dataclass(frozen=True)
class Screw:
    """K_T and K_Q against J. Without `scale_effect` they are taken as full-scale curves."""

    diameter_m: float
    kt: Curve
    kq: Curve
    scale_effect: ScaleEffect | None = None

    def turning(self, rps: float, advance_m_s: float, water: Water) -> WorkingPoint:
        advance_ratio = advance_m_s / (rps * self.diameter_m)
        kt, kq = self.kt.extended(advance_ratio), self.kq.extended(advance_ratio)
        if self.scale_effect:
            more_kt, more_kq = self.scale_effect.changes(self.diameter_m, advance_ratio, rps, water)
            kt, kq = kt + more_kt, kq + more_kq
        force_n = water.density_kg_m3 * rps**2 * self.diameter_m**4
        return WorkingPoint(rps, advance_ratio, kt * force_n, kq * force_n * self.diameter_m)

    def giving(
        self, figure: Callable[[WorkingPoint], float], wanted: float, advance_m_s: float, water: Water
    ) -> WorkingPoint | None:
        """Where thrust, torque or power has the wanted value while she goes ahead; None if the curves have no such."""
        slow = self.turning(advance_m_s / (_FURTHEST_ADVANCE * self.kt.x[-1] * self.diameter_m), advance_m_s, water)
        if wanted <= 0 or figure(slow) >= wanted:
            return None
        fast = slow
        for _ in range(_MOST_STEPS):
            slow, fast = fast, self.turning(2 * fast.rps, advance_m_s, water)
            if figure(fast) >= wanted:
                break
        else:
            return None
        # False position, with the error of an end that stays put halved so that both ends close in.
        kept_error = figure(slow) - wanted
        kept, latest = slow, fast
        for _ in range(_MOST_STEPS):
            if abs(error := figure(latest) - wanted) <= _TOLERANCE * wanted:
                break
            tried = self.turning(
                latest.rps - error * (latest.rps - kept.rps) / (error - kept_error), advance_m_s, water
            )
            kept, kept_error = (latest, error) if (figure(tried) - wanted) * error < 0 else (kept, kept_error / 2)
            latest = tried
        return latest
