"""The search that takes every problem: annealing finds schedules, branch and bound proves.

`docs/search-general.md` describes both.
"""

from collections.abc import Iterator
from itertools import cycle

from flowshop.model.problem import Problem
from flowshop.search.general.improver import STEP_WORK, Improver
from flowshop.search.general.layout import Layout
from flowshop.search.general.prices import Pricer
from flowshop.search.general.proof import Prover, can_bound
from flowshop.search.incumbent import Incumbent, Search
from flowshop.search.jobshop import punctual
from flowshop.wasm import slowdown

SEEDS_PER_ROLE = 1_000_003
TABU_TURNS = 5


def search(problem: Problem, best: Incumbent, seed: int, role: int) -> Search:
    """Role 0 improves, bounds and proves. The others improve, each with dice of its own."""
    layout = Layout(problem)
    step_work = STEP_WORK // slowdown()
    yield
    prover = Prover(layout, best) if role == 0 and can_bound(layout) else None
    if prover and prover.is_small and not best.proved:
        prover.step(step_work // 2)  # Often enough, and then no annealer need be compiled.
    yield
    if best.proved:
        return
    pricer = Pricer(layout, best)
    improving = _improving(layout, best, seed + SEEDS_PER_ROLE * role, pricer)
    owed: dict[Pricer | Prover, float] = {prover: 0.0} if prover else {}  # work yet to get
    if role == 0 or pricer.guides:
        owed[pricer] = 0.0
    while not best.proved:
        work = best.work
        due = [each for each in owed if each.share and owed[each] >= step_work / 2]
        if due:
            due[0].step(step_work)
            owed[due[0]] -= best.work - work + step_work / 100
        else:
            next(next(improving))
            for each in owed:
                owed[each] += (best.work - work) * each.share
        yield


def _improving(layout: Layout, best: Incumbent, seed: int, pricer: Pricer) -> Iterator[Search]:
    """The searches for better schedules, in their turns."""
    turns = [Improver(layout, best, seed, pricer).run()]
    if pricer.guides and punctual.handles(layout.problem):
        turns += [punctual.search(layout.problem, best, seed, pricer.worths)] * TABU_TURNS
    return cycle(turns)
