"""Due dates as the textbook rules read them: whatever the objective, and on the scale of ticks."""

from collections.abc import Callable
from fractions import Fraction
from math import inf

from flowshop.model.numbers import Number, show, simplest
from flowshop.model.routed import Routed
from flowshop.rules.rule import Answer, Declined, Fit, Rule

Rank = Number | float
"""An exact number, or infinity for a job without a due date."""


def dues_of(problem: Routed) -> list[Rank]:
    shop, tick = problem.shop, problem.tick
    dues = map(shop.due_time, shop.jobs)
    return [
        inf if due is None else due if tick == 1 else simplest(Fraction(due) / tick) for due in dues
    ]


def without_dues(problem: Routed) -> Declined | None:
    if all(job.due is None for job in problem.shop.jobs):
        return Declined("It needs due dates, and no job has one.")
    return None


def one_machine_verdict(
    rule: Rule, problem: Routed, aim: str, answer: Callable[[], Answer]
) -> Fit | Declined:
    """For a rule that orders one machine by due dates, and is exact only for its own `aim`."""
    caveat = "" if rule.is_exact(problem) else f" It aims at {aim} alone, and here proves nothing."
    return without_dues(problem) or Fit(f"There is one machine.{caveat}", answer)


def time_text(problem: Routed, ticks: Rank) -> str:
    return "–" if isinstance(ticks, float) else show(simplest(ticks * problem.tick))


def ratio_text(ratio: Rank) -> str:
    return "–" if isinstance(ratio, float) else show(round(Fraction(ratio), 3))
