"""`python -m tests.screenshot` draws the README's picture: the real display, watching a simulated voyage."""

import asyncio
import re
from collections import defaultdict
from html import escape
from itertools import groupby

from daemon.simulation.scenario import load_scenario
from daemon.simulation.trial import Trial
from tests.folders import DOCS
from tests.tui.dashboard.bridge import bridge
from tui.dashboard.drawing.palettes import Depth, style

PICTURE = DOCS / "overview.svg"

_WIDTH, _HEIGHT, _MARGIN = 8, 16, 8
# Blocks, rules and dots are drawn as shapes, so that they join whatever font the reader has: x, y, width, height.
_SHAPES = {
    **{glyph: [(0, 16 - 2 * eighths, 8, 2 * eighths)] for eighths, glyph in enumerate("▁▂▃▄▅▆▇█", 1)},
    "▀": [(0, 0, 8, 8)],
    "▎": [(0, 0, 2, 16)],
    "▌": [(0, 0, 4, 16)],
    "▊": [(0, 0, 6, 16)],
    "▖": [(0, 8, 4, 8)],
    "▗": [(4, 8, 4, 8)],
    "▘": [(0, 0, 4, 8)],
    "▝": [(4, 0, 4, 8)],
    "─": [(0, 8, 8, 1)],
    "━": [(0, 7, 8, 3)],
    "╌": [(0, 8, 3, 1), (4, 8, 3, 1)],
    "│": [(4, 0, 1, 16)],
    "┃": [(3, 0, 3, 16)],
    "┤": [(4, 0, 1, 16), (0, 8, 4, 1)],
    "▒": [(x + y % 4, y, 2, 2) for y in range(0, 16, 2) for x in (0, 4)],
}
_BRAILLE_DOTS = [(1, 1), (1, 5), (1, 9), (5, 1), (5, 5), (5, 9), (1, 13), (5, 13)]
for _code in range(256):
    _SHAPES[chr(0x2800 + _code)] = [(x, y, 2, 2) for bit, (x, y) in enumerate(_BRAILLE_DOTS) if _code >> bit & 1]


def svg(canvas, palette):
    grounds, shapes, texts = defaultdict(list), defaultdict(list), []
    for row, (glyphs, looks) in enumerate(zip(canvas.glyphs, canvas.looks, strict=True)):
        styles = [style(palette, Depth.CONSOLE if canvas.plain else Depth.FULL, *look) for look in looks]
        for column, count, colour in _runs([_hex(each.bgcolor) for each in styles]):
            grounds[colour].append(_box(column, row, 0, 0, count * _WIDTH, _HEIGHT))
        for column, count, look in _runs(styles):
            run = glyphs[column : column + count]
            shapes[_hex(look.color)] += _shapes(column, row, run)
            texts += _words(column, row, run, look)
    ground = max(grounds, key=lambda colour: len(grounds[colour]))
    del grounds[ground]
    width, height = canvas.area.width * _WIDTH + 2 * _MARGIN, canvas.area.height * _HEIGHT + 2 * _MARGIN
    paths = [f'<path fill="{ink}" d="{"".join(d)}"/>' for layer in (grounds, shapes) for ink, d in layer.items() if d]
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{-_MARGIN} {-_MARGIN} {width} {height}" '
            f'width="{width}" height="{height}" font-size="13.3" '
            'font-family="DejaVu Sans Mono,Menlo,Consolas,Liberation Mono,monospace">',
            f'<rect x="{-_MARGIN}" y="{-_MARGIN}" width="{width}" height="{height}" rx="6" fill="{ground}"/>',
            '<g shape-rendering="crispEdges">',
            *paths,
            "</g>",
            *texts,
            "</svg>\n",
        ]
    )


def _runs(items):
    start = 0
    for item, run in groupby(items):
        count = len(list(run))
        yield start, count, item
        start += count


def _shapes(column, row, glyphs):
    for start, count, glyph in _runs(glyphs):
        for x, y, width, height in _SHAPES.get(glyph, ()):
            if width == _WIDTH:
                yield _box(column + start, row, x, y, count * _WIDTH, height)
            else:
                yield from (_box(column + start + step, row, x, y, width, height) for step in range(count))


def _words(column, row, glyphs, look):
    text = "".join(" " if glyph in _SHAPES else glyph[:1] or " " for glyph in glyphs)
    for word in re.finditer(r"[!-~]+(?: [!-~]+)*|\S", text):
        weight = ' font-weight="bold"' if look.bold else ""
        yield (
            f'<text x="{(column + word.start()) * _WIDTH}" y="{row * _HEIGHT + 12}" fill="{_hex(look.color)}"{weight} '
            f'textLength="{len(word[0]) * _WIDTH}">{escape(word[0])}</text>'
        )


def _box(column, row, x, y, width, height):
    return f"M{column * _WIDTH + x} {row * _HEIGHT + y}h{width}v{height}h-{width}z"


def _hex(colour):
    return colour.get_truecolor().hex


def iced_up():
    """Her rolling shows a loss that the loading sheet knows nothing of, and GM is still falling."""
    trial = Trial(load_scenario("icing"))
    for step in trial.steps():
        if step.state.cross_check.gm_loss_m > 0.19 and step.state.trend and step.state.trend.minutes_to_limit:
            return trial.monitor
    raise SystemExit("The icing scenario never showed a measured loss with a falling GM.")


async def main():
    async with bridge(iced_up(), size=(170, 42)) as display:
        PICTURE.write_text(svg(display.canvas, "dusk"), encoding="utf-8")
    print(f"{PICTURE}: {PICTURE.stat().st_size / 1000:.0f} kB")


if __name__ == "__main__":
    asyncio.run(main())
