"""Taillard's insertion: the makespan of a job in every position of an order, in O(nm) for all."""

from typing import Any

from flowshop.search.flow.line import ABSENT, NEVER
from flowshop.search.flow.local import LocalSearch, local_fields
from flowshop.search.flow.table import LineTable
from flowshop.wasm import Ints, Zeros


class Insertion(LocalSearch):
    """A partial order with its heads and tails.

    Row i of `heads` is when the first i jobs leave each machine. Row i of `tails` is how long the
    last i jobs need from each machine on. Rows that a change leaves true are not computed again.
    """

    heads: Ints
    tails: Ints
    true_heads: int
    true_tails: int
    makespan: int

    def insert(self, job: int, position: int) -> None:
        order, position_of = self.order, self.position_of
        for later in range(self.length, position, -1):
            order[later] = order[later - 1]
            position_of[order[later]] = later
        order[position] = job
        position_of[job] = position
        self.true_heads = min(self.true_heads, position)
        self.true_tails = min(self.true_tails, self.length - position)
        self.length += 1

    def remove(self, job: int) -> None:
        order, position_of = self.order, self.position_of
        position = position_of[job]
        self.length -= 1
        for later in range(position, self.length):
            order[later] = order[later + 1]
            position_of[order[later]] = later
        position_of[job] = ABSENT
        self.true_heads = min(self.true_heads, position)
        self.true_tails = min(self.true_tails, self.length - position)

    def update_heads_and_tails(self) -> None:
        m, length = self.machines, self.length
        for i in range(self.true_heads, length):
            self.append_to(self.heads, i * m, self.order[i], self.heads, (i + 1) * m)
        for i in range(self.true_tails, length):
            self.prepend_to(self.tails, i * m, self.order[length - 1 - i], self.tails, (i + 1) * m)
        self.work += (2 * length - self.true_heads - self.true_tails) * (m + 4)
        self.true_heads = length
        self.true_tails = length

    def best_position(self, job: int) -> int:
        """Where `job` gives the least makespan, which is left in `makespan`.

        Ties go to the position with the most slack on the other machines.
        """
        self.update_heads_and_tails()
        heads, tails, times, lags = self.heads, self.tails, self.times, self.lags
        m = self.machines
        row = job * m
        best, least, least_paths = 0, NEVER, NEVER
        for position in range(self.first_position(job), self.last_position(job) + 1):
            head, tail = position * m, (self.length - position) * m
            ready, makespan, paths = 0, 0, 0
            for k in range(m):
                ready = max(ready, heads[head + k]) + times[row + k]
                path = ready + tails[tail + k]
                makespan = max(makespan, path)
                if path > least:
                    break
                paths += path
                ready += lags[row + k]
            if makespan < least or (makespan == least and paths < least_paths):
                best, least, least_paths = position, makespan, paths
        self.work += (self.length + 4) * (m + 4)
        self.makespan = least
        return best


def insertion_fields(table: LineTable) -> dict[str, Any]:
    """The arrays of an `Insertion` whose order is empty."""
    rows = Zeros((table.jobs + 1) * table.machines)
    return {**local_fields(table), "heads": rows, "tails": rows}
