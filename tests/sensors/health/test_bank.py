from sensors.health.bank import MOST_SOURCES_A_SENSOR, SensorBank
from sensors.reading import Reading, SensorPolicy


def used(bank, at_s, source, value=1.0, quantity="roll_deg"):
    reading = Reading(None, source, quantity, None, value)
    return bank.hear(at_s, reading) is not None and bank.admit(at_s, reading)


def test_two_sensors_are_never_merged_and_the_standby_takes_over():
    bank = SensorBank()
    assert [(used(bank, t, "a"), used(bank, t, "b")) for t in range(20)] == [(True, False)] * 20
    assert [used(bank, t, "b") for t in range(20, 28)] == [False] * 5 + [True] * 3
    assert bank.in_use("attitude").source == "b"


def test_the_preferred_sensor_takes_over_again_only_when_it_has_proved_itself():
    bank = SensorBank([SensorPolicy("attitude", "mru", priority=1)])
    for t in range(30):
        used(bank, t, "spare")
    assert [(used(bank, t, "mru/PSXN"), used(bank, t, "spare"))[0] for t in range(30, 42)] == [False] * 10 + [True] * 2


def test_speed_and_heading_may_come_from_different_instruments():
    bank = SensorBank([SensorPolicy("navigation", maximum=30, quantity="speed_kn")])
    assert used(bank, 0, "gps", 12, "speed_kn")
    assert used(bank, 0, "gyro", 270, "heading_deg")
    assert not used(bank, 1, "gps", 45, "speed_kn")
    assert {channel.source: channel.condition(1) for channel in bank} == {"gps": "out-of-range", "gyro": "good"}


def test_a_configured_sensor_that_never_reports_is_missed():
    (channel,) = SensorBank([SensorPolicy("tank/1", timeout_s=60)])
    assert (channel.condition(60), channel.condition(61)) == ("good", "stale")


def test_rate_counts_reports_not_quantities():
    bank = SensorBank()
    for step in range(300):
        used(bank, step / 10, "a"), used(bank, step / 10, "a", quantity="pitch_deg")
    assert round(bank.in_use("attitude").rate_hz, 1) == 10.0


def test_sources_without_end_are_not_all_kept():
    bank = SensorBank()
    for index in range(1000):
        used(bank, 0, str(index))
    assert len(list(bank)) == MOST_SOURCES_A_SENSOR
