"""The banner and the controls of a replay."""

from functools import partial

from daemon.messages.base import utc
from tui.dashboard.drawing.canvas import Area
from tui.dashboard.drawing.palettes import Ink
from tui.dashboard.feed import Playback
from tui.dashboard.wording import clock_time

_SPEEDS = (1, 2, 5, 10, 30, 60, 120, 300)


def paint_replay_bar(area: Area, playback: Playback) -> None:
    """Two rows."""
    banner = area.part(height=1)
    banner.fill(Ink.SECOND)
    motion = "ENDED" if playback.position_s >= playback.end_s else "PAUSED" if playback.paused else "►"
    motion = "SEEKING" if playback.seeking else motion
    time = clock_time(utc(playback.position_s), "%Y-%m-%d %H:%M:%S")
    x = banner.text(1, 0, f"REPLAY, NOT LIVE  {time}  {motion} ×{playback.speed:g}", Ink.GROUND, bold=True)
    track = banner.part(max(x + 1, 52), width=area.width - max(x + 1, 52) - 1)
    length_s = max(playback.end_s - playback.start_s, 1e-9)
    for column in range(track.width):
        unix_s = playback.start_s + length_s * column / max(track.width - 1, 1)
        track.part(column, width=1).on_click(partial(playback.seek, unix_s))
    played = round((playback.position_s - playback.start_s) / length_s * (track.width - 1))
    track.text(0, 0, ("━" * played + "█").ljust(track.width, "·"), Ink.GROUND)
    x = area.button(1, 1, "space", "Play" if playback.paused else "Pause", partial(_pause, playback))
    for key, label, step_s in (("<", "-10 min", -600), (",", "-1 min", -60), (".", "+1 min", 60), (">", "+10", 600)):
        x = area.button(x, 1, key, label, partial(_step, playback, step_s))
    x = area.button(x, 1, "-", "Slow", partial(_change_speed, playback, faster=False))
    area.button(x, 1, "+", "Fast", partial(_change_speed, playback, faster=True))


def _pause(playback: Playback) -> None:
    playback.paused = not playback.paused


def _step(playback: Playback, step_s: float) -> None:
    playback.seek(min(max(playback.position_s + step_s, playback.start_s), playback.end_s))


def _change_speed(playback: Playback, faster: bool) -> None:
    if faster:
        playback.speed = min((speed for speed in _SPEEDS if speed > playback.speed), default=playback.speed)
    else:
        playback.speed = max((speed for speed in _SPEEDS if speed < playback.speed), default=playback.speed)
