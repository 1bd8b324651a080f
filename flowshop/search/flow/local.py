"""What the searches that change one order have in common."""

from typing import Any

from flowshop.search.flow.line import ABSENT, Line
from flowshop.search.flow.table import LineTable
from flowshop.wasm import Ints, Zeros

LN_2 = 0.6931


class LocalSearch(Line):
    """An order, `order[:length]`, and the positions that "after" allows a job in it."""

    order: Ints
    length: int
    position_of: Ints

    def adopt(self) -> None:
        """Go on from `best_order`, which the caller has filled."""

    def first_position(self, job: int) -> int:
        first = 0
        for arc in range(self.predecessors_from[job], self.predecessors_from[job + 1]):
            first = max(first, self.position_of[self.predecessors[arc]] + 1)
        return first

    def last_position(self, job: int) -> int:
        last = self.length
        for arc in range(self.successors_from[job], self.successors_from[job + 1]):
            position = self.position_of[self.successors[arc]]
            if position != ABSENT:
                last = min(last, position)
        return last

    def allowance(self, temperature: float) -> int:
        """How much worse a change may be. It passes x with a chance near exp(-x / temperature)."""
        halvings = self.chance()
        while self.below(2) == 0:
            halvings += 1.0
        return int(LN_2 * halvings * temperature)

    def record(self, cost: int) -> None:
        """Keep the order, which is complete, if it is the best so far."""
        if cost < self.best_cost:
            self.best_cost = cost
            for position in range(self.jobs):
                self.best_order[position] = self.order[position]
            self.work += self.jobs


def local_fields(table: LineTable) -> dict[str, Any]:
    """The arrays of an empty order."""
    return {"order": Zeros(table.jobs), "position_of": [ABSENT] * table.jobs}
