"""Longest processing time first, which evens out the loads of identical machines (Graham 1969)."""

from flowshop.rules.textbook import LPT
from flowshop.rules.textbook.dispatcher import Priority
from flowshop.rules.textbook.dispatching import Dispatching

PRIORITY = Priority(
    "It takes the job with the longest time on that machine.",
    lambda waiting, _: -waiting.time,
    ("Time",),
    lambda _, waiting, __: (waiting.time,),
)
DISPATCHING = Dispatching(LPT, PRIORITY)
check = DISPATCHING.check
