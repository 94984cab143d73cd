import math

import pytest

from sensors.reading import Reading
from sensors.sources.zeroing import find_zeros
from tests.sensors.peers import sensor_toml, settings_from, source_toml

BUS = source_toml("nmea2000", "can://can0")


def rolls(values, source="it/27"):
    return [Reading(None, source, "roll_deg", None, value) for value in values]


def test_the_offset_makes_it_read_her_true_heel_through_a_slight_swell_and_a_wild_sample():
    samples = [4 + 0.5 * math.sin(step * math.tau / 10) for step in range(100)]
    (zero,) = find_zeros(rolls([*samples, 50]), settings_from(BUS), heel_deg=-1)
    assert (zero.sensor.offset, zero.refusal) == (pytest.approx(-5, abs=0.02), None)
    assert (zero.sensor.source, zero.sensor.device, zero.replaces) == ("it", None, None)


def test_two_sensors_under_one_table_each_get_their_own_and_keep_its_sign():
    settings = settings_from(BUS + sensor_toml("roll_deg", "sign = -1; offset = 1"))
    zeros = find_zeros(rolls([3] * 20) + rolls([-4] * 20, "it/52"), settings, 0)
    assert [(z.sensor.device, z.sensor.sign, z.sensor.offset) for z in zeros] == [("27", -1, -2), ("52", -1, 5)]


@pytest.mark.parametrize(
    ("readings", "words"),
    [
        (rolls([1] * 5), "too few"),
        (rolls([3, -3] * 20), "rolling"),
        (rolls([step / 40 for step in range(40)]), "heel changed"),
        (rolls([90] * 20), "mounting"),
        ([*rolls([1] * 20), Reading(None, "gps", "speed_kn", None, 9)], "alongside"),
    ],
)
def test_a_zero_that_might_hide_a_list_is_refused(readings, words):
    (zero,) = find_zeros(readings, settings_from(BUS), 0)
    assert words in zero.refusal
