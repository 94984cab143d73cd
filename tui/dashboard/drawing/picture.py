"""Filled shapes, drawn finely and then matched cell by cell to the nearest block glyph in two inks."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink

ACROSS, DOWN = 4, 8
"""Pixels in a cell. They are about square."""

Cells = list[list[tuple[str, Ink, Ink]]]


class Picture:
    def __init__(self, columns: int, rows: int) -> None:
        self.width, self.height = columns * ACROSS, rows * DOWN
        self.pixels = np.zeros((self.height, self.width), dtype=np.uint8)

    def inside(self, corners: ArrayLike) -> NDArray[np.bool_]:
        """Which pixels lie in the polygon: those with an odd number of its edges to their left."""
        x0, y0 = np.asarray(corners, dtype=float).T
        x1, y1 = np.roll(x0, 1), np.roll(y0, 1)
        centres = np.arange(self.height)[:, None] + 0.5
        row, edge = np.nonzero((y0 <= centres) != (y1 <= centres))
        x = x0[edge] + (row + 0.5 - y0[edge]) * (x1 - x0)[edge] / (y1 - y0)[edge]
        crossings = np.zeros((self.height, self.width + 1), dtype=np.int16)
        np.add.at(crossings, (row, np.clip(np.rint(x), 0, self.width).astype(int)), 1)
        return np.asarray(crossings.cumsum(axis=1)[:, :-1] & 1, dtype=bool)

    def cells(self, plain: bool) -> Cells:
        glyphs, masks = _blocks(plain)
        rows, columns = self.height // DOWN, self.width // ACROSS
        tiles = self.pixels.reshape(rows, DOWN, columns, ACROSS).swapaxes(1, 2).reshape(-1, DOWN * ACROSS)
        found = [(" ", Ink.TEXT, _INKS[ink]) for ink in tiles[:, 0].tolist()]
        mixed = np.flatnonzero(tiles.min(axis=1) != tiles.max(axis=1))
        if len(mixed):
            inks = np.unique(tiles[mixed])
            has = (tiles[mixed, None, :] == inks[:, None]).astype(np.float32)
            under = has @ masks.T
            beside = has.sum(axis=2, keepdims=True) - under
            best = (under.max(axis=1) + beside.max(axis=1)).argmax(axis=1)
            each = np.arange(len(mixed))
            fronts, backs = (inks[counts[each, :, best].argmax(axis=1)].tolist() for counts in (under, beside))
            for index, block, front, back in zip(mixed.tolist(), best.tolist(), fronts, backs, strict=True):
                found[index] = (" " if front == back else glyphs[block], _INKS[front], _INKS[back])
        return [found[row * columns : (row + 1) * columns] for row in range(rows)]


_INKS = list(Ink)


def paint_cells(area: Area, cells: Cells) -> None:
    for y, row in enumerate(cells, area.top):
        area.canvas.glyphs[y][area.left : area.left + len(row)] = [cell[0] for cell in row]
        area.canvas.looks[y][area.left : area.left + len(row)] = [(ink, on, False) for _, ink, on in row]


@cache
def _blocks(plain: bool) -> tuple[str, NDArray[np.float32]]:
    y, x = np.mgrid[:DOWN, :ACROSS]
    low, left = y >= DOWN // 2, x < ACROSS // 2
    masks = {"▄": low, "▌": left}
    if not plain:
        masks |= {glyph: y >= DOWN - eighths for eighths, glyph in enumerate("▁▂▃▄▅▆▇", 1)}
        masks |= {"▎": x < 1, "▊": x < 3, "▖": low & left, "▗": low & ~left, "▘": ~low & left, "▝": ~low & ~left}
    return "".join(masks), np.array([mask.ravel() for mask in masks.values()], dtype=np.float32)
