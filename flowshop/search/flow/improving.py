"""The tactics that look for better orders: local search, and beams of doubling width."""

from collections.abc import Callable, Generator
from dataclasses import dataclass

from flowshop.model.precedence import respecting
from flowshop.search.flow.annealing import load_annealing
from flowshop.search.flow.beam import Beam, widest_beam
from flowshop.search.flow.greedy import load_greedy
from flowshop.search.flow.guides import Guide
from flowshop.search.flow.line import NEVER
from flowshop.search.flow.local import LocalSearch
from flowshop.search.flow.table import Table
from flowshop.search.flow.team import Tactic, Team

MOST_NEH_CELLS = 10**9
"""A larger shop would wait many seconds for NEH, so it improves the order that it has."""

PATIENCE = 50_000_000
STALLED = 0.3
"""A local search that has gained nothing for that much work asks for this part of its share."""


def iterated_greedy(team: Team, share: float) -> Tactic:
    table = team.table
    kernel = load_greedy(table)
    kernel.seed(team.random.getrandbits(32))
    if table.jobs**2 * table.machines > MOST_NEH_CELLS:
        _hand_over_best(team, kernel)
    else:
        while kernel.length < table.jobs and kernel.accepted_makespan == NEVER:
            team.step(kernel)
            yield 1000 * share  # Nothing else gives a good order as soon as NEH does.
    yield from _local_search(team, kernel, share)


def annealing(team: Team, share: float) -> Tactic:
    table = team.table
    kernel = load_annealing(table)
    kernel.seed(team.random.getrandbits(32))
    shortest_first = table.smith_order(table.lengths)
    kernel.best_order[0 : table.jobs] = respecting(shortest_first, table.problem.arcs)
    kernel.adopt()
    yield from _local_search(team, kernel, share)


def _local_search(team: Team, kernel: LocalSearch, share: float) -> Tactic:
    """Search on, and move to the best order whenever another search has improved it."""
    known, last_gain = team.best.cost, 0
    while True:
        if team.best.cost < known:
            _hand_over_best(team, kernel)
            last_gain = kernel.work
        if team.step(kernel):
            last_gain = kernel.work
        known = team.best.cost
        yield share if kernel.work - last_gain < PATIENCE else STALLED * share


def _hand_over_best(team: Team, kernel: LocalSearch) -> None:
    assert team.best.plan.order is not None
    kernel.best_order[0 : team.table.jobs] = team.best.plan.order
    kernel.adopt()


@dataclass(frozen=True)
class Beams:
    """Passes of doubling width. At each width the guide that last won meets a random one.

    A pass aims `leap` (a share of the cost) below the best, and again for as long as it succeeds.
    On a large shop the first few jobs at each end decide the makespan, and only a low ceiling
    keeps an idle-time guide from giving it away there.
    """

    load: Callable[[Table, int], Beam]
    guide: Callable[[Table, float, float], Guide]
    leap: float

    def tactic(self, team: Team, share: float) -> Tactic:
        table, random = team.table, team.random
        champion, width, widest = self.guide(table, 0.5, 0.5), 1, widest_beam(table)
        beam = self.load(table, width)
        while True:
            challenger = self.guide(table, random.random(), random.random())
            for guide, leap in ((champion, self.leap), (challenger, self.leap / 4)):
                while (yield from _one_pass(team, beam, guide, leap, share)):
                    champion = guide
                    if not self.leap:
                        break
            if 2 * width <= widest:
                width *= 2
                del beam  # Its memory goes before the next is claimed.
                beam = self.load(table, width)
            else:
                champion = self.guide(table, random.random(), random.random())


def _one_pass(
    team: Team, beam: Beam, guide: Guide, leap: float, share: float
) -> Generator[float, None, bool]:
    """Returns whether the pass improved the best order."""
    best, improved = team.best, False
    aim = best.cost - min(int(leap * best.cost), (best.cost - best.bound) // 2)
    beam.idle_weight = guide.idle_weight
    beam.machine_weights[0 : team.table.machines] = guide.machine_weights
    beam.begin()
    while True:
        improved |= team.step(beam, aim)
        if beam.finished:
            best.raise_bound(min(beam.least_cut, beam.best_cost))
            yield share
            return improved
        yield share
