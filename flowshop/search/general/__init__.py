"""The search that takes every problem: annealing finds schedules, branch and bound proves.

`docs/search-general.md` describes both.
"""

from flowshop.model.problem import Problem
from flowshop.search.general.improver import STEP_WORK, Improver
from flowshop.search.general.layout import Layout
from flowshop.search.general.proof import Prover, can_bound
from flowshop.search.incumbent import Incumbent, Search
from flowshop.wasm import slowdown

SEEDS_PER_ROLE = 1_000_003


def search(problem: Problem, best: Incumbent, seed: int, role: int) -> Search:
    """Role 0 anneals and proves. The others only anneal, each with dice of its own."""
    layout = Layout(problem)
    step_work = STEP_WORK // slowdown()
    yield
    prover = Prover(layout, best) if role == 0 and can_bound(layout) else None
    if prover and prover.is_small and not best.proved:
        prover.step(step_work // 2)  # Often enough, and then no annealer need be compiled.
    yield
    if best.proved:
        return
    annealing = Improver(layout, best, seed + SEEDS_PER_ROLE * role).run()
    owed = 0.0  # the work that the tree has yet to get
    while not best.proved:
        work = best.work
        if prover and owed >= step_work / 2:
            prover.step(step_work)
            owed -= best.work - work + step_work / 100
        else:
            next(annealing)
            owed += (best.work - work) * (prover.share if prover else 0)
        yield
