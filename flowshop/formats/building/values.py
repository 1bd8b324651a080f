"""How the cells of one table turn into the values of fields."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from flowshop.formats.fields import Field
from flowshop.formats.reading import DateOrder, DecimalMark, Options
from flowshop.formats.spelling.dates import is_date, read_date
from flowshop.formats.spelling.events import split_event
from flowshop.formats.spelling.names import (
    Directory,
    Roster,
    read_machine,
    read_name,
    split_choices,
    split_resources,
)
from flowshop.formats.spelling.periods import split_periods
from flowshop.formats.spelling.routes import machine_label
from flowshop.formats.spelling.values import FLAGS, convert, is_amount, read_measure, read_number
from flowshop.model.calendar import Calendar
from flowshop.model.errors import InputError
from flowshop.model.job import Event
from flowshop.model.machine import Machine
from flowshop.model.numbers import Number, exact
from flowshop.model.text import cite
from flowshop.model.week import ALWAYS, parse_hours


@dataclass(frozen=True)
class Conventions:
    """The shop's unit and calendar, and the table's decimal mark and date order."""

    unit: str | None
    calendar: Calendar | None
    mark: DecimalMark | None
    date_order: DateOrder | None
    options: Options

    def time(self, text: str, column_unit: str | None = None) -> Number:
        """A length of time in the shop's unit."""
        return self._convert(text, column_unit, signed=False)

    def clock_time(self, text: str, column_unit: str | None, *, signed: bool = False) -> Number:
        """The same on the clock, where a day has 24 hours."""
        return self._convert(text, column_unit, signed=signed, on_clock=True)

    def number(self, text: str) -> Number:
        """A weight or a quantity."""
        return read_number(re.sub(r"(?<=\d) ?(pcs|pc|stk|x)\.?$", "", text), self.mark)

    def moment(self, text: str, column_unit: str | None = None) -> Number | date:
        """A date, or a time from the start."""
        if is_date(text):
            day = read_date(text, self.date_order, self.options)
            if self.calendar is None:
                raise InputError(f"{cite(text)} is a date, so set a start date and a time unit.")
            return day
        if not is_amount(text) and text[:1] != "=":
            raise InputError(f"{cite(text)} is not a number, or a date with its year.")
        if self.calendar and ":" in text:
            raise InputError(
                f"{cite(text)} could be a time of day or a time from the start. "
                "Add its date, or write it like 90 min."
            )
        return self._convert(text, column_unit, signed=True)

    def _convert(
        self, text: str, column_unit: str | None, *, signed: bool, on_clock: bool = False
    ) -> Number:
        amount, unit = read_measure(text, self.mark, signed=signed)
        if column_unit == "s" and text.count(":") == 1 and text[-1].isdigit():
            unit = "s"  # Under a heading in seconds, 1:30 is 90 of them.
        unit = unit or column_unit
        if unit is None or unit == self.unit:
            return amount
        if self.unit is None:
            raise InputError(f"{cite(text)} names a unit, so set the time unit of the other times.")
        if unit == "d" and not on_clock and self.calendar and self.calendar.week != ALWAYS:
            raise InputError(f"{cite(text)} is in days, but a working day may vary. Use hours.")
        return exact(convert(amount, unit, self.unit), cite(text), signed=signed)


class ValueReader:
    """Reads cells by the kind of their field, and collects the machines that they describe."""

    def __init__(self, scale: Conventions, listed: Collection[Machine]) -> None:
        self.scale = scale
        self.machines = {machine.name: machine for machine in listed}
        self.most_used: dict[str, int] = {}
        self.jobs = Directory((), "job")
        self.step_counts: Mapping[str, int] = {}
        self._machine_names, self._families = Roster(), Roster()
        self._machine_in_cell: dict[str, str] = {}
        for name in self.machines:
            self._machine_names.enter(name)

    def read(self, field: Field, text: str, unit: str | None) -> Any:
        scale = self.scale
        match field.kind:
            case "jobs":
                return self.jobs.find_all(text)
            case "moment":
                return scale.moment(text, unit)
            case "time":
                return scale.time(text, unit)
            case "clock time" | "gap":
                return scale.clock_time(text, unit, signed=field.kind == "gap")
            case "number" | "count":
                return scale.number(text)
            case "family":
                return self._families.read(text)
            case "machine":
                return self.machine(text)
            case "resources":
                return self._resources(text)
            case "flag":
                return _flag(text)
            case "hours":
                return parse_hours(text)
            case "periods":
                return [[scale.moment(end, unit) for end in ends] for ends in split_periods(text)]
            case "event":
                return self._event(text)
            case _:
                return read_name(text)

    def machine(self, text: str) -> str:
        """The machine that a cell names, in the spelling that it first had."""
        if text not in self._machine_in_cell:
            name, count = read_machine(machine_label(text))
            self._machine_in_cell[text] = name = self._machine_names.resolve(name, text)
            if count != 1:
                self.declare(name, count)
        return self._machine_in_cell[text]

    def declare(self, name: str, count: int) -> None:
        self._machine_names.enter(name)
        known = self.machines.get(name)
        if known and count != 1 and known.count not in (1, count):
            raise InputError(f"{cite(name)} is {count} machines here, but {known.count} elsewhere.")
        if not known or count != 1:
            self.machines[name] = Machine(name, count=count)

    def _resources(self, text: str) -> dict[str, int]:
        amounts: dict[str, int] = {}
        for item in split_resources(text):
            if split_choices(item):
                raise InputError(
                    f"A step cannot choose between {cite(item)}. Name a crew, and give its count "
                    "among the machines."
                )
            name, count = read_machine(item)
            name = self._machine_names.resolve(name, item)
            amounts[name] = amounts.get(name, 0) + count
            self.most_used[name] = max(self.most_used.get(name, 1), amounts[name])
        return amounts

    def _event(self, text: str) -> Event:
        named, step, side = split_event(text)
        if (job := self.jobs.find(named)) is None:
            raise InputError(f"No job is named {cite(named)}.")
        step = (1 if side == "start" else self.step_counts[job]) if step is None else step
        if not 1 <= step <= self.step_counts[job]:
            raise InputError(f"Job {cite(job)} has no step {step}.")
        return job, step, side


def _flag(text: str) -> bool:
    if text.lower() not in FLAGS:
        raise InputError(f"{cite(text)} is not yes or no.")
    return FLAGS[text.lower()]
