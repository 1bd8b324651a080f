"""The optimum of a small shop without a search, and all the orders that reach it."""

from flowshop.model.explanation import Chart, Step
from flowshop.model.problem import Problem
from flowshop.model.result import Result
from flowshop.model.routed import Feature, routed
from flowshop.rules.optima import MOST_OPERATIONS, Optima, best_order, can_try_all, optimal_orders
from flowshop.rules.rule import Effort
from flowshop.run import SEARCH, Run, scope_of
from flowshop.search.forms import Forms
from flowshop.search.start import first_bound

EFFORT = 300_000
"""About a third of a second of trying orders."""
MOST_LISTED = 24
"""All the orders of four jobs."""


def quick_optimum(problem: Problem) -> Result | None:
    """By an exact rule, or by trying every order. None if neither is quick."""
    run = Run(problem)
    if run.finished:
        return run.result()
    routes = routed(problem)
    schedule = best_order(routes, Effort(EFFORT)) if routes and can_try_all(routes) else None
    if schedule is None:
        return None
    forms, cost = Forms(problem), schedule.cost(problem)
    step = Step(
        "Try every order",
        "No exact rule covers this shop. Trying every order, and dropping each as soon as it "
        f"cannot win, shows that the best gives {problem.show_cost(cost)}.",
        (Chart(schedule),),
    )
    scope = scope_of(forms, cost, first_bound(forms))
    return Result(problem, schedule, cost, scope, SEARCH, lambda: (step,))


def why_not_counted(result: Result) -> str | None:
    routes = routed(result.problem)
    if result.status != "optimal":
        return "The optimal orders can be counted once one of them is proved optimal."
    if routes is None or Feature.TWINS in routes.features:
        return "Optimal orders are counted only where a queue for each machine fixes a schedule."
    if not can_try_all(routes):
        return f"Optimal orders are counted in shops of up to {MOST_OPERATIONS} operations."
    return None


def all_optimal(result: Result, effort: int = EFFORT) -> Optima:
    """The orders of its class that are as good as a result, unless there is `why_not_counted`."""
    routes = routed(result.problem)
    assert routes is not None
    return optimal_orders(routes, result.cost, MOST_LISTED, Effort(effort))
