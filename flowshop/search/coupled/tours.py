"""The tactics for a shop without waiting, whose best order is a shortest tour."""

from collections.abc import Callable

from flowshop.search.coupled.exchanges import Exchanges, exchange_fields
from flowshop.search.coupled.gaps import Gaps, gap_fields
from flowshop.search.coupled.subtours import Subtours, subtour_fields
from flowshop.search.coupled.table import CoupledTable
from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import Entry, Tactic, Team
from flowshop.wasm import Fields, load

TREE_SHARE = 2.0
PROBE_GROWTH = 3
"""The tree's ceiling rises faster until each probe takes this many times the work of the last."""


class Tours:
    def __init__(self, team: Team, table: CoupledTable, best: Incumbent) -> None:
        self._team, self._table, self._best = team, table, best

    def tactic(self) -> Tactic:
        table, size = self._table, self._table.jobs + 1
        parts: dict[type, Fields] = {
            Exchanges: exchange_fields(size),
            Gaps: gap_fields(table),
            Subtours: subtour_fields(size),
        }
        self._kernel = kernel = load(Exchanges, parts, wide=table.wide)
        kernel.dice.seed(self._team.new_seed())
        while not self._step(kernel.subtours.assign_all):
            yield 1.0
        self._best.raise_bound(kernel.subtours.length)
        kernel.prepare()
        entries = [Entry(self._exchanging())]
        if self._team.role == 0:
            entries.append(Entry(self._probing()))
        yield from self._team.take_turns(entries, self._best)

    def _exchanging(self) -> Tactic:
        while True:
            self._step(self._kernel.search)
            yield 1.0

    def _probing(self) -> Tactic:
        """Refutes ever higher ceilings. The first that holds gives the optimum."""
        tree, gaps, best = self._kernel.subtours, self._kernel.gaps, self._best
        stride, last_work = 1, 0
        while True:
            tree.begin(min(best.bound + stride, best.cost, self._table.never))
            work, is_over = 0, False
            while not is_over:
                before = gaps.work
                is_over = bool(self._step(tree.search))
                work += gaps.work - before
                if tree.is_too_deep:
                    return
                if is_over:
                    best.raise_bound(tree.ceiling)
                yield TREE_SHARE
            stride *= 2 if work < PROBE_GROWTH * last_work else 1
            last_work = work

    def _step(self, method: Callable[[int], bool | None]) -> bool | None:
        gaps = self._kernel.gaps
        gaps.best_length = ceiling = min(self._best.cost, self._table.never)
        before = gaps.work
        outcome = method(self._team.effort)
        self._team.spend(gaps.work - before)
        if gaps.best_length < ceiling:
            following = gaps.best_next[:]
            order = [following[-1]]
            while len(order) < self._table.jobs:
                order.append(following[order[-1]])
            self._table.offer(self._best, gaps.best_length, tuple(order))
        return outcome
