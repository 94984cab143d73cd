import pytest

from tui.dashboard.dialogs.fields import Choice

TANKS = {f"{id}: Tank": id for id in ("201", "301", "305", "501", "db1", "deep")}


@pytest.mark.parametrize(
    ("keys", "chosen"),
    [("305", "305"), ("305201", "201"), ("33", "305"), ("De", "deep"), (["3", "right", "5"], "501"), ("x", "201")],
)
def test_a_choice_is_spelt_out_and_a_repeated_letter_steps_on(keys, chosen):
    field = Choice("tank", "Tank", TANKS)
    for key in keys:
        field.press(key)
    assert field.read() == chosen
