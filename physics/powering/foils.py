"""Hydrofoils near the surface, by Weinig's theory as G. Jereb gives it in "Szárnyas hajók".

The surface acts as a second foil as far above it as the real one is below: half a biplane. Jereb's forms for the
shallow limit are used at every depth, since they tend to his deep ones and leave no step between the two.
"""

import math
from dataclasses import dataclass

from physics.constants import GRAVITY_M_S2
from physics.powering.curve import Curve
from physics.powering.fast_craft import FastCraft, residuary_per_weight, volume_froude_number
from physics.powering.method import Afloat, Drag

_BIPLANE = Curve((0.0, 0.05, 0.10, 0.15, 0.20, 0.25, 0.30), (1.0, 0.890, 0.827, 0.779, 0.742, 0.710, 0.684))
# The theory fails about a depth Froude number of 1, and below it, for a foil shallow enough to feel the surface.
LEAST_DEPTH_FROUDE = 2.0
_DEEP_CHORDS = 10.0
_TABLE_IN_TAKE_OFF_SPEEDS = (0.4, 1.6)
_HULL = FastCraft()


def biplane_factor(gap_over_span: float) -> float:
    """Prandtl's χ. Past his table the interference 2χ − 1 falls towards its far value, (span/gap)²/8."""
    last_gap = _BIPLANE.x[-1]
    if gap_over_span <= last_gap:
        return _BIPLANE.held(gap_over_span)
    joining = (1 / (2 * _BIPLANE.y[-1] - 1) - 1 - 8 * last_gap**2) / last_gap
    return (1 + 1 / (1 + joining * gap_over_span + 8 * gap_over_span**2)) / 2


@dataclass(frozen=True)
class Foil:
    """`deep_lift_coefficient` is what this foil gives far down, at its take-off incidence."""

    span_m: float
    chord_m: float
    depth_m: float
    deep_lift_coefficient: float
    profile_drag_coefficient: float

    @property
    def area_m2(self) -> float:
        return self.span_m * self.chord_m

    @property
    def lift_coefficient(self) -> float:
        """At its depth. On the surface itself half is left."""
        deep = self.deep_lift_coefficient
        return deep * (1 - deep / ((2 + math.sqrt(2)) * deep + self._submergence)) ** 2

    def induced_drag_coefficient(self, lift_coefficient: float) -> float:
        """2χ·c_yk²/(πλ), where c_yk is the biplane's lift."""
        biplane_lift = lift_coefficient * (1 + lift_coefficient / (lift_coefficient + self._submergence))
        factor = biplane_factor(2 * self.depth_m / self.span_m)
        return 2 * factor * biplane_lift**2 / (math.pi * self.span_m / self.chord_m)

    def wave_drag_coefficient(self, lift_coefficient: float, speed_m_s: float) -> float:
        """c_y²·g·t/(2v²) on the surface, dying away with depth as the waves of a submerged vortex do."""
        wave_number = GRAVITY_M_S2 / speed_m_s**2
        return lift_coefficient**2 * wave_number * self.chord_m / 2 * math.exp(-2 * wave_number * self.depth_m)

    def is_near_critical(self, speed_m_s: float) -> bool:
        is_shallow = self.depth_m < _DEEP_CHORDS * self.chord_m
        return is_shallow and speed_m_s < LEAST_DEPTH_FROUDE * math.sqrt(GRAVITY_M_S2 * self.depth_m)

    @property
    def _submergence(self) -> float:
        return 8 * math.pi * self.depth_m / self.chord_m


@dataclass(frozen=True)
class Hydrofoil:
    """Above take-off the foils keep their depths and shed lift alike. Below it the hull floats the rest of her."""

    foils: tuple[Foil, ...]

    def take_off_m_s(self, afloat: Afloat) -> float:
        """The speed at which the foils carry her weight."""
        lifting_m2 = sum(foil.area_m2 * foil.lift_coefficient for foil in self.foils)
        return math.sqrt(afloat.weight_n / (afloat.water.pressure_pa(1.0) * lifting_m2))

    def wetted_area_m2(self, afloat: Afloat) -> float:
        return _HULL.wetted_area_m2(afloat)

    def speed_range_m_s(self, afloat: Afloat) -> tuple[float, float]:
        slowest, fastest = _TABLE_IN_TAKE_OFF_SPEEDS
        return slowest * self.take_off_m_s(afloat), fastest * self.take_off_m_s(afloat)

    def drag(self, afloat: Afloat, speed_m_s: float) -> Drag:
        lift_in_weights = (speed_m_s / self.take_off_m_s(afloat)) ** 2
        profile_n = induced_n = wave_n = area_m2 = residuary_n = 0.0
        for foil in self.foils:
            force_n = afloat.water.pressure_pa(speed_m_s) * foil.area_m2
            lift_coefficient = foil.lift_coefficient / max(lift_in_weights, 1.0)
            profile_n += force_n * foil.profile_drag_coefficient
            induced_n += force_n * foil.induced_drag_coefficient(lift_coefficient)
            wave_n += force_n * foil.wave_drag_coefficient(lift_coefficient, speed_m_s)
        outside = []
        if (floated := 1 - lift_in_weights) > 0:
            volume_m3 = floated * afloat.volume_m3
            per_weight = residuary_per_weight(volume_m3, afloat.length_m, volume_froude_number(speed_m_s, volume_m3))
            area_m2 = self.wetted_area_m2(afloat) * math.sqrt(floated)
            residuary_n = floated * afloat.weight_n * per_weight
            outside.append("below take-off the hull's part is a rough estimate")
        if any(foil.is_near_critical(speed_m_s) for foil in self.foils):
            outside.append(f"a foil's depth Froude number is under {LEAST_DEPTH_FROUDE:g}, where the formulas fail")
        return Drag(area_m2, residuary_n, tuple(outside), profile_n, induced_n, wave_n)
