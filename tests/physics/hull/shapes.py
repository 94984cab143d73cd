"""Shapes for the tests and the benchmark."""

import gzip
import re

import numpy as np

from physics.hull.interface import Dimensions
from physics.hull.mesh import box_triangles
from physics.hull.shape import ShapeHull
from physics.tanks.interface import Liquid

DTMB = Dimensions(142, 19.06, 10.98)


def stl(path):
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    if data.startswith(b"solid") and b"facet" in data[:400]:
        return np.array(re.findall(rb"vertex\s+(\S+)\s+(\S+)\s+(\S+)", data), float).reshape(-1, 3, 3)
    return np.frombuffer(data[84:], [("normal", "3f4"), ("corners", "(3,3)f4"), ("", "u2")])["corners"].astype(float)


def barge(length=100.0, breadth=20.0, depth=10.0):
    triangles = box_triangles((0, length), (-breadth / 2, breadth / 2), (0, depth))
    return ShapeHull(triangles, Dimensions(length, breadth, depth))


def divided(triangles, parts):
    """The same surface with each face cut into parts² faces."""
    grid = [((i, j), (i + 1, j), (i, j + 1)) for i in range(parts) for j in range(parts - i)]
    grid += [((i + 1, j), (i + 1, j + 1), (i, j + 1)) for i in range(parts) for j in range(parts - i - 1)]
    shares = np.array([[(parts - i - j, i, j) for i, j in face] for face in grid]) / parts
    return np.einsum("gcs,fsx->fgcx", shares, triangles).reshape(-1, 3, 3).round(9)


def liquid(tank, share, density=1.0, shifts=True):
    fill = tank.fill(share * tank.capacity_m3)
    inertias = fill.transverse_inertia_m4, fill.longitudinal_inertia_m4
    return Liquid("tank", fill.volume_m3 * density, density, fill, *inertias, tank if shifts else None)
