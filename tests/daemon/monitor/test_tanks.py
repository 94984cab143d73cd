import math
import random

import pytest

from sensors.reading import SensorPolicy
from tests.daemon.monitor.rig import BOTTOM_INERTIA_M4, DISPLACEMENT_T, Rig, waterline

BOTTOM, PORT, PEAK = ("tank_level_m", "bottom"), ("tank_level_m", "port"), ("tank_level_m", "peak")


def noisy(level_m, sigma_m=0.004, seed=1):
    chance = random.Random(seed)
    return lambda t: (level_m(t) if callable(level_m) else level_m) + chance.gauss(0, sigma_m)


def test_one_reading_moves_gm_at_once_by_the_closed_form():
    rig = Rig(gm_m=1.0)
    before = rig.run(2)
    rig.read(BOTTOM, 0.5)
    draught_m = 850 / 1.025 / 400
    kg_m = (before.loading.kg_m * 820 + 30 * 0.25) / 850
    expected_m = draught_m / 2 + 100 / (12 * draught_m) - kg_m - (BOTTOM_INERTIA_M4 + 2 * 80 / 12) / 850
    assert (before.gm_m, rig.monitor.state().gm_m) == pytest.approx((1.0, expected_m), abs=0.001)


@pytest.mark.parametrize(
    ("quantity", "value"),
    [("tank_ullage_m", 1.5), ("tank_percent", 25), ("tank_volume_m3", 10), ("tank_pressure_kpa", 0.5 * 9.81)],
)
def test_every_measure_gives_the_same_mass(quantity, value):
    rig = Rig()
    rig.read((quantity, "port"), value)
    assert (rig.tank("port").mass_t, rig.tank("port").basis) == (pytest.approx(10), "live")


def test_a_lost_gauge_keeps_its_contents_and_counts_as_slack():
    rig = Rig()
    full = rig.run(5, {BOTTOM: 1.0})
    lost = rig.run(40, {BOTTOM: None})
    assert (rig.tank("bottom").mass_t, rig.tank("bottom").basis, rig.sensor("tank/bottom").health) == (
        60,
        "stale",
        "stale",
    )
    assert full.gm_m - lost.gm_m == pytest.approx(BOTTOM_INERTIA_M4 / (DISPLACEMENT_T + 60), abs=0.001)
    assert (lost.gm_basis, lost.verdict, rig.alarms["sensor-lost"].subjects) == ("stale", "unknown", ["tank/bottom"])
    assert rig.run(10, {BOTTOM: 1.0}).gm_m == pytest.approx(full.gm_m)


def test_a_lost_bus_is_one_alert():
    rig = Rig()
    rig.run(5, {PORT: 1.0, BOTTOM: 0.0, PEAK: 0.0, "roll_deg": 0.0} | waterline(2.0))
    rig.sensors.clear()
    rig.run(60)
    assert [(event.id, event.state) for event in rig.events] == [("sensor-lost", "unacknowledged")]
    assert len(rig.alarms["sensor-lost"].subjects) == 8


def test_a_configured_gauge_that_never_reports_is_missed_and_its_tank_is_slack():
    rig = Rig(policies=[SensorPolicy("tank/bottom", timeout_s=10)])
    rig.run(5)
    assert (rig.sensor("tank/bottom").health, rig.sensor("tank/bottom").awaited, rig.alarms) == ("stale", True, {})
    assert rig.run(20).gm_m == pytest.approx(1.0 - BOTTOM_INERTIA_M4 / DISPLACEMENT_T, abs=0.001)
    assert "sensor-lost" in rig.alarms


@pytest.mark.parametrize(
    ("level_m", "mass_t", "health"),
    [(2.02, 40, "good"), (-0.02, 0, "good"), (2.6, 20, "out-of-range"), (-0.5, 20, "out-of-range")],
)
def test_a_level_beyond_the_tank_is_clamped_or_a_fault(level_m, mass_t, health):
    rig = Rig()
    rig.run(2, {PORT: 1.0})
    rig.run(5, {PORT: level_m})
    assert (rig.tank("port").mass_t, rig.tank("port").health) == (mass_t, health)
    assert ("sensor-lost" in rig.alarms) is (health != "good")


def test_a_gauge_for_a_tank_that_does_not_exist_is_reported():
    rig = Rig()
    rig.run(10, {("tank_level_m", "prot"): 1.0})
    assert "no such tank" in rig.alarms["sensor-suspect"].text


def test_noise_on_an_empty_tank_is_no_free_surface():
    rig = Rig()
    assert rig.run(120, {BOTTOM: noisy(0.0)}).gm_m == pytest.approx(1.0, abs=0.001)
    assert rig.tank("bottom").rate_t_h == 0


