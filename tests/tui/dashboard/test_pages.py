"""What each screen says of a box barge whose figures have closed forms."""

import math

import pytest

from daemon.messages.measurements import Trend
from daemon.messages.state import Power
from daemon.monitor.monitor import Monitor
from daemon.vessel.condition import load_condition
from daemon.vessel.load import load_vessel
from tests.daemon.monitor.rig import UNIX_S, Rig, boat, waterline
from tests.tui.dashboard.bridge import bridge
from tui.dashboard.drawing.glyphs import CONSOLE_GLYPHS
from tui.dashboard.drawing.palettes import Ink

ROLLING = {"roll_deg": lambda at_s: 6 * math.sin(2 * math.pi * at_s / 8)}
HEADINGS = {
    "1": "Calculated and measured",
    "2": "Criteria",
    "3": "5 tanks",
    "4": "Spectrum",
    "5": "GM, m",
    "6": "Standing alerts",
    "7": "sensors good",
}


@pytest.fixture(scope="module")
def rolling():
    rig = Rig(1.0)
    rig.run(30, ROLLING | {("tank_percent", "port"): 50, ("tank_percent", "starboard"): 50})
    rig.rolls_as(1.0)
    return rig.monitor


@pytest.mark.parametrize(("size", "term"), [((80, 24), "xterm"), ((100, 30), "linux"), ((200, 50), "xterm")])
async def test_every_screen_opens_by_key_and_by_click(rolling, size, term):
    async with bridge(rolling, size, term=term) as display:
        for key, heading in HEADINGS.items():
            await display.press(key)
            assert heading in display.text
            assert "GM 1.00 m SAFE" in display.lines[0]
            assert term != "linux" or set(display.text) - {"\n"} <= CONSOLE_GLYPHS
            assert display.text.count("?") == 1
        for tab, key in (("2 Stability", "2"), ("4 Motion", "4"), ("1 Overview", "1")):
            await display.click(tab)
            assert HEADINGS[key] in display.text
        await display.press("right", "right", "left")
        assert HEADINGS["2"] in display.text


async def test_no_size_of_window_breaks_a_screen(rolling):
    async with bridge(rolling) as display:
        for size in ((1, 1), (30, 8), (60, 16), (171, 26), (90, 70)):
            await display.pilot.resize_terminal(*size)
            for key in [*HEADINGS, "?", "escape", "m", "escape"]:
                await display.press(key)
                assert "FAULT" not in display.text
                assert (len(display.lines[0]), len(display.lines)) == size


async def test_the_overview_says_trim_and_heel_in_words():
    rig = Rig(1.0)
    rig.run(60, waterline(2.0, trim_m=-0.4, heel_deg=3) | {"roll_deg": 3.0})
    async with bridge(rig.monitor) as display:
        assert "3.0° to starboard 2.20 m 0.40 m by the stern 1.80 m" in display.words
        assert "gauged" in display.line_with("Draughts")


async def test_a_measured_loss_governs_and_both_views_are_shown():
    rig = Rig(1.0)
    rig.run(10, ROLLING)
    rig.rolls_as(0.5, fits=12)
    async with bridge(rig.monitor, (100, 30)) as display:
        assert "GM from rolling" in display.text
        assert "1.00 m" in display.line_with("Calculated ━")
        assert "0.50 m (" in display.line_with("Rolling ")
        await display.press("2")
        assert "follows the measured GM" in display.text


async def test_a_gm_just_under_the_limit_is_not_rounded_up_to_it():
    async with bridge(Rig(0.298).monitor) as display:
        assert "GM 0.29 m UNSAFE" in display.lines[0]
        assert display.inks_of("UNSAFE")[0] == Ink.ALARM
        await display.press("2")
        assert "FAILS" in display.lines[display.lines.index(display.line_with("Margin")) + 1]


async def test_a_falling_gm_is_said_with_its_rate():
    monitor, trend = Rig(1.0).monitor, Trend(gm_rate_m_h=-1.2, minutes_to_limit=33)
    async with bridge(monitor, heard=False) as display:
        display.show(monitor.state().model_copy(update={"trend": trend}))
        assert "FALLING 1.20 m/h, limit in 33 min" in display.text


