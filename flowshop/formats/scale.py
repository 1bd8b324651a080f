"""How the cells of one table turn into numbers and dates."""

import re
from dataclasses import dataclass
from datetime import date

from flowshop.formats.dates import is_date, read_date
from flowshop.formats.reading import DateOrder, DecimalMark, Options
from flowshop.formats.values import convert, is_amount, read_measure
from flowshop.model.calendar import Calendar
from flowshop.model.errors import InputError
from flowshop.model.numbers import Number, exact
from flowshop.model.text import cite
from flowshop.model.week import ALWAYS


@dataclass(frozen=True)
class Scale:
    """The shop's unit and calendar, and the table's decimal mark and date order."""

    unit: str | None
    calendar: Calendar | None
    mark: DecimalMark | None
    date_order: DateOrder | None
    options: Options

    def time(self, text: str, column_unit: str | None = None) -> Number:
        """A length of time in the shop's unit."""
        return self._convert(text, column_unit, signed=False)

    def number(self, text: str) -> Number:
        """A weight or a quantity."""
        amount, unit = read_measure(re.sub(r"(?<=\d) ?(pcs|pc|stk|x)\.?$", "", text), self.mark)
        if unit:
            raise InputError(f"{cite(text)} is a time, but a plain number belongs here.")
        return amount

    def instant(self, text: str, column_unit: str | None, *, signed: bool) -> Number | date:
        """A release or due date: a date, or working time from the start."""
        if is_date(text):
            day = read_date(text, self.date_order, self.options)
            if self.calendar is None:
                raise InputError(f"{cite(text)} is a date, so set a start date and a time unit.")
            return day
        if not is_amount(text):
            raise InputError(f"{cite(text)} is not a number, or a date with its year.")
        if self.calendar and ":" in text:
            raise InputError(
                f"{cite(text)} could be a time of day or a time from the start. "
                "Add its date, or write it like 90 min."
            )
        return self._convert(text, column_unit, signed=signed)

    def _convert(self, text: str, column_unit: str | None, *, signed: bool) -> Number:
        amount, unit = read_measure(text, self.mark, signed=signed)
        if column_unit == "s" and text.count(":") == 1 and text[-1].isdigit():
            unit = "s"  # Under a heading in seconds, 1:30 is 90 of them.
        unit = unit or column_unit
        if unit is None or unit == self.unit:
            return amount
        if self.unit is None:
            raise InputError(f"{cite(text)} names a unit, so set the time unit of the other times.")
        if unit == "d" and self.calendar and self.calendar.week != ALWAYS:
            raise InputError(f"{cite(text)} is in days, but a working day may vary. Use hours.")
        return exact(convert(amount, unit, self.unit), cite(text), signed=signed)
