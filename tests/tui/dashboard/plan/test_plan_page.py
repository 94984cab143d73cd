import math

import pytest

from daemon.messages.commands import Calibrate, Plan
from daemon.planning.tools import TOOLS
from tests.daemon.monitor.rig import Rig
from tests.daemon.planning.officer import answering
from tests.tui.dashboard.bridge import bridge
from tui.planning.fields import questions

BANNER = "PLAN - NOT THE LIVE SHIP"


@pytest.fixture
async def screen():
    rig = Rig(1.0)
    async with bridge(rig.monitor, answer=answering(rig)) as watched:
        watched.rig = rig
        assert BANNER not in watched.text
        await watched.press("8")
        yield watched


async def fill_in(screen, model, **values):
    for question in questions(model):
        await screen.type(str(values.get(question.name, "")))
        await screen.press("enter")


async def test_a_change_is_tried_beside_the_live_figure_undone_and_marked_when_she_moves_on(screen):
    await screen.press("w", "n", "l")
    await fill_in(screen, TOOLS["what-if"].entry_kinds["load"], mass_t=82, x_m=20, z_m=9)
    # At 2.2 m, KM is 1.1 + 100/26.4 and KG is (820·4.150 + 82·9)/902; the wings take 0.015 m.
    after_m = 1.1 + 100 / 26.4 - (820 * (1 + 100 / 24 - 1 - 0.01626) + 82 * 9) / 902 - 0.0148
    assert screen.line_with("▒ GM  ").split()[2:6] == ["1.00", "m", f"{after_m:.2f}", "m"]
    assert "DANGER" in screen.text
    assert BANNER in screen.text
    assert "GM 1.00 m" in screen.lines[0]
    assert all(isinstance(command, Plan) for command in screen.sent)

    screen.rig.send("set-sounding", tank="bottom", percent=50)
    screen.publish()
    assert "OUT OF DATE" in screen.text
    await screen.press("u")
    assert "OUT OF DATE" not in screen.text
    assert "Nothing is changed yet" in screen.text


async def test_a_refused_entry_comes_back_in_its_form_and_is_not_kept(screen):
    await screen.press("w", "n", "l")
    await fill_in(screen, TOOLS["what-if"].entry_kinds["load"], mass_t=5, x_m=20, z_m=-3)
    assert "below the baseline" in screen.words
    await screen.press("escape", "r")
    assert screen.sent[-1].arguments == {"entries": []}


async def test_a_calibration_is_sent_only_when_it_is_confirmed(screen):
    await screen.press("r", "e")
    await fill_in(screen, TOOLS["roll-test"].arguments, gm_m=1)
    for seconds in (42, 42.2, 41.8):
        assert "Calibrate" not in screen.text
        await screen.press("n")
        await fill_in(screen, TOOLS["roll-test"].entry_kinds["run"], duration_s=seconds)
    await screen.press("c", "enter", "n")
    assert not any(isinstance(command, Calibrate) for command in screen.sent)
    await screen.press("c", "y")
    assert screen.rig.monitor.state().roll.radius_m == pytest.approx(8.4 * math.sqrt(9.81) / (2 * math.pi), abs=0.001)


async def test_the_polar_picture_is_whole_at_80_by_24(screen):
    await screen.press("y")
    sea = {"wave_period_s": 8, "wave_height_m": 2, "wave_from_deg": 0, "roll_period_s": 8}
    await fill_in(screen, TOOLS["heavy-weather"].arguments, **sea, heading_deg=90, speed_kn=9)
    assert "risks synchronous roll" in screen.words
    assert all(text in screen.text for text in ("180", "270", "090", "@  she is here", "·  clear"))
    assert "@" in screen.line_with("270").split("090")[0]


async def test_every_tool_opens_and_every_form_fits(screen):
    for tool in TOOLS.values():
        await screen.press(tool.key)
        if not screen.desk.dialog and questions(tool.arguments):
            await screen.press("e")
        assert all(question.label in screen.text for question in questions(tool.arguments))
        assert "FAULT" not in screen.text
        await screen.press("escape", "escape")
        assert "Choose a tool" in screen.text
