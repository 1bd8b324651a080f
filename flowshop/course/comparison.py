"""The comparison that books print: rules, the user's orders and the optimum, by each measure."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from flowshop.evaluate import evaluate
from flowshop.model import insight
from flowshop.model.errors import MethodError
from flowshop.model.numbers import Number
from flowshop.model.problem import Problem
from flowshop.model.result import Result
from flowshop.rules import checklist, textbook
from flowshop.run import Run
from flowshop.search.start import order_as_typed

OPTIMUM, TYPED, MINE = "optimum", "typed", "mine"

# The deadlock test only times the order as typed, which has a row of its own.
_NEVER_COMPARED = "akers-friedman"


@dataclass(frozen=True)
class Measures:
    """In the user's numbers. Means are over all jobs, and one without a due date is never late.

    `utilisation` is the work over the sum of the flow times, and `load` the mean share of their
    time in which the machines are in use. A ratio is None where it would divide by 0.
    """

    makespan: Number
    mean_flow_time: Number
    mean_tardiness: Number
    greatest_tardiness: Number
    late_jobs: int
    mean_jobs: Number | None
    utilisation: Number | None
    load: Number | None


@dataclass(frozen=True)
class Rival:
    """A row. Its `key` is a method's id, OPTIMUM, TYPED or MINE."""

    key: str
    title: str
    result: Result

    @cached_property
    def measures(self) -> Measures:
        return measures_of(self.result)


def measures_of(result: Result) -> Measures:
    problem, schedule, shop = result.problem, result.schedule, result.shop
    ends = list(zip(shop.jobs, map(problem.exact_time, schedule.completions), strict=True))
    flow = sum(max(0, end - shop.release_time(job)) for job, end in ends)
    delays = [max(0, shop.late_by(job, end) or 0) for job, end in ends]
    makespan = max(end for _, end in ends)
    spans = zip(schedule.starts, schedule.ends, strict=True)
    work = sum(max(0, b) - max(0, a) for row in spans for a, b in zip(*row, strict=True))
    loads = [load for load in insight.machine_loads(problem, schedule) if load.busy]
    in_use = sum(load.busy + load.changing for load in loads)
    return Measures(
        makespan,
        Fraction(flow, len(ends)),
        Fraction(sum(delays), len(ends)),
        max(delays),
        sum(map(bool, delays)),
        _ratio(flow, makespan),
        _ratio(problem.exact_time(work), flow),
        _ratio(in_use, in_use + sum(load.idle for load in loads)),
    )


def _ratio(part: Number, whole: Number) -> Number | None:
    return Fraction(part, whole) if whole else None


def rivals(problem: Problem) -> list[Rival]:
    """The order as typed, and then every rule that applies, the better first."""
    entries = []
    # On one machine the papers' rules hold too, but only as trivial cases.
    is_single = problem.operation_count == problem.job_count
    for verdict in checklist(problem):
        is_of_use = verdict.method in textbook.FOR_ONE_MACHINE or not is_single
        if verdict.applies and is_of_use and verdict.method != _NEVER_COMPARED:
            entries.append(
                Rival(verdict.method, verdict.title, Run(problem, verdict.method).result())
            )
    entries.sort(key=lambda entry: entry.result.cost)
    with suppress(MethodError):
        names = list(map(problem.job_name, order_as_typed(problem)))
        typed = evaluate(problem.shop, names, objective=problem.objective)
        entries.insert(0, Rival(TYPED, "The order as typed", typed))
    return entries


def compared(
    best: Result | None, others: Sequence[Rival], mine: Result | None = None
) -> list[Rival]:
    """All rows. `best` is the optimum, or the best that a search has found."""
    first = [Rival(OPTIMUM, _title_of(best), best)] if best and best.found else []
    return [*first, *([Rival(MINE, "Your order", mine)] if mine else []), *others]


def _title_of(best: Result) -> str:
    goal = best.objective.replace("-", " ")
    if best.status != "optimal":
        return f"Best found for {goal}"
    return f"Optimum for {goal}" + (", with one order" if best.scope == "same-order" else "")
