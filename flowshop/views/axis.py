"""Round marks along an axis: plain numbers, or hours and days of a calendar."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from itertools import count
from math import ceil, floor, log10

from flowshop.model.calendar import Calendar
from flowshop.model.numbers import Number, show
from flowshop.model.problem import Problem
from flowshop.model.shop import SECONDS_IN
from flowshop.views.markup import Markup, join
from flowshop.views.palette import GRID, INK, LINE, MUTED
from flowshop.views.svg import Scale, Spacer, label, stroke
from flowshop.views.typeset import text_width
from flowshop.views.wording import MONTHS, day_text, hour_text

Mark = tuple[float, str]
"""A place on the scale, and what to write there."""

_SECOND_STEPS = (1, 5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 14400, 21600, 43200)
_HOUR_ROOM = 46
_DAY_ROOM = 22


def round_marks(scale: Scale, unit: Number, room: float = 56) -> list[Mark]:
    """Multiples of 1, 2 or 5 times a power of ten, in the user's numbers, `room` pixels apart.

    `unit` is the user's number for 1 on the scale. Whole units are not split.
    """
    low, high = Fraction(scale.low) * unit, Fraction(scale.high) * unit
    pixels = abs(scale.length) / (high - low)
    least = max(room / pixels, min(unit, 1))
    for power in count(floor(log10(least))):
        for factor in (1, 2, 5):
            step = factor * Fraction(10) ** power
            if step * 1.000001 < least:
                continue
            values = [step * k for k in range(ceil(low / step), floor(high / step) + 1)]
            marks = [(float(value / unit), show(value)) for value in values]
            widest = max((text_width(text, 11) for _, text in marks), default=0)
            if scale.length < 0 or len(marks) < 2 or step * pixels >= widest + 14:
                return marks
    raise AssertionError


def time_axis(problem: Problem, scale: Scale, top: float, bottom: float) -> tuple[Markup, float]:
    """Grid lines from `top` to `bottom` with their labels below, and where those end."""
    shop = problem.shop
    days: list[Mark] = []
    if shop.calendar and shop.unit:
        clock = _Clock(shop.calendar, problem.tick * SECONDS_IN[shop.unit], scale)
        marks, days = clock.hours(), clock.days()
    else:
        marks = round_marks(scale, problem.tick)
    spacer = Spacer(scale.end + 8)
    grid = "".join(f"M{scale(at):.1f} {top}V{bottom + 4}" for at, _ in marks)
    parts = [stroke(grid, GRID), stroke(f"M{scale.start:.1f} {bottom}H{scale.end:.1f}", LINE)]
    if not days:
        title = f"Time ({shop.unit})" if shop.unit else "Time"
        if spacer.claim(scale.start / 2 - 6, bottom + 14, max(scale.start - 12, 0)):
            fits = text_width(title, 11) < scale.start - 12
            shown = title if fits else shop.unit or ""
            parts.append(label(scale.start - 12, bottom + 14, shown, "end", 11, fill=MUTED))
    parts += (spacer.place(scale(at), bottom + 14, text, fill=MUTED) for at, text in marks)
    end = bottom + (22 if marks or not days else 2)
    if days:
        parts.append(_day_breaks(days, scale, top, end))
        end += 18
    return join(parts), end


def _day_breaks(days: list[Mark], scale: Scale, top: float, bottom: float) -> Markup:
    breaks = "".join(f"M{scale(at):.1f} {top}V{bottom + 16}" for at, _ in days if scale.shows(at))
    parts, free = [stroke(breaks, LINE)], 0.0
    places = [scale.clamped(at) + 4 for at, _ in days]
    for index, (x, (_, text)) in enumerate(zip(places, days, strict=True)):
        end = x + text_width(text, 11)
        # A day that began before the window gives way to the first whole one.
        crowds = index == 0 and len(places) > 1 and end > places[1] and days[0][0] < scale.low
        if x >= free and end <= scale.end + 8 and not crowds:
            parts.append(label(x, bottom + 9, text, "start", 11, fill=INK))
            free = end + 6
    return join(parts)


@dataclass(frozen=True)
class _Clock:
    """The scale runs in working time, so a pause takes no room and a new day follows at once."""

    calendar: Calendar
    tick_seconds: Number
    scale: Scale

    def hours(self) -> list[Mark]:
        seconds = (self.scale.high - self.scale.low) * float(self.tick_seconds)
        least = _HOUR_ROOM * seconds / self.scale.length
        step = next((s for s in _SECOND_STEPS if s >= least * (1.4 if s < 60 else 1)), None)
        longest = max(sum(end - begin for begin, end in day) for day in self.calendar.week)
        if step is None or 2 * step > 60 * longest:
            return []
        first, last = self._ends()
        marks = []
        for day in self._working_days():
            midnight = datetime.combine(day, time())
            since, until = (first - midnight).total_seconds(), (last - midnight).total_seconds()
            for begin, end in self.calendar.shifts_on(day):
                start = ceil(max(60 * begin, since) / step) * step
                for second in range(start, int(min(60 * end, until + 1)), step):
                    moment = midnight + timedelta(seconds=second)
                    marks.append((self._place(moment), hour_text(moment)))
        return marks

    def days(self) -> list[Mark]:
        """The starts of days; or of weeks, months or years where those would crowd."""
        first, last = self._ends()
        most = self.scale.length / _DAY_ROOM
        length = (last - first).days + 1
        if length <= most:
            return self._starts([(day, day_text(day)) for day in self._working_days()])
        if length <= 7 * most:
            mondays = range(first.toordinal() - first.weekday(), last.toordinal() + 1, 7)
            return self._starts([(day, day_text(day)) for day in map(date.fromordinal, mondays)])
        stride = 1 if length <= 30 * most else 12 * ceil(length / 365 / most)
        since = 12 * first.year + (first.month - 1 if stride == 1 else 0)
        months = range(since, 12 * last.year + last.month, stride)
        firsts = [date(month // 12, month % 12 + 1, 1) for month in months]
        return self._starts([(day, f"{MONTHS[day.month - 1]} {day.year}") for day in firsts])

    def _starts(self, days: list[tuple[date, str]]) -> list[Mark]:
        return [(self._place(datetime.combine(day, time())), text) for day, text in days]

    def _working_days(self) -> Iterator[date]:
        first, last = self._ends()
        days = map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1))
        return filter(self.calendar.shifts_on, days)

    def _ends(self) -> tuple[datetime, datetime]:
        first = self.calendar.moment(Fraction(self.scale.low) * self.tick_seconds)
        last = self.calendar.moment(Fraction(self.scale.high) * self.tick_seconds, ending=True)
        return first, max(first, last)

    def _place(self, moment: datetime) -> float:
        return float(self.calendar.seconds_worked(moment) / self.tick_seconds)
