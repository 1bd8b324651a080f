"""The least makespan when each machine may have an order of its own: `docs/search-jobshop.md`."""

from flowshop.model.problem import Feature, Problem
from flowshop.search.incumbent import Incumbent, Search
from flowshop.search.jobshop.improve import Improver
from flowshop.search.jobshop.network import Network
from flowshop.search.jobshop.preemptive import raise_to_preemptive_bound

HANDLED = frozenset({Feature.PRECEDENCE, Feature.LAGS, Feature.RELEASES})


def handles(problem: Problem) -> bool:
    return (
        not problem.same_order and problem.objective == "makespan" and problem.features <= HANDLED
    )


def search(problem: Problem, best: Incumbent, seed: int, role: int) -> Search:
    network = Network(problem)
    yield from raise_to_preemptive_bound(network, best)
    improving = Improver(network, best, seed * 1000 + role).steps()
    while not best.proved:
        yield next(improving)
