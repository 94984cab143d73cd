"""Spaces open to the sea, by lost buoyancy: exactly on a hull's shape, and as a first estimate on a booklet's."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from physics.hull.interface import Hydrostatics, NoAnswer, Outcome, Waterline
from physics.hull.mesh import MeshError, Triangles
from physics.hull.shape import ShapeHull
from physics.loading import Loading, Weight
from physics.planning.grounding import draught_at_m
from physics.planning.refusal import CannotPlan, Upright, floating
from physics.ship import Compartment, Ship
from physics.stability.assess import assess
from physics.stability.initial import initial_stability
from physics.stability.results import Assessment
from physics.stability.rules import Rules
from physics.tanks.free_surface import longitudinal_correction_m
from physics.tanks.interface import TankGeometry
from physics.tanks.shape import BoxTank, MeshTank

# The estimate takes her sides as walls and her heel as small.
ESTIMATE_HOLDS_DEG = 10.0
_TOUCHING_M = 0.01


class LostSpace(NamedTuple):
    """What a space takes from the buoyancy and from the waterplane; the inertias are about its own centre."""

    volume_m3: float
    x_m: float
    y_m: float
    z_m: float
    area_m2: float
    transverse_inertia_m4: float
    longitudinal_inertia_m4: float


class Estimate(NamedTuple):
    """GM and GM_L are for the KG given. The tangent is a change, and is None when she has no GM_L left."""

    sinkage_m: float
    lcf_m: float
    gm_m: float
    gml_m: float
    heeling_lever_m: float
    trim_tangent: float | None


@dataclass(frozen=True)
class Damage:
    """`waterline` is None when she is lost or beyond calculation, and `reason` says which.

    For an estimate, `found` is of an intact ship with the same waterline, GM and heeling lever.
    """

    is_estimate: bool
    outcome: Outcome
    reason: str | None = None
    waterline: Waterline | None = None
    gm_m: float | None = None
    found: Assessment | None = None


def lost_buoyancy(body: Hydrostatics, kg_m: float, spaces: Sequence[LostSpace]) -> Estimate:
    """The textbook's first step: the lost volume comes back as a layer on what is left of the waterplane."""
    volume, x, y, z, area, transverse, longitudinal = np.array(spaces, dtype=float).T
    left_m2, whole_m3 = body.waterplane_area_m2 - float(area.sum()), body.volume_m3
    if left_m2 <= 0:
        raise NoAnswer(Outcome.SINKS, "She sinks: the flooded spaces leave her no waterplane.")
    sinkage_m, along = float(volume.sum()) / left_m2, x - body.lcf_m
    centre_x_m, centre_y_m = -float(area @ along) / left_m2, -float(area @ y) / left_m2
    kb_m = body.kb_m + float(volume @ (body.waterline.draught_m + sinkage_m / 2 - z)) / whole_m3
    bmt_m = body.bmt_m - float(transverse.sum() + area @ y**2 + left_m2 * centre_y_m**2) / whole_m3
    bml_m = body.bml_m - float(longitudinal.sum() + area @ along**2 + left_m2 * centre_x_m**2) / whole_m3
    gm_m, gml_m = kb_m + bmt_m - kg_m, kb_m + bml_m - kg_m
    heeling_m, trimming_m = float(volume @ (y - centre_y_m)) / whole_m3, float(volume @ (along - centre_x_m)) / whole_m3
    trim_tangent = trimming_m / gml_m if gml_m > 0 else None
    return Estimate(sinkage_m, body.lcf_m + centre_x_m, gm_m, gml_m, heeling_m, trim_tangent)


def flood(ship: Ship, loading: Loading, spaces: Sequence[Compartment]) -> Damage:
    """A space with a tank's id is that tank, and its contents give way to the sea."""
    _refuse_overlap(spaces)
    holed = {space.id for space in spaces}
    loading = replace(loading, tanks={id: held for id, held in loading.tanks.items() if id not in holed})
    # The intact criteria do not apply to a damaged ship.
    ship = replace(ship, rules=Rules(icing=ship.rules.icing))
    her = floating(ship, initial_stability(ship, loading))
    shapes = [_triangles(space.geometry) for space in spaces]
    is_exact = isinstance(her.hull, ShapeHull) and all(shape is not None for shape in shapes)
    try:
        if not (is_exact and isinstance(her.hull, ShapeHull)):
            return _estimated(ship, her, spaces)
        hull = her.hull.flooded(_inside(her.hull, space) for space in spaces)
    except NoAnswer as refusal:
        return Damage(not is_exact, refusal.outcome, refusal.reason)
    found = assess(replace(ship, hull=hull), loading)
    return Damage(False, found.outcome, found.reason, found.waterline, found.gm_m, found)


def height_above_water_m(ship: Ship, waterline: Waterline, x_m: float, y_m: float, z_m: float) -> float:
    heel = math.radians(waterline.heel_deg)
    return (z_m - draught_at_m(waterline, x_m, ship.dimensions.length_pp_m) - y_m * math.tan(heel)) * math.cos(heel)


def bottom_m(geometry: TankGeometry) -> float:
    if isinstance(geometry, BoxTank | MeshTank):
        return geometry.bottom_m
    film = geometry.fill(geometry.capacity_m3 / 100)
    return film.z_m - film.level_m / 2


def _triangles(geometry: TankGeometry) -> Triangles | None:
    return geometry.triangles if isinstance(geometry, BoxTank | MeshTank) else None


