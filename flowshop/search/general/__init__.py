"""The search that takes every problem: annealing finds schedules, branch and bound proves."""

from flowshop.model.problem import Problem
from flowshop.search.general.improver import Improver
from flowshop.search.general.layout import Layout
from flowshop.search.general.proof import Prover, can_bound
from flowshop.search.incumbent import Incumbent, Search

STEP_WORK = 8_000_000


def search(problem: Problem, best: Incumbent, seed: int, role: int) -> Search:
    layout = Layout(problem)
    improving = Improver(layout, best, seed + 7919 * role).run(STEP_WORK)
    next(improving)
    yield
    prover = Prover(layout, best) if can_bound(layout) else None
    while not best.proved:
        before = best.work
        next(improving)
        yield
        if prover and prover.can_search and not best.proved:
            prover.step(
                (best.work - before) * 4 if prover.may_prove else (best.work - before) // 8 + 1
            )
            yield
