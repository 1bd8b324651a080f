"""What a plan's numbers mean on the clock."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from math import ceil, floor

from flowshop.model.calendar import OFF_THE_CALENDAR, Calendar
from flowshop.model.errors import InputError
from flowshop.model.given import Instant
from flowshop.model.numbers import Number, simplest

SECONDS_IN = {"s": 1, "min": 60, "h": 3600, "d": 86400}
"""The time units that a shop may name."""

_SECOND = timedelta(seconds=1)


@dataclass(frozen=True)
class Timescale:
    """Plan time counts units from the start: on the clock if `is_clock`, else working time.

    Without a calendar the two are the same. Where a time falls on a pause, work that is `ending`
    takes the moment before it. A date that is `ending` means the end of its day.
    """

    calendar: Calendar | None
    seconds: int
    is_clock: bool

    def moment(self, plan_time: Number, *, ending: bool = False) -> datetime | None:
        """The date and time, to the nearest second."""
        if self.calendar is None:
            return None
        if not self.is_clock:
            return self.calendar.moment(plan_time * self.seconds, ending=ending)
        try:
            return self.calendar.start + round(plan_time * self.seconds) * _SECOND
        except OverflowError:
            raise InputError(OFF_THE_CALENDAR) from None

    def plan_time(self, instant: Instant, *, ending: bool = False) -> Number:
        """For a date, or for a number that is plan time already."""
        if not isinstance(instant, date):
            return instant
        return self.promised_time(instant, ending=ending)

    def has_place_for(self, start: Instant) -> bool:
        """False for a date in a pause, if plan time leaves the pauses out."""
        if not isinstance(start, datetime) or self.is_clock:
            return True
        return self.moment(self.plan_time(start)) == start

    def promised_time(self, instant: Instant, *, ending: bool = False) -> Number:
        """Plan time for a release, due date or deadline, whose numbers are working time."""
        convert = self.clock_time if self.is_clock else self.working_time
        return convert(instant, ending=ending)

    def working_time(self, instant: Instant, *, ending: bool = False) -> Number:
        """For a date, or for a number that is working time already."""
        if not isinstance(instant, date):
            return instant
        assert self.calendar is not None
        return self._in_units(self.calendar.seconds_worked(_datetime(instant, ending)))

    def clock_time(self, instant: Instant, *, ending: bool = False) -> Number:
        """For a date, or for the moment at which so much working time has first passed."""
        if isinstance(instant, date):
            assert self.calendar is not None
            return self._in_units((_datetime(instant, ending) - self.calendar.start) // _SECOND)
        if self.calendar is None or instant == 0:
            return instant
        seconds = instant * self.seconds
        reached = self.calendar.moment(ceil(seconds), ending=True)
        return simplest(self.clock_time(reached) - self._in_units(ceil(seconds) - seconds))

    def worked_by(self, plan_time: Number) -> Number:
        """The working time that has passed."""
        if self.calendar is None or not self.is_clock:
            return plan_time
        seconds = plan_time * self.seconds
        before, after = (
            self.calendar.seconds_worked(self.calendar.start + whole * _SECOND)
            for whole in (floor(seconds), ceil(seconds))
        )
        return self._in_units(before + (after - before) * (seconds % 1))

    def passed_by(self, plan_time: Number) -> Number:
        """The clock time that has passed when work ends then."""
        return plan_time if self.is_clock else self.clock_time(plan_time)

    def _in_units(self, seconds: Number) -> Number:
        return simplest(Fraction(seconds, self.seconds))


def _datetime(day: date, ending: bool) -> datetime:
    if isinstance(day, datetime):
        return day
    return datetime.combine(day, time()) + timedelta(days=1 if ending and day < date.max else 0)
