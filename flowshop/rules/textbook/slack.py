"""Least slack first: the job that can least afford to wait (Conway, Maxwell and Miller 1967)."""

from flowshop.model.routed import Routed
from flowshop.rules.textbook import SLACK
from flowshop.rules.textbook.dispatcher import Priority, Waiting
from flowshop.rules.textbook.dispatching import Dispatching
from flowshop.rules.textbook.dues import Rank, time_text


def _slack(waiting: Waiting, now: int) -> Rank:
    return waiting.due - now - waiting.work_left


def _cells(problem: Routed, waiting: Waiting, now: int) -> tuple[str, int, str]:
    slack = time_text(problem, _slack(waiting, now))
    return time_text(problem, waiting.due), waiting.work_left, slack


PRIORITY = Priority(
    "It takes the job with the least slack: its due date, less the time now, less all the work "
    "that it still needs.",
    _slack,
    ("Due date", "Work left", "Slack"),
    _cells,
)
DISPATCHING = Dispatching(SLACK, PRIORITY, needs_dues=True)
check = DISPATCHING.check
