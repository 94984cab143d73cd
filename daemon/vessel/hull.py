"""The [hull] section: booklet tables or a shape, with her angles of flooding and her windage."""

from dataclasses import replace

from daemon.vessel.fittings import placed
from daemon.vessel.folder import Folder
from daemon.vessel.sections import HullSection
from daemon.vessel.shapes.fit import misfit
from daemon.vessel.shapes.offsets import read_offsets
from daemon.vessel.shapes.stl import read_mesh
from daemon.vessel.tables.by_draught import read_angles, read_windage
from daemon.vessel.tables.cross_curves import read_cross_curves
from daemon.vessel.tables.hydrostatics import read_hydrostatics
from physics.hull.interface import Hull
from physics.hull.mesh import box_triangles
from physics.hull.shape import ShapeHull
from physics.hull.tables.hull import TableHull
from physics.ship import Ship
from physics.stability.windage import WindageProfile
from sensors.errors import InputError


def bare_ship(folder: Folder) -> Ship:
    """A part that is at fault is left out, and its faults are left with the folder."""
    ship, stated = Ship(folder.size), folder.stated.hull
    if stated is None:
        return ship
    with folder.gathering():
        hull = _table_hull(folder, stated, stated.hydrostatics) if stated.hydrostatics else _shape(folder, stated)
        ship = replace(ship, hull=hull)
    if stated.flooding_angles:
        with folder.gathering():
            angles = read_angles(folder, ("hull", "flooding_angles"), stated.flooding_angles, ship.hull)
            ship = replace(ship, flooding_angles=angles)
    if stated.deck_edge_angles:
        with folder.gathering():
            angles = read_angles(folder, ("hull", "deck_edge_angles"), stated.deck_edge_angles, ship.hull)
            ship = replace(ship, deck_edge_angles=angles)
    if stated.windage:
        with folder.gathering():
            ship = replace(ship, windage=read_windage(folder, stated.windage, ship.hull))
    if stated.windage_profile_m:
        corners = (
            placed(folder, ("hull", "windage_profile_m", index), "the windage profile", x_m, 0.0, z_m)
            for index, (x_m, z_m) in enumerate(stated.windage_profile_m)
        )
        ship = replace(ship, windage=WindageProfile(tuple((x_m, z_m) for x_m, _, z_m in corners)))
    return ship


def _table_hull(folder: Folder, stated: HullSection, name: str) -> Hull | None:
    hull = None
    with folder.gathering():
        rows = read_hydrostatics(folder, name, stated.table_density_t_m3)
        hull = TableHull(folder.size, rows)
    curves = read_cross_curves(folder, stated, stated.cross_curves, hull) if stated.cross_curves else None
    return TableHull(folder.size, rows, curves) if hull else None


def _shape(folder: Folder, stated: HullSection) -> Hull:
    size = folder.size
    if stated.mesh:
        key, triangles = "mesh", read_mesh(folder, ("hull", "mesh"), stated.mesh, stated, hull=True)
    elif stated.offsets:
        key, triangles = "offsets", read_offsets(folder, stated.offsets, stated)
    else:
        half_m = size.breadth_m / 2
        return ShapeHull(box_triangles((0, size.length_pp_m), (-half_m, half_m), (0, size.depth_m)), size)
    if cause := misfit(triangles, size):
        raise InputError(folder.fault(("hull", key), cause))
    return ShapeHull(triangles, size)
