"""Plain schedules without any search: a first answer, and what the savings are measured against."""

from collections.abc import Iterable, Sequence
from math import inf

from flowshop.model import bounds
from flowshop.model.precedence import respecting
from flowshop.model.problem import Problem
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.model.timing import schedule_in_order
from flowshop.search.forms import Forms
from flowshop.search.incumbent import Incumbent

MOST_UNFILLED = 1500
"""Tasks. A smaller first plan is left to be tidied, which would take a larger one too long."""


def first_bound(forms: Forms) -> int:
    """No schedule of any class costs less."""
    if forms.routed:
        return bounds.lower_bound(forms.routed)
    from flowshop.search.bounds import lower_bound

    return lower_bound(forms.problem)


def in_order(forms: Forms, order: Sequence[int], *, fills_gaps: bool = False) -> Schedule | None:
    """Every machine takes the jobs in this order. None if that would break a demand.

    A shop beyond routes may let later jobs fill gaps, of which its closed time leaves many.
    """
    if forms.routed:
        return schedule_in_order(forms.routed, order)
    from flowshop.search.anneal.given import jobs_in_order

    return jobs_in_order(forms.layout, order, fills_gaps=fills_gaps)


def as_typed(forms: Forms) -> Schedule | None:
    """Every machine takes the jobs in the order of the table."""
    return in_order(forms, order_as_typed(forms.narrowest))


def earliest_due_first(forms: Forms) -> Schedule | None:
    """Every machine takes the jobs by due date. None, too, if no job has one."""
    order = order_by_due_date(forms.narrowest)
    return in_order(forms, order) if order else None


def order_as_typed(problem: Problem | Routed) -> list[int]:
    return _allowed(problem, range(problem.job_count))


def order_by_due_date(problem: Problem | Routed) -> list[int] | None:
    """Jobs without a due date go last."""
    if all(job.due is None for job in problem.shop.jobs):
        return None
    dues = [inf if due is None else due for due in map(problem.shop.due_time, problem.shop.jobs)]
    return _allowed(problem, sorted(range(problem.job_count), key=dues.__getitem__))


def pressing_first(problem: Problem, order: Iterable[int]) -> list[int]:
    """The jobs that are under way, then those with deadlines or pins by date, then all others."""

    def pressure(job: int) -> float:
        tasks = [problem.tasks[task] for task in problem.tasks_of(job)]
        limits = [
            limit for t in tasks for limit in (t.latest_start, t.latest_end) if limit is not None
        ]
        return -inf if any(task.begun for task in tasks) else min(limits, default=inf)

    pressures = list(map(pressure, range(problem.job_count)))
    rank = {job: k for k, job in enumerate(order_as_typed(problem))}
    for before, after in sorted(problem.job_arcs, key=lambda arc: -rank[arc[1]]):
        pressures[before] = min(pressures[before], pressures[after])
    return _allowed(problem, sorted(order, key=pressures.__getitem__))


def offer_plain_orders(forms: Forms, best: Incumbent) -> None:
    """So that there is an answer before any kernel is compiled."""
    problem = forms.narrowest
    fills_gaps = problem.operation_count > MOST_UNFILLED
    for order in filter(None, [order_as_typed(problem), order_by_due_date(problem)]):
        schedule = in_order(forms, order, fills_gaps=fills_gaps)
        if schedule is None:
            schedule = in_order(forms, pressing_first(forms.problem, order), fills_gaps=fills_gaps)
        if schedule is not None:
            known = tuple(order) if forms.routed else None
            best.offer_made(schedule, schedule.cost(problem), known)


def _allowed(problem: Problem | Routed, order: Iterable[int]) -> list[int]:
    return respecting(order, problem.arcs if isinstance(problem, Routed) else problem.job_arcs)
