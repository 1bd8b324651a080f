"""Dates, working hours and downtime, worked out day by day."""

from bisect import bisect_left
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from functools import cached_property
from typing import Any

Time = int | Fraction
Span = tuple[Time, Time]

SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86400}
ALL_DAY = ((0, 24 * 60),)


class Clock:
    """Times count from the plan's start, `scale` to the shop's unit, which keeps them whole.

    Plan time is clock time if `runs_on`, and otherwise the shop's working time.
    """

    def __init__(self, shop: Any, fineness: int) -> None:
        self.shop, self.calendar = shop, shop.calendar
        self.second = fineness
        self.scale = fineness * (SECONDS[shop.unit] if shop.calendar else 1)
        self._days: dict[tuple[int, int], list[Span]] = {}

    @cached_property
    def pauses(self) -> bool:
        calendar = self.calendar
        return bool(calendar and (calendar.holidays or any(d != ALL_DAY for d in calendar.week)))

    @cached_property
    def runs_on(self) -> bool:
        shop, week = self.shop, self.calendar and self.calendar.week
        if any(m.down or m.extra or m.hours not in (None, week) for m in shop.machines):
            return True
        if not self.pauses:
            return False
        steps = (step for job in shop.jobs for step in job.operations)
        waits = any(step.wait or step.max_wait is not None for step in steps)
        return waits or bool(shop.links) or any(machine.outside for machine in shop.machines)

    def scaled(self, number: Time) -> Time:
        if type(number) is int:
            return number * self.scale
        whole, rest = divmod(number.numerator * self.scale, number.denominator)
        return number * self.scale if rest else whole

    def at(self, instant: Time | date, *, ending: bool = False) -> Time:
        """A date, or a number that is plan time, as plan time."""
        if not isinstance(instant, date):
            return self.scaled(instant)
        moment = self.on_the_clock(instant, ending=ending)
        return moment if self.runs_on else self.worked(moment)

    def promised(self, instant: Time | date, *, ending: bool = False) -> Time:
        """A date, or a number that is working time, as plan time."""
        if self.runs_on:
            return self.on_the_clock(instant, ending=ending)
        return self.at(instant, ending=ending)

    def on_the_clock(self, instant: Time | date, *, ending: bool = False) -> Time:
        """A date, or a number that is working time, as clock time."""
        if not isinstance(instant, date):
            return self.first_reaching(self.scaled(instant))
        if not isinstance(instant, datetime):
            days = timedelta(days=int(ending and instant < date.max))
            instant = datetime.combine(instant, time()) + days
        start: datetime = self.calendar.start
        return (instant - start) // timedelta(seconds=1) * self.second

    def worked(self, moment: Time) -> Time:
        """The shop's working time from the start to a clock time."""
        return self._worked_ever(moment) - self._worked_ever(0) if self.pauses else moment

    def first_reaching(self, worked: Time) -> Time:
        """The clock time at which that much has been worked; for none at all, the start."""
        if not self.pauses or not worked:
            return worked
        reach = 1
        while not self.worked(-reach) < worked <= self.worked(reach):
            reach *= 2
        early, late = -reach, reach
        while late - early > 1:
            middle = (early + late) // 2
            early, late = (middle, late) if self.worked(middle) < worked else (early, middle)
        return late - (self.worked(late) - worked)

    def working_between(self, begin: Time, end: Time) -> Time:
        """The shop's working time between two plan times."""
        return self.worked(end) - self.worked(begin) if self.runs_on else end - begin

    def open_spans(self, machines: Iterable[int], begin: Time, end: Time) -> list[Span]:
        """When all these machines are open, between two plan times."""
        spans = [(begin, end)] if begin < end else []
        for index in machines if self.runs_on else ():
            machine = self.shop.machines[index]
            opened = self._shifts(index, begin, end) + self._periods(machine.extra)
            closed = _outside(sorted(opened), begin, end) + self._periods(machine.down)
            spans = [part for span in spans for part in _outside(sorted(closed), *span)]
        return spans

    def working_spans(self, begin: Time, end: Time) -> list[Span]:
        """The shop's own hours, between two clock times."""
        days = range(self._day_of(begin), self._day_of(end) + 1)
        shifts = [span for day in days for span in self._day_spans(self.calendar.week, day)]
        return _outside(_outside(shifts, begin, end), begin, end)

    def open_time(self, machines: Iterable[int], begin: Time, end: Time) -> Time:
        if not self.runs_on or end < begin:
            return end - begin
        return sum(close - opening for opening, close in self.open_spans(machines, begin, end))

    def _periods(self, periods: Iterable[Any]) -> list[Span]:
        return [(self.at(begin), self.at(end, ending=True)) for begin, end in periods]

    def _shifts(self, index: int, begin: Time, end: Time) -> list[Span]:
        machine = self.shop.machines[index]
        if self.calendar is None or machine.outside:
            return [(begin, end)]
        spans = []
        for day in range(self._day_of(begin), self._day_of(end) + 1):
            if (index, day) not in self._days:
                self._days[index, day] = self._day_spans(machine.hours or self.calendar.week, day)
            spans += self._days[index, day]
        return spans

    def _day_of(self, moment: Time) -> int:
        """Day 1 was a Monday, as `date.toordinal` counts."""
        return (moment - self._midnight(0)) // (SECONDS["d"] * self.second)

    def _midnight(self, day: int) -> int:
        start: datetime = self.calendar.start
        into_day = start.hour * 3600 + start.minute * 60 + start.second
        return ((day - start.toordinal()) * SECONDS["d"] - into_day) * self.second

    def _day_spans(self, week: Any, day: int) -> list[Span]:
        passed = bisect_left(self._holidays, day)
        if self._holidays[passed : passed + 1] == [day]:
            return []
        midnight, minute = self._midnight(day), 60 * self.second
        return [(midnight + a * minute, midnight + b * minute) for a, b in week[(day - 1) % 7]]

    def _worked_ever(self, moment: Time) -> Time:
        day = self._day_of(moment)
        weeks, weekday = divmod(day - 1, 7)
        minutes = weeks * sum(self._minutes) + sum(self._minutes[:weekday])
        minutes -= self._minutes_lost[bisect_left(self._holidays, day)]
        spans = self._day_spans(self.calendar.week, day)
        return minutes * 60 * self.second + sum(min(moment, b) - a for a, b in spans if a < moment)

    @cached_property
    def _holidays(self) -> list[int]:
        return sorted(day.toordinal() for day in self.calendar.holidays)

    @cached_property
    def _minutes(self) -> list[int]:
        return [sum(end - begin for begin, end in shifts) for shifts in self.calendar.week]

    @cached_property
    def _minutes_lost(self) -> list[int]:
        lost = [0]
        for day in self._holidays:
            lost.append(lost[-1] + self._minutes[(day - 1) % 7])
        return lost


def _outside(spans: list[Span], begin: Time, end: Time) -> list[Span]:
    """The time from `begin` to `end` that none of the sorted spans covers."""
    left = []
    for opening, close in spans:
        if opening < close:
            if begin < min(opening, end):
                left.append((begin, min(opening, end)))
            begin = max(begin, close)
    return [*left, (begin, end)] if begin < end else left
