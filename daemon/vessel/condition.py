"""A loading condition's file."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Literal, Self

from pydantic import Field, model_validator

from daemon.vessel.fields import Area, Density, Mass, Name, Position, Size, WaterDensity, one_of
from daemon.vessel.placing import misplaced
from daemon.vessel.salvage import Salvage, salvage
from daemon.vessel.vessel import Vessel
from physics.constants import SEA_WATER_T_M3
from physics.loading import Contents, Loading, SideArea, Weight
from physics.tanks.gauging import gauged_volume_m3
from physics.tanks.tank import OutOfRange, Tank
from sensors.errors import Fault, InputError, raise_faults
from sensors.text.toml import Document, FormatVersion, Section, read_document
from sensors.text.toml_faults import did_you_mean

_AMOUNTS = ("mass_t", "volume_m3", "percent", "level_m", "ullage_m")
_SOUNDING_TOLERANCE = 0.01


class WeightSection(Section):
    name: Name = ""
    mass_t: Mass
    x_m: Position
    y_m: Position = 0.0
    z_m: Position


class SideAreaSection(Section):
    name: Name | None = None
    area_m2: Area
    z_m: Size


class ContentsSection(Section):
    mass_t: Mass | None = None
    volume_m3: float | None = Field(default=None, ge=0)
    percent: float | None = Field(default=None, ge=0)
    level_m: float | None = Field(default=None, ge=0)
    ullage_m: float | None = Field(default=None, ge=0)
    density_t_m3: Density | None = None
    free_surface: Literal["actual", "max"] = "actual"

    @model_validator(mode="after")
    def _one_amount(self) -> Self:
        one_of(self, *_AMOUNTS)
        return self


class ConditionFile(Section):
    format: FormatVersion = 1
    name: Name | None = None
    water_density_t_m3: WaterDensity = SEA_WATER_T_M3
    icing: float = Field(default=0.0, ge=0, le=10)
    weight: list[WeightSection] = Field(default=[], max_length=2000)
    side_area: list[SideAreaSection] = Field(default=[], max_length=100)
    tank: dict[str, ContentsSection] = Field(default={})


def conditions_in(vessel_folder: Path) -> list[Path]:
    return sorted(vessel_folder.glob("conditions/[!.]*.toml"))


def load_condition(path: str | Path, vessel: Vessel) -> Loading:
    """A condition without a name takes that of its file."""
    read = _checked(read_document(path))
    stated = read.sound
    loading = Loading(
        name=stated.name or Path(path).stem,
        weights=_weights(read, vessel),
        tanks=_tanks(read, vessel),
        water_density_t_m3=stated.water_density_t_m3,
        side_areas=tuple(SideArea(side.area_m2, side.z_m) for side in stated.side_area),
        icing=stated.icing,
    )
    raise_faults(sorted(read.faults, key=lambda fault: fault.line or 0))
    return loading


def check_condition_keys(path: str | Path) -> None:
    """What can be checked while the vessel herself is at fault."""
    raise_faults(_checked(read_document(path)).faults)


def _checked(document: Document) -> Salvage[ConditionFile]:
    if "length_pp_m" in document.values:
        raise InputError(Fault("this is a vessel file, where a loading condition is needed.", document.file))
    read = salvage(document, ConditionFile, vital=("format",))
    if not document.values and not read.faults:
        raise InputError(Fault("the file is empty. For the light ship, write format = 1 in it.", document.file))
    return read


def _weights(read: Salvage[ConditionFile], vessel: Vessel) -> tuple[Weight, ...]:
    weights = []
    names = _distinct([weight.name or "Weight" for weight in read.sound.weight])
    for index, (stated, name) in enumerate(zip(read.sound.weight, names, strict=True)):
        point = vessel.conventions.x_m(stated.x_m), vessel.conventions.y_m(stated.y_m), stated.z_m
        if stated.mass_t and (found := misplaced(vessel.ship.dimensions, *point)):
            read.faults.append(read.fault(("weight", index, found[0]), f"{name} {found[1]}"))
        weights.append(Weight(name, stated.mass_t, *point))
    return tuple(weights)


def _distinct(names: list[str]) -> Iterator[str]:
    """The monitor changes and removes weights by name, so namesakes are numbered."""
    taken = set(names)
    uses: Counter[str] = Counter()
    for name in names:
        uses[name] += 1
        while uses[name] > 1 and f"{name} ({uses[name]})" in taken:
            uses[name] += 1
        yield name if uses[name] == 1 else f"{name} ({uses[name]})"


def _tanks(read: Salvage[ConditionFile], vessel: Vessel) -> dict[str, Contents]:
    tanks, contents = vessel.ship.tanks, {}
    for id, stated in read.sound.tank.items():
        if id not in tanks:
            cause = f"{vessel.name} has no tank {id[:64]!r}. {did_you_mean(id, tanks)}"
            read.faults.append(read.fault(("tank", id), cause))
            continue
        measure = one_of(stated, *_AMOUNTS) or ""
        try:
            contents[id] = _contents(tanks[id], stated, measure)
        except OutOfRange as error:
            cause = f"{error}." if measure == "mass_t" else f"in tank {id}, {error}."
            read.faults.append(read.fault(("tank", id, measure), cause))
    return contents


def _contents(tank: Tank, stated: ContentsSection, measure: str) -> Contents:
    density_t_m3, amount = stated.density_t_m3 or tank.density_t_m3, getattr(stated, measure)
    if measure in ("level_m", "ullage_m"):
        mass_t = density_t_m3 * gauged_volume_m3(tank, measure, amount, tolerance=_SOUNDING_TOLERANCE)
    else:
        per_unit_t = {"volume_m3": density_t_m3, "percent": density_t_m3 * tank.geometry.capacity_m3 / 100}
        mass_t = amount * per_unit_t.get(measure, 1.0)
    contents = Contents(mass_t, density_t_m3, stated.free_surface == "max")
    tank.liquid(contents)
    return contents
