"""First come, first served. On one machine it gives the least makespan under release times."""

from flowshop.model.explanation import Step
from flowshop.rules.textbook import FCFS
from flowshop.rules.textbook.dispatcher import Priority
from flowshop.rules.textbook.dispatching import Dispatching

PRIORITY = Priority(
    "It takes the job that came to it first.",
    lambda waiting, _: waiting.arrived,
    ("Time", "Arrival"),
    lambda _, waiting, __: (waiting.time, waiting.arrived),
)
_PROOF = Step(
    "Why no order is faster",
    "The machine stands idle only when no job is there. So its last unbroken run begins at a "
    "release, holds only jobs that were released no sooner, and ends when their work is done. No "
    "order can finish those jobs earlier.",
)
DISPATCHING = Dispatching(FCFS, PRIORITY, _PROOF)
check = DISPATCHING.check
