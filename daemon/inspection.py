"""Checks all that `keelwatch run` would read, and gathers the faults instead of stopping at the first."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from daemon.settings import SETTINGS_FILE, load_settings
from daemon.vessel.condition import check_condition_keys, conditions_in, load_condition
from daemon.vessel.load import load_vessel, vessel_file
from daemon.vessel.vessel import Vessel
from physics.loading import Loading
from physics.ship import Ship
from physics.stability.assess import assess
from physics.stability.criteria.limit import stated_gm_limit_m
from sensors.errors import Fault, InputError, raise_faults
from sensors.reading import QUANTITIES
from sensors.sources.running import check_sources
from sensors.text.toml import read_document
from sensors.text.toml_faults import did_you_mean


@dataclass
class Findings:
    """A fault stops the monitor from starting, unless it is under [powering].

    A note is an assumption, or something that she cannot be told.
    """

    vessel: Vessel | None = None
    conditions: list[Path] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @contextmanager
    def gathering(self, file: Path) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.faults += [fault if fault.file else Fault(fault.cause, str(file)) for fault in error.faults]


def inspect_folder(path: Path, conditions: list[Path] | None = None, settings: Path | None = None) -> Findings:
    found, folder = Findings(), None
    with found.gathering(path):
        folder = vessel_file(path).parent
        found.vessel = load_vessel(path)
        found.notes += [*found.vessel.notes, *_lacks(found.vessel.ship)]
    if folder is None:
        return found
    if found.vessel and found.vessel.has_powering:
        from daemon.powering.load import load_plant

        with found.gathering(path):
            load_plant(found.vessel, vessel_file(path))
    # Editors and macOS leave hidden files beside the real ones.
    found.conditions = conditions or conditions_in(folder)
    for condition in found.conditions:
        with found.gathering(condition):
            if found.vessel is None:
                check_condition_keys(condition)
            else:
                found.notes += _unanswered(found.vessel.ship, load_condition(condition, found.vessel), condition)
    if settings or (folder / SETTINGS_FILE).exists():
        with found.gathering(settings := settings or folder / SETTINGS_FILE):
            _check_settings(settings, found.vessel)
    found.notes = list(dict.fromkeys(found.notes))
    return found


def _lacks(ship: Ship) -> Iterator[str]:
    if ship.hull is None or ship.lightship is None:
        lacking = " and no ".join(name for name in ("hull", "lightship") if getattr(ship, name) is None)
        yield f"She has no {lacking}, so her GM can come only from her rolling."
        if stated_gm_limit_m(ship, None) is None:
            yield "She has no GM limit, so a low GM raises no alarm. Give min_gm_m under [limits]."
    elif not (ship.rules.criteria or ship.rules.min_gm_m or ship.rules.max_kg_m or ship.rules.owner):
        yield "She has no criteria and no GM limit, so a low GM raises no alarm. Give them under [limits]."
    if ship.roll_radius_m is None:
        yield "Her roll radius is estimated until `keelwatch calibrate` finds it, so GM from rolling is rough."
    if len(ship.draught_gauges) == 1:
        yield "One draught gauge cannot give her trim; that takes two or more."


def _unanswered(ship: Ship, loading: Loading, path: Path) -> list[str]:
    if ship.hull is None or ship.lightship is None:
        return []
    found = assess(ship, loading)
    if found.waterline is None:
        return [f"{path.name}: {found.outcome.value}: {(found.reason or '').rstrip('.')}."]
    return [f"{verdict.title}: {verdict.reason}." for verdict in found.criteria if verdict.passed is None]


def _check_settings(path: Path, vessel: Vessel | None) -> None:
    settings = load_settings(path)
    faults = []
    for index, sensor in enumerate(settings.sensor):
        if vessel is not None and sensor.id is not None:
            is_tank = QUANTITIES[sensor.quantity].kind == "tank"
            known = vessel.ship.tanks if is_tank else vessel.ship.draught_gauges
            if sensor.id not in known:
                cause = f"she has no {'tank' if is_tank else 'draught gauge'} {sensor.id!r}."
                faults.append(
                    read_document(path).fault(("sensor", index, "id"), f"{cause} {did_you_mean(sensor.id, known)}")
                )
    try:
        check_sources(settings)
    except InputError as error:
        faults += error.faults
    raise_faults(faults)
