"""What the flow-shop tactics of one worker share."""

from flowshop.search.flow.line import NEVER, Line
from flowshop.search.flow.table import LineTable
from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import Team

WIDE_SLOWNESS = 2
"""How many times longer a table cell takes in a kernel of 64 bits."""


class Crew:
    """`best` holds only schedules that keep one order."""

    def __init__(self, team: Team, table: LineTable, best: Incumbent) -> None:
        self.team, self.table, self.best, self.random = team, table, best, team.random
        self._slowness = WIDE_SLOWNESS if table.wide else 1

    @property
    def best_order(self) -> tuple[int, ...]:
        order = self.best.order or self.best.schedule.common_order
        assert order is not None
        return order

    def step(self, kernel: Line, aim: int = NEVER) -> bool:
        """Let a kernel look for an order below both `aim` and the best. True if it found one."""
        ceiling, before = min(aim, self.best.cost), kernel.work
        cost = kernel.advance(self.team.effort // self._slowness, ceiling)
        self.team.spend(kernel.work - before)
        if cost < ceiling:
            self.table.offer(self.best, cost, tuple(kernel.best_order[0 : self.table.jobs]))
        return cost < ceiling
