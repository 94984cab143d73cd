"""Digits and words that can be read from across the bridge. A pixel is half a cell, so about square."""

import re
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink

Pixels = NDArray[np.bool_]

# The seven segments, clockwise from the top, with g in the middle.
_SEGMENTS = dict(
    zip(
        "023456789-",
        ("abcdef", "abged", "abgcd", "fgbc", "afgcd", "afgcde", "abc", "abcdefg", "abcdfg", "g"),
        strict=True,
    )
)

_LETTERS = {
    "A": ".##. #..# #### #..# #..#",
    "B": "###. #..# ###. #..# ###.",
    "D": "###. #..# #..# #..# ###.",
    "E": "#### #... ###. #... ####",
    "F": "#### #... ###. #... #...",
    "G": ".### #... #.## #..# .###",
    "I": "# # # # #",
    "K": "#..# #.#. ##.. #.#. #..#",
    "L": "#.. #.. #.. #.. ###",
    "M": "#...# ##.## #.#.# #...# #...#",
    "N": "#..# ##.# #.## #..# #..#",
    "O": ".##. #..# #..# #..# .##.",
    "R": "###. #..# ###. #.#. #..#",
    "S": ".### #... .##. ...# ###.",
    "T": "### .#. .#. .#. .#.",
    "U": "#..# #..# #..# #..# .##.",
    "V": "#...# #...# #...# .#.#. ..#..",
    "W": "#...# #...# #.#.# ##.## #...#",
    " ": ". . . . .",
    "↑": "...#... ..###.. .#####. ####### ..###.. ..###..",
    "↓": "..###.. ..###.. ####### .#####. ..###.. ...#...",
}


def paint_digits(area: Area, number: str, ink: Ink, hatched: bool = False) -> Area:
    """As large as fits. Returns the area that the digits took."""
    for rows in range(area.height, 2, -1):
        lines = _digit_lines(number, rows)
        if len(lines[0]) <= area.width:
            return _paint(area, lines, ink, hatched)
    return _paint(area, (number,), ink, False)


def paint_word(area: Area, word: str, ink: Ink, centred: bool = False) -> Area:
    """As large as fits. Returns the area that the word took."""
    sizes = (_word_lines(word, scale, gap) for scale, gap in ((3, 3), (2, 2), (2, 1), (1, 1)))
    lines = next((each for each in sizes if len(each) <= area.height and len(each[0]) <= area.width), (word,))
    return _paint(area.middle(len(lines[0]), area.height) if centred else area, lines, ink, False)


def _paint(area: Area, lines: tuple[str, ...], ink: Ink, hatched: bool) -> Area:
    for y, line in enumerate(lines):
        area.text(0, y, line.replace("█", "▒") if hatched else line, ink, bold=len(lines) == 1)
        if not (hatched or area.plain):
            # A terminal that spaces its lines would show the ground in stripes between the blocks.
            for run in re.finditer("█+", line):
                area.text(run.start(), y, run[0], ink, ink)
    return area.part(width=len(lines[0]), height=len(lines))


@lru_cache(maxsize=64)
def _digit_lines(number: str, rows: int) -> tuple[str, ...]:
    stroke = max(1, round(rows / 3))
    height = 2 * rows - (stroke % 2)
    width = max(3, round(height * 0.6) + (rows in (5, 6)))
    return _lines([_digit(character, width, height, stroke) for character in number], gap=min(stroke, 1 + rows // 4))


def _digit(character: str, width: int, height: int, stroke: int) -> Pixels:
    pixels = np.zeros((height, {".": stroke, "-": width * 2 // 3}.get(character, width)), dtype=bool)
    if character == ".":
        pixels[-stroke:] = True
    elif character == "1":
        stem = (width - stroke + 1) // 2
        pixels[:, stem : stem + stroke] = pixels[-stroke:, stroke // 2 :] = pixels[:stroke, stroke // 2 : stem] = True
    else:
        waist = (height - stroke) // 2
        upper, lower, across = slice(waist + stroke), slice(waist, None), slice(None)
        first, last = slice(stroke), slice(-stroke, None)
        places = [(first, across), (upper, last), (lower, last), (last, across), (lower, first), (upper, first)]
        places.append((slice(waist, waist + stroke), across))
        for segment in _SEGMENTS[character]:
            pixels[places["abcdefg".index(segment)]] = True
        if stroke > 1:
            _round_corners(pixels, _SEGMENTS[character])
    return pixels


def _round_corners(pixels: Pixels, segments: str) -> None:
    for pair, corner in {"af": (0, 0), "ab": (0, -1), "cd": (-1, -1), "de": (-1, 0)}.items():
        # The square corners of 2, 5 and 7 are what tells them from their neighbours at a distance.
        if set(pair) <= set(segments) and (segments, pair) not in (("afgcd", "af"), ("abged", "de"), ("abc", "ab")):
            pixels[corner] = False


@lru_cache(maxsize=64)
def _word_lines(word: str, scale: int, gap: int) -> tuple[str, ...]:
    letters = [np.array([[dot == "#" for dot in row] for row in _LETTERS[letter].split()]) for letter in word]
    return _lines([letter.repeat(scale, 0).repeat(scale, 1) for letter in letters], gap)


def _lines(shapes: list[Pixels], gap: int) -> tuple[str, ...]:
    pixels = np.hstack([np.pad(shape, ((0, len(shape) % 2), (0, gap))) for shape in shapes])[:, :-gap]
    return tuple("".join(" ▀▄█"[code] for code in row) for row in pixels[0::2] + 2 * pixels[1::2])
