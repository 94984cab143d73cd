"""The inclinometer, the roll trace and its spectrum."""

from functools import partial

import numpy as np

from daemon.messages.history import MotionTrace
from daemon.messages.measurements import Motion
from daemon.messages.state import State
from tui.dashboard import orders
from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.drawing.plot import Plot, ticks
from tui.dashboard.drawing.table import Fact, facts
from tui.dashboard.page import Action, Page
from tui.dashboard.pages.afloat import paint_stern_view
from tui.dashboard.wording import clock_time, duration, figure, sentence

_TRACE_S = 120.0
_TRACE_REACHES_DEG = (2, 5, 10, 20, 30, 45, 60, 90)
_SCALE_DEG = 45


class MotionPage(Page):
    title = "Motion"
    purpose = "The inclinometer, the roll trace and its spectrum"

    def actions(self, state: State) -> list[Action]:
        return [
            Action("r", "Reset peaks", partial(orders.reset_peaks, self.desk, state), True),
            Action("c", "Calibrate", partial(orders.calibrate, self.desk, state), True),
        ]

    def paint(self, area: Area, state: State) -> None:
        motion, trace = state.motion, self.desk.watch.motion
        plots, side = area.columns(5, 2) if area.width < 150 else area.columns(3, 1, gap=4)
        scale, plots = plots.cut(3, gap=int(area.height > 30))
        since = "" if motion.peaks_since is None else f"▼ peaks since {clock_time(motion.peaks_since, '%d %b %H:%M')}"
        _paint_inclinometer(scale.heading("Heel now", since, Ink.DIM), motion)
        upper, lower = plots.rows(1, 1, gap=int(area.height > 30))
        resonance = f"{motion.resonance.upper()} ROLL" if motion.resonance else ""
        paint_roll_trace(upper.heading("Roll", resonance, Ink.WARNING), trace)
        _paint_spectrum(lower.heading("Spectrum, by period"), state, trace)
        if side.height >= 23:
            stern, side = side.cut(min(16, side.height - 17), gap=int(area.height > 30))
            paint_stern_view(stern.heading("From astern"), state, motion.heel_deg)
        pitch = [] if motion.pitch_deg is None else [("Pitch", figure(motion.pitch_deg, 1, "°"))]
        side = facts(side.heading("Roll"), [*roll_facts(state, side.width)[:-1], *pitch])
        _paint_estimate(side.part(y=int(area.height > 30)), state)


def roll_facts(state: State, width: int) -> list[Fact]:
    motion, roll = state.motion, state.roll

    def sides(port_deg: float | None, starboard_deg: float | None) -> str:
        places = int(width >= 24)
        return f"P {figure(port_deg, places, '°')} S {figure(starboard_deg, places, '°')}"

    return [
        ("Amplitude", figure(motion.amplitude_deg, 1, "°")),
        ("Period", figure(motion.period_s, 1, "s")),
        ("Latest", sides(motion.amplitude_port_deg, motion.amplitude_starboard_deg)),
        ("Peaks", sides(motion.peak_port_deg, motion.peak_starboard_deg)),
        (
            "Natural" if roll.usable or not roll.period_s else "Natural, old",
            figure(roll.period_s, 1, "s"),
            Ink.TEXT if roll.usable else Ink.DIM,
        ),
    ]


def paint_roll_trace(area: Area, trace: MotionTrace | None) -> None:
    known = [abs(value) for value in trace.roll_deg if value is not None] if trace else []
    if trace is None or not known:
        area.notice("No roll in the last two minutes")
        return
    reach = next((each for each in _TRACE_REACHES_DEG if each >= max(known)), _TRACE_REACHES_DEG[-1])
    x_ticks = {-_TRACE_S: "2 min ago", -_TRACE_S / 2: "1 min", 0.0: "now"}
    plot = Plot(area, (-_TRACE_S, 0), (-reach, reach), x_ticks, {0: "0", reach: f"S {reach}°", -reach: f"P {reach}°"})
    plot.level(0)
    plot.line(trace.step_s * np.arange(1.0 - len(trace.roll_deg), 1), trace.roll_deg, Ink.ACCENT)


