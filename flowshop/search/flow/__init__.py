"""The search for one job order on all machines. `docs/search-flow.md` explains it."""

from flowshop.model.problem import Feature, Problem
from flowshop.search.flow.greedy import load_greedy
from flowshop.search.flow.line import Table
from flowshop.search.incumbent import Incumbent, Plan, Search

HANDLED = frozenset({Feature.PRECEDENCE, Feature.LAGS, Feature.RELEASES, Feature.WEIGHTS})


def handles(problem: Problem) -> bool:
    return problem.same_order and problem.objective == "makespan" and problem.features <= HANDLED


def search(problem: Problem, best: Incumbent, seed: int, role: int) -> Search:
    kernel = load_greedy(Table(problem), seed + role)
    while not best.proved:
        cost = kernel.advance(8_000_000, best.cost)
        best.work += 8_000_000
        if cost < best.cost:
            best.offer(Plan(tuple(kernel.best_order[0 : problem.job_count])), cost)
        yield