def _inside(hull: ShapeHull, space: Compartment) -> tuple[Triangles, float]:
    """What sticks out of the hull never gave buoyancy."""
    geometry = space.geometry
    assert isinstance(geometry, BoxTank | MeshTank)
    permeability = space.permeability * float(geometry.solid.weights[0])
    if isinstance(geometry, MeshTank):
        return geometry.triangles, permeability
    try:
        return hull.inside(*zip(geometry.solid.low_m, geometry.solid.high_m, strict=True)), permeability
    except MeshError as fault:
        raise CannotPlan(f"{space.name}: {fault}") from None


def _refuse_overlap(spaces: Sequence[Compartment]) -> None:
    for one, other in combinations(spaces, 2):
        if one.id == other.id:
            raise CannotPlan(f"{one.name} is named twice")
        if isinstance(one.geometry, BoxTank | MeshTank) and isinstance(other.geometry, BoxTank | MeshTank):
            a, b = one.geometry.solid, other.geometry.solid
            if (np.minimum(a.high_m, b.high_m) - np.maximum(a.low_m, b.low_m) > _TOUCHING_M).all():
                raise CannotPlan(f"{one.name} and {other.name} may overlap, and would be lost twice; flood one box")


def _lost(space: Compartment, level_m: float, sunk_from_m: float) -> LostSpace:
    """As flooded to `level_m`, drawn down its own sides to the waterline that she had before."""
    geometry, share = space.geometry, space.permeability
    fill = geometry.fill(geometry.volume_m3(min(max(level_m, 0.0), geometry.height_m)))
    area_m2 = 0.0
    if 0 < level_m < geometry.height_m:
        low_m, high_m = max(level_m - _TOUCHING_M, 0.0), min(level_m + _TOUCHING_M, geometry.height_m)
        area_m2 = (geometry.volume_m3(high_m) - geometry.volume_m3(low_m)) / (high_m - low_m)
    layer_m3 = area_m2 * (level_m - sunk_from_m)
    volume_m3 = fill.volume_m3 - layer_m3
    moment_m4 = fill.volume_m3 * fill.z_m - layer_m3 * (bottom_m(geometry) + (level_m + sunk_from_m) / 2)
    inertias_m4 = (share * bool(area_m2) * i for i in (fill.transverse_inertia_m4, fill.longitudinal_inertia_m4))
    z_m = moment_m4 / volume_m3 if volume_m3 else 0.0
    return LostSpace(share * volume_m3, fill.x_m, fill.y_m, z_m, share * area_m2, *inertias_m4)


def _estimated(ship: Ship, her: Upright, spaces: Sequence[Compartment]) -> Damage:
    length_m, before, burden = ship.dimensions.length_pp_m, her.body.waterline, her.burden

    def level_m(space: Compartment, waterline: Waterline) -> float:
        centre = space.geometry.fill(space.geometry.capacity_m3)
        return draught_at_m(waterline, centre.x_m, length_m) - bottom_m(space.geometry)

    # Repeated, since the water may reach a space, or its top, only as she sinks.
    after = before
    for _ in range(4):
        lost = [_lost(space, level_m(space, after), level_m(space, before)) for space in spaces]
        first = lost_buoyancy(her.body, burden.kg_m + her.free_surface_m, lost)
        gml_m = (
            first.gml_m + her.free_surface_m - longitudinal_correction_m(burden.slack_liquids, burden.displacement_t)
        )
        if first.trim_tangent is None or gml_m <= 0:
            raise NoAnswer(Outcome.SINKS, "She goes down by one end: no trim brings her buoyancy under her weight.")
        slope = first.trim_tangent * first.gml_m / gml_m
        draught_m = before.draught_m + first.sinkage_m + slope * (length_m / 2 - first.lcf_m)
        after = Waterline(draught_m, before.trim_m + slope * length_m)
    if max(after.draught_fwd_m, after.draught_aft_m) >= ship.dimensions.depth_m:
        reason = "By the estimate her deck goes under at one end, and the tables say no more. Take her to be lost."
        return Damage(True, Outcome.OUTSIDE_TABLES, reason, gm_m=first.gm_m)
    lever_m = first.heeling_lever_m + burden.tcg_m
    found = _like_intact(ship, her, after, first.gm_m, lever_m)
    if found is not None and found.outcome is Outcome.CAPSIZES:
        return Damage(True, found.outcome, found.reason, gm_m=first.gm_m)
    heels_deg = [math.degrees(math.atan(lever_m / first.gm_m))] if first.gm_m > 0 else []
    heels_deg += [found.waterline.heel_deg] if found and found.waterline else []
    if not heels_deg:
        reason = (
            "By the estimate she has no GM, and the tables do not say where she comes to rest. Take her to be lost."
        )
        return Damage(True, Outcome.OUTSIDE_TABLES, reason, gm_m=first.gm_m)
    return Damage(True, Outcome.FLOATING, None, replace(after, heel_deg=max(heels_deg, key=abs)), first.gm_m, found)


def _like_intact(ship: Ship, her: Upright, waterline: Waterline, gm_m: float, lever_m: float) -> Assessment | None:
    try:
        body = her.hull.hydrostatics(waterline)
    except NoAnswer:
        return None
    kg_m, density_t_m3 = body.kmt_m - gm_m, her.burden.water_density_t_m3
    lcg_m = body.lcb_m - (kg_m - body.kb_m) * waterline.trim_m / ship.dimensions.length_pp_m
    whole = Weight("", density_t_m3 * body.volume_m3, lcg_m, lever_m, kg_m)
    return assess(replace(ship, lightship=whole), Loading(water_density_t_m3=density_t_m3))