async def test_a_slack_tank_shows_its_share_of_the_free_surface_loss(rolling):
    async with bridge(rolling) as display:
        await display.press("3")
        # 10 × 2³ / 12 m⁴ over 820 t.
        assert display.line_with("port tank").split()[-5:] == ["50", "20.0", "·", "0.008", "live"]
        assert "assumed" in display.line_with("peak tank")


async def test_a_lost_gauge_looks_stale_without_colour():
    rig = Rig(1.0)
    rig.run(5, {("tank_percent", "port"): 50})
    rig.run(60, {("tank_percent", "port"): None})
    async with bridge(rig.monitor) as display:
        assert "GM calculated · STALE" in display.text
        assert "▒▒" in display.lines[6]
        assert "IN DOUBT" in display.lines[0]
        await display.press("3")
        assert all(sign in display.lines[5] for sign in ("port tank", "▒", "STALE"))


async def test_motion_gives_amplitude_period_and_peaks_and_drops_an_old_trace(rolling):
    async with bridge(rolling, (200, 50)) as display:
        await display.press("4")
        for fact in ("Amplitude 6.0°", "Period 8.0 s", "Peaks P 6.0° S 6.0°"):
            assert fact in display.words
        assert "2 min ago" in display.text
        display.now += 10
        rolling.advance(rolling.state().uptime_s + 0.1)
        display.show(rolling.state())
        assert "2 min ago" not in display.text


async def test_trends_are_filled_on_opening_and_change_span_and_subject(rolling):
    async with bridge(rolling) as display:
        await display.press("5")
        assert all(label in display.text for label in ("GM 1.00", "limit 0.30", "-60 min"))
        await display.click("10 min")
        assert "-10 min" in display.text
        await display.press("n")
        assert "Displacement, t" in display.text
        await display.click("Roll")
        assert "Roll amplitude" in display.text
        assert "Power" not in display.text


async def test_power_is_a_trend_where_the_vessel_has_it(rolling):
    power = Power(expected_power_kw=400, measured_power_kw=460, added_resistance_percent=15, steady=True)
    trends = rolling.trends()
    trends.hour.values.update(
        added_resistance_percent=[14, 15], expected_power_kw=[400] * 2, measured_power_kw=[460] * 2
    )
    async with bridge(rolling, heard=False) as display:
        display.show(rolling.state().model_copy(update={"power": power}), trends=trends)
        await display.press("5")
        await display.click("Power")
        assert all(text in display.words for text in ("expected 400", "measured 460", "Added +15 %"))


@pytest.mark.parametrize("size", [(80, 24), (200, 50)])
async def test_a_boat_with_only_a_roll_sensor_leaves_out_what_she_cannot_know(size):
    rig = Rig(vessel=boat(), loading=None)
    async with bridge(rig.monitor, size) as display:
        assert "GM -- UNKNOWN" in display.lines[0]
        assert "No roll sensor has reported" in display.text
        rig.run(10, ROLLING)
        rig.rolls_as(0.7)
        display.publish()
        assert "GM 0.70 m" in display.lines[0]
        for key in "1234567m":
            await display.press(key)
            for unknowable in ("Stability", "Tanks", "Draught", "Calculated", "GZ", "Displacement", "density", "FAULT"):
                assert unknowable not in display.text


async def test_the_last_of_sofias_52_tanks_can_be_reached(shared):
    vessel = load_vessel(shared / "vessels/sofia")
    loading = load_condition(vessel.folder / "conditions/heavy-arrival.toml", vessel)
    last = list(vessel.ship.tanks)[-1]
    async with bridge(Monitor(vessel, loading, unix_s=UNIX_S)) as display:
        await display.press("3")
        assert "52 tanks" in display.text
        assert f"{last} " not in display.text
        for _ in range(4):
            await display.click("▼")
        assert f"►{last} " in display.text


async def test_help_and_palettes(rolling):
    async with bridge(rolling) as display:
        grounds = set()
        for _ in range(3):
            grounds.add(display.app.screen.get_style_at(0, 3).bgcolor.get_truecolor())
            await display.press("p")
        night, dusk, day = sorted(map(sum, grounds))
        assert night == 0 < dusk < 100 < 700 < day
        await display.press("?")
        assert "Acknowledge the top alert" in display.text
        assert "9 times in 10" in display.text
        await display.click("Signs")
        assert "Signs" not in display.text
