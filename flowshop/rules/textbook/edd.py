"""Earliest due date first. On one machine it gives the least maximum lateness (Jackson 1955)."""

from flowshop.model.explanation import Step
from flowshop.rules.textbook import EDD
from flowshop.rules.textbook.dispatcher import Priority
from flowshop.rules.textbook.dispatching import Dispatching
from flowshop.rules.textbook.dues import time_text

PRIORITY = Priority(
    "It takes the job with the earliest due date.",
    lambda waiting, _: waiting.due,
    ("Time", "Due date"),
    lambda problem, waiting, _: (waiting.time, time_text(problem, waiting.due)),
)
_PROOF = Step(
    "Why no order does better",
    "Take the job with the worst lateness, and all jobs before it. In any order, one of them ends "
    "no sooner than all their work is done, and that one is due no later. So it is at least as "
    "late.",
    source="Jackson 1955",
)
DISPATCHING = Dispatching(EDD, PRIORITY, _PROOF, needs_dues=True)
check = DISPATCHING.check
