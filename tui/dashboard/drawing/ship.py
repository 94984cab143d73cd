"""A ship from astern and from starboard. The outline is a symbol; heel and freeboard are to scale."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.drawing.picture import ACROSS, DOWN, Cells, Picture, paint_cells

Outline = list[tuple[float, float]]


def _block(left: float, right: float, low: float, high: float) -> Outline:
    return [(left, low), (right, low), (right, high), (left, high)]


def _mirrored(half: Outline) -> Outline:
    return [*half, *((-x, z) for x, z in reversed(half))]


# Across in breadths or along in lengths, both from the middle; up in depths from the keel. The hull comes last.
_STERN = [
    _block(-0.02, 0.02, 1.0, 2.05),
    _block(-0.22, 0.22, 1.0, 1.4),
    _block(-0.34, 0.34, 1.35, 1.62),
    _mirrored([(0.3, 0.0), (0.41, 0.06), (0.475, 0.2), (0.5, 0.42), (0.5, 1.0)]),
]
_SIDE = [
    _block(-0.385, -0.37, 1.0, 2.05),
    _block(-0.44, -0.29, 1.0, 1.65),
    _block(-0.23, 0.03, 1.0, 1.16),
    _block(0.06, 0.32, 1.0, 1.16),
    _block(0.41, 0.422, 1.0, 1.7),
    [(-0.5, 1.0), (-0.49, 0.55), (-0.42, 0.3), (-0.39, 0), (0.4, 0), (0.44, 0.25), (0.5, 1.2), (0.38, 1.2), (0.35, 1)],
]
_TALLEST = 2.15
TRIM_EXAGGERATION = 2.0
"""Relative to her depth, so that an ordinary trim can be seen at all."""


def paint_stern(area: Area, heel_deg: float, immersion: float) -> None:
    """`immersion` is draught over depth."""
    if area.width and area.height:
        heel_deg = round(min(max(heel_deg, -90), 90))
        paint_cells(area, _stern(area.width, area.height, area.plain, heel_deg, _rounded(immersion, 0.1, 1.1)))


def paint_side(area: Area, trim: float, immersion: float) -> None:
    """`trim` and `immersion` are over depth. The bow is to the right."""
    if area.width and area.height:
        trim = _rounded(trim * TRIM_EXAGGERATION, -1, 1)
        paint_cells(area, _side(area.width, area.height, area.plain, trim, _rounded(immersion, 0.1, 1.1)))


def _rounded(value: float, least: float, most: float) -> float:
    return round(min(max(value, least), most), 2)


@lru_cache(maxsize=128)
def _stern(columns: int, rows: int, plain: bool, heel_deg: float, immersion: float) -> Cells:
    picture = Picture(columns, rows)
    depth = min(picture.height / (_TALLEST + 0.25), picture.width / 3.2)
    cos, sin = np.cos(np.radians(heel_deg)), np.sin(np.radians(heel_deg))
    return _afloat(picture, _STERN, (2.3 * depth, depth), np.array([[cos, sin], [sin, -cos]]), immersion).cells(plain)


@lru_cache(maxsize=16)
def _side(columns: int, rows: int, plain: bool, trim: float, immersion: float) -> Cells:
    picture = Picture(columns, rows)
    depth = min(picture.height / (_TALLEST + 0.25), picture.width / 6)
    length = 0.92 * picture.width
    tilt = np.array([[1, trim * depth / length], [0, -1]])
    return _afloat(picture, _SIDE, (length, depth), tilt, immersion).cells(plain)


def _afloat(
    picture: Picture, outlines: list[Outline], size: tuple[float, float], tilt: NDArray[np.float64], immersion: float
) -> Picture:
    # With the surface between two rows, no cell needs inks for air, water and hull at once.
    surface = picture.height - DOWN * max(1, round((immersion + 0.3) * size[1] / DOWN))
    picture.pixels[surface:] = Ink.SEA
    for outline in outlines:
        corners = (np.array(outline) - (0, immersion)) * size
        # Walls on the edges of cells come out clean. A mast keeps half a cell.
        x = corners[:, 0]
        on_edges = np.round(x / ACROSS) * ACROSS
        corners[:, 0] = on_edges if np.ptp(x) > ACROSS else on_edges.min() + ACROSS / 2 * (x > x.min())
        inside = picture.inside(corners @ tilt + (picture.width // (2 * ACROSS) * ACROSS, surface))
        picture.pixels[inside] = Ink.HULL if outline is outlines[-1] else Ink.HOUSE
    picture.pixels[surface:][inside[surface:]] = Ink.BOTTOM
    return picture
