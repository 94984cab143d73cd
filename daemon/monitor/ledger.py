"""The loading as it stands: declared weights, and each tank from the best source it has."""

from dataclasses import replace
from typing import NamedTuple

from daemon.messages.state import DeclaredWeight
from daemon.monitor.saved import SavedTank
from daemon.monitor.tank import TankWatch
from physics.loading import Loading, Weight
from physics.ship import Ship

_SINGLE_WEIGHTS = "Single weights, with no condition"


class Totals(NamedTuple):
    """The mass of the liquids, its moments, and the moment of their free surfaces."""

    mass_t: float
    x_tm: float
    y_tm: float
    z_tm: float
    free_surface_tm: float


class LoadLedger:
    """`declared` is None until a condition or a weight has been given. `revision` rises with each entry by hand."""

    def __init__(
        self, ship: Ship, declared: Loading | None, shifted_moment_tm: float, tanks: dict[str, SavedTank]
    ) -> None:
        contents = declared.tanks if declared else {}
        self.tanks = {
            id: TankWatch(tank, contents.get(id), tanks.get(id, SavedTank())) for id, tank in ship.tanks.items()
        }
        self.revision = 0
        self._totals: Totals | None = None
        self._enter(declared, shifted_moment_tm)

    @property
    def has_condition(self) -> bool:
        """Weights entered one by one onto a bare ship may be only a part of what is aboard."""
        return self.declared is not None and self.declared.name != _SINGLE_WEIGHTS

    def tanks_changed(self) -> None:
        self._totals = None

    def totals(self) -> Totals:
        if self._totals is None:
            mass_t = x_tm = y_tm = z_tm = free_surface_tm = 0.0
            for watch in self.tanks.values():
                liquid = watch.liquid
                fill, own_t = liquid.fill, liquid.mass_t
                mass_t += own_t
                x_tm += own_t * fill.x_m
                y_tm += own_t * fill.y_m
                z_tm += own_t * fill.z_m
                free_surface_tm += liquid.density_t_m3 * liquid.transverse_inertia_m4
            self._totals = Totals(mass_t, x_tm, y_tm, z_tm, free_surface_tm)
        return self._totals

    def loading(self, water_density_t_m3: float) -> Loading:
        declared = self.declared or Loading(name="No condition entered")
        weights = declared.weights
        if moment_tm := self.shifted_moment_tm:
            # A shift adds no mass: it is a tonne taken off the centreline and put down again further out.
            weights += (Weight("Shifted from", -1.0, 0.0, 0.0, 0.0), Weight("Shifted to", 1.0, 0.0, moment_tm, 0.0))
        tanks = {id: watch.contents for id, watch in self.tanks.items()}
        return replace(declared, weights=weights, tanks=tanks, water_density_t_m3=water_density_t_m3)

    def declare(self, loading: Loading) -> None:
        for id, watch in self.tanks.items():
            watch.declare(loading.tanks.get(id))
        self.tanks_changed()
        self._enter(loading, 0.0)

    def set_weight(self, weight: Weight) -> None:
        declared = self.declared or Loading(name=_SINGLE_WEIGHTS)
        others = [other for other in declared.weights if other.name != weight.name]
        self._enter(replace(declared, weights=(*others, weight)), self.shifted_moment_tm)

    def remove_weight(self, name: str) -> bool:
        if self.declared is None or all(weight.name != name for weight in self.declared.weights):
            return False
        others = tuple(weight for weight in self.declared.weights if weight.name != name)
        self._enter(replace(self.declared, weights=others), self.shifted_moment_tm)
        return True

    def shift(self, mass_t: float, distance_m: float) -> None:
        self._enter(self.declared, self.shifted_moment_tm + mass_t * distance_m)

    def _enter(self, declared: Loading | None, shifted_moment_tm: float) -> None:
        self.declared, self.shifted_moment_tm = declared, shifted_moment_tm
        self.weights = [
            DeclaredWeight(name=w.name, mass_t=w.mass_t, x_m=w.x_m, y_m=w.y_m, z_m=w.z_m)
            for w in (declared.weights if declared else ())
        ]
        self.revision += 1
