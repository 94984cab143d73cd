"""What is read from across the bridge: GM, the verdict and the trend."""

from daemon.messages.state import State
from tui.dashboard.drawing.canvas import Area, wrap
from tui.dashboard.drawing.large import paint_digits, paint_word
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.wording import (
    BASES,
    GM_SOURCES,
    UNKNOWN,
    VERDICTS,
    gm_figure,
    trend_words,
    verdict_word,
)


def paint_verdict(area: Area, state: State, current: bool, replayed: bool) -> None:
    ink = VERDICTS[state.verdict]
    number = gm_figure(state.gm_m, state.gm_required_m).replace(" ", "")
    left, right = area.columns(*((43, 57) if len(number) < 5 else (51, 49)), gap=3)
    x = left.text(0, 0, "GM", bold=True)
    x = left.text(x + 1, 0, GM_SOURCES[state.gm_source] if state.gm_source else "not known", Ink.DIM)
    if current and state.gm_basis and not (replayed and state.gm_basis == "live"):
        basis, basis_ink = BASES[state.gm_basis]
        left.text(left.text(x, 0, " · ", Ink.DIM), 0, basis, basis_ink, bold=True)
    roomy = int(area.height > 10)
    room = left.part(0, 1 + roomy, left.width - 2, area.height - 2 - roomy)
    digits = paint_digits(room, number, ink, hatched=not current or state.gm_basis == "stale")
    if number != UNKNOWN:
        left.text(digits.width + 1, digits.top - left.top + digits.height - 1, "m", ink, bold=True)
    right = right.part(y=1 + roomy)
    word = verdict_word(state.verdict, state.gm_m) if current else "NOT LIVE"
    word_height = paint_word(right.part(height=right.height // 2), word, ink).height
    _paint_reason(right.part(y=word_height + (right.height > 7)), state, current, max(word_height, 3))


def _paint_reason(area: Area, state: State, current: bool, word_height: int) -> None:
    arrow, trend, ink = trend_words(state)
    if arrow and current:
        area = area.part(paint_word(area.part(height=word_height + 1), arrow, ink).width + 2)
    text = state.verdict_text if current else f"When last heard: {state.verdict_text}"
    rows = min(len(wrap(text, area.width)), area.height - 1)
    area.part(height=rows).paragraph(text, bold=True)
    if current:
        area.text(0, rows + (rows + 2 < area.height), trend, ink, bold=bool(arrow))
