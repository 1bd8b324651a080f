"""Numbers, dates, routes and working hours, one spelling at a time."""

from datetime import date, datetime
from fractions import Fraction

import pytest

from flowshop.formats.spelling.dates import read_date
from flowshop.formats.spelling.periods import parse_holidays, spell_holidays
from flowshop.formats.spelling.routes import split_route
from flowshop.formats.spelling.values import measure, read_measure, spell_number
from flowshop.model.errors import InputError
from flowshop.model.week import parse_hours, spell_hours


@pytest.mark.parametrize(
    ("text", "amount", "unit"),
    [
        ("0.1", Fraction(1, 10), None),
        ("0,125", Fraction(1, 8), None),
        ("1,234,567", 1234567, None),
        ("1.234.567", 1234567, None),
        ("1.234,5", Fraction(2469, 2), None),
        ("1\u202f234,5", Fraction(2469, 2), None),
        ("12,34,567", 1234567, None),
        ("1.5E+3", 1500, None),
        ("１２", 12, None),
        ("2 1/3", Fraction(7, 3), None),
        ("26:05", 1565, "min"),
        ("0:00:30", Fraction(1, 2), "min"),
        ("1:30 min", Fraction(3, 2), "min"),
        ("1,5 Std.", Fraction(3, 2), "h"),
        ("1h 30m", 90, "min"),
        ("2 days", 2, "d"),
    ],
)
def test_amounts(text, amount, unit):
    assert measure(text) == (amount, unit)


@pytest.mark.parametrize(
    "text", ["1 2", "1,2,3", "5%", "1_000", "0x10", ".", "5²", "1,200", "5 kg"]
)
def test_what_is_no_amount_or_unclear_is_refused(text):
    with pytest.raises(InputError):
        read_measure(text)


@pytest.mark.parametrize("number", [0, 10**29, Fraction(-1, 8), Fraction(1, 3), Fraction(1, 2**40)])
def test_numbers_are_spelled_exactly(number):
    assert measure(spell_number(number)) == (number, None)


@pytest.mark.parametrize(
    "text",
    [
        *("2027-03-25", "2027/3/25", "25.03.2027", "25/3/27", "3/25/2027", "25-Mar-27"),
        *("25 March 2027", "March 25th, 2027", "Thu, 25 Mar 2027", "Thursday, March 25, 2027"),
        *("25. März 2027", "25 mars 2027", "25 de marzo de 2027", "Do. 25.03.2027"),
    ],
)
def test_dates_with_and_without_a_time(text):
    assert read_date(text) == date(2027, 3, 25)
    for clock in ("14:30", "14:30:00", "2:30 PM", "14h30", "14:30 Uhr"):
        assert read_date(f"{text} {clock}") == datetime(2027, 3, 25, 14, 30)


def test_midnight_and_noon_on_the_twelve_hour_clock():
    assert [read_date(f"2027-03-25 12 {half}").hour for half in ("am", "pm")] == [0, 12]


@pytest.mark.parametrize(
    "text",
    [
        *("A5 B2", "A5B2", "A5,B2", "A5 - B2", "A5->B2", "A 5 B 2", "A=5; B=2", "A-5 B-2"),
        *("A(5) B(2)", "A (5), B (2)", "(A,5)(B,2)", "[('A', 5), ('B', 2)]", "5(A) 2(B)"),
        *("A/5 B/2", "A5\nB2", "A: 5 then B: 2", "A(5)-B(2)", "A5-B2"),
    ],
)
def test_route_spellings(text):
    assert list(split_route(text)) == [("A", "5", ""), ("B", "2", "")]


def test_route_with_long_names_units_and_lags():
    assert list(split_route('Drill press 1 h 30 min + 5 min, Lathe 2: 1,5, "a: b" 1/3')) == [
        ("Drill press", "1 h 30 min", "5 min"),
        ("Lathe 2", "1,5", ""),
        ('"a: b"', "1/3", ""),
    ]


@pytest.mark.parametrize(
    ("text", "spelled"),
    [
        ("", ""),
        ("mon–fri 8-12, 12.30-16.30", "Mon-Fri 8:00-12:00, 12:30-16:30"),
        ("Weekdays 8am to 4:30pm, lunch 12-12:30", "Mon-Fri 8:00-12:00, 12:30-16:30"),
        ("Mo-Do 7:00-16:00; Fr 7:00-12:00", "Mon-Thu 7:00-16:00; Fri 7:00-12:00"),
        ("Mon, Wed 9-17 Sat 9-12", "Mon 9:00-17:00; Wed 9:00-17:00; Sat 9:00-12:00"),
        ("6-14; Sun closed", "Mon-Sat 6:00-14:00"),
        ("Sun 22:00-6:00", "Mon 0:00-6:00; Sun 22:00-24:00"),
        ("Fri 16:00-0:00", "Fri 16:00-24:00"),
        ("Mon-Fri 8-16; Sat 8-13; break 12-13", "Mon-Fri 8:00-12:00, 13:00-16:00; Sat 8:00-12:00"),
        ("8:00-16:00 Mon-Fri", None),
        ("Mon-Fri 9-5", None),
        ("Mon-Fri", None),
        ("Mon 8-25", None),
        ("Mon 8am-30pm", None),
        ("Mon 13am-5pm", None),
        ("Mon 8am-16:30pm", "Mon 8:00-16:30"),
        ("Someday 8-16", None),
    ],
)
def test_working_hours(text, spelled):
    if spelled is None:
        with pytest.raises(InputError):
            parse_hours(text)
    else:
        assert spell_hours(parse_hours(text)) == spelled
        assert parse_hours(spelled) == parse_hours(text)


def test_holidays():
    days = parse_holidays("Dec 24, 2026 to Dec 26, 2026; 31.12.2026, 2027-01-06")
    assert spell_holidays(days) == "2026-12-24 to 2026-12-26, 2026-12-31, 2027-01-06"
    assert parse_holidays(spell_holidays(days)) == days
    for text in ("Christmas", "2027-01-06 to 2027-01-01", "0001-01-01 to 9999-01-01"):
        with pytest.raises(InputError):
            parse_holidays(text)
