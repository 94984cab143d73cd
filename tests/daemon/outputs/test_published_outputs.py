"""The horn, Signal K, the shore summary and Prometheus, from the running daemon."""

import asyncio
import json
import re
import urllib.error
import urllib.request

import pytest

from tests.daemon.service.aboard import watched
from tests.mosquitto import free_port

SAMPLE = re.compile(r'(keelwatch_[a-z_]+)\{(?:[a-z]+="(?:[^"\\\n]|\\.)*",?)+\} (-?[0-9.e+-]+)')


async def test_the_horn_sounds_until_the_alarm_is_answered_and_again_after_a_silence(tmp_path, mosquitto):
    settings = '[horn]\ntopic = "cmnd/horn/POWER"\non = "ON"\noff = "OFF"'
    async with watched(tmp_path, mosquitto.url, settings, gm_m=0.1) as (service, observer):
        await observer.first("cmnd/horn/POWER", "ON".__eq__)
        quiet = observer.next("cmnd/horn/POWER", "OFF".__eq__)
        await observer.command("silence")
        await quiet
        service.station.clock.skip(31)
        await observer.next("cmnd/horn/POWER", "ON".__eq__)
        quiet = observer.next("cmnd/horn/POWER")
        await observer.command("acknowledge", alarm="low-gm")
        assert await quiet == "OFF"


def low_gm_in_delta(delta):
    assert delta["context"] == "vessels.self"
    return {value["path"]: value["value"] for value in delta["updates"][0]["values"]}["notifications.stability.lowGm"]


@pytest.mark.parametrize(
    ("form", "topic", "value_of"),
    [("delta", "signalk/delta", low_gm_in_delta), ("paths", "vessels/self/notifications/stability/lowGm", lambda v: v)],
)
async def test_a_signal_k_notification_sounds_falls_quiet_and_is_cleared(tmp_path, mosquitto, form, topic, value_of):
    async with watched(tmp_path, mosquitto.url, f'[signalk_output]\nform = "{form}"', gm_m=0.1) as (service, observer):
        raised = value_of(await observer.first(topic))
        await observer.command("acknowledge", alarm="low-gm")
        await observer.first(topic, lambda content: value_of(content)["method"] == ["visual"])
        await observer.command("set-weight", name="cargo", mass_t=380, x_m=20, z_m=2)
        service.station.clock.skip(60)
        await observer.first(topic, lambda content: value_of(content) is None)
    assert (raised["state"], raised["method"]) == ("alarm", ["visual", "sound"])
    assert "0.10" in raised["message"]


async def test_the_summary_is_small_and_an_alarm_does_not_wait_for_its_interval(tmp_path, mosquitto, monkeypatch):
    monkeypatch.setattr("daemon.outputs.shore._LEAST_GAP_S", 0)
    async with watched(tmp_path, mosquitto.url, "[shore]\nsummary_interval_s = 3600", gm_m=0.1) as (_, observer):
        summary = await observer.first("summary", lambda summary: summary["alarms"])
    assert (summary["verdict"], summary["gm_m"], summary["top_alert"]["id"]) == ("unsafe", 0.1, "low-gm")
    assert len(json.dumps(summary, separators=",:")) < 500


async def test_metrics_are_in_prometheus_text_and_leave_out_what_is_not_known(tmp_path, mosquitto):
    def fetch(path):
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            f"http://127.0.0.1:{port}{path}"
        ) as page:
            return page.read().decode()

    port = free_port()
    async with watched(tmp_path, mosquitto.url, f"[metrics]\nlisten = {port}", gm_m=0.1) as (_, observer):
        await observer.publish('sensor/tank/a"b\\c', {"percent": 5})
        await observer.first("state", lambda state: state["sensors"])
        text = await asyncio.to_thread(fetch, "/metrics")
        with pytest.raises(urllib.error.HTTPError, match="404"):
            await asyncio.to_thread(fetch, "/")
    samples = dict(SAMPLE.fullmatch(line).groups() for line in text.splitlines() if not line.startswith("#"))
    assert float(samples["keelwatch_gm_metres"]) == pytest.approx(0.1, abs=1e-3)
    assert float(samples["keelwatch_displacement_tonnes"]) == 820
    assert float(samples["keelwatch_readings_total"]) == 1
    assert "keelwatch_roll_period_seconds" not in samples
    assert 'id="low-gm",priority="alarm",state="unacknowledged"} 1' in text
