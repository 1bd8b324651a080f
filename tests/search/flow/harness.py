"""Seeded flow-shop problems, and ways to drive the search and its kernels."""

from flowshop.model.precedence import respecting
from flowshop.model.timing import schedule_in_order
from flowshop.search.flow.line import NEVER
from tests.shops import random_shop, routes_of

EXTRAS = ("after", "lags", "releases", "weights")


def random_problem(rng, objective, jobs=None, machines=None):
    """Any mix of the handled features. Times are mostly ties and zeros, and sometimes wide."""
    shop = random_shop(
        rng,
        jobs or rng.choice([1, 2, 3, 4, 5, 5, 6, 6]),
        machines or rng.randint(1, 5),
        extras=[extra for extra in EXTRAS if rng.random() < 0.35],
        longest=rng.choice([0, 1, 3, 9, 9, 99, 99, 10**6, 10**7, 10**11]),
    )
    return routes_of(shop, objective)


def cost_of(problem, order):
    """The cost of an order, which must hold each job once and keep "after"."""
    assert sorted(order) == list(range(problem.job_count))
    assert respecting(order, problem.arcs) == list(order)
    return schedule_in_order(problem, order).cost(problem)


def run_kernel(problem, kernel, ceiling=NEVER, effort=10**9):
    """The least cost below `ceiling` that the kernel finds, checked against its order."""
    cost = kernel.advance(effort, ceiling)
    if cost < ceiling:
        assert cost_of(problem, kernel.best_order[0 : problem.job_count]) == cost
    return cost
