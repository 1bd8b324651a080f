"""The shop's weeks, holidays, downtime and overtime as `Hours`."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction
from functools import cached_property

from flowshop.model.errors import InputError
from flowshop.model.hours import FOREVER, ROUND_THE_CLOCK, Hours, Span
from flowshop.model.machine import Machine, Period
from flowshop.model.numbers import Number
from flowshop.model.shop import Shop
from flowshop.model.week import MINUTES_A_DAY, Week

MOST_YEARS = 200
"""Spans are listed day by day from the first date that a shop names to the last."""

_DAY = timedelta(days=1)
_SECONDS_A_DAY = 86400
_STEADY_WEEKS = 3
"""So many plain weeks are listed after the last date, so that they hold one whole period."""


def calendar_times(shop: Shop) -> Iterator[Number]:
    """Times that a tick must divide if every span is to open and close on one."""
    scale = shop.timescale
    for machine in shop.machines:
        for begin, end in machine.down + machine.extra:
            yield from (scale.plan_time(begin), scale.plan_time(end, ending=True))
    if calendar := shop.calendar:
        weeks = {calendar.week, *(machine.hours for machine in shop.machines if machine.hours)}
        minutes = {minute for week in weeks for day in week for shift in day for minute in shift}
        yield scale.clock_time(calendar.start.date())
        yield from (Fraction(60 * minute, scale.seconds) for minute in (*minutes, MINUTES_A_DAY))


class Calendars:
    """Builds each distinct `Hours` once, and numbers them. Number 0 is round the clock.

    `origin` is the first tick of plan time that matters: history may lie before the start.
    """

    def __init__(self, shop: Shop, in_ticks: Callable[[Number], int], origin: int) -> None:
        self._shop, self._in_ticks, self._origin = shop, in_ticks, origin
        self._numbers = {ROUND_THE_CLOCK: 0}
        self._shared: dict[frozenset[int], int] = {}
        self._starts: dict[tuple[int, int], int] = {}
        self._weeks: dict[Week, list[Span]] = {}

    @property
    def all(self) -> tuple[Hours, ...]:
        return tuple(self._numbers)

    def of_machines(self, machines: Iterable[int]) -> int:
        """When all of these are open. In working time they always are."""
        if not self._shop.timescale.is_clock:
            return 0
        key = frozenset(machines)
        if key not in self._shared:
            spans = [self._whole]
            for machine in key:
                spans = _without(spans, _without([self._whole], self._machine_spans[machine]))
            self._shared[key] = self._number(self._hours(spans))
        return self._shared[key]

    @cached_property
    def working_time(self) -> int:
        """What counts the shop's working time, given plan time."""
        return self._number(self._shop_hours) if self._shop.timescale.is_clock else 0

    @cached_property
    def clock_time(self) -> int:
        """What counts clock time, given plan time: at each pause the count leaps."""
        if self._shop.timescale.is_clock or self._shop_hours == ROUND_THE_CLOCK:
            return 0
        real, folded = self._shop_hours, self._without_pauses
        first = bisect_right(folded.closes, 0)
        # A span before the start makes the count 0 there, even if the shop opens later.
        leaping = Hours(
            opens=(-1, *(max(0, tick) for tick in folded.opens[first:])),
            closes=(0, *folded.closes[first:]),
            totals=(-1, *(max(0, tick) for tick in real.opens[first:])),
            repeat_from=real.repeat_from - first + 1 if real.period else 0,
            period=real.gain,
            gain=real.period,
        )
        return self._number(leaping)

    def unbroken_starts(self, number: int, length: int) -> int:
        """When work of this length can start, if it must fit one open span of that calendar."""
        if (number, length) not in self._starts:
            hours = self.all[number] if self._shop.timescale.is_clock else self._without_pauses
            spans = zip(hours.opens, hours.closes, strict=True)
            starts = [(a, b if b == FOREVER else b - length + 1) for a, b in spans]
            repeat_from = sum(a < b for a, b in starts[: hours.repeat_from])
            starts = [(a, b) for a, b in starts if a < b]
            if hours.period and repeat_from < len(starts):
                self._starts[number, length] = self._number(
                    Hours.of(starts, repeat_from, hours.period)
                )
            else:
                self._starts[number, length] = self._number(Hours.of(starts))
        return self._starts[number, length]

    @cached_property
    def _without_pauses(self) -> Hours:
        """The shop's spans in working time, where they touch."""
        hours = self._shop_hours
        spans = zip(hours.opens, hours.closes, hours.totals, strict=True)
        closes = tuple(FOREVER if b == FOREVER else total + b - a for a, b, total in spans)
        return replace(hours, opens=hours.totals, closes=closes, period=hours.gain)

    @cached_property
    def _shop_hours(self) -> Hours:
        calendar = self._shop.calendar
        if calendar is None or not calendar.pauses:
            return ROUND_THE_CLOCK
        return self._hours(self._week_spans(calendar.week))

    def _number(self, hours: Hours) -> int:
        return self._numbers.setdefault(hours, len(self._numbers))

    def _hours(self, spans: list[Span]) -> Hours:
        if spans == [self._whole]:
            return ROUND_THE_CLOCK
        if self._shop.calendar is None:
            return Hours.of(spans)
        # The last weeks have no holidays or exceptions, so any week in them recurs.
        period, stop = 7 * self._ticks_a_day, self._whole[1]
        steady_from = stop - _STEADY_WEEKS * period
        steady = (index for index, (begin, _) in enumerate(spans) if begin > steady_from)
        if (first := next(steady, None)) is not None:
            kept = [span for span in spans if span[0] < spans[first][0] + period]
            return Hours.of(kept, first, period)
        return Hours.of([(begin, FOREVER if end == stop else end) for begin, end in spans])

    @cached_property
    def _machine_spans(self) -> list[list[Span]]:
        return [self._open_spans(machine) for machine in self._shop.machines]

    def _open_spans(self, machine: Machine) -> list[Span]:
        spans, calendar = [self._whole], self._shop.calendar
        if calendar and not machine.outside:
            spans = self._week_spans(machine.hours or calendar.week)
        spans = _joined([*spans, *self._spans_of(machine.extra)])
        return _without(spans, _joined(self._spans_of(machine.down)))

    def _spans_of(self, periods: Iterable[Period]) -> list[Span]:
        plan_time, first = self._shop.timescale.plan_time, self._whole[0]
        return [
            (max(first, self._in_ticks(plan_time(a))), self._in_ticks(plan_time(b, ending=True)))
            for a, b in periods
        ]

    def _week_spans(self, week: Week) -> list[Span]:
        assert self._shop.calendar is not None
        if week not in self._weeks:
            holidays = set(self._shop.calendar.holidays)
            first, last = self._days
            spans, midnight, day_ticks = [], self._whole[0], self._ticks_a_day
            for day in map(date.fromordinal, range(first.toordinal(), last.toordinal())):
                for shift in () if day in holidays else week[day.weekday()]:
                    begin, end = (minute * day_ticks // MINUTES_A_DAY for minute in shift)
                    spans.append((midnight + begin, midnight + end))
                midnight += day_ticks
            self._weeks[week] = _joined(spans)
        return self._weeks[week]

    @cached_property
    def _ticks_a_day(self) -> int:
        return self._in_ticks(Fraction(_SECONDS_A_DAY, self._shop.timescale.seconds))

    @cached_property
    def _whole(self) -> Span:
        """The time that spans are listed for."""
        if self._shop.calendar is None:
            return self._origin - 1, FOREVER
        first, last = (self._in_ticks(self._shop.timescale.clock_time(day)) for day in self._days)
        return first, last

    @cached_property
    def _days(self) -> tuple[date, date]:
        shop, scale = self._shop, self._shop.timescale
        assert shop.calendar is not None
        origin = self._origin * Fraction(_SECONDS_A_DAY, scale.seconds) / self._ticks_a_day
        ends = [end for machine in shop.machines for _, end in machine.down + machine.extra]
        moments = [shop.clock(origin, ending=True), *(shop.clock(scale.plan_time(e)) for e in ends)]
        first = min(shop.calendar.start, moments[0] or shop.calendar.start).date()
        days = [moment.date() for moment in (shop.calendar.start, *moments) if moment]
        last = max([*days, *shop.calendar.holidays])
        if last.year - first.year > MOST_YEARS or last.year >= date.max.year:
            raise InputError(
                f"The shop's holidays, downtime and history run from {first} to {last}. "
                f"They may span {MOST_YEARS} years at most."
            )
        return first, last + (2 + _STEADY_WEEKS * 7) * _DAY


def _joined(spans: Iterable[Span]) -> list[Span]:
    """Sorted, with those that touch or overlap made one."""
    joined: list[Span] = []
    for begin, end in sorted(spans):
        if joined and begin <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(joined[-1][1], end)
        elif begin < end:
            joined.append((begin, end))
    return joined


def _without(spans: list[Span], holes: list[Span]) -> list[Span]:
    """Both lists are sorted and do not overlap themselves."""
    left, hole = [], 0
    for begin, end in spans:
        while hole < len(holes) and holes[hole][0] < end:
            if begin < holes[hole][0]:
                left.append((begin, holes[hole][0]))
            begin = max(begin, holes[hole][1])
            if begin >= end:
                break
            hole += 1
        if begin < end:
            left.append((begin, end))
    return left
