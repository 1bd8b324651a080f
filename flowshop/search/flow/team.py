"""Several tactics on one incumbent, taking turns by the share of the work that each asks for."""

from collections.abc import Iterator, Sequence
from random import Random

from flowshop.search.flow.line import NEVER, Line
from flowshop.search.flow.table import Table
from flowshop.search.incumbent import Incumbent, Plan, Search
from flowshop.wasm import slowdown

Tactic = Iterator[float]
"""Does one step at a time, and then yields the share of the work that it should have."""

FIRST_EFFORT = 100_000
FULL_EFFORT = 8_000_000
"""The table cells in a step, which double from the first to the full."""

WIDE = 2
"""How many times slower such kernels are."""


class Team:
    """What the tactics of one worker share. `work` is this worker's alone."""

    def __init__(self, table: Table, best: Incumbent, random: Random) -> None:
        self.table, self.best, self.random = table, best, random
        self.work = 0
        self._effort = FIRST_EFFORT

    @property
    def best_order(self) -> tuple[int, ...]:
        assert self.best.plan.order is not None
        return self.best.plan.order

    def step(self, kernel: Line, aim: int = NEVER) -> bool:
        """Let a kernel look for an order below both `aim` and the best. True if it found one."""
        ceiling, before = min(aim, self.best.cost), kernel.work
        cost = kernel.advance(self._effort, ceiling)
        done = kernel.work - before
        self.work += done
        self.best.work += done
        if cost < ceiling:
            self.best.offer(Plan(tuple(kernel.best_order[0 : self.table.jobs])), cost)
        return cost < ceiling

    def run(self, tactics: Sequence[tuple[Tactic, int]]) -> Search:
        """Each tactic comes with a delay, which spares an easy shop from compiling its kernel."""
        slowness = max(slowdown(), WIDE if self.table.wide else 1)
        clocks = {tactic: float(delay) for tactic, delay in tactics}
        while not self.best.proved:
            tactic, before = min(clocks, key=clocks.__getitem__), self.work
            share = next(tactic, None)
            if share is None:
                del clocks[tactic]
            else:
                clocks[tactic] += max(self.work - before, FIRST_EFFORT) / share
            self._effort = min(2 * self._effort, FULL_EFFORT // slowness)
            yield
