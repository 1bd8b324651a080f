"""Least critical ratio first: time left over work left (Berry and Rao 1975).

The ratio is worked out anew at each pick. Some books work it out once, at the start.
"""

from dataclasses import replace
from fractions import Fraction
from math import inf

from flowshop.model.explanation import Step
from flowshop.model.routed import Routed
from flowshop.rules import board
from flowshop.rules.rule import Steps
from flowshop.rules.textbook import CRITICAL_RATIO
from flowshop.rules.textbook.dispatcher import Dispatcher, Priority, Waiting
from flowshop.rules.textbook.dispatching import Dispatching
from flowshop.rules.textbook.dues import Rank, ratio_text, time_text


def _ratio(waiting: Waiting, now: int) -> Rank:
    """A job without work left delays no other, so it goes first."""
    if isinstance(waiting.due, float):
        return inf
    return Fraction(waiting.due - now, waiting.work_left) if waiting.work_left else -inf


def _cells(problem: Routed, waiting: Waiting, now: int) -> tuple[str, str, int, str]:
    times = time_text(problem, waiting.due), time_text(problem, waiting.due - now)
    return *times, waiting.work_left, ratio_text(_ratio(waiting, now))


PRIORITY = Priority(
    "It takes the job with the least critical ratio: the time left until its due date, divided by "
    "all the work that it still needs. The ratios are worked out anew at each pick.",
    _ratio,
    ("Due date", "Time left", "Work left", "Ratio"),
    _cells,
    recomputed=True,
)


def order_by_first_ratios(problem: Routed) -> tuple[int, ...] | None:
    """The common order, if there is one, when every ratio is taken at time 0."""
    return Dispatcher(problem, replace(PRIORITY, recomputed=False)).schedule().common_order


def _other_books(problem: Routed) -> Steps:
    order = order_by_first_ratios(problem) if len(problem.routes[0]) == 1 else None
    if order is None or order == Dispatcher(problem, PRIORITY).schedule().common_order:
        return ()
    text = (
        "Some books work out the ratios only once, at time 0, and sort by them. Here that gives "
        f"another order: {board.names(problem, order)}."
    )
    return (Step("If your book differs", text),)


DISPATCHING = Dispatching(CRITICAL_RATIO, PRIORITY, needs_dues=True, remarks=_other_books)
check = DISPATCHING.check
