import time

from daemon.messages.alarms import Alarms
from daemon.messages.base import utc
from daemon.messages.summary import Summary, TopAlert
from tests.daemon.monitor.rig import Rig
from tests.tui.dashboard.bridge import bridge


def summary(name, verdict="safe", gm_m=1.0, age_s=0.0):
    unknown = dict.fromkeys(("heel_deg", "latitude_deg", "longitude_deg", "top_alert"))
    counts = dict.fromkeys(("alarms", "warnings", "cautions", "last_event"), 0)
    figures = {"gm_m": gm_m, "gm_source": "calculated", "gm_basis": "live", "gm_required_m": 0.3}
    return Summary(
        time=utc(time.time() - age_s), interval_s=60, name=name, verdict=verdict, **unknown | counts | figures
    )


async def test_vessels_are_listed_worst_first_with_the_age_of_their_data():
    fleet = [
        summary("Alpha"),
        summary("Bravo", "marginal", 0.35),
        summary("Charlie", age_s=3 * 3600),
        summary("[red]x", "unsafe", 0.1),
    ]
    async with bridge(None, heard=False, fleet=True) as display:
        for number, each in enumerate(fleet):
            display.show(summary=each, vessel_id=str(number), retained=True)
        assert [line[2:].split()[0] for line in display.lines[5:9]] == ["[red]x", "Charlie", "Bravo", "Alpha"]
        assert "Charlie was safe 1.00 0.30 3 h OVERDUE" in display.words
        display.wait(10)
        assert not display.beeps


async def test_a_summary_dated_in_the_future_is_not_taken_as_new():
    async with bridge(None, heard=False, fleet=True) as display:
        display.show(summary=summary("Alpha", age_s=-86_400), retained=True)
        assert "was safe" in display.line_with("UNDATED")


async def test_any_vessel_can_be_opened_and_left():
    async with bridge(Rig(1.0, unix_s=time.time()).monitor, fleet=True) as display:
        display.show(summary=summary("Alpha", "marginal", 0.35), vessel_id="alpha")
        await display.click("Alpha")
        await display.press("enter")
        assert "Alpha: summary of" in display.text
        assert "GM calculated 0.35 m" in display.words
        await display.press("v")
        await display.click("Barge")
        await display.click("Open")
        assert "GM 1.00 m SAFE" in display.lines[0]


async def test_an_old_list_of_alerts_does_not_hide_the_summarys_alarm():
    alarm = TopAlert(id="low-gm", priority="alarm", state="unacknowledged", title="LOW GM")
    async with bridge(None, heard=False, fleet=True) as display:
        news = summary("Alpha", "unsafe", 0.1).model_copy(update={"top_alert": alarm, "alarms": 1})
        display.show(summary=news, alarms=Alarms(alarms=[]), retained=True)
        await display.press("enter")
        assert "ALARM LOW GM" in display.text
        assert "No alerts" not in display.text


async def test_a_state_held_up_on_the_link_is_not_live_ashore():
    async with bridge(Rig(1.0, unix_s=time.time() - 7200).monitor, fleet=True) as display:
        assert "2 h DELAYED" in display.words
        await display.press("enter")
        assert "NOT LIVE" in display.lines[0]
        assert "SAFE" not in display.text


async def test_a_lost_broker_sounds_ashore():
    async with bridge(None, heard=False, fleet=True) as display:
        display.show(summary=summary("Alpha"))
        display.desk.link("No connection")
        display.wait(4.75)
        assert "NO DATA" in display.text
        assert display.beeps
