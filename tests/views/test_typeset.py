import pytest

from flowshop.views.typeset import columns, fit, text_width, wrap

NAMES = [
    "Kitchen cabinet door",
    "注文番号一二三",
    "WWWWWWWW",
    "Order 1041",
    "e\u0301" * 20,
    "123456",
]


@pytest.mark.parametrize("name", NAMES)
def test_a_fitted_text_is_never_wider_than_its_room(name):
    for room in range(-5, 200):
        assert text_width(fit(name, room)) <= max(room, 0) + 1e-9
    assert fit(name, 200) == name


def test_a_closing_number_survives_and_a_number_is_never_cut():
    assert fit("Customer order 1041", 80) == "Custo…1041"
    assert fit("123456", 35) == ""


def test_wide_scripts_take_more_room():
    assert text_width("注文") >= 24
    assert [columns(text) for text in ("ab", "注文", "e\u0301")] == [2, 4, 1]


def test_wrapping_keeps_to_its_lines():
    assert wrap("one two three", 50) == ["one two", "three"]
    assert wrap("word " * 30, 50, most=2)[1].endswith("…")
