"""All that is fixed about a ship."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from physics.hull.interface import Dimensions, Hull
from physics.hull.tables.grid import ByDraught, Grid
from physics.loading import Weight
from physics.stability.rules import Rules
from physics.stability.windage import WindageProfile, WindageTable
from physics.tanks.interface import TankGeometry
from physics.tanks.tank import Tank


@dataclass(frozen=True)
class DraughtGauge:
    """`z_m` is a pressure sensor's height above the baseline; `sigma_m` is the gauge's standard uncertainty."""

    id: str
    x_m: float
    y_m: float = 0.0
    z_m: float = 0.0
    sigma_m: float = 0.02


@dataclass(frozen=True)
class Opening:
    """The lowest point of an opening that cannot be shut weathertight."""

    name: str
    x_m: float
    y_m: float
    z_m: float


@dataclass(frozen=True)
class Propeller:
    """The centre of its hub."""

    x_m: float
    z_m: float
    diameter_m: float


@dataclass(frozen=True)
class Compartment:
    """A space that may flood; `permeability` is the share of it that water can fill."""

    id: str
    name: str
    geometry: TankGeometry
    permeability: float = 0.95


@dataclass(frozen=True)
class Ship:
    """The smallest vessel has only her main dimensions and a GM limit in `rules`.

    `deck_edge_m` lists (x, y, z) points along one side and is mirrored; without it the deck edge is taken at
    midships, at the moulded depth and half the breadth. The angle tables hold rows of (trim, draught, degrees).
    """

    dimensions: Dimensions
    hull: Hull | None = None
    lightship: Weight | None = None
    tanks: Mapping[str, Tank] = field(default_factory=dict)
    draught_gauges: Mapping[str, DraughtGauge] = field(default_factory=dict)
    openings: tuple[Opening, ...] = ()
    deck_edge_m: tuple[tuple[float, float, float], ...] = ()
    flooding_angles: Grid | None = None
    deck_edge_angles: Grid | None = None
    windage: WindageTable | WindageProfile | None = None
    propeller: Propeller | None = None
    summer_draught_m: float | None = None
    compartments: Mapping[str, Compartment] = field(default_factory=dict)
    rules: Rules = field(default_factory=Rules)
    roll_radius_m: float | ByDraught | None = None
