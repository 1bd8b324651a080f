"""One sheet of a workbook as text, whichever library has read it."""

from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from flowshop.formats.limits import MAX_CELLS, check_limit
from flowshop.formats.sheet import Cells
from flowshop.formats.spelling.dates import spell_date

# Excel stores a duration of a day or more as a date just after the day that it counts from.
_DAY_ZERO = datetime(1899, 12, 31)

UNKNOWN_FORMULA = "=…"


@dataclass
class Worksheet:
    """`merged` has the rows and columns of each merged range. A hidden sheet may have no rows."""

    name: str
    is_hidden: bool
    rows: Cells = field(default_factory=list)
    merged: list[tuple[range, range]] = field(default_factory=list)
    uncalculated: list[tuple[int, int]] = field(default_factory=list)
    has_hidden_cells: bool = False


class CellBudget:
    """Counts the cells of all sheets, so that a huge workbook is refused before it is held."""

    def __init__(self) -> None:
        self._spent = 0

    def spend(self, cells: int) -> None:
        self._spent += cells
        check_limit(self._spent, MAX_CELLS, "cells")


def cell_text(value: object, *, is_percent: bool = False) -> str:
    if value is None:
        return ""
    if is_percent and isinstance(value, int | float):
        return f"{cell_text(value * 100.0)}%"
    if isinstance(value, float):
        return format(Decimal(f"{value:.15g}"), "f")  # What a spreadsheet shows at most.
    if isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value)
    if isinstance(value, datetime) and value.year < 1905:
        value -= _DAY_ZERO if value.year < 1904 else datetime(1904, 1, 1)
    if isinstance(value, timedelta):
        return _clock(value)
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()  # A workbook stores a plain date as its midnight.
    return spell_date(value) if isinstance(value, date) else str(value)


def _clock(length: timedelta) -> str:
    minutes, milliseconds = divmod(round(abs(length) / timedelta(milliseconds=1)), 60_000)
    seconds = f"{milliseconds / 1000:06.3f}".rstrip("0").rstrip(".") if milliseconds else "00"
    return f"{'-' if length < timedelta() else ''}{minutes // 60}:{minutes % 60:02}:{seconds}"
