import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sensors.text.numbers import parse_number


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1,25", 1.25),
        ("−0.5", -0.5),
        ("1 234,5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1'234'567", 1234567),
        ("１２.５", 12.5),
        (".5", 0.5),
        ("1,5E+03", 1500),
    ],
)
def test_numbers_as_people_write_them(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1.2.3", "1_000", "10²", "1½", "3-", "12 34", "0x10", "-"])
def test_what_is_no_number_never_becomes_one(text):
    assert parse_number(text) is None


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(".,"))
def test_every_float_reads_back_with_either_mark(number, mark):
    assert parse_number(repr(number).replace(".", mark)) == number


@given(st.text("0123456789.,-+eE '−²", max_size=12) | st.text(max_size=8))
def test_any_text_is_a_finite_number_or_nothing(text):
    assert math.isfinite(parse_number(text) or 0.0)
