"""The search for one job order on all machines. `docs/search-flow.md` explains it."""

from flowshop.model.problem import Feature, Problem
from flowshop.search.incumbent import Incumbent, Search

OBJECTIVES = ("makespan", "total-completion")
HANDLED = frozenset({Feature.PRECEDENCE, Feature.LAGS, Feature.RELEASES, Feature.WEIGHTS})


def handles(problem: Problem) -> bool:
    return problem.same_order and problem.objective in OBJECTIVES and problem.features <= HANDLED


def search(problem: Problem, best: Incumbent, seed: int, role: int) -> Search:
    from flowshop.search.flow.lineup import line_up  # Kernels load only when a search runs.

    yield from line_up(problem, best, seed, role)
