"""The least makespan or lateness when each machine has its own order: `docs/search-jobshop.md`."""

from flowshop.model.routed import Feature, Routed

HANDLED = frozenset({Feature.PRECEDENCE, Feature.LAGS, Feature.RELEASES})


def handles(problem: Routed) -> bool:
    is_peak = problem.objective in ("makespan", "max-lateness")
    return not problem.same_order and is_peak and problem.features <= HANDLED
