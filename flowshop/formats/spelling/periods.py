"""Holidays and other stretches of time as short text, both ways."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta

from flowshop.formats.phrases import runs
from flowshop.formats.reading import DateOrder, Options
from flowshop.formats.spelling.dates import is_date, read_date
from flowshop.model.errors import InputError
from flowshop.model.text import cite

MAX_HOLIDAYS = 10_000

_UNTIL = re.compile(r"\.\.| (?:to|bis|until|-) |–")
_CLOCK = re.compile(r"\d\d?:\d\d(?: ?[ap]m)?", re.IGNORECASE)
_BEFORE_CLOCK = re.compile(rf"(.+) {_CLOCK.pattern}", re.IGNORECASE)
_DASHED = re.compile(
    rf"([\d.,]+)-([\d.,]+)|(.+ {_CLOCK.pattern})-({_CLOCK.pattern})", re.IGNORECASE
)


def holiday_ranges(text: str) -> list[list[str]]:
    """The listed holidays, each as the text of one day or of a first and a last day."""
    # The comma in "Dec 25, 2026" does not end a date.
    items = re.split(r"[;\n]|,(?! ?\d{4}(?![-/.\d]))", text)
    ranges = [_UNTIL.split(item) for item in items if item.strip()]
    return [[day.strip() for day in days] for days in ranges]


def split_periods(text: str) -> list[tuple[str, str]]:
    """The text of each period's two ends. A day on its own is both.

    >>> split_periods("5-8; 2027-01-16 8:00-12:00")
    [('5', '8'), ('2027-01-16 8:00', '2027-01-16 12:00')]
    """
    periods = []
    for item in filter(None, map(str.strip, re.split(r"[;\n]|, (?!\d{4}(?![-/.\d]| to ))", text))):
        ends = [end.strip() for end in _UNTIL.split(item.removeprefix("from "), 2)]
        if len(ends) == 1 and (dashed := _DASHED.fullmatch(item[:200])):
            ends = [end for end in dashed.groups() if end]
        if len(ends) > 2 or (len(ends) == 1 and (":" in item or not is_date(item))):
            raise InputError(
                f"{cite(item)} is not a day or a period. Write it like 5 to 8, or "
                "2027-01-16 8:00 to 12:00."
            )
        if (day := _BEFORE_CLOCK.fullmatch(ends[0][:200])) and _CLOCK.fullmatch(ends[-1]):
            ends[-1] = f"{day[1]} {ends[-1]}"
        periods.append((ends[0], ends[-1]))
    return periods


def parse_holidays(
    text: str, order: DateOrder | None = None, options: Options | None = None
) -> tuple[date, ...]:
    """The days of a list such as "2026-12-24 to 2026-12-26, 2027-01-01"."""
    days: list[date] = []
    for ends in holiday_ranges(text):
        if len(ends) > 2 or not all(map(is_date, ends)):
            raise InputError(
                f"The holiday {cite(' to '.join(ends))} is not a date. "
                "Write holidays like 2026-12-24 to 2026-12-26, 2027-01-01."
            )
        first, last = read_date(ends[0], order, options), read_date(ends[-1], order, options)
        if isinstance(first, datetime) or isinstance(last, datetime) or last < first:
            raise InputError(f"The holiday {cite(' to '.join(ends))} must be whole days, in order.")
        length = (last - first).days + 1
        if len(days) + length > MAX_HOLIDAYS:
            raise InputError(f"There are more than {MAX_HOLIDAYS:,} holidays.")
        days += (first + timedelta(days=step) for step in range(length))
    return tuple(days)


def spell_holidays(days: Iterable[date]) -> str:
    """The text that `parse_holidays` reads back, for days in order."""
    parts = []
    for run in runs(day.toordinal() for day in days):
        first, last = date.fromordinal(run[0]), date.fromordinal(run[-1])
        parts.append(f"{first} to {last}" if first < last else str(first))
    return ", ".join(parts)
