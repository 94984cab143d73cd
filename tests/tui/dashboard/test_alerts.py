"""The top alert, the bell, and the display's own alarm when it hears nothing."""

import json

import pytest

from tests.daemon.monitor.rig import Rig
from tests.tui.dashboard.bridge import bridge
from tui.dashboard.bell import Bell
from tui.dashboard.drawing.palettes import Ink


@pytest.fixture
def tender():
    rig = Rig(0.2)
    rig.run(10)
    return rig


def keep_watch(display, seconds):
    """The beeps heard meanwhile."""
    before = display.beeps
    for _ in range(seconds):
        display.publish()
        display.wait(1)
    return display.beeps - before


async def test_the_top_alert_is_in_sight_on_every_screen_and_over_every_form(tender):
    async with bridge(tender.monitor) as display:
        for key in [*"1234567?", "escape", "3", "e"]:
            await display.press(key)
            assert "ALARM  LOW GM" in display.lines[1]
            assert "0.20 m is under the required 0.30 m" in display.lines[2]


async def test_an_alarm_sounds_until_it_is_acknowledged_and_then_stays(tender):
    async with bridge(tender.monitor) as display:
        keep_watch(display, 2)
        assert display.beeps == 3
        await display.click("Acknowledge")
        assert tender.alarms["low-gm"].state == "acknowledged"
        assert keep_watch(display, 8) == 0
        assert "LOW GM (acknowledged)" in display.lines[1]


async def test_silence_works_from_inside_a_form(tender):
    async with bridge(tender.monitor) as display:
        await display.press("3", "e", "f9")
        assert tender.alarms["low-gm"].state == "silenced"
        assert "Manual sounding" in display.text


async def test_a_click_on_the_alert_opens_its_advice_and_history(tender):
    async with bridge(tender.monitor) as display:
        await display.click("LOW GM")
        assert tender.alarms["low-gm"].advice in display.words
        await display.press("k", "h")
        assert "acknowledged" in display.line_with("ALARM   ")
        assert "raised" in display.text


async def test_a_read_only_display_silences_only_itself(tender):
    async with bridge(tender.monitor, read_only=True) as display:
        await display.press("a", "s")
        assert keep_watch(display, 8) == 0
        assert not display.sent


def test_a_new_alarm_breaks_a_local_silence_and_a_warning_sounds_different():
    def beeps(bell, sound, causes, start_s):
        return sum(bell.rings(sound, causes, start_s + step / 4) for step in range(20))

    bell = Bell()
    assert beeps(bell, "alarm", {"low-gm"}, 0) == 3
    bell.silence(5)
    assert beeps(bell, "alarm", {"low-gm"}, 10) == 0
    assert beeps(bell, "alarm", {"low-gm", "loll"}, 15) == 3
    assert beeps(bell, "warning", {"list"}, 20) == 2


async def test_a_quiet_monitor_is_shown_and_sounded_within_five_seconds():
    async with bridge(Rig(1.0).monitor) as display:
        display.wait(3)
        assert "SAFE" in display.lines[0]
        display.wait(1.75)
        assert "NO DATA" in display.lines[1]
        assert "SAFE" not in display.text
        assert display.beeps == 3
        await display.press("a")
        display.wait(8)
        assert display.beeps == 3
        assert "When last heard" in display.text
        assert all(ink != Ink.GOOD for row in display.canvas.looks for ink, _, _ in row)
        display.publish()
        assert "SAFE" in display.lines[0]
        display.wait(4.75)
        assert display.beeps == 6


async def test_a_retained_state_is_never_live_even_when_sent_again_without_its_flag():
    monitor = Rig(1.0).monitor
    async with bridge(monitor, heard=False) as display:
        for retained in (True, False):
            display.show(monitor.state(), retained=retained)
            assert "NOT LIVE" in display.lines[0]
            assert "SAFE" not in display.text
        display.wait(4.75)
        assert "NO DATA" in display.text


async def test_the_same_state_over_and_over_is_no_sign_of_life():
    monitor = Rig(1.0).monitor
    async with bridge(monitor) as display:
        for _ in range(5):
            display.show(monitor.state())
            display.wait(1)
        assert "NO DATA" in display.text


async def test_a_last_will_is_shown_at_once():
    async with bridge(Rig(1.0).monitor) as display:
        display.show(status=b"offline")
        assert "The monitor has stopped" in display.text
        assert "SAFE" not in display.text


@pytest.mark.parametrize(
    ("payload", "cause"), [(b"\xff{", "cannot be read"), (json.dumps({"format": 99}).encode(), "newer format")]
)
async def test_what_cannot_be_read_never_passes_for_all_well(payload, cause):
    async with bridge(Rig(1.0).monitor) as display:
        display.show(alarms=payload)
        assert "ALERTS UNKNOWN" in display.text
        for _ in range(5):
            display.show(payload)
            display.wait(1)
        assert "NO DATA" in display.text
        assert cause in display.words


async def test_a_running_vessel_is_preferred_to_one_long_gone():
    monitor = Rig(1.0).monitor
    async with bridge(monitor, heard=False) as display:
        display.show(Rig(0.6).monitor.state(), vessel_id="sold", retained=True)
        display.publish()
        assert "GM 1.00 m" in display.lines[0]
