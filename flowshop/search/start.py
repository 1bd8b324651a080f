"""A first schedule in plain Python, so that there is an answer before any kernel is compiled."""

from flowshop.model.insight import order_as_typed, order_by_due_date
from flowshop.model.problem import Problem
from flowshop.search.incumbent import Incumbent, Plan


def first_incumbent(problem: Problem, bound: int) -> Incumbent:
    """The better of the two orders that the result's savings are measured against."""
    orders = [order_as_typed(problem)]
    if any(job.due is not None for job in problem.shop.jobs):
        orders.append(order_by_due_date(problem))
    plans = [Plan(tuple(order)) for order in orders]
    costs = [plan.schedule(problem).cost(problem) for plan in plans]
    return Incumbent(plans[costs.index(min(costs))], min(costs), bound)
