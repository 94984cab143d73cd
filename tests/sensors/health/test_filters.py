import math
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sensors.health.smoothing import Smoother
from sensors.health.spikes import SpikeGate
from sensors.health.stillness import Stillness


def smoothed(signal, seconds, rate_hz=1.0):
    smoother, values = Smoother(0.0, signal(0.0), resolution=0.001, largest_scatter=1.0), []
    for step in range(1, round(seconds * rate_hz)):
        smoother.update(step / rate_hz, signal(step / rate_hz))
        values.append(smoother.value)
    return values


@given(st.floats(4, 12), st.floats(0, 6.3), st.sampled_from([1, 2, 10]))
def test_waves_are_taken_out(period_s, phase, rate_hz):
    values = smoothed(lambda t: 5 + 0.4 * math.sin(2 * math.pi * t / period_s + phase), 150, rate_hz)
    assert max(abs(value - 5) for value in values[-30 * rate_hz :]) < 0.01


def test_a_step_on_a_quiet_gauge_passes_at_once():
    assert smoothed(lambda t: 1.0 if t < 60 else 2.5, 61)[-1] == 2.5


def test_a_transfer_shows_through_sloshing_within_half_a_minute():
    rise = smoothed(lambda t: 0.002 * t + 0.1 * math.sin(t), 400)[-1]
    assert 0.002 * (400 - 30) < rise < 0.002 * 400


@pytest.mark.parametrize("rate_hz", [1, 10, 100])
def test_one_wild_sample_is_dropped(rate_hz):
    gate = SpikeGate()
    believed = [a for i, angle in enumerate([3, 3, 50, 3, 3]) for _, a in gate.admit(i / rate_hz, angle)]
    assert (believed, gate.dropped) == ([3, 3, 3, 3], 1)


@pytest.mark.parametrize("rate_hz", [1, 10, 100])
def test_a_knock_down_of_a_second_is_believed_whole(rate_hz):
    gate, angles = SpikeGate(), [3] * 5 + [50] * (rate_hz + 1)
    assert [a for i, angle in enumerate(angles) for _, a in gate.admit(i / rate_hz, angle)] == angles


def test_heavy_rolling_sampled_once_a_second_is_not_taken_for_spikes():
    gate, angles = SpikeGate(), [25 * math.sin(2 * math.pi * t / 7.3) for t in range(200)]
    believed = [a for t, angle in enumerate(angles) for _, a in gate.admit(t, angle)]
    assert believed[-150:] == angles[-150:]


@pytest.mark.parametrize(
    ("signal", "restless"),
    [
        (lambda t, r: r.gauss(1, 0.01), True),
        (lambda t, r: t * 0.01, False),
        (lambda t, r: r.choice([1.0, 1.01]), False),
    ],
)
def test_noise_is_told_from_a_transfer_and_from_a_flickering_digit(signal, restless):
    stillness, chance = Stillness(), random.Random(1)
    for t in range(100):
        stillness.update(t, signal(t, chance))
    assert stillness.was_restless is restless
