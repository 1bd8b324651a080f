"""Times, counts and titles, worded the same in every view."""

from collections.abc import Callable
from datetime import date, datetime
from fractions import Fraction

from flowshop.formats.export.timetable import Ending, Length, Row, Timetable
from flowshop.model.given import Instant
from flowshop.model.numbers import MAX_DIGITS, Number, show
from flowshop.model.question import Question
from flowshop.model.result import KEEP
from flowshop.model.shop import Objective
from flowshop.model.timescale import SECONDS_IN
from flowshop.model.week import WEEKDAYS
from flowshop.run import METHODS

OBJECTIVE_TITLES: dict[Objective, str] = {
    "makespan": "Total time (makespan)",
    "total-completion": "Sum of finishing times (total completion time)",
    "total-tardiness": "Time late in all (total tardiness)",
    "max-lateness": "Worst delay (maximum lateness)",
    "late-jobs": "Number of late jobs",
}

# Spelt out, since strftime would follow the locale into the middle of an English sentence.
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def rounded(number: Number) -> str:
    """A number for a glance: one that has no short decimal form, as 20 min in hours, is cut."""
    short = 10**MAX_DIGITS % number.denominator == 0 or -1 < 10 * number < 1
    return show(number if short else Fraction(round(100 * number), 100))


def amount(problem: Question, time: Number) -> str:
    """A length of time in the user's numbers and unit; with a calendar, in hours and minutes."""
    unit = problem.shop.unit
    if unit is None:
        return rounded(time)
    if problem.shop.calendar and time > 0 and time * SECONDS_IN[unit] % 60 == 0:
        hours, minutes = divmod(time * SECONDS_IN[unit] // 60, 60)
        return " ".join(f"{n:,} {name}" for n, name in ((hours, "h"), (minutes, "min")) if n)
    return f"{rounded(time)} {unit}"


def duration(problem: Question, ticks: int) -> str:
    return amount(problem, problem.exact_time(ticks))


def cost_amount(problem: Question, cost: int) -> str:
    """A value of the objective, with a unit where it is a time."""
    value = problem.exact_cost(cost)
    timed = problem.objective != "late-jobs" and not is_weighted(problem)
    return amount(problem, value) if timed else rounded(value)


def percent_above(cost: int, base: int, rounding: Callable[[Fraction], int] = round) -> str:
    """To a tenth; and to a hundredth where that would say 0% of a real difference."""
    share = Fraction(100 * (cost - base), base)
    parts = 10 if rounding(10 * share) else 100
    return f"{show(Fraction(rounding(parts * share), parts))}%"


def is_weighted(problem: Question) -> bool:
    return problem.weight_unit != 1 or any(weight != 1 for weight in problem.weights)


def objective_title(problem: Question) -> str:
    return OBJECTIVE_TITLES[problem.objective] + (", weighted" if is_weighted(problem) else "")


def method_title(method: str) -> str:
    return "Close to the earlier plan" if method == KEEP else METHODS.get(method, method)


def day_text(day: date) -> str:
    return f"{WEEKDAYS[day.weekday()][:3]} {day.day} {MONTHS[day.month - 1]}"


def hour_text(moment: datetime) -> str:
    return moment.time().isoformat("seconds" if moment.second else "minutes")


def clock_text(moment: datetime) -> str:
    return f"{day_text(moment)} {hour_text(moment)}"


def instant(problem: Question, time: Number, *, ending: bool = False) -> str:
    """A moment in the user's numbers, or on the clock if the shop has a calendar."""
    moment = problem.shop.clock(time, ending=ending)
    return clock_text(moment) if moment else rounded(time)


def span(table: Timetable, start: int, end: int) -> str:
    """From one tick to another: "3 – 9", or "Mon 5 Jan 08:00 – 09:30"."""
    if clocks := table.clock_span(start, end):
        began, ended = clocks
        until = hour_text(ended) if ended.date() == began.date() else clock_text(ended)
        return f"{clock_text(began)} – {until}"
    exact = table.problem.exact_time
    return f"{rounded(exact(start))} – {rounded(exact(end))}"


def promise_text(table: Timetable, promise: Instant | None) -> str:
    """A due date or a deadline."""
    when = None if promise is None else table.promised(promise)
    if isinstance(when, date):
        return clock_text(when) if isinstance(when, datetime) else day_text(when)
    return "" if when is None else rounded(when)


def detail_texts(row: Row) -> dict[str, str]:
    """Each of the shop's details by its title; empty where this operation has none."""
    problem, texts = row.table.problem, {}
    for title, value_of in row.table.details:
        value = value_of(row)
        if isinstance(value, Ending):
            texts[title] = instant(problem, value.time, ending=True)
        else:
            texts[title] = amount(problem, value.time) if isinstance(value, Length) else value or ""
    return texts
