"""The simulated ship's true loading as it changes, and how she floats under it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from physics.hull.interface import Burden, Floats, NoAnswer, RightingCurve, Waterline
from physics.loading import Contents, Loading, Weight
from physics.ship import Ship
from physics.stability.initial import initial_stability
from physics.tanks.shape import BoxTank, MeshTank
from physics.tanks.tank import Tank
from sensors.simulator.script import Flow, Script

_SOLVED_DEG = np.array([0, 1, 3, 6, 10, 15, 20, 25, 30, 35, 40, 50, 60, 75, 90.0])
HEEL_DEG = np.arange(0, 90.1, 0.25)
_SIN, _COS = np.sin(np.radians(HEEL_DEG)), np.cos(np.radians(HEEL_DEG))
# She is floated anew when this share of her displacement has moved: right across her, it makes 0.01° of heel.
_NOTICEABLE_SHARE = 1e-5


@dataclass(frozen=True, eq=False)
class Floating:
    """`gz_m`, at HEEL_DEG, is that of the ship with G on the centreline; `off_centre_m` is its heeling lever.

    `rise_m` is how her draught on the centreline changes with heel.
    """

    displacement_t: float
    waterline: Waterline
    gm_m: float
    virtual_kg_m: float
    off_centre_m: float
    gz_m: Floats
    rise_m: Floats
    wind_area_arm_m3: float

    def heel_deg(self, lever_m: float, leaning_deg: float = 0.0) -> float:
        """Where a further heeling lever holds her. A lolling ship stays on the side she is leaning to, if she can."""
        lever_m += self.off_centre_m
        for side in (1, -1) if (leaning_deg or lever_m) >= 0 else (-1, 1):
            righting_m = self.gz_m - side * lever_m * _COS
            if len(rising := np.flatnonzero((righting_m[:-1] <= 0) & (righting_m[1:] > 0))):
                rows = slice(rising[0], rising[0] + 2)
                return side * float(np.interp(0, righting_m[rows], HEEL_DEG[rows]))
        return 90.0 if lever_m >= 0 else -90.0


class TrueShip:
    """Raises NoAnswer when she no longer floats."""

    def __init__(self, ship: Ship, declared: Loading, script: Script) -> None:
        named = {name for flow in script.flows for name in (flow.source, flow.target)}
        self._spaces = {
            id: _as_tank(ship, id, declared.water_density_t_m3)
            for id in ship.compartments
            if id in named and id not in ship.tanks
        }
        self._ship = replace(ship, tanks={**ship.tanks, **self._spaces})
        self._declared, self._script = declared, script
        self._contents = {id: Contents(0.0, tank.density_t_m3) for id, tank in self._ship.tanks.items()}
        self._contents |= {id: Contents(given.mass_t, given.density_t_m3) for id, given in declared.tanks.items()}
        self._left_t = [flow.mass_t for flow in script.flows]
        self._shares = [weight.share(0.0) for weight in script.weights]
        self._curve: RightingCurve | None = None
        self._unfloated_t = 0.0
        self._at_s = 0.0
        self.floating = self._float()

    def volume_m3(self, tank_id: str) -> float:
        return self._contents[tank_id].mass_t / self._contents[tank_id].density_t_m3

    def flow_t_h(self) -> float:
        """How much liquid is on the move."""
        flows = zip(self._script.flows, self._left_t, strict=True)
        return sum(flow.rate_t_h for flow, left_t in flows if self._movable_t(flow, left_t) > 1e-9)

    def advance(self, to_s: float) -> None:
        """No flow may start or end on the way."""
        for index, flow in enumerate(self._script.flows):
            mass_t = min(self._movable_t(flow, self._left_t[index]), flow.rate_t_h * (to_s - self._at_s) / 3600)
            if mass_t > 1e-9:
                self._left_t[index] -= mass_t
                self._unfloated_t += mass_t
                for id, change_t in ((flow.source, -mass_t), (flow.target, mass_t)):
                    if id is not None:
                        self._contents[id] = replace(self._contents[id], mass_t=self._contents[id].mass_t + change_t)
        for index, hidden in enumerate(self._script.weights):
            share = hidden.share(to_s)
            self._unfloated_t += (share - self._shares[index]) * (abs(hidden.weight.mass_t) + self._replaced_t(index))
            self._shares[index] = share
        self._at_s = to_s
        if self._unfloated_t > _NOTICEABLE_SHARE * self.floating.displacement_t:
            self._unfloated_t = 0.0
            self.floating = self._float()

    def hidden(self) -> tuple[float, float | None]:
        """The mass that no gauge or declaration shows, and its centre along the ship."""
        parts = [(weight.mass_t, weight.x_m) for weight in self._undeclared()]
        for id, space in self._spaces.items():
            parts.append((self._contents[id].mass_t, space.liquid(self._contents[id]).fill.x_m))
        total_t = sum((mass_t for mass_t, _ in parts), 0.0)
        return total_t, sum(mass_t * x_m for mass_t, x_m in parts) / total_t if abs(total_t) > 1e-6 else None

    def _replaced_t(self, index: int) -> float:
        return sum(w.mass_t for w in self._declared.weights if w.name == self._script.weights[index].replaces)

    def _movable_t(self, flow: Flow, left_t: float) -> float:
        if not flow.start_s <= self._at_s + 1e-6 < flow.end_s:
            return 0.0
        if flow.source is not None:
            left_t = min(left_t, self._contents[flow.source].mass_t)
        if flow.target is not None:
            held = self._contents[flow.target]
            left_t = min(left_t, self._ship.tanks[flow.target].geometry.capacity_m3 * held.density_t_m3 - held.mass_t)
        return left_t

    def _undeclared(self) -> Iterator[Weight]:
        for hidden, share in zip(self._script.weights, self._shares, strict=True):
            yield replace(hidden.weight, mass_t=share * hidden.weight.mass_t)
            yield from (
                replace(w, mass_t=-share * w.mass_t) for w in self._declared.weights if w.name == hidden.replaces
            )

    def _loading(self) -> Loading:
        weights = (*self._declared.weights, *self._undeclared())
        return replace(self._declared, weights=weights, tanks=dict(self._contents))

    def _float(self) -> Floating:
        ship, initial = self._ship, initial_stability(self._ship, self._loading())
        burden, upright, gm_m = initial.burden, initial.upright, initial.gm_m
        if burden is None or upright is None or gm_m is None:
            raise NoAnswer(initial.outcome, initial.reason or "she does not float")
        windage = ship.windage.at(upright.waterline, ship.dimensions.length_pp_m) if ship.windage else None
        windage = windage and windage.including(self._declared.side_areas)
        return Floating(
            burden.displacement_t,
            upright.waterline,
            gm_m,
            upright.kmt_m - gm_m,
            burden.tcg_m - upright.tcb_m,
            *self._levers_and_rise_m(burden, gm_m),
            windage.area_m2 * windage.arm_m if windage else 0.0,
        )

    def _levers_and_rise_m(self, burden: Burden, gm_m: float) -> tuple[Floats, Floats]:
        """On the side to which she lists. GZ/sin φ is what is interpolated, so that the slope upright is GM."""
        assert self._ship.hull is not None
        side = -1 if burden.tcg_m < 0 else 1
        curve = self._curve = self._ship.hull.righting_curve(burden, (side * _SOLVED_DEG)[::side], self._curve)
        heel_deg, gz_m = np.abs(curve.heel_deg[::side]), side * curve.gz_m[::side]
        heel = np.radians(heel_deg[1:])
        ratios_m = np.concatenate([[gm_m], (gz_m[1:] - gz_m[0] * np.cos(heel)) / np.sin(heel)])
        levers_m = np.interp(HEEL_DEG**2, heel_deg**2, ratios_m) * _SIN
        heights_m = curve.heights_m(np.array([self._ship.dimensions.length_pp_m / 2, 0, 0]))
        if heights_m is None:
            return levers_m, np.zeros_like(levers_m)
        draughts_m = -heights_m[::side, 0] / np.cos(np.radians(np.minimum(heel_deg, 60)))
        return levers_m, np.interp(HEEL_DEG**2, heel_deg**2, draughts_m - draughts_m[0])


def _as_tank(ship: Ship, compartment_id: str, density_t_m3: float) -> Tank:
    """Floodwater counts as added weight with a free surface."""
    space = ship.compartments[compartment_id]
    geometry = space.geometry
    if isinstance(geometry, BoxTank | MeshTank):
        geometry = MeshTank(geometry.triangles, permeability=space.permeability)
    return Tank(space.id, space.name, density_t_m3, geometry)