def _paint_inclinometer(area: Area, motion: Motion) -> None:
    def column(heel_deg: float) -> int:
        return round((min(max(heel_deg / _SCALE_DEG, -1), 1) + 1) * ((area.width - 1) // 2))

    area.text(0, 0, "─" * (column(_SCALE_DEG) + 1), Ink.RULE)
    for heel_deg in range(-_SCALE_DEG, _SCALE_DEG + 1, 15):
        area.put(column(heel_deg), 0, "┬", Ink.DIM)
        label = {-_SCALE_DEG: "45° port", _SCALE_DEG: "stbd 45°"}.get(heel_deg, str(abs(heel_deg)))
        if area.width > 70 or abs(heel_deg) != 30:
            area.text(min(column(heel_deg) - len(label) // 2, area.width - len(label)), 1, label, Ink.DIM)
    for sign, peak_deg in ((-1, motion.peak_port_deg), (1, motion.peak_starboard_deg)):
        if peak_deg is not None:
            area.put(column(sign * peak_deg), 0, "▼", Ink.CAUTION)
    if motion.heel_deg is None:
        area.centre(0, " No live roll sensor ", Ink.WARNING)
        return
    first, last = sorted((column(0), column(motion.heel_deg)))
    area.text(first, 0, "█" * (last - first + 1), Ink.ACCENT)


def _paint_spectrum(area: Area, state: State, trace: MotionTrace | None) -> None:
    if trace is None or not any(trace.spectrum_density):
        area.notice("No spectrum yet")
        return
    roll, order = state.roll, np.argsort(trace.spectrum_period_s)
    period_s, density = np.array(trace.spectrum_period_s)[order], np.array(trace.spectrum_density)[order]
    longest_s = 1.5 * max(roll.period_s or 0, roll.wave_period_s or 0, period_s[density.argmax()], 10)
    span = (0.0, min(5 * float(np.ceil(longest_s / 5)), 120))
    x_ticks = {value: f"{label} s" for value, label in ticks(span, area.width // 9).items()}
    plot = Plot(area, span, (0, 1.25), x_ticks, {0: "0", 1: "peak"})
    plot.shade(period_s, density / density.max())
    plot.line(period_s, density / density.max(), Ink.ACCENT)
    if roll.wave_period_s is not None:
        plot.mark(roll.wave_period_s, f"waves {figure(roll.wave_period_s, 1, 's')}", Ink.CAUTION, row=1)
    if roll.period_s is not None:
        label = f"natural {figure(roll.period_s, 1, 's')}" + ("" if roll.usable else ", old")
        plot.mark(roll.period_s, label, Ink.SECOND if roll.usable else Ink.DIM)


def _paint_estimate(area: Area, state: State) -> None:
    roll = state.roll
    area = area.heading("Natural roll")
    if roll.period_s is not None:
        ink = Ink.TEXT if roll.usable else Ink.DIM
        area = facts(
            area,
            [
                ("Period", figure(roll.period_s, 1, "s"), ink),
                ("  90 %", f"{figure(roll.period_low_s, 1)}–{figure(roll.period_high_s, 1, 's')}", ink),
                ("GM", figure(roll.gm_m, 2, "m"), ink),
                ("  90 %", f"{figure(roll.gm_low_m)}–{figure(roll.gm_high_m, 2, 'm')}", ink),
                ("Age", duration(roll.age_s), Ink.TEXT if roll.usable else Ink.CAUTION),
                *([] if roll.damping_ratio is None else [("Damping", figure(100 * roll.damping_ratio, 1, "%"), ink)]),
            ],
        )
    radius = f"Radius {figure(roll.radius_m, 2, 'm')}, " if roll.radius_m else ""
    if roll.calibrated:
        area = area.paragraph(sentence(f"{radius}calibrated"), Ink.DIM)
    else:
        area = area.paragraph(sentence(f"{radius}uncalibrated"), Ink.CAUTION)
    area.paragraph(sentence(roll.reason or ""), Ink.CAUTION)
