import math
import struct
import zlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from daemon.messages.commands import SetWeight
from daemon.monitor.inputs import ClockStep, Note, RollFitted, SystemFault
from daemon.record.formats.blocks import pack, unpack
from physics.roll.result import PeriodEstimate, Refusal, refused
from sensors.reading import Reading, Rejection

any_float = st.floats() | st.integers(-(10**12), 10**12).map(lambda count: count / 1e6)
names = st.sampled_from(["a", "b", '"\n\\', "tartály"]) | st.text(max_size=5)
readings = st.builds(Reading, st.none() | any_float, names, st.just("roll_deg"), st.none() | names, any_float)
rare = st.sampled_from(
    [
        ClockStep(12.5),
        SystemFault("record", None),
        Note("note", "two\nlines", {"list": [1, None, {"deep": 0.1}]}),
        SetWeight(id="1", name="Deck cargo", mass_t=12.25, x_m=3, z_m=4, time="2026-03-14T08:00:00Z"),
        RollFitted(refused(Refusal.FORCED)),
        RollFitted(PeriodEstimate(True, period_s=1 / 3, method="resonance", spectrum_density=(0.1, 1.0))),
    ]
)
inputs = readings | st.builds(Rejection, names, st.none() | names, st.text()) | rare


def bit_for_bit(entries):
    return [
        (at_ms, type(item), [struct.pack("d", each) if isinstance(each, float) else each for each in item])
        for at_ms, item in entries
    ]


@given(st.lists(st.tuples(st.integers(0, 2**42), inputs), min_size=1))
def test_any_inputs_come_back_bit_for_bit_and_in_order(entries):
    assert bit_for_bit(unpack(pack(entries))) == bit_for_bit(entries)


@given(st.lists(any_float, min_size=1))
def test_any_run_of_one_instrument_comes_back_bit_for_bit(values):
    entries = [(index, Reading(value, "mqtt", "roll_deg", None, value)) for index, value in enumerate(values)]
    assert bit_for_bit(unpack(pack(entries))) == bit_for_bit(entries)


def test_the_extremes_of_floating_point_side_by_side():
    values = [0.0, -0.0, 1.7e308, -1.7e308, 5e-324, math.inf, math.nan, 3.999999e9, -3.999999e9]
    entries = [(0, Reading(None, "mqtt", "roll_deg", None, value)) for value in values]
    assert bit_for_bit(unpack(pack(entries))) == bit_for_bit(entries)


def test_a_noisy_gauge_costs_little_more_than_its_entropy():
    levels_mm = np.random.default_rng(1).integers(2000, 2016, 10_000).tolist()
    entries = [(1000 * n, Reading(1.8e9 + n, "mqtt", "tank_level_m", "1", mm / 1000)) for n, mm in enumerate(levels_mm)]
    assert 8 * len(pack(entries)) / len(entries) < 1.5 * math.log2(16)


@given(st.data())
def test_a_damaged_block_is_refused_and_never_read_as_other_values(data):
    entries = [(index, Reading(None, "mqtt", "roll_deg", None, index / 8)) for index in range(50)]
    block = bytearray(pack(entries))
    with pytest.raises(zlib.error):
        unpack(block[: data.draw(st.integers(0, len(block) - 1))])
    block[data.draw(st.integers(0, len(block) - 1))] ^= data.draw(st.integers(1, 255))
    try:
        found = unpack(block)
    except zlib.error:
        return
    assert found == entries  # Deflate has a few spare bits.
