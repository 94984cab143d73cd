"""Each form, by keyboard and by mouse, through to the monitor."""

import pytest
from textual import events

from tests.daemon.monitor.rig import Rig
from tests.tui.dashboard.bridge import bridge


@pytest.fixture
def rig():
    rig = Rig(1.0)
    rig.run(3, {("tank_percent", "port"): 50, "roll_deg": 0.0})
    return rig


def particulars(command):
    return {"command": command.command} | command.model_dump(exclude={"id", "time", "by"}, exclude_none=True)


async def test_a_sounding_is_read_back_and_sent_only_when_confirmed(rig):
    async with bridge(rig.monitor) as display:
        await display.press("3", "down", "e", *"1,5", "enter", "enter", "enter", "enter")
        assert "Enter level 1.5 m for starboard tank?" in display.words
        assert not display.sent
        await display.press("y")
        # 10 × 2 × 1.5 m of fresh water.
        assert display.line_with("►starboard tank").split()[-5:-3] == ["75", "30.0"]
        assert rig.tank("starboard").basis == "manual"
        await display.press("c", "y")
        assert rig.tank("starboard").basis != "manual"


async def test_a_sounding_can_be_entered_by_touch_alone(rig):
    async with bridge(rig.monitor) as display:
        for label in ("Tanks", "peak tank", "Sounding", " 2 ", " 5 ", " 5 ", "erase"):
            await display.click(label, within="erase" if label.strip().isdigit() else "")
        for label in ("►  │", "►  │", "OK", "Confirm"):
            await display.click(label)
        assert rig.tank("peak").percent == pytest.approx(25)


async def test_a_refused_sounding_comes_back_as_it_was_typed(rig):
    async with bridge(rig.monitor) as display:
        await display.press("3", "e", *"7.25", "enter", "enter", "enter", "y")
        assert "Refused" in display.text
        assert "Reading 7.25" in display.words
        assert rig.tank("port").basis == "live"


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [("", "fill this in"), ("12t5", "not a number"), ("nan", "not a number"), ("-4", "Mass: should be")],
)
async def test_a_bad_mass_keeps_the_form_open(rig, typed, complaint):
    async with bridge(rig.monitor) as display:
        await display.press("3", "w", "e", "ctrl+u", *typed, *["enter"] * 4)
        assert complaint in display.words
        await display.press("escape")
        assert not display.sent


@pytest.mark.parametrize("name", ["[red]x", "[/] <b>{a}", "木材 Ålesund"])
async def test_a_weight_is_declared_changed_and_removed_under_the_name_typed(rig, name):
    async with bridge(rig.monitor) as display:
        await display.press("3", "w", "n", *name, "tab", *"10", "tab", *"20", "tab", "tab", "6", "enter")
        assert f"Declare {name}: 10 t, 20 m forward" in display.words
        await display.press("y")
        assert rig.monitor.state().loading.displacement_t == pytest.approx(830)
        display.wait(6)
        display.publish()
        await display.press("down", "e", *"15", *["enter"] * 4, "y")
        assert f"►{name}" in display.line_with("15.0")
        assert name in "".join(display.app.screen.query_one("*").render_line(y).text for y in range(24))
        await display.press("d", "y")
        assert [weight.name for weight in rig.monitor.state().weights] == ["cargo"]


async def test_a_weight_outside_the_ship_is_pointed_out(rig):
    async with bridge(rig.monitor) as display:
        await display.press("3", "w", "e", "tab", "tab", "9", "enter", "enter")
        assert "THIS IS OUTSIDE THE SHIP" in display.words
        await display.click("Go back")
        assert "Change cargo" in display.text


ENTRIES = {
    "mode": ("m h right enter", {"command": "set-mode", "mode": "harbour"}),
    "density": ("m w 1 . 0 1 enter", {"command": "set-water-density", "density_t_m3": 1.01}),
    "shift": ("m i 2 enter 4 enter enter", {"command": "shift-weight", "mass_t": 2, "distance_m": -4}),
    "calibrate": ("4 c 1 enter enter 8 enter", {"command": "calibrate", "gm_m": 1, "period_s": 8}),
    "undo calibration": ("m u", {"command": "clear-calibration"}),
    "stabilisers": ("m f", {"command": "set-stabilisers", "on": True}),
    "dismiss": ("m d i c e enter", {"command": "dismiss-loss", "reason": "ice"}),
    "voyage": ("m n V 7 enter", {"command": "start-voyage", "name": "V7"}),
    "transfer": ("3 t 3 0 enter enter", {"command": "expect-transfer", "minutes": 30, "tanks": ["port"]}),
    "shelve": ("7 e 2 enter", {"command": "shelve", "sensor": "tank/port", "minutes": 120}),
    "take back": ("7 u", {"command": "shelve", "sensor": "tank/port", "minutes": 0}),
}


@pytest.mark.parametrize("by_mouse", [False, True])
async def test_every_other_entry_reaches_the_monitor(rig, by_mouse):
    async with bridge(rig.monitor) as display:
        for count, (keys, expected) in enumerate(ENTRIES.values(), 1):
            *typed, last = keys.split()
            await display.press(*typed)
            await (display.click("OK") if by_mouse and last == "enter" else display.press(last))
            await (display.click("Confirm") if by_mouse else display.press("y"))
            assert (len(display.sent), particulars(display.sent[-1])) == (count, expected)
            assert display.desk.remark.ok


async def test_a_silent_sensor_can_be_forgotten_and_the_peaks_reset(rig):
    rig.run(60, {("tank_percent", "port"): None})
    async with bridge(rig.monitor) as display:
        for label in ("Sensors", "Forget", "Confirm", "Menu", "Reset the roll peaks"):
            await display.click(label)
        assert [command.command for command in display.sent] == ["forget-sensor", "reset-peaks"]
        assert "1 of 1 sensors good" in display.text


async def test_pasted_text_goes_into_a_form_and_is_never_taken_as_keys(rig):
    async with bridge(rig.monitor) as display:
        display.app.post_message(events.Paste("3q"))
        await display.press("m", "n")
        display.app.post_message(events.Paste("Oban\nto Tiree\n"))
        await display.press("end", "end", "enter", "y")
        assert display.sent[0].name == "Oban to Tiree"


async def test_a_read_only_display_offers_no_entry(rig):
    async with bridge(rig.monitor, read_only=True) as display:
        await display.press("3", "e", "4", "r", "m")
        assert "read-only" in display.lines[0]
        assert "Calibrate" not in display.text
        assert not display.sent


async def test_an_unanswered_command_is_not_taken_as_done(rig):
    async with bridge(rig.monitor, answer=lambda command: None) as display:
        await display.press("4", "r")
        display.now += 16
        display.publish()
        assert "No reply from the monitor" in display.text


async def test_nothing_is_sent_while_the_monitor_is_not_heard(rig):
    async with bridge(rig.monitor) as display:
        await display.press("m", "f")
        display.wait(5)
        await display.press("y")
        assert "Nothing was sent" in display.text
        assert not display.sent
