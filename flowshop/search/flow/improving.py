"""The tactics that improve one order by local search."""

from flowshop.model.precedence import respecting
from flowshop.search.flow.annealing import load_annealing
from flowshop.search.flow.crew import Crew
from flowshop.search.flow.greedy import IteratedGreedy, load_greedy
from flowshop.search.flow.line import NEVER
from flowshop.search.flow.local import LocalSearch
from flowshop.search.scheduler import Tactic

MOST_NEH_CELLS = 10**9
"""A larger shop would wait many seconds for NEH, so it improves the order that it has."""

PATIENCE = 50_000_000
STALLED = 0.3
"""A local search that has gained nothing for that much work asks for this part of its share."""


def iterated_greedy(crew: Crew, share: float, kernel: IteratedGreedy | None = None) -> Tactic:
    table = crew.table
    kernel = kernel or load_greedy(table)
    kernel.seed(crew.random.getrandbits(32))
    if table.sweep > MOST_NEH_CELLS:
        _hand_over_best(crew, kernel)
    else:
        while kernel.length < table.jobs and kernel.accepted_makespan == NEVER:
            crew.step(kernel)
            yield 1000 * share  # Nothing else gives a good order as soon as NEH does.
    yield from _local_search(crew, kernel, share)


def annealing(crew: Crew, share: float) -> Tactic:
    table = crew.table
    kernel = load_annealing(table)
    kernel.seed(crew.random.getrandbits(32))
    shortest_first = table.smith_order(table.lengths)
    kernel.best_order[0 : table.jobs] = respecting(shortest_first, table.problem.arcs)
    kernel.adopt()
    yield from _local_search(crew, kernel, share)


def _local_search(crew: Crew, kernel: LocalSearch, share: float) -> Tactic:
    """Search on, and move to the best order whenever another search has improved it."""
    known, last_gain = crew.best.cost, 0
    while True:
        if crew.best.cost < known:
            _hand_over_best(crew, kernel)
            last_gain = kernel.work
        if crew.step(kernel):
            last_gain = kernel.work
        known = crew.best.cost
        yield share if kernel.work - last_gain < PATIENCE else STALLED * share


def _hand_over_best(crew: Crew, kernel: LocalSearch) -> None:
    kernel.best_order[0 : crew.table.jobs] = crew.best_order
    kernel.adopt()
