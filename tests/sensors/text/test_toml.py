from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import Field

from sensors.errors import InputError
from sensors.text.toml import Document, FormatVersion, Section, parse_toml


class Tank(Section):
    id: str
    level_m: float = Field(default=0, ge=0)


class File(Section):
    format: FormatVersion = 1
    draught_m: float
    tank: tuple[Tank, ...] = ()


def faults(text):
    with pytest.raises(InputError) as refusal:
        parse_toml(text.encode(), "f.toml", File)
    return [(fault.line, fault.cause) for fault in refusal.value.faults]


def test_a_file_pasted_from_a_page_still_reads():
    text = "```toml\r\ndraught_m\u00a0= 2.5\r\n[[tank]]\r\nid = 7\r\n```"
    assert parse_toml(text.encode("utf-16"), "f.toml", File) == File(draught_m=2.5, tank=(Tank(id="7"),))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("draught_m = 2,5", "has a comma"),
        ("draught_m = 2.5 m", "number alone"),
        ("draught_m = .5", "digit on each side"),
        ("draught_m = −2", "dash"),
        ("draught_m = “2”", "curly"),
        ("draught_m: 2", "not a colon"),
        ("draught_m = true", "not true or false"),
        ("draught_m = nan", "finite"),
        ("draft = 2", "Did you mean draught_m?"),
    ],
)
def test_a_typing_slip_is_one_fault_that_names_it(text, words):
    ((line, cause),) = faults(f"# Ship\n{text}")
    assert (line, words in cause) == (2, True)


def test_every_fault_comes_at_once_with_its_line():
    found = faults('draught_m = 1,5\n[[tank]]\nid = "a"\nlevel_m = -1\n[[tank]]\nlevle_m = 1\ndraught_m = 2\n')
    assert [line for line, _ in found] == [1, 4, 5, 6, 7]
    assert "belongs at the top" in found[-1][1]


def test_lines_are_found_past_strings_comments_and_inline_tables():
    text = 'a = """\n[b]\nc = 1\n"""  # [d]\n"e.f" = [\n  { g = 1 },\n  { g = 2 },\n]\n[[h]]\n[[h]]\ni.j = 3\n'
    document = Document(text, "f.toml")
    paths = [("a",), ("e.f", 1, "g"), ("h", 1, "i", "j"), ("h", 0, "absent"), ("b",)]
    assert [document.fault(path, "").line for path in paths] == [1, 7, 11, 9, None]


@pytest.mark.parametrize("text", ["a = " + "[" * 5000 + "]" * 5000, "a." * 5000 + "b = 1"], ids=["lists", "keys"])
def test_deep_nesting_is_refused(text):
    assert "nested" in faults(text)[0][1]


@given(st.lists(st.sampled_from(["draught_m", "tank", "id", " = ", "1", '"', "'''", *"[]{},.#\n\n\\"]), max_size=25))
def test_no_text_crashes_the_reader(words):
    with suppress(InputError):
        assert parse_toml("draught_m = 1\n" + "".join(words), "f.toml", File).draught_m == 1
