"""Tanks and compartments, from a sounding table, a box or a mesh."""

from dataclasses import replace

import numpy as np

from daemon.vessel.folder import Folder
from daemon.vessel.placing import CONVENTIONS_HINT, along
from daemon.vessel.sections import BoxSection, SpaceSection, TankSection
from daemon.vessel.shapes.stl import read_mesh
from daemon.vessel.tables.sounding import read_sounding_table
from physics.hull.mesh import MeshError, Span, Triangles, clip_to_box, cone_volumes_m3
from physics.hull.shape import ShapeHull
from physics.ship import Compartment, Ship
from physics.tanks.interface import TankGeometry
from physics.tanks.shape import BoxTank, MeshTank
from physics.tanks.tank import Tank
from sensors.errors import InputError
from sensors.text.toml_lines import KeyPath

# A box is often a rough stand-in for a tank that follows the bilge.
_LEAST_SHARE_INSIDE = 0.6
_WHOLLY_INSIDE = 0.97
_OVERHANG = 0.12
_PLATING = 0.02


def with_spaces(ship: Ship, folder: Folder) -> Ship:
    tanks, compartments = {}, {}
    _check_ids(folder)
    for index, tank in enumerate(folder.stated.tank):
        with folder.gathering():
            tanks[tank.id] = _tank(ship, folder, ("tank", index), tank)
    for index, space in enumerate(folder.stated.compartment):
        with folder.gathering():
            geometry = _geometry(ship, folder, ("compartment", index), space, isinstance(ship.hull, ShapeHull))
            compartments[space.id] = Compartment(space.id, space.name or space.id, geometry, space.permeability)
    return replace(ship, tanks=tanks, compartments=compartments)


def _check_ids(folder: Folder) -> None:
    seen = set()
    for table, spaces in (("tank", folder.stated.tank), ("compartment", folder.stated.compartment)):
        for index, space in enumerate(spaces):
            if space.id in seen:
                folder.report((table, index, "id"), f"the id {space.id!r} is taken by an earlier tank or compartment.")
            seen.add(space.id)


def _tank(ship: Ship, folder: Folder, key: KeyPath, stated: TankSection) -> Tank:
    hull = folder.stated.hull
    if stated.clip_to_hull and (hull is None or hull.hydrostatics) and not folder.is_spoilt("hull"):
        raise InputError(folder.fault((*key, "clip_to_hull"), "clip_to_hull needs a hull of mesh, offsets or box."))
    geometry = _geometry(ship, folder, key, stated, stated.clip_to_hull)
    if stated.gauge_height_m >= geometry.height_m:
        cause = f"tank {stated.id} is {geometry.height_m:g} m high, and gauge_height_m counts from its lowest point."
        folder.report((*key, "gauge_height_m"), cause)
    name = stated.name or stated.id
    fittings = stated.kind, stated.gauge_height_m, stated.high_level_percent
    return Tank(stated.id, name, stated.density_t_m3, geometry, *fittings)


def _geometry(ship: Ship, folder: Folder, key: KeyPath, stated: SpaceSection, clip: bool) -> TankGeometry:
    if stated.table:
        table = read_sounding_table(folder, key, stated.table, stated)
        full = table.fill(table.capacity_m3)
        _check_inside(ship, folder, (*key, "table"), stated, (full.x_m,) * 2, (full.y_m,) * 2, (full.z_m,) * 2)
        return table
    permeability = stated.permeability if isinstance(stated, TankSection) else 1.0
    if stated.box is None:
        triangles = read_mesh(folder, (*key, "mesh"), stated.mesh or "", stated, hull=False)
        _check_inside(ship, folder, (*key, "mesh"), stated, *_spans(triangles))
    elif clip and isinstance(ship.hull, ShapeHull):
        try:
            triangles = ship.hull.inside(*_box_spans(folder, stated.box))
        except MeshError:
            raise InputError(folder.fault((*key, "box"), f"{key[0]} {stated.id} lies outside the hull.")) from None
    else:
        x, y, z = _box_spans(folder, stated.box)
        if not clip:
            _check_inside(ship, folder, (*key, "box"), stated, x, y, z)
            _check_share_inside(ship, folder, (*key, "box"), stated, x, y, z)
        return BoxTank(x, y, z, _gauge(folder, key, stated, x, y), permeability)
    return MeshTank(triangles, _gauge(folder, key, stated, *_spans(triangles)[:2]), permeability)