def test_a_transfer_shows_its_rate_through_sloshing_and_is_an_alert_only_at_sea_unannounced():
    def filling(**kwargs):
        rig = Rig()
        if kwargs.get("announced"):
            rig.send("expect-transfer", tanks=["peak"])
        rig.run(300, {PEAK: lambda t: 0.5 + t / 1000 + 0.05 * math.sin(t), "speed_kn": kwargs["speed_kn"]})
        return rig

    at_sea = filling(speed_kn=10)
    assert at_sea.tank("peak").rate_t_h == pytest.approx(16 * 3.6, rel=0.1)
    assert "peak tank rising" in at_sea.alarms["tank-change"].text
    assert "tank-change" not in filling(speed_kn=0).alarms | filling(speed_kn=10, announced=True).alarms


def test_water_rising_in_a_void_is_an_alarm_in_harbour_too():
    rig = Rig()
    rig.run(240, {("tank_level_m", "void"): lambda t: t / 800})
    assert (rig.alarms["high-level"].priority, rig.alarms["tank-change"].subjects) == ("alarm", ["void"])


def test_a_sounding_stands_in_for_a_dead_gauge():
    rig = Rig()
    rig.run(2, {PORT: 1.0})
    rig.run(40, {PORT: None})
    assert rig.send("set-sounding", tank="port", ullage_m=0.9).ok
    rig.run(10)
    assert (rig.tank("port").mass_t, rig.tank("port").basis) == (pytest.approx(22, abs=0.01), "manual")
    assert "sensor-lost" not in rig.alarms


def test_a_forgotten_sounding_does_not_hide_a_working_gauge():
    rig = Rig()
    rig.run(5, {BOTTOM: 1.0})
    rig.send("set-sounding", tank="bottom", percent=100)
    rig.run(20, {BOTTOM: 0.5})
    assert rig.tank("bottom").basis == "stale"
    assert "since the tank was sounded" in rig.alarms["sensor-suspect"].text


def test_a_shelved_gauge_is_quiet_until_its_time_is_up():
    rig = Rig()
    rig.run(2, {PORT: 1.0})
    rig.send("shelve", sensor="tank/port", minutes=2)
    rig.run(100, {PORT: None})
    assert (rig.alarms, rig.tank("port").basis, rig.events[0].id) == ({}, "stale", "shelve")
    rig.run(30)
    assert "sensor-lost" in rig.alarms


def test_a_noisy_gauge_that_freezes_while_another_tank_is_pumped_is_suspect():
    rig = Rig()
    rig.run(60, {PORT: noisy(1.0), ("tank_level_m", "starboard"): noisy(lambda t: 1 + max(t - 60, 0) / 1000)})
    rig.run(90, {PORT: 1.0})
    assert (rig.tank("port").health, rig.tank("port").basis, rig.tank("starboard").health) == (
        "suspect",
        "stale",
        "good",
    )


def test_a_quiet_gauge_is_suspect_only_when_the_draughts_show_mass_in_its_tank():
    rig = Rig()
    rig.run(120, {PORT: 1.0, PEAK: 0.0, BOTTOM: 0.0} | waterline(2.0))
    assert rig.alarms == {}
    trim_m = 20 * 18 / (840 * (40**2 / 12 / 2.05 - 3.1)) * 40
    rig.run(60, waterline(840 / 410, trim_m))
    assert rig.alarms["sensor-suspect"].subjects == ["tank/peak"]


def test_a_slack_stage_ahead_is_foreseen_and_the_tank_named():
    rig = Rig(gm_m=0.36)
    rig.run(30, {BOTTOM: 1.0})
    state = rig.run(40, {BOTTOM: lambda t: 1 - (t - 30) / 4000})
    assert state.gm_m > 0.3
    assert rig.alarms["gm-falling"].subjects == ["bottom"]
    rig.run(900)
    assert "bottom tank" in rig.alarms["low-gm"].advice


def test_gm_does_not_flicker_with_noise_on_an_empty_tank_or_at_98_percent():
    for level_m, steady_after_s in ((0.0, 0), (0.98, 30)):
        rig = Rig()
        rig.run(steady_after_s, {BOTTOM: noisy(level_m)})
        gms_m = [rig.run(1).gm_m for _ in range(90)]
        assert max(gms_m) - min(gms_m) < 0.01


def test_a_full_tank_whose_gauge_dips_and_creeps_back_is_not_filling():
    rig = Rig()
    rig.run(60, {BOTTOM: 1.0})
    rig.run(1, {BOTTOM: lambda t: min(0.992 + (t - 60) * 1e-4, 1.0)})
    assert {rig.run(5) and rig.tank("bottom").rate_t_h for _ in range(16)} == {0}
