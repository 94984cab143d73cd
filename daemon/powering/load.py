"""Makes a vessel's powering from her file, or raises one InputError with every fault in that section."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from daemon.powering.section import ModelTestSection, PoweringFile, PoweringSection, PropellerSection
from daemon.vessel.vessel import VESSEL_FILE, Vessel
from physics.hull.interface import Dimensions
from physics.powering.allowances import Air
from physics.powering.curve import Curve
from physics.powering.fast_craft import FastCraft
from physics.powering.foils import Foil, Hydrofoil
from physics.powering.friction import FrictionLine
from physics.powering.method import Afloat, Method
from physics.powering.model_test import ModelTest, ModelTests
from physics.powering.prediction import Powering
from physics.powering.propeller import ScaleEffect, Screw, usual_chord_m
from physics.powering.propulsion import FixedEfficiency, Propulsion, Screws
from physics.powering.water import Water
from physics.ship import Ship
from physics.stability.results import InitialStability
from sensors.errors import raise_faults
from sensors.text.toml import Document
from sensors.text.toml_lines import KeyPath

_MICROMETRE_M = 1e-6
# A slow model with laminar patches may fall a little under the friction line; further is a slip of units.
_LEAST_RESIDUARY, _MOST_RESIDUARY = -0.001, 0.05
# No working propeller's best open-water efficiency is lower; ten times K_Q in place of K_Q gives under 0.1.
_POOREST_PROPELLER = 0.12

_Causes = Iterator[tuple[KeyPath, str]]


@dataclass(frozen=True)
class Plant:
    """A vessel's powering, and the section as she states it."""

    powering: Powering
    stated: PoweringSection
    size: Dimensions

    def afloat(self, floating: InitialStability, temperature_c: float | None = None) -> Afloat | None:
        """None unless she has an upright waterline."""
        if floating.upright is None or floating.burden is None or floating.upright.waterline.draught_m <= 0:
            return None
        return Afloat.of(self.size, floating.upright, self.water(floating.burden.water_density_t_m3, temperature_c))

    def water(self, density_t_m3: float, temperature_c: float | None = None) -> Water:
        return Water.of_density(
            self.stated.water_temperature_c if temperature_c is None else temperature_c, density_t_m3
        )

    @property
    def delivered_per_metered(self) -> float:
        """A meter reads one shaft of several, and ahead of its bearings."""
        return self.stated.shafts * self.stated.shaft_efficiency


def load_plant(vessel: Vessel, shown_as: str | Path = VESSEL_FILE) -> Plant:
    document = Document(vessel.files[VESSEL_FILE], str(shown_as))
    stated, ship = document.validate(PoweringFile).powering, vessel.ship
    raise_faults(document.fault(("powering", *key), cause) for key, cause in _faults(stated, ship))
    air_area_m2 = ship.dimensions.breadth_m**2 / 2 if stated.air.area_m2 is None else stated.air.area_m2
    powering = Powering(
        _method(stated),
        stated.friction_line,
        stated.correlation_allowance,
        stated.appendages_percent / 100,
        Air(air_area_m2, stated.air.coefficient, stated.air.wind_reduction_percent / 100),
        _propulsion(stated, ship),
    )
    return Plant(powering, stated, ship.dimensions)


def _faults(stated: PoweringSection, ship: Ship) -> _Causes:
    if ship.hull is None or ship.lightship is None:
        yield (), "[powering] needs her [hull] and [lightship], to find how deep she floats."
    for index, test in enumerate(stated.model_test):
        if test.ship_draught_m in (earlier.ship_draught_m for earlier in stated.model_test[:index]):
            yield ("model_test", index, "ship_draught_m"), "another model test has this draught. Keep one."
        residuary = _model_test(test, stated.friction_line).residuary.y
        for run, (speed_m_s, coefficient) in enumerate(zip(test.speed_m_s, residuary, strict=True)):
            if not _LEAST_RESIDUARY <= coefficient <= _MOST_RESIDUARY:
                wrong = "less than the model's friction alone" if coefficient < 0 else "far more than any hull has"
                cause = f"{test.resistance_n[run]:g} N at {speed_m_s:g} m/s is {wrong}."
                yield ("model_test", index, "resistance_n", run), f"{cause} Give the model's own figures, in newtons."
                break
    if stated.propeller:
        yield from _propeller_faults(stated.propeller, ship)


def _propeller_faults(stated: PropellerSection, ship: Ship) -> _Causes:
    if _diameter_m(stated, ship) is None:
        yield ("propeller",), "diameter_m is needed here, as she has no [propeller] to take it from."
    points = [(j, kt, kq) for j, kt, kq in zip(stated.advance_ratio, stated.kt, stated.kq, strict=True) if kt > 0]
    if not points:
        yield ("propeller", "kt"), "kt is nowhere above 0, so this propeller gives no thrust."
    elif any(j * kt >= 2 * math.pi * kq for j, kt, kq in points):
        yield ("propeller", "kq"), "kq is too small for kt: the propeller would give out more power than it takes."
    elif max(j * kt / (2 * math.pi * kq) for j, kt, kq in points) < _POOREST_PROPELLER:
        yield ("propeller", "kq"), "kq is too large for kt. Diagrams often show 10·KQ; give KQ itself."


def _method(stated: PoweringSection) -> Method:
    if stated.model_test:
        tests = sorted(stated.model_test, key=lambda test: test.ship_draught_m)
        return ModelTests(tuple(_model_test(test, stated.friction_line) for test in tests))
    foils = [Foil(f.span_m, f.chord_m, f.depth_m, f.lift_coefficient, f.profile_drag_coefficient) for f in stated.foil]
    return Hydrofoil(tuple(foils)) if foils else FastCraft()


def _model_test(test: ModelTestSection, line: FrictionLine) -> ModelTest:
    water = Water.of_salinity(test.water_temperature_c, test.salinity_g_kg)
    runs = list(zip(test.speed_m_s, test.resistance_n, strict=True))
    return ModelTest.from_runs(test.ship_draught_m, test.model_length_m, test.model_wetted_area_m2, water, line, runs)


def _propulsion(stated: PoweringSection, ship: Ship) -> Propulsion | None:
    propeller = stated.propeller
    if propeller is None or (diameter_m := _diameter_m(propeller, ship)) is None:
        return FixedEfficiency(stated.propulsive_efficiency) if stated.propulsive_efficiency else None
    kt, kq = (Curve(tuple(propeller.advance_ratio), tuple(values)) for values in (propeller.kt, propeller.kq))
    return Screws(
        Screw(diameter_m, kt, kq, _scale_effect(propeller, diameter_m)),
        stated.shafts,
        propeller.wake_fraction,
        propeller.thrust_deduction,
        propeller.relative_rotative_efficiency,
    )


def _diameter_m(stated: PropellerSection, ship: Ship) -> float | None:
    return stated.diameter_m or (ship.propeller.diameter_m if ship.propeller else None)


def _scale_effect(stated: PropellerSection, diameter_m: float) -> ScaleEffect | None:
    if not (stated.model and stated.pitch_m and stated.area_ratio):
        return None
    return ScaleEffect(
        stated.pitch_m,
        stated.area_ratio,
        usual_chord_m(diameter_m, stated.area_ratio, stated.blades) if stated.blades else stated.chord_m or 0.0,
        stated.roughness_um * _MICROMETRE_M,
        stated.model.diameter_m,
        stated.model.rpm / 60,
        stated.model.roughness_um * _MICROMETRE_M,
    )
