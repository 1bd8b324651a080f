"""The search for one job order on all machines. `docs/search-flow.md` explains it."""

from flowshop.model.routed import Feature, Routed

OBJECTIVES = ("makespan", "total-completion")
HANDLED = frozenset({Feature.PRECEDENCE, Feature.LAGS, Feature.RELEASES, Feature.WEIGHTS})


def handles(problem: Routed) -> bool:
    return problem.same_order and problem.objective in OBJECTIVES and problem.features <= HANDLED
