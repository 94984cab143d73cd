"""Loads a scenario, one of Keelwatch's own by name or a user's by its path."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from daemon.simulation.file_format import LegEntry, ScenarioFile
from daemon.vessel.condition import load_condition
from daemon.vessel.load import load_vessel
from daemon.vessel.vessel import Vessel
from physics.hull.interface import NoAnswer
from physics.loading import Loading, Weight
from sensors.errors import Fault, InputError, raise_faults
from sensors.simulator.script import Flow, GaugeFault, HiddenWeight, Leg, Rates, Script
from sensors.simulator.sea import WaveSystem
from sensors.simulator.voyage import ShaftModel, Voyage
from sensors.text.toml import Document, read_document

_EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
EXAMPLE_VESSEL = _EXAMPLES / "coaster"
# 2025-01-01 00:00 UTC, so that the clock of a run at full speed reads as the time gone by.
START_UNIX_S = 1_735_689_600.0


@dataclass(frozen=True)
class Scenario:
    """`loading` is the declared one, which is all that the monitor is told. `speed` is for watching it."""

    name: str
    summary: str
    vessel: Vessel
    loading: Loading
    script: Script
    speed: float
    condition_file: Path | None = None

    def voyage(self, seed: int = 0, unix_s: float = START_UNIX_S, duration_s: float | None = None) -> Voyage:
        """Past the scenario's own end she sails on as she was."""
        script = self.script if duration_s is None else replace(self.script, duration_s=duration_s)
        try:
            return Voyage(self.vessel.ship, self.loading, script, seed, unix_s, self._shaft())
        except NoAnswer as refusal:
            raise InputError(f"The scenario {self.name} cannot start: {refusal}") from None

    def _shaft(self) -> ShaftModel | None:
        """With a fault under [powering] she sails without one, and the monitor says why."""
        hull = self.vessel.ship.hull
        if not (self.vessel.has_powering and self.script.rates.shaft_hz and hull):
            return None
        from daemon.powering.load import load_plant
        from sensors.simulator.shaft import Shaft

        try:
            plant = load_plant(self.vessel)
        except InputError:
            return None
        return Shaft(plant.powering, hull, plant.water(self.loading.water_density_t_m3), plant.delivered_per_metered)


def scenario_names() -> list[str]:
    return sorted(path.stem for path in (_EXAMPLES / "scenarios").glob("*.toml"))


def load_scenario(name_or_path: str | Path) -> Scenario:
    path = Path(name_or_path)
    if str(name_or_path) in (names := scenario_names()):
        path = _EXAMPLES / "scenarios" / f"{name_or_path}.toml"
    elif not path.suffix and len(path.parts) < 2:
        raise InputError(f"There is no scenario {str(name_or_path)!r}. Give a .toml file or one of {', '.join(names)}.")
    document = read_document(path)
    file = document.validate(ScenarioFile)
    vessel = _example_vessel() if file.vessel is None else load_vessel(path.parent / file.vessel)
    condition_file = _condition_path(document, file, vessel)
    loading = load_condition(condition_file, vessel)
    raise_faults(_faults(document, file, vessel, loading))
    return Scenario(path.stem, file.summary, vessel, loading, _script(file), file.speed, condition_file)


@cache
def _example_vessel() -> Vessel:
    return load_vessel(EXAMPLE_VESSEL)


def _condition_path(document: Document, file: ScenarioFile, vessel: Vessel) -> Path:
    if file.condition.endswith(".toml"):
        return Path(document.file).parent / file.condition
    conditions = {path.stem: path for path in sorted((vessel.folder or Path()).glob("conditions/*.toml"))}
    if file.condition not in conditions:
        cause = _unknown("condition", file.condition, conditions) + " Or give the path of a .toml file."
        raise InputError(document.fault(("condition",), cause))
    return conditions[file.condition]


def _faults(document: Document, file: ScenarioFile, vessel: Vessel, loading: Loading) -> Iterator[Fault]:
    ship = vessel.ship
    spaces = [*ship.tanks, *ship.compartments]
    sensors = ["attitude", "navigation", "wind", *["shaft"] * vessel.has_powering]
    sensors += [*(f"draught/{id}" for id in ship.draught_gauges), *(f"tank/{id}" for id in ship.tanks)]
    for table, key, kind, known in (
        ("flow", "out_of", "tank or compartment", spaces),
        ("flow", "into", "tank or compartment", spaces),
        ("weight", "replaces", "declared weight", [weight.name for weight in loading.weights]),
        ("fault", "sensor", "sensor", sensors),
    ):
        for index, entry in enumerate(getattr(file, table)):
            if (name := getattr(entry, key)) is not None and name not in known:
                yield document.fault((table, index, key), _unknown(kind, name, known))
    replaced = [weight.replaces for weight in file.weight]
    for index, name in enumerate(replaced):
        if name is not None and name in replaced[:index]:
            yield document.fault(("weight", index, "replaces"), f"{name!r} is replaced already; say so only once.")
    for index in range(1, len(file.leg)):
        if file.leg[index].start_min <= file.leg[index - 1].start_min:
            yield document.fault(("leg", index, "start_min"), "each leg must start later than the one before.")


def _unknown(kind: str, name: str, known: Collection[str]) -> str:
    return f"there is no {kind} {name!r}; she has {', '.join(known) or 'none'}."


def _script(file: ScenarioFile) -> Script:
    flows = [Flow(f.out_of, f.into, f.rate_t_h, *f.span_s(), f.mass_t or math.inf) for f in file.flow]
    weights = [
        HiddenWeight(Weight(w.name, w.mass_t, w.x_m, w.y_m, w.z_m), *w.span_s(w.start_min), w.replaces)
        for w in file.weight
    ]
    faults = [GaugeFault(fault.sensor, fault.kind == "frozen", *fault.span_s()) for fault in file.fault]
    return Script(
        60 * file.duration_min,
        _legs(file.leg),
        tuple(flows),
        tuple(weights),
        tuple(faults),
        Rates(**file.rates.model_dump()),
        file.damping_ratio,
        file.gm_per_crest,
    )


def _legs(entries: list[LegEntry]) -> tuple[Leg, ...]:
    """Until her first leg she lies still in a calm."""
    legs = [Leg()]
    for entry in entries:
        given = entry.model_dump(exclude={"start_min", "over_min", "waves"}, exclude_none=True)
        if entry.waves is not None:
            given["waves"] = tuple(
                WaveSystem(w.height_m, w.period_s, w.from_deg, w.peakedness, w.spread_deg) for w in entry.waves
            )
        legs.append(replace(legs[-1], start_s=60 * entry.start_min, over_s=60 * entry.over_min, **given))
    return tuple(legs[1:] if entries and entries[0].start_min == 0 else legs)
