"""Round marks along an axis: plain numbers, or hours and days of a calendar."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from functools import cached_property
from math import ceil, floor, log10

from flowshop.model.calendar import Calendar
from flowshop.model.numbers import Number, show
from flowshop.model.question import Question
from flowshop.views.markup import Markup, join
from flowshop.views.nights import TimeScale
from flowshop.views.palette import GRID, INK, LINE, MUTED
from flowshop.views.svg import Scale, Spacer, label, stroke
from flowshop.views.typeset import text_width
from flowshop.views.wording import MONTHS, day_text, hour_text

Mark = tuple[float, str]
"""A place on the scale, and what to write there."""

_SECOND_STEPS = (1, 5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 14400, 21600, 43200)
_OVERHANG = 14
_HOUR_ROOM = 46
_DAY_ROOM = 22


def round_marks(scale: Scale, unit: Number, room: float = 56) -> list[Mark]:
    """Multiples of 1, 2 or 5 times a power of ten, in the user's numbers, `room` pixels apart.

    `unit` is the user's number for 1 on the scale. Whole numbers get no fractions between them.
    """
    low, high = Fraction(scale.low) * unit, Fraction(scale.high) * unit
    pixels = abs(scale.length) / (high - low)
    is_whole = unit.denominator == 1 and high - low >= 1
    least = max(room / pixels, 1 if is_whole else 0)
    if scale.length > 0:
        digits = max(text_width(show(round(end)), 11) for end in (low, high))
        decimals = 7 * max(0, 1 - floor(log10(least)))
        least = max(least, (digits + decimals + 10) / pixels)
    power = Fraction(10) ** floor(log10(least))
    step = next(factor * power for factor in (1, 2, 5, 10, 20) if factor * power >= least)
    values = (step * k for k in range(ceil(low / step), floor(high / step) + 1))
    return [(float(value / unit), show(value)) for value in values]


def time_axis(
    problem: Question, scale: TimeScale, top: float, bottom: float
) -> tuple[Markup, float]:
    """Grid lines from `top` to `bottom` with their labels below, and where those end."""
    shop = problem.shop
    days: list[Mark] = []
    if shop.calendar:
        counted = Calendar(shop.calendar.start) if shop.timescale.is_clock else shop.calendar
        clock = _Clock(counted, problem.tick * shop.timescale.seconds, scale)
        marks, days = clock.hours(), clock.days()
    else:
        marks = round_marks(scale, problem.tick)
    spacer = Spacer(scale.end + _OVERHANG)
    grid = "".join(f"M{scale(at):.1f} {top}V{bottom + 4}" for at, _ in marks)
    parts = [stroke(grid, GRID), stroke(f"M{scale.start:.1f} {bottom}H{scale.end:.1f}", LINE)]
    if not days:
        title = f"Time ({shop.unit})" if shop.unit else "Time"
        if spacer.claim(scale.start / 2 - 6, bottom + 14, max(scale.start - 12, 0)):
            fits = text_width(title, 11) < scale.start - 12
            shown = title if fits else shop.unit or ""
            parts.append(label(scale.start - 12, bottom + 14, shown, "end", 11, fill=MUTED))
    # The first hour of a day has the better right to its room.
    starts = {at for at, _ in days}
    for at, text in sorted(marks, key=lambda mark: mark[0] not in starts):
        parts.append(spacer.place(scale(at), bottom + 14, text, fill=MUTED))
    end = bottom + (22 if marks or not days else 2)
    if days:
        parts.append(_day_breaks(days, scale, top, bottom, end))
        end += 18
    return join(parts), end


def _day_breaks(days: list[Mark], scale: Scale, top: float, bottom: float, below: float) -> Markup:
    lines = [f"M{scale(at):.1f} {top}V{bottom + 4}" for at, _ in days if scale.shows(at)]
    names, free = [], 0.0
    places = [scale.clamped(at) for at, _ in days]
    for index, (x, (at, text)) in enumerate(zip(places, days, strict=True)):
        end = x + 4 + text_width(text, 11)
        # A day that began before the window gives way to the first whole one.
        crowds = at < scale.low and index + 1 < len(days) and end > places[index + 1]
        if x >= free and end <= scale.end + _OVERHANG and not crowds:
            names.append(label(x + 4, below + 9, text, "start", 11, fill=INK))
            lines += [f"M{x:.1f} {below + 2}v14"] if scale.shows(at) else []
            free = end + 2
    return join([stroke("".join(lines), LINE), *names])


@dataclass(frozen=True)
class _Clock:
    """The scale counts this calendar's working time, so a pause takes no room and a new day
    follows at once. A mark that falls in one of the scale's nights moves to the morning."""

    calendar: Calendar
    tick_seconds: Number
    scale: TimeScale

    def hours(self) -> list[Mark]:
        least = _HOUR_ROOM * float(self.tick_seconds) / self.scale.zoom
        step = next((s for s in _SECOND_STEPS if s >= least * (1.4 if s < 60 else 1)), None)
        longest = max(sum(end - begin for begin, end in day) for day in self.calendar.week)
        if step is None or 2 * step > 60 * longest:
            return []
        moments = (moment for day in self._working_days() for moment in self._hours_of(day, step))
        marks = {self._place(moment): hour_text(moment) for moment in map(self._morning, moments)}
        return [(at, text) for at, text in marks.items() if not self.scale.is_last_morning(at)]

    def _hours_of(self, day: date, step: int) -> Iterator[datetime]:
        """Round times of day. For one that falls in a break, the end of that break."""
        midnight = datetime.combine(day, time())
        since, until = ((end - midnight).total_seconds() for end in self._ends)
        shifts = [(60 * begin, 60 * end) for begin, end in self.calendar.shifts_on(day)]
        paused = shifts[0][0]
        for begin, end in shifts:
            first = ceil(max(paused, since) / step) * step
            seconds = {max(at, begin) for at in range(first, int(min(end, until + 1)), step)}
            yield from (midnight + timedelta(seconds=at) for at in sorted(seconds) if at <= until)
            paused = end

    def days(self) -> list[Mark]:
        """The starts of days; or of weeks, months or years where those would crowd."""
        first, last = self._ends
        most = self.scale.length / _DAY_ROOM
        length = (last - first).days + 1
        if length <= most:
            days = [day for day in self._working_days() if self._opening(day).date() == day]
            return self._starts([(day, day_text(day)) for day in days])
        if length <= 7 * most:
            mondays = range(first.toordinal() - first.weekday(), last.toordinal() + 1, 7)
            return self._starts([(day, day_text(day)) for day in map(date.fromordinal, mondays)])
        stride = 1 if length <= 30 * most else 12 * ceil(length / 365 / most)
        since = 12 * first.year + (first.month - 1 if stride == 1 else 0)
        months = range(since, 12 * last.year + last.month, stride)
        firsts = [date(month // 12, month % 12 + 1, 1) for month in months]
        return self._starts([(day, f"{MONTHS[day.month - 1]} {day.year}") for day in firsts])

    def _starts(self, days: list[tuple[date, str]]) -> list[Mark]:
        return [(self._place(self._opening(day)), text) for day, text in days]

    def _opening(self, day: date) -> datetime:
        return self._morning(datetime.combine(day, time()))

    def _morning(self, moment: datetime) -> datetime:
        place = self._place(moment)
        morning = self.scale.morning(place)
        return (
            moment if morning == place else self.calendar.moment(int(morning) * self.tick_seconds)
        )

    def _working_days(self) -> Iterator[date]:
        first, last = self._ends
        days = map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1))
        return filter(self.calendar.shifts_on, days)

    @cached_property
    def _ends(self) -> tuple[datetime, datetime]:
        first = self.calendar.moment(Fraction(self.scale.low) * self.tick_seconds)
        last = self.calendar.moment(Fraction(self.scale.high) * self.tick_seconds, ending=True)
        return first, max(first, last)

    def _place(self, moment: datetime) -> float:
        return float(self.calendar.seconds_worked(moment) / self.tick_seconds)
