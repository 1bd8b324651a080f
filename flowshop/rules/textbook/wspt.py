"""Least time per weight first. On one machine it gives the least weighted total completion time
(Smith 1956)."""

from fractions import Fraction
from math import inf

from flowshop.model.explanation import Step
from flowshop.model.numbers import show, simplest
from flowshop.model.routed import Routed
from flowshop.rules.textbook import WSPT
from flowshop.rules.textbook.dispatcher import Priority, Waiting
from flowshop.rules.textbook.dispatching import Dispatching
from flowshop.rules.textbook.dues import Rank, ratio_text


def _time_per_weight(waiting: Waiting, _: int) -> Rank:
    return simplest(Fraction(waiting.time) / waiting.weight) if waiting.weight else inf


def _cells(problem: Routed, waiting: Waiting, now: int) -> tuple[int, str, str]:
    ratio = _time_per_weight(waiting, now) * problem.tick
    return waiting.time, show(waiting.weight), ratio_text(ratio)


PRIORITY = Priority(
    "It takes the job whose time on that machine, divided by its weight, is least.",
    _time_per_weight,
    ("Time", "Weight", "Time ÷ weight"),
    _cells,
)
_PROOF = Step(
    "Why no order does better",
    "When x stands directly before y, it costs y's weight times x's time; the other way round, "
    "x's weight times y's time. So swapping two neighbours that stand against the rule never "
    "raises the sum, and such swaps turn any order into this one.",
    source="Smith 1956",
)
DISPATCHING = Dispatching(WSPT, PRIORITY, _PROOF)
check = DISPATCHING.check
