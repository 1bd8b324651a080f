"""Working hours: the map between the clock and the time worked since the start.

Clock times are local, with no zone or summer time.
"""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property
from itertools import accumulate

from flowshop.model.errors import InputError
from flowshop.model.numbers import Number
from flowshop.model.week import ALWAYS, Shift, Week, checked_week

OFF_THE_CALENDAR = "The plan runs outside the years 1 to 9999. Check the time unit."

_LAST_DAY = date.max.toordinal() - 1


@dataclass(frozen=True)
class Calendar:
    """When the plan starts, the shifts of each weekday from Monday on, and the days off."""

    start: datetime
    week: Week = ALWAYS
    holidays: tuple[date, ...] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.start, datetime) or self.start.tzinfo is not None:
            raise InputError("The calendar's start must be a date and time without a time zone.")
        for holiday in self.holidays:
            if type(holiday) is not date:
                raise InputError(f"The holiday {holiday!r} is not a date.")
        object.__setattr__(self, "week", checked_week(self.week))
        object.__setattr__(self, "holidays", tuple(sorted(set(self.holidays))))

    @property
    def pauses(self) -> bool:
        """Whether working time and clock time ever differ."""
        return self.week != ALWAYS or bool(self.holidays)

    def shifts_on(self, day: date) -> tuple[Shift, ...]:
        """The shifts worked on `day`: none on a holiday."""
        index = bisect_left(self.holidays, day)
        return () if self.holidays[index : index + 1] == (day,) else self.week[day.weekday()]

    def seconds_worked(self, moment: datetime) -> int:
        """The working seconds from the start to `moment`; negative before the start."""
        return self._seconds_until(moment) - self._seconds_until(self.start)

    def moment(self, seconds: Number, *, ending: bool = False) -> datetime:
        """The clock time after `seconds` of work, to the nearest second.

        At a pause two clock times fit: work that is `ending` gets the earlier one.
        """
        worked = round(seconds)
        ending = ending and worked != 0
        target = self._seconds_until(self.start) + worked
        reach = 7 * (abs(worked) // self._week_so_far[-1] + len(self.holidays) + 2)
        first = self.start.toordinal()
        days = range(max(1, first - reach), min(first + reach, _LAST_DAY) + 1)
        find = bisect_left if ending else bisect_right
        index = find(days, target, key=self._seconds_before_day) - 1
        if 0 <= index < len(days) - 1:
            midnight = datetime.fromordinal(days[index])
            left = target - self._seconds_before_day(days[index])
            for begin, end in self.shifts_on(midnight.date()):
                length = (end - begin) * 60
                if left < length or (ending and left == length):
                    return midnight + timedelta(minutes=begin, seconds=left)
                left -= length
        raise InputError(OFF_THE_CALENDAR)

    def _seconds_until(self, moment: datetime) -> int:
        second = moment.hour * 3600 + moment.minute * 60 + moment.second
        today = sum(
            max(0, min(second, end * 60) - begin * 60)
            for begin, end in self.shifts_on(moment.date())
        )
        return self._seconds_before_day(moment.toordinal()) + today

    def _seconds_before_day(self, ordinal: int) -> int:
        weeks, weekday = divmod(ordinal - 1, 7)  # Day 1 was a Monday.
        lost = self._holidays_so_far[bisect_left(self.holidays, date.fromordinal(ordinal))]
        return weeks * self._week_so_far[-1] + self._week_so_far[weekday] - lost

    @cached_property
    def _week_so_far(self) -> list[int]:
        return list(accumulate(map(_seconds_in, self.week), initial=0))

    @cached_property
    def _holidays_so_far(self) -> list[int]:
        lost = (_seconds_in(self.week[day.weekday()]) for day in self.holidays)
        return list(accumulate(lost, initial=0))


def _seconds_in(shifts: tuple[Shift, ...]) -> int:
    return sum(end - begin for begin, end in shifts) * 60
