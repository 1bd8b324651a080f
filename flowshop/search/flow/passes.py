"""The tactics that run beams, pass after pass."""

from collections.abc import Callable, Generator
from dataclasses import dataclass

from flowshop.search.flow.beam import Beam, widest_beam
from flowshop.search.flow.crew import Crew
from flowshop.search.flow.guides import Guide
from flowshop.search.flow.line import BACK, FRONT
from flowshop.search.flow.table import LineTable
from flowshop.search.scheduler import Tactic

MIDDLE_CELLS = 50_000_000
WIDEST_MIDDLE = 256
"""A pass over a new middle is short, so that many can be tried."""

MOST_JOBS_KEPT = 60
MIDDLE_LEAP = 0.001


@dataclass(frozen=True)
class Beams:
    """Passes of doubling width. At each width the guide that last won meets a random one.

    A pass aims `leap` (a share of the cost) below the best, and again for as long as it succeeds.
    On a large shop the first few jobs at each end decide the makespan, and only a low ceiling
    keeps an idle-time guide from giving it away there.
    """

    load: Callable[[LineTable, int], Beam]
    guide: Callable[[LineTable, float, float], Guide]
    leap: float
    middles: float = 0  # the share of `new_middles`, beside 1 for the whole passes

    def tactic(self, crew: Crew, share: float) -> Tactic:
        table, random = crew.table, crew.random
        champion, width, widest = self.guide(table, 0.5, 0.5), 1, widest_beam(table)
        beam = self.load(table, width)
        while True:
            challenger = self.guide(table, random.random(), random.random())
            for guide, leap in ((champion, self.leap), (challenger, self.leap / 4)):
                while (yield from _one_pass(crew, beam, guide, leap, share)):
                    champion = guide
                    if not leap:
                        break
            if 2 * width <= widest:
                width *= 2
                del beam  # Its memory goes before the next is claimed.
                beam = self.load(table, width)
            else:
                champion = self.guide(table, random.random(), random.random())

    def new_middles(self, crew: Crew, share: float) -> Tactic:
        """Keep some jobs at the ends of the best order, and let a narrow beam do the rest."""
        table, random = crew.table, crew.random
        width = max(1, min(WIDEST_MIDDLE, MIDDLE_CELLS // table.sweep))
        beam = self.load(table, width)
        while True:
            order = crew.best_order
            kept = random.randint(0, min(MOST_JOBS_KEPT, 4 * table.jobs // 5))
            in_front = random.choice([0, kept, random.randint(0, kept)])
            moves = [2 * job + FRONT for job in order[:in_front]]
            moves += [2 * job + BACK for job in order[::-1][: kept - in_front]]
            beam.moves[0:kept], beam.fixed = moves, kept
            guide = self.guide(table, random.random(), random.random())
            yield from _one_pass(crew, beam, guide, MIDDLE_LEAP * random.random(), share)


def _one_pass(
    crew: Crew, beam: Beam, guide: Guide, leap: float, share: float
) -> Generator[float, None, bool]:
    """Returns whether the pass improved the best order."""
    best, improved = crew.best, False
    aim = best.cost - min(int(leap * best.cost), (best.cost - best.bound) // 2)
    beam.idle_weight = guide.idle_weight
    beam.machine_weights[0 : crew.table.machines] = guide.machine_weights
    beam.begin()
    while not beam.finished:
        improved |= crew.step(beam, aim)
        if beam.finished:
            best.raise_bound(min(beam.least_cut, beam.best_cost))
        yield share
    return improved
