"""The tactics that raise the bound and prove."""

from collections.abc import Callable
from math import log, sqrt

from flowshop.search.flow.crew import Crew
from flowshop.search.flow.depth_first import DepthFirst
from flowshop.search.flow.halves import load_halves
from flowshop.search.flow.line import Line
from flowshop.search.flow.table import LineTable
from flowshop.search.scheduler import Tactic

CHEAP_PROBE = 500_000
GROWTH = 3
"""Each probe should take about this many times the work of the last."""

OVERRUN = 20
"""A probe that takes this many times the last one's work is dropped for a less ambitious one."""

HOPE = 20
"""A proof is worth pursuing if it is forecast to take at most this many times the work so far."""

HOPELESS = 0.05


def meet_in_the_middle(crew: Crew, share: float) -> Tactic:
    yield from _to_the_end(crew, load_halves(crew.table), share)


def prove(crew: Crew, load: Callable[[LineTable], DepthFirst], share: float) -> Tactic:
    """Search the whole tree below the best cost."""
    tree = load(crew.table)
    tree.begin(crew.best.cost)
    yield from _to_the_end(crew, tree, share)


def _to_the_end(crew: Crew, exact: Line, share: float) -> Tactic:
    crew.step(exact)
    while not exact.finished:
        yield share
        crew.step(exact)
    crew.best.raise_bound(exact.best_cost)


def probe(crew: Crew, load: Callable[[LineTable], DepthFirst], share: float) -> Tactic:
    """Refute ever higher costs, so that the bound rises even if the proof is out of reach.

    The work grows about exponentially with the aim, which lets it forecast the proof.
    """
    tree, best = load(crew.table), crew.best
    stride, last = max(1, (best.cost - best.bound) // 64), CHEAP_PROBE
    while True:
        low, start, spent = best.bound, tree.work, 0
        aim = best.cost if low + 2 * stride >= best.cost else low + stride
        tree.begin(aim)
        while not tree.finished and best.bound < aim and (spent < OVERRUN * last or stride == 1):
            crew.step(tree, aim)
            spent = max(tree.work - start, CHEAP_PROBE)
            if tree.finished:
                best.raise_bound(tree.best_cost)
            forecast = log(max(spent, last)) + log(GROWTH) * (best.cost - aim) / stride
            yield share if forecast < log(HOPE * (crew.team.work + last)) else HOPELESS * share
        growth = max(spent / last, sqrt(GROWTH))
        stride = max(1, round(min(stride, best.cost - low) * log(GROWTH) / log(growth)))
        last = spent if tree.finished else 2 * last