def _box_spans(folder: Folder, box: BoxSection) -> tuple[Span, Span, Span]:
    x, y = sorted(folder.conventions.x_m(end) for end in box.x_m), sorted(folder.conventions.y_m(e) for e in box.y_m)
    return (x[0], x[1]), (y[0], y[1]), (min(box.z_m), max(box.z_m))


def _spans(triangles: Triangles) -> list[Span]:
    return list(zip(triangles.min(axis=(0, 1)).tolist(), triangles.max(axis=(0, 1)).tolist(), strict=True))


def _gauge(folder: Folder, key: KeyPath, stated: SpaceSection, x: Span, y: Span) -> tuple[float, float] | None:
    if not isinstance(stated, TankSection) or (stated.gauge_x_m is None and stated.gauge_y_m is None):
        return None
    x_m = sum(x) / 2 if stated.gauge_x_m is None else folder.conventions.x_m(stated.gauge_x_m)
    y_m = sum(y) / 2 if stated.gauge_y_m is None else folder.conventions.y_m(stated.gauge_y_m)
    margin_m = _PLATING * folder.size.breadth_m
    for name, place_m, (low_m, high_m) in (("gauge_x_m", x_m, x), ("gauge_y_m", y_m, y)):
        if not low_m - margin_m <= place_m <= high_m + margin_m:
            folder.report((*key, name), f"{name} is outside tank {stated.id}. It is measured in the ship's axes.")
    return x_m, y_m


def _check_inside(ship: Ship, folder: Folder, key: KeyPath, stated: SpaceSection, x: Span, y: Span, z: Span) -> None:
    """A tank may stand on deck, but not beyond her ends, her sides or her bottom."""
    size = ship.dimensions
    overhang_m, half_m = _OVERHANG * size.length_pp_m, size.breadth_m / 2
    ends, bottom_m = (-overhang_m, size.length_pp_m + overhang_m), -0.1 * size.depth_m
    if isinstance(ship.hull, ShapeHull):
        ends, sides, (bottom_m, _) = _spans(ship.hull.triangles)
        half_m = max(half_m, *np.abs(sides))
    margin_m = _PLATING * size.breadth_m
    if x[0] < ends[0] - margin_m or x[1] > ends[1] + margin_m:
        where = f"it reaches {along(x[0] if x[0] < ends[0] - margin_m else x[1])}. {CONVENTIONS_HINT}"
    elif (out_m := max(-y[0], y[1])) > half_m + margin_m:
        where = f"it reaches {out_m:.4g} m from the centreline, and her half-breadth is {half_m:.4g} m."
    elif z[0] < bottom_m - margin_m:
        where = f"it reaches {-z[0]:.4g} m below the baseline."
    elif z[0] > max(3 * size.depth_m, size.depth_m + size.breadth_m):
        where = f"it is {z[0]:.4g} m above the baseline, and her depth is {size.depth_m:g} m."
    else:
        return
    raise InputError(folder.fault(key, f"{key[0]} {stated.id} lies outside the hull: {where}"))


def _check_share_inside(
    ship: Ship, folder: Folder, key: KeyPath, stated: SpaceSection, x: Span, y: Span, z: Span
) -> None:
    top_m = min(z[1], ship.dimensions.depth_m)
    if not isinstance(ship.hull, ShapeHull) or top_m - z[0] < 0.01:
        return
    inside_m3 = cone_volumes_m3(clip_to_box(ship.hull.triangles, x, y, (z[0], top_m))).sum()
    share = inside_m3 / ((x[1] - x[0]) * (y[1] - y[0]) * (top_m - z[0]))
    text = f"{1 - share:.0%} of {key[0]} {stated.id} lies outside the hull. clip_to_hull = true keeps the part inside."
    if share < _LEAST_SHARE_INSIDE:
        folder.report(key, text)
    elif share < _WHOLLY_INSIDE:
        folder.notes.append(text)
