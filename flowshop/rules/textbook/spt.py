"""Shortest processing time first. On one machine, or on several alike, it gives the least total
completion time (Smith 1956; Conway, Maxwell and Miller 1967)."""

from flowshop.model.explanation import Step
from flowshop.rules.textbook import SPT
from flowshop.rules.textbook.dispatcher import Priority
from flowshop.rules.textbook.dispatching import Dispatching

PRIORITY = Priority(
    "It takes the job with the shortest time on that machine.",
    lambda waiting, _: waiting.time,
    ("Time",),
    lambda _, waiting, __: (waiting.time,),
)
_PROOF = Step(
    "Why no order does better",
    "In the sum of the finishing times, the time of a machine's last job counts once, that of the "
    "job before it twice, and so on. The sum is least when the longest times get the smallest "
    "counts, and that is what this order does.",
    source="Smith 1956; for identical machines, Conway, Maxwell and Miller 1967",
)
DISPATCHING = Dispatching(SPT, PRIORITY, _PROOF)
check = DISPATCHING.check
