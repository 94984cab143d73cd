from dataclasses import dataclass

import pytest

from tests.daemon.monitor.rig import Rig
from tests.tui.dashboard.bridge import bridge


@dataclass
class Controls:
    paused: bool = False
    seeking: bool = False
    speed: float = 1
    start_s: float = 0
    end_s: float = 7200
    position_s: float = 3600

    def seek(self, unix_s):
        self.position_s = unix_s


async def test_a_replay_is_marked_and_neither_sounds_nor_commands():
    rig = Rig(0.2)
    rig.run(10)
    async with bridge(rig.monitor, playback=Controls()) as display:
        display.wait(8)
        await display.press("a", "3", "e")
        assert "REPLAY, NOT LIVE  1970-01-01 01:00:00" in display.text
        assert "LOW GM" in display.text
        assert "NO DATA" not in display.text
        assert not display.beeps
        assert not display.sent


async def test_old_figures_do_not_stand_under_a_new_time():
    async with bridge(Rig(1.0).monitor, playback=Controls(seeking=True)) as display:
        assert "SEEKING" in display.text
        assert "SAFE" not in display.text


async def test_pause_speed_and_seek():
    controls = Controls()
    async with bridge(Rig(1.0).monitor, playback=controls) as display:
        await display.press(" ", "+", "+", "-", ">", ",")
        assert controls == Controls(paused=True, speed=2, position_s=3600 + 600 - 60)
        assert "PAUSED ×2" in display.text
        await display.click("━", within="REPLAY")
        assert controls.position_s == pytest.approx(0)
        await display.press("<")
        await display.click("Play")
        assert controls == Controls(speed=2, position_s=0)
