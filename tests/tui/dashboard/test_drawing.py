import math
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from tui.dashboard.drawing.canvas import Canvas
from tui.dashboard.drawing.glyphs import CONSOLE_GLYPHS
from tui.dashboard.drawing.palettes import PALETTES, Depth, Ink, style
from tui.dashboard.drawing.plot import Plot
from tui.dashboard.drawing.ship import paint_side, paint_stern


@given(st.text(), st.integers(0, 12), st.booleans())
def test_no_text_spills_from_its_area_or_reaches_the_terminal_as_a_control(text, x, plain):
    canvas = Canvas(14, 1, plain)
    canvas.area.part(1, width=12).text(x, 0, text)
    canvas.mend_wide_glyphs()
    row = canvas.glyphs[0]
    assert (len(row), row[0], row[-1]) == (14, " ", " ")
    assert sum(map(cell_len, row)) == 14
    assert "".join(row).isprintable()
    assert not plain or set(row) <= CONSOLE_GLYPHS


@given(st.floats(-1e4, 1e4), st.floats(0.05, 1e3), st.integers(4, 40))
def test_a_scale_holds_its_values_and_its_labels_are_evenly_spaced(low, reach, rows):
    canvas = Canvas(30, rows, plain=False)
    plot = Plot(canvas.area, (0, 1), (low, low + reach))
    assert plot.y_span[0] <= low + 1e-9
    assert low + reach <= plot.y_span[1] + 1e-9
    marked = [y for y, row in enumerate(canvas.glyphs) if "┤" in row]
    assert len({below - above for above, below in pairwise(marked)}) <= 1


def test_a_gap_in_a_line_stays_a_gap():
    canvas = Canvas(37, 6, plain=True)
    Plot(canvas.area, (0, 3), (0, 2)).line([0, 1, 1.5, 2, 3], [1, 1, None, 1, 1], Ink.ACCENT)
    drawn = [any(row[x] in "▀▄█" for row in canvas.glyphs) for x in (10, 22, 34)]
    assert drawn == [True, False, True]


def freeboards(canvas):
    """Cells of hull above the water in the left half, and in the right."""
    middle = canvas.area.width // 2
    return [
        sum(Ink.HULL in look[:2] for row in canvas.looks for look in row[half])
        for half in (slice(middle), slice(middle, None))
    ]


def test_seen_from_astern_a_heel_to_starboard_puts_the_right_side_down():
    canvas = Canvas(40, 14, plain=False)
    paint_stern(canvas.area, 15, 0.6)
    port, starboard = freeboards(canvas)
    assert port > 1.5 * starboard


def test_a_trim_by_the_stern_puts_the_left_end_down():
    canvas = Canvas(60, 14, plain=False)
    paint_side(canvas.area, -0.3, 0.6)
    aft, forward = freeboards(canvas)
    assert forward > 1.5 * aft


def luminance(colour):
    linear = [
        c / 12.92 if c <= 0.04045 else math.pow((c + 0.055) / 1.055, 2.4) for c in colour.get_truecolor().normalized
    ]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


@pytest.mark.parametrize("depth", [Depth.FULL, Depth.INDEXED])
@pytest.mark.parametrize("palette", PALETTES)
def test_every_ink_for_words_has_the_contrast_that_wcag_asks_of_large_text(palette, depth):
    inks = (Ink.DIM, Ink.TEXT, Ink.GOOD, Ink.CAUTION, Ink.WARNING, Ink.ALARM, Ink.ACCENT, Ink.SECOND)
    for pair in [(Ink.ON_ALARM, Ink.ALARM), *((ink, on) for ink in inks for on in (Ink.GROUND, Ink.PANEL))]:
        look = style(palette, depth, *pair, False)
        dark, light = sorted(map(luminance, (look.color, look.bgcolor)))
        assert (light + 0.05) / (dark + 0.05) >= 3, pair
