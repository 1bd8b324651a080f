"""Which searches for evidence suit a shop. Each is imported only if a short argument fails."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, partial
from math import inf

from flowshop.evidence.attempt import Attempt, Prover, Shortfall
from flowshop.model.result import Result
from flowshop.model.routed import routed
from flowshop.search import flow
from flowshop.search.arrays import fits_kernels
from flowshop.verify.facts import Cost, Facts
from flowshop.verify.work import BreachError

MOST_JOBS_IN_PREFIXES = 30
MOST_JOBS_IN_TOURS = 1000


def provers(result: Result, facts: Facts) -> list[Prover]:
    """The most promising first. There is always one, if only to say why it cannot help."""
    if not fits_kernels(result.problem):
        return [partial(_give_up, "the shop's times have too many digits")]
    with suppress(BreachError):
        if special := list(_for_one_order(result, facts)):
            return special
    return [_Clauses(result, facts).refute]


def _for_one_order(result: Result, facts: Facts) -> Iterator[Prover]:
    """Each forgets part of a shop, so it is taken only where that part is not there."""
    narrow, is_makespan = routed(result.problem), facts.objective == "makespan"
    if not facts.route:
        return
    if narrow is None:
        from flowshop.search.coupled.table import coupled_table

        table = coupled_table(result.problem)
        if table and table.is_rigid and table.jobs <= MOST_JOBS_IN_TOURS:
            from flowshop.evidence.assignments import branch_on_arcs
            from flowshop.verify.tours import arcs_of

            yield partial(branch_on_arcs, arcs_of(facts))
    elif not (facts.same_order or narrow.common_order_suffices):
        return
    elif is_makespan and narrow.features <= flow.HANDLED:
        from flowshop.evidence.trees import grow_tree

        yield partial(grow_tree, narrow)
    elif narrow.job_count <= MOST_JOBS_IN_PREFIXES:
        from flowshop.evidence.layers import list_prefixes
        from flowshop.verify.prefixes import Prefixes

        yield partial(list_prefixes, Prefixes(facts))
        yield _Clauses(result, facts).refute


def _give_up(reason: str, _: Cost) -> Attempt:
    yield
    return Shortfall(reason, -inf)


class _Clauses:
    def __init__(self, result: Result, facts: Facts) -> None:
        self._shop, self._facts = result.shop, facts

    def refute(self, goal: Cost) -> Attempt:
        return self._prover(goal)

    @cached_property
    def _prover(self) -> Prover:
        from flowshop.evidence.refuting import refute
        from flowshop.evidence.translation import Translation
        from flowshop.verify.sharing import Model

        try:
            return partial(refute, Translation(self._shop, Model(self._facts)))
        except BreachError as breach:
            return partial(_give_up, str(breach)[0].lower() + str(breach)[1:-1])
