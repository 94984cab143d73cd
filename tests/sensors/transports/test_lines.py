from hypothesis import given
from hypothesis import strategies as st

from sensors.transports.lines import LineSplitter


@given(st.lists(st.text("ab", min_size=1, max_size=20)), st.sampled_from(["\r", "\n", "\r\n"]), st.integers(1, 30))
def test_lines_are_the_same_wherever_the_stream_is_cut_and_a_long_one_costs_only_itself(lines, end, size):
    stream, splitter = "".join(line + end for line in lines).encode(), LineSplitter(10)
    found = [line for start in range(0, len(stream), size) for line in splitter.feed(stream[start : start + size])]
    assert found == [line[:11] for line in lines]
