import math

from hypothesis import given
from hypothesis import strategies as st

from tui.cli.plot import Series, plot


def dotted_columns(row):
    return [column for column, character in enumerate(row) if "⠁" <= character <= "⣿"]


def test_a_peak_stands_level_with_its_value_and_above_its_place():
    rows = plot([Series([0, 30, 60], [0, 1, 0])]).splitlines()
    assert rows[0].startswith("1.0 ┤")
    assert rows[-1].index("30") + 1 in dotted_columns(rows[0])


def test_nothing_finite_draws_nothing():
    assert plot([Series([0, 1], [math.nan, math.inf])]) == ""


@given(st.lists(st.tuples(st.integers(-9000, 9000), st.integers(-9000, 9000)), min_size=1, max_size=6))
def test_any_points_fit_the_space(points):
    x, y = zip(*((x / 100, y / 1000) for x, y in points), strict=True)
    rows = plot([Series(x, y)], width=60, height=12).splitlines()
    assert len(rows) <= 14
    assert max(map(len, rows)) <= 62
    assert any(dotted_columns(row) for row in rows)
