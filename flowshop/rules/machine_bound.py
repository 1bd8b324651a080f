"""The bound that one machine of a flow shop sets, with which a candidate order may be proved."""

from collections.abc import Iterator
from operator import add, sub
from typing import NamedTuple

from flowshop.model.explanation import Step
from flowshop.model.problem import Problem
from flowshop.model.schedule import Schedule
from flowshop.rules import board


class MachineBound(NamedTuple):
    """A machine's load, with the least time that any job needs before it and after it."""

    step: int
    before: int
    load: int
    after: int

    @property
    def value(self) -> int:
        return self.before + self.load + self.after


def machine_bound(problem: Problem) -> MachineBound:
    """The highest of the machines' bounds. No schedule ends sooner."""
    return max(_bounds(problem), key=lambda bound: bound.value)


def _bounds(problem: Problem) -> Iterator[MachineBound]:
    before, after = [0] * problem.job_count, list(map(sum, problem.times))
    for step, column in enumerate(zip(*problem.times, strict=True)):
        after = list(map(sub, after, column))
        yield MachineBound(step, min(before), sum(column), min(after))
        before = list(map(add, before, column))


def bound_step(problem: Problem, schedule: Schedule) -> Step:
    """Sets a candidate beside the machine bound."""
    bound, show = machine_bound(problem), problem.show_time
    gap = schedule.cost(problem) - bound.value
    verdict = (
        f"This order ends {show(gap)} later, so the bound leaves open whether another is faster."
        if gap
        else "This order reaches that, so it is optimal."
    )
    before = f" No job can reach it before {show(bound.before)}." if bound.before else ""
    after = f" Its last job needs at least {show(bound.after)} more." if bound.after else ""
    return Step(
        "Compare with a lower bound",
        f"{board.stage_name(problem, bound.step)} has {show(bound.load)} of work.{before}{after} "
        f"So nothing ends before {show(bound.value)}. {verdict}",
    )
